/** The name that a package with no source most likely has: `yaml` for `gopkg.in/yaml.v3`, `redis` for `go-redis/v9`. */
export function guessPackageName(importPath: string): string {
  const last = importPath.slice(importPath.lastIndexOf('/') + 1)
  if (/^[a-z]+$/.test(last)) return last
  // Modules start at v2, so `v1` is the package's own name.
  const base = /^v(?:[2-9]|[1-9]\d+)$/.test(last) ? (importPath.split('/').at(-2) ?? last) : last
  return base
    .replace(/\.v\d+$/, '')
    .replace(/^go(?:lang)?[-.]|[-.]go(?:lang)?$/g, '')
    .replace(/[^\p{L}\p{N}_]/gu, '')
}

/** Whether a package with no source could go by this name: `v2`, `s3` for `s3-aws`, `userv1` for `user/v1`. */
export function mightBeNamed(importPath: string, name: string): boolean {
  const words = importPath
    .toLowerCase()
    .split('/')
    .slice(-3)
    .flatMap((part) => part.split(/[-._]/))
  const wanted = name.toLowerCase()
  return words.some((word) => word === wanted || (word.length > 2 && (wanted.includes(word) || word.endsWith(wanted))))
}
