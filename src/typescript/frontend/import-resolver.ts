import { isBuiltin } from 'node:module'
import { folderOf, inFolder } from '../../snapshot/paths.js'
import type { Snapshot } from '../../snapshot/snapshot.js'
import { cached, innerMap } from '../../util/collections.js'
import { mappedTargets, type Package, type Packages, targetsIn } from './packages.js'
import { asJson } from './parser.js'
import type { ImportTarget } from './project.js'
import { packageNameOf } from './sources.js'
import { type TsConfig, type TsConfigs, joinPath } from './tsconfig.js'

const ENDINGS = ['.ts', '.tsx', '.mts', '.cts', '.js', '.jsx', '.mjs', '.cjs']
const SUFFIXES = [...ENDINGS, ...ENDINGS.map((ending) => `/index${ending}`), '.d.ts', '/index.d.ts']
const SCRIPT_ENDING = /(\.d)?\.[cm]?[jt]sx?$/
const BUILD_FOLDER = /^(dist|build|lib|out|esm|cjs|es|types|main|module|commonjs)([-.]\w+)?$/
const PACKAGE_NAME = /^(@[\w.-]+\/)?\w[\w.:-]*$/
const INSTALLED = /(^|\/)node_modules\/[^.]/
const ENTRY_FIELDS = ['source', 'types', 'typings', 'module', 'main']

/** Finds what specifiers name, as the compiler would with everything installed and built. */
export class ImportResolver {
  /** By specifier. The files of one folder share a map, since they resolve alike. */
  private readonly byFolder = new Map<string, Map<string, ImportTarget>>()
  private readonly byFile = new Map<string, Map<string, ImportTarget>>()
  private readonly aliases = new Map<readonly TsConfig[], Map<string, string | undefined>>()
  private readonly subpaths = new Map<Package, Map<string, string | undefined>>()

  constructor(
    private readonly snapshot: Snapshot,
    private readonly packages: Packages,
    private readonly configs: TsConfigs,
  ) {}

  resolve(from: string, specifier: string): ImportTarget {
    const known = cached(this.byFile, from, () => innerMap(this.byFolder, folderOf(from)))
    return cached(known, specifier, () => this.find(from, specifier))
  }

  entriesOf(found: Package): string[] {
    const exported = targetsIn(found.manifest.exports).flatMap((target) => this.sourceOf(found, target) ?? [])
    return [...new Set([this.inPackage(found, '.') ?? [], exported].flat())]
  }

  private find(from: string, specifier: string): ImportTarget {
    const isRelative = /^\.\.?(\/|$)/.test(specifier)
    const path = isRelative ? this.fileAt(joinPath(folderOf(from), specifier)) : this.aliased(from, specifier)
    if (path !== undefined) return { kind: 'file', path }
    const built = isRelative ? undefined : this.inWorkspace(from, specifier)
    if (built !== undefined) return { kind: 'file', path: built, isPrebuilt: true }
    if (isRelative || !this.isThirdParty(from, specifier)) return { kind: 'missing', specifier }
    return { kind: 'package', package: packageNameOf(specifier), specifier }
  }

  private aliased(from: string, specifier: string): string | undefined {
    const configs = this.configs.above(folderOf(from))
    const file = cached(innerMap(this.aliases, configs), specifier, () =>
      firstOf(configs, (config) => this.aliasedBy(config, specifier)),
    )
    if (file !== undefined) return file
    if (specifier.startsWith('#')) {
      return firstOf(this.packages.around(from), (own) =>
        firstOf(mappedTargets(asJson(own.manifest.imports) ?? {}, specifier), (target) => this.sourceOf(own, target)),
      )
    }
    return undefined
  }

  private aliasedBy({ options, baseUrl, pathsFolder }: TsConfig, specifier: string): string | undefined {
    const targets = mappedTargets(asJson(options.paths) ?? {}, specifier).map((target) =>
      joinPath(baseUrl ?? pathsFolder ?? '', target),
    )
    if (baseUrl !== undefined) targets.push(joinPath(baseUrl, specifier))
    return firstOf(targets, (target) => this.fileAt(target))
  }

  private inWorkspace(from: string, specifier: string): string | undefined {
    const name = packageNameOf(specifier)
    const workspace = isBuiltin(specifier) ? undefined : this.packages.named(name, from)
    const subpath = `.${specifier.slice(name.length)}`
    return workspace && cached(innerMap(this.subpaths, workspace), subpath, () => this.inPackage(workspace, subpath))
  }

  /** Tells an npm package from a broken path alias. Only the alias could hide providers of the repository's classes. */
  private isThirdParty(from: string, specifier: string): boolean {
    const name = packageNameOf(specifier)
    if (isBuiltin(specifier)) return true
    const range = this.packages.rangeOf(from, name)
    if (range !== undefined) return !/^(workspace|link|portal):/.test(range)
    if (!PACKAGE_NAME.test(name) || name === 'src') return false
    const family = `${name.split('/')[0] ?? ''}/`
    const declared = this.packages.around(from).flatMap(({ dependencies }) => [...dependencies.keys()])
    const configs = this.configs.above(folderOf(from))
    // An alias into node_modules gives a package another name, as for a fork.
    const targets = configs.flatMap(({ options }) => mappedTargets(asJson(options.paths) ?? {}, specifier))
    if (targets.length > 0 && targets.every((target) => INSTALLED.test(target))) return true
    const isAlias = configs.some(({ options }) =>
      Object.keys(asJson(options.paths) ?? {}).some(
        (pattern) => pattern === specifier || pattern.startsWith(`${name}/`) || pattern === `${family}*`,
      ),
    )
    if (isAlias) return false
    return !configs[0]?.isPartial || declared.length === 0 || declared.some((other) => other.startsWith(family))
  }

  private inPackage(found: Package, subpath: string): string | undefined {
    const { manifest } = found
    const map = asJson(manifest.exports)
    const bySubpath = map && Object.keys(map).some((key) => key.startsWith('.')) ? map : { '.': manifest.exports }
    const fallbacks =
      subpath === '.' ? [...ENTRY_FIELDS.flatMap((field) => targetsIn(manifest[field])), 'index'] : [subpath]
    return firstOf([...mappedTargets(bySubpath, subpath), ...fallbacks], (target) => this.sourceOf(found, target))
  }

  /** Maps a built file that a manifest names back to its source: `dist/cjs/index.js` to `src/index.ts`. */
  private sourceOf({ folder }: Package, target: string): string | undefined {
    const parts = joinPath('', target).split('/')
    const tails = [parts.join('/')]
    while (BUILD_FOLDER.test(parts[0] ?? '')) {
      parts.shift()
      tails.push(parts.join('/'))
    }
    const files = tails
      .flatMap((tail) => [tail, `src/${tail}`, `lib/${tail}`])
      .flatMap((candidate) => this.fileAt(joinPath(folder, candidate)) ?? [])
    return files.find((file) => /(?<!\.d)\.[cm]?tsx?$/.test(file)) ?? files.find((file) => !file.endsWith('.d.ts'))
  }

  private fileAt(path: string): string | undefined {
    const stem = path.replace(SCRIPT_ENDING, '')
    const has = (file: string): boolean => this.snapshot.has(file)
    if (stem !== path) {
      const named = [path.replace(/js(x?)$/, 'ts$1'), `${stem}.tsx`, path, `${stem}.ts`, `${stem}.d.ts`].find(has)
      if (named !== undefined) return named
    }
    return firstOf(SUFFIXES, (suffix) => {
      const file = suffix.startsWith('/') ? inFolder(path, suffix.slice(1)) : path + suffix
      return has(file) ? file : undefined
    })
  }
}

function firstOf<T>(candidates: readonly T[], find: (candidate: T) => string | undefined): string | undefined {
  for (const candidate of candidates) {
    const found = find(candidate)
    if (found !== undefined) return found
  }
  return undefined
}
