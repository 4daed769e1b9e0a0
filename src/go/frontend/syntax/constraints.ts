import type { BuildConstraint } from './ast.js'

/** The tags that hold in one build. Every `go1.N` holds too: code is checked as the newest Go would build it. */
export type BuildTags = ReadonlySet<string>

// prettier-ignore
const UNIX_SYSTEMS = new Set([
  'aix', 'android', 'darwin', 'dragonfly', 'freebsd', 'hurd', 'illumos', 'ios', 'linux', 'netbsd', 'openbsd', 'solaris',
])
const SYSTEMS = new Set([...UNIX_SYSTEMS, 'js', 'nacl', 'plan9', 'wasip1', 'windows', 'zos'])
// prettier-ignore
const ARCHITECTURES = new Set([
  '386', 'amd64', 'amd64p32', 'arm', 'armbe', 'arm64', 'arm64be', 'loong64', 'mips', 'mipsle', 'mips64', 'mips64le',
  'mips64p32', 'mips64p32le', 'ppc', 'ppc64', 'ppc64le', 'riscv', 'riscv64', 's390', 's390x', 'sparc', 'sparc64', 'wasm',
])
/** Every name that has a platform's suffix matches this, and few others do. */
const PLATFORM_SUFFIX = new RegExp(`_(?:${[...SYSTEMS, ...ARCHITECTURES].join('|')})(?:[._]|$)`)
const PARENT_SYSTEMS: Readonly<Record<string, string>> = { android: 'linux', illumos: 'solaris', ios: 'darwin' }

/** The platform is linux/amd64 unless the tags name another. */
export function platformOf(tags: readonly string[]): { readonly GOOS: string; readonly GOARCH: string } {
  const system = tags.find((tag) => SYSTEMS.has(tag)) ?? (tags.includes('wasm') ? 'js' : 'linux')
  const usualArchitecture = system === 'js' || system === 'wasip1' ? 'wasm' : 'amd64'
  return { GOOS: system, GOARCH: tags.find((tag) => ARCHITECTURES.has(tag)) ?? usualArchitecture }
}

/** Adds what Go sets itself. */
export function buildTags(tags: readonly string[]): BuildTags {
  const { GOOS: system, GOARCH: architecture } = platformOf(tags)
  const all = new Set([...tags, system, PARENT_SYSTEMS[system] ?? system, architecture, 'gc'])
  if (UNIX_SYSTEMS.has(system)) all.add('unix')
  if (architecture !== 'wasm') all.add('cgo')
  if (architecture === 'amd64') all.add('amd64.v1')
  return all
}

/** Whether Go would build a file of this name: no leading `_` or `.`, and any `_GOOS_GOARCH` suffix holds. */
export function matchesFileName(name: string, tags: BuildTags): boolean {
  if (name.startsWith('_') || name.startsWith('.')) return false
  if (!name.includes('_') || !PLATFORM_SUFFIX.test(name)) return true
  const suffixes = name
    .replace(/\.[^]*/, '')
    .split('_')
    .slice(1)
  if (suffixes.at(-1) === 'test') suffixes.pop()
  const last = suffixes.at(-1) ?? ''
  const beforeLast = suffixes.at(-2) ?? ''
  if (ARCHITECTURES.has(last)) return tags.has(last) && (!SYSTEMS.has(beforeLast) || tags.has(beforeLast))
  return !SYSTEMS.has(last) || tags.has(last)
}

export function satisfies(constraint: BuildConstraint | undefined, tags: BuildTags): boolean {
  switch (constraint?.kind) {
    case undefined:
      return true
    case 'tag':
      return tags.has(constraint.name) || /^go1\.[1-9]\d*$/.test(constraint.name)
    case 'not':
      return !satisfies(constraint.operand, tags)
    case 'and':
      return constraint.operands.every((operand) => satisfies(operand, tags))
    case 'or':
      return constraint.operands.some((operand) => satisfies(operand, tags))
  }
}

export function mentionsTag(constraint: BuildConstraint | undefined, tag: string): boolean {
  if (constraint === undefined) return false
  if (constraint.kind === 'tag') return constraint.name === tag
  if (constraint.kind === 'not') return mentionsTag(constraint.operand, tag)
  return constraint.operands.some((operand) => mentionsTag(operand, tag))
}
