import { posix } from 'node:path'
import { folderOf, inFolder } from '../../snapshot/paths.js'
import type { Snapshot } from '../../snapshot/snapshot.js'
import { type Packages, targetsIn } from './packages.js'
import { asJson, type Json } from './parser.js'
import { packageNameOf } from './sources.js'

const CONFIG_NAME = /^[tj]sconfig(\.(?!spec|test|e2e|eslint)[\w.-]+)?\.json$/

/** A tsconfig, with all that it extends. Its paths are relative to the snapshot's root. */
export interface TsConfig {
  readonly file: string
  readonly options: Json
  readonly baseUrl?: string | undefined
  readonly outDir?: string | undefined
  /** The folder of the config that declares `paths`. */
  readonly pathsFolder?: string | undefined
  /** Something that it extends is not in the repository. */
  readonly isPartial: boolean
}

export function joinPath(folder: string, relative: string): string {
  const joined = posix.join(folder, relative.replaceAll('\\', '/')).replace(/\/$/, '')
  return joined === '.' ? '' : joined
}

export class TsConfigs {
  private readonly byFile = new Map<string, TsConfig | undefined>()
  private readonly byFolder = new Map<string, readonly TsConfig[]>()

  constructor(
    private readonly snapshot: Snapshot,
    private readonly packages: Packages,
    private readonly readJson: (path: string) => Json | undefined,
  ) {}

  /**
   * The configs in a folder and above it: the nearest first, and `tsconfig.json` before its variants. A folder with none
   * of its own gets the very list of its parent.
   */
  above(folder: string): readonly TsConfig[] {
    let configs = this.byFolder.get(folder)
    if (!configs) {
      const names = this.snapshot.filesIn(folder).filter((name) => CONFIG_NAME.test(name))
      const own = names.sort((a, b) => a.length - b.length).flatMap((name) => this.load(inFolder(folder, name)) ?? [])
      const outer = folder === '' ? [] : this.above(folderOf(folder))
      configs = own.length > 0 ? [...own, ...outer] : outer
      this.byFolder.set(folder, configs)
    }
    return configs
  }

  private load(file: string): TsConfig | undefined {
    if (this.byFile.has(file)) return this.byFile.get(file)
    // The placeholder ends the recursion if configs extend each other in a circle.
    this.byFile.set(file, undefined)
    const json = this.readJson(file)
    let config: TsConfig = { file, options: {}, isPartial: !json }
    for (const specifier of targetsIn(json?.extends)) {
      const base = this.extended(file, specifier)
      config = base ? overlay(config, base) : { ...config, isPartial: true }
    }
    const options = asJson(json?.compilerOptions) ?? {}
    const folder = folderOf(file)
    const baseUrl = typeof options.baseUrl === 'string' ? joinPath(folder, options.baseUrl) : undefined
    config = overlay(config, {
      file,
      options,
      baseUrl,
      outDir: typeof options.outDir === 'string' ? joinPath(folder, options.outDir) : undefined,
      pathsFolder: options.paths ? folder : undefined,
      isPartial: false,
    })
    this.byFile.set(file, config)
    return config
  }

  private extended(from: string, specifier: string): TsConfig | undefined {
    const name = packageNameOf(specifier)
    const isRelative = specifier.startsWith('.')
    const folder = isRelative ? folderOf(from) : this.packages.named(name, from)?.folder
    if (folder === undefined) return undefined
    const path = joinPath(folder, isRelative ? specifier : `.${specifier.slice(name.length)}`)
    const file = [path, `${path}.json`, inFolder(path, 'tsconfig.json')].find((one) => this.snapshot.has(one))
    return file === undefined ? undefined : this.load(file)
  }
}

function overlay(under: TsConfig, over: TsConfig): TsConfig {
  return {
    file: under.file,
    options: { ...under.options, ...over.options },
    baseUrl: over.baseUrl ?? under.baseUrl,
    outDir: over.outDir ?? under.outDir,
    pathsFolder: over.pathsFolder ?? under.pathsFolder,
    isPartial: under.isPartial || over.isPartial,
  }
}
