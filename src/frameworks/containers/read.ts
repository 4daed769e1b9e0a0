import { posix } from 'node:path'
import { inFolder, isWithin } from '../../snapshot/paths.js'
import { groupBy, uniqueBy } from '../../wiring/collections.js'
import type { Root } from '../../wiring/model.js'
import { resolve } from '../../wiring/resolve.js'
import type { TypeScriptAdapter, TypeScriptContext } from '../typescript.js'
import { askHosted } from './hosts.js'
import { LooseCalls } from './loose-calls.js'
import type { Dialect } from './model.js'
import { type Entries, WiringFiles } from './programs.js'
import { rootOf } from './roots.js'
import { Session } from './session.js'
import { unreadFileGaps } from './unread-files.js'
import { UnrunCode } from './unrun-code.js'

/** With more scripts than this in a package, they are run as one program. */
const MOST_PROGRAMS = 32

/** An adapter for a library whose containers are filled by calls, in order. */
export function containerAdapter(dialect: Dialect): TypeScriptAdapter {
  return {
    packages: dialect.packages,
    read: (context) => {
      const reader = new Reader(context, dialect)
      return { roots: withoutIdleCopies(reader.files.entriesByPackage().flatMap((entries) => reader.read(entries))) }
    },
  }
}

interface Started {
  readonly script: string
  readonly roots: Root[]
  /** It may load files that it does not name. */
  readonly loadsFiles: boolean
}

interface Program {
  readonly session: Session
  readonly unrun: UnrunCode
}

class Reader {
  readonly files: WiringFiles

  constructor(
    private readonly context: TypeScriptContext,
    private readonly dialect: Dialect,
  ) {
    this.files = new WiringFiles(context.project, dialect.packages)
  }

  /**
   * Each script is a program of its own. A file that nothing imports joins them only if something may load it, since
   * forgetting the import of a file that registers is one of the faults to find.
   */
  read({ scripts, exporters }: Entries): Root[] {
    const { project, options } = this.context
    const all = [...new Set([...scripts, ...exporters])]
    const { folder } = project.packageOf(all[0] ?? '')
    if (!isWithin(folder, options.path) && !isWithin(options.path, folder)) return []
    if (scripts.length > MOST_PROGRAMS) return this.rootsOf(this.run(all))

    const preloaded = this.namedByManifest(folder, all)
    const started = scripts.flatMap((script) => this.start(script) ?? [])
    const others = all.filter((path) => !started.some(({ script }) => script === path))
    const loader = started.find(({ loadsFiles }) => loadsFiles)
    const host = loader ?? started[0]
    if (!host) return this.rootsOf(this.run(all))

    const guests = loader
      ? others
      : others.filter((path) => preloaded.has(path) || (exporters.includes(path) && this.asksOnItsOwn(path)))
    // A script that lacks something may be one of the files that another loads.
    const lacking = started.filter(
      (one) =>
        one !== host &&
        (loader !== undefined || exporters.includes(one.script)) &&
        one.roots.some((root) => resolve(root).missing.length > 0),
    )
    const joined = [...lacking.map(({ script }) => script), ...guests]
    return started.flatMap((one) => {
      if (one === host && joined.length > 0) return this.rootsOf(this.run([host.script, ...joined]))
      return lacking.includes(one) ? [] : one.roots
    })
  }

  /** Undefined for a script that asks no container for anything. */
  private start(script: string): Started | undefined {
    const program = this.run([script])
    const { asks, loadsUnknownFiles } = program.session
    if (asks.length === 0) return undefined
    return { script, roots: this.rootsOf(program), loadsFiles: loadsUnknownFiles || this.files.listsFiles(script) }
  }

  private asksOnItsOwn(path: string): boolean {
    return this.context.project.filesMatching(/\.(get|resolve)\w*\s*[<(]|\bcradle\b|Container\s*\(/, [path]).length > 0
  }

  /** The entries that a manifest names, in `main`, in `exports`, or after `--require` and `--import` in a script. */
  private namedByManifest(folder: string, entries: readonly string[]): Set<string> {
    const { project } = this.context
    const manifest = project.snapshot.read(inFolder(folder, 'package.json'))
    const preloads = manifest.ok
      ? Array.from(
          manifest.text.matchAll(/\s(?:-r|--require|--import)[ =]([\w./@-]+)/g),
          ([, path = '']) => posix.parse(path).name,
        )
      : []
    const published = project.entriesOf(project.packageOf(entries[0] ?? ''))
    return new Set(entries.filter((path) => published.includes(path) || preloads.includes(posix.parse(path).name)))
  }

  private run(entries: readonly string[]): Program {
    const session = new Session(this.context, this.dialect, (path) => this.files.has(path))
    const { evaluator, project } = session

    const modules = entries.flatMap((path) => project.module(path) ?? [])
    session.joinsFiles = modules.length > 1
    for (const [index, module] of modules.entries()) {
      session.entry = module.path
      const run = (): void => {
        session.aside(() => {
          session.load(module)
        })
      }
      // Entries may be alternatives, so what the later ones add to a shared container only may be there.
      if (index === 0) run()
      else evaluator.perhaps(run)
    }
    for (const module of modules) {
      session.entry = module.path
      for (const name of project.exportNames(module)) {
        const value = evaluator.exportOf(module, name)
        if (value.kind !== 'function' || session.entered.has(value)) continue
        session.aside(() => {
          evaluator.perhaps(() => evaluator.callBlind(value, value))
        })
      }
    }
    session.finishStart()
    const files = this.files.closureOf([...entries, ...session.loaded])
    session.gaps.push(...unreadFileGaps(session, files))
    const unrun = new UnrunCode(session, files)
    unrun.tryFunctions()
    for (const container of session.containers) if (container.isOpen && !container.parent) askHosted(session, container)
    return { session, unrun }
  }

  private rootsOf({ session, unrun }: Program): Root[] {
    const loose = new LooseCalls(session, unrun)
    const asks = groupBy(session.asks, ({ container }) => container.root)
    // A function that is tried again, out of order, makes its container again.
    const tops = session.containers.filter(
      ({ parent, site, isLate }, index, all) =>
        !parent && !(isLate && all.slice(0, index).some((earlier) => earlier.site?.node === site?.node)),
    )
    return tops.flatMap((top) => rootOf(session, top, asks.get(top) ?? [], loose) ?? [])
  }
}

/** Many programs may make the same container. One that asks it for nothing adds nothing to another that does. */
function withoutIdleCopies(roots: readonly Root[]): Root[] {
  const isAsked = ({ registrations }: Root): boolean => registrations.some(({ provider }) => provider.kind === 'entry')
  const contents = ({ registrations }: Root): string => registrations.map(({ provider }) => provider.id).join()
  return [...groupBy(roots, ({ at }) => `${at.file}:${at.line}:${at.column}`).values()].flatMap((copies) =>
    copies.some(isAsked) ? uniqueBy(copies.filter(isAsked), contents) : [copies[0]],
  )
}
