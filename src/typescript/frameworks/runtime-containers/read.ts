/*
 * The toolkit for containers that are filled at run time: inversify, tsyringe, typedi and awilix.
 *
 * Purpose. These libraries have no declaration of the whole graph. What a container holds is the effect of calls such
 * as `bind` and `register`, made in some order by whichever files the program imports. The toolkit recovers that effect
 * and turns each container, with its children, into a root. An adapter supplies only a `ContainerSpec`: stubs for the
 * library's API, and its rules for what a class needs.
 *
 * Method.
 *  1. Find the entry files: those that lead to the library, and that nothing imports (wiring-files.ts).
 *  2. Interpret each as a program, in Node's order (program.ts). The stubs record every binding and every resolve call
 *     in a `Session`, stamped with a logical time and with the condition that it is made under.
 *  3. Handlers and methods do not run at start-up. Those that use a container are run afterwards, speculatively and
 *     with unknown arguments. If one takes its token from its caller, the callers are run too (speculation.ts).
 *     Modules that only a host loads, such as a generated entry point, go into a stand-in for the host's container
 *     (hosted-modules.ts).
 *  4. If the `x` of a call such as `x.get(Token)` cannot be traced, its container is presumed from its type, its name
 *     or the token (presumed-receivers.ts). Failing that, the call is matched by its shape
 *     (unresolved-receiver-calls.ts). It can then show that a key may be registered or is used, but never that one is
 *     missing.
 *  5. From each resolve call, look up bindings as the library would, then what those need, and so on
 *     (graph-builder.ts). The solver finds what is missing, ambiguous or cyclic in the result.
 *
 * Example.
 *
 *     container.bind(App).toSelf()                          // time 1; App's constructor takes a Mailer
 *     if (process.env.SMTP) container.bind(Smtp).toSelf()   // time 2, conditional
 *     container.get(App)                                    // time 3
 *     container.bind(Mailer).toSelf()                       // time 4
 *
 * The call at time 3 finds App, and looks for Mailer among the bindings made by then. Mailer is reported as missing,
 * with the advice that it is bound too late. A need for Smtp would count as met, since that binding may be there.
 *
 * Limits. The containers are lazy, so only what some resolve call reaches can be missing. Packages are not entered:
 * a container or module that is passed to one leaves a gap (escapes.ts). The order of asynchronous tasks is not known,
 * so a binding that another task makes is taken to come in time.
 */

import { posix } from 'node:path'
import type { Root } from '../../../model/graph.js'
import { inFolder, isWithin } from '../../../snapshot/paths.js'
import { resolve } from '../../../solver/resolve.js'
import { groupBy, uniqueBy } from '../../../util/collections.js'
import type { TypeScriptAdapter, TypeScriptContext } from '../adapter.js'
import { SiteSet } from './call-sites.js'
import { HOSTED_FILE } from './hosted-classes.js'
import { listedModules } from './hosted-modules.js'
import { Program } from './program.js'
import type { ContainerSpec } from './container-spec.js'
import { type Entries, WiringFiles } from './wiring-files.js'

/** With more scripts than this in a package, they are run as one program. */
const MAX_PROGRAMS = 32
const MAY_LOOK_UP = /\.(get|resolve)\w*\s*[<(]|\bcradle\b|Container\s*\(/

/** An adapter for a library whose containers are filled by calls, in order. */
export function containerAdapter(containerSpec: ContainerSpec): TypeScriptAdapter {
  return {
    read: (context) => {
      return { roots: distinctRoots(new Reader(context, containerSpec).programs()) }
    },
  }
}

class Reader {
  private readonly files: WiringFiles

  constructor(
    private readonly context: TypeScriptContext,
    private readonly containerSpec: ContainerSpec,
  ) {
    this.files = new WiringFiles(context.project, containerSpec.manifest.packages)
  }

  programs(): Program[] {
    const { project, options } = this.context
    const packages = this.files.entriesByPackage()
    const lists = listedModules(project, this.containerSpec.hasModules ? this.files.paths : [])
    const hosted = [...new Set([...lists.flatMap(({ listed }) => listed), ...lists.flatMap(({ builtIn }) => builtIn)])]
    if (hosted.length === 0) return packages.flatMap((entries) => this.read(entries))

    // The packages of one generated application are read as one program, so that what they share is run only once.
    const folders = new Set(hosted.map((path) => project.packageOf(path).folder))
    const isPart = (path: string): boolean => folders.has(project.packageOf(path).folder)
    const isWanted = [...folders].some((folder) => isWithin(folder, options.path) || isWithin(options.path, folder))
    const others = packages.map(({ scripts, exporters }) => ({
      scripts: scripts.filter((path) => !hosted.includes(path)),
      exporters: exporters.filter((path) => !isPart(path)),
    }))
    return [
      ...(isWanted ? [new Program(this.context, this.containerSpec, this.files, hosted, lists)] : []),
      ...others
        .filter(({ scripts, exporters }) => scripts.length + exporters.length > 0)
        .flatMap((one) => this.read(one)),
    ]
  }

  /**
   * Each script is a program of its own. A file that nothing imports joins them only if something may load it, since
   * forgetting the import of a file that registers is one of the faults to find.
   */
  private read({ scripts, exporters }: Entries): Program[] {
    const { project, options } = this.context
    const all = [...new Set([...scripts, ...exporters])]
    const { folder } = project.packageOf(all[0] ?? '')
    if (!isWithin(folder, options.path) && !isWithin(options.path, folder)) return []
    if (scripts.length > MAX_PROGRAMS) return [this.run(all)]

    const preloaded = this.namedByManifest(folder, all)
    const started = scripts.map((script) => this.run([script])).filter((program) => program.hasResolveCalls)
    const others = all.filter((path) => !started.some(({ script }) => script === path))
    const loader = started.find(({ loadsFiles }) => loadsFiles)
    const host = loader ?? started[0]
    if (!host) return [this.run(all)]

    for (const program of started) program.dropCallsAnsweredBy(started)
    const guests = loader
      ? others
      : others.filter((path) => preloaded.has(path) || (exporters.includes(path) && this.mentionsLookUp(path)))
    // A script with missing dependencies may not be a program at all, but a file that the main program loads.
    const lacking = started.filter(
      (one) =>
        one !== host &&
        !this.files.isStandalone(one.script) &&
        (loader !== undefined || exporters.includes(one.script)) &&
        one.roots().some((root) => resolve(root).missing.length > 0),
    )
    const joined = [...lacking.map(({ script }) => script), ...guests]
    return started
      .filter((one) => !lacking.includes(one))
      .map((one) => (one === host && joined.length > 0 ? this.run([host.script, ...joined]) : one))
  }

  private run(entries: readonly string[]): Program {
    return new Program(this.context, this.containerSpec, this.files, entries)
  }

  private mentionsLookUp(path: string): boolean {
    const text = this.context.project.textOf(path)
    return MAY_LOOK_UP.test(text) || HOSTED_FILE.test(text)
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
}

/**
 * Several programs may create the same container. Copies that nothing is resolved from, and equal copies, are dropped.
 * Those that remain are named after their scripts.
 */
function distinctRoots(programs: readonly Program[]): Root[] {
  for (const program of programs) program.dropCallsAnsweredBy(programs)
  const hosts = programs.filter(({ hasHost }) => hasHost)
  const used = new SiteSet()
  if (hosts.length > 0) for (const site of programs.flatMap((program) => program.usedSites())) used.add(site)
  for (const program of hosts) program.dropHostsCoveredBy(used)
  const made = programs.flatMap((program) => program.roots().map((root) => ({ root, script: program.script })))
  return [...groupBy(made, ({ root: { at } }) => `${at.file}:${at.line}:${at.column}`).values()].flatMap((copies) => {
    const asked = copies.filter(({ root }) => root.registrations.some(({ provider }) => provider.kind === 'entry'))
    const distinct = uniqueBy(asked, ({ root }) => root.registrations.map(({ provider }) => provider.id).join())
    if (distinct.length < 2) return [(distinct[0] ?? copies[0]).root]
    return [...groupBy(distinct, ({ script }) => script)].flatMap(([script, roots]) =>
      roots.map(({ root }, index) => ({
        ...root,
        name: `${root.name} of ${script}${index > 0 ? ` (${index + 1})` : ''}`,
      })),
    )
  })
}
