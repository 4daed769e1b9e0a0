import type { Gap, Key } from '../../../model/graph.js'
import type { Project, Site } from '../../frontend/project.js'
import { isShipped } from '../runtime-containers/wiring-files.js'

/** `register(Redis, { useFactory: … })`, the same with `useValue`, and `registerInstance(Redis, …)`. */
const CONFIGURES =
  /\.(?:registerInstance(?:<[^(]*>)?\(\s*([\w$]+)\s*,|register(?:<[^(]*>)?\(\s*([\w$]+)\s*,\s*\{\s*use(?:Factory|Value)\b)/

const configured = new WeakMap<Project, ReadonlySet<string>>()

/**
 * tsyringe builds a package's class on demand if its constructor takes nothing, and throws if it takes something.
 * Packages are not read, so such a class is taken to be buildable, unless the asker's own package has a factory or a
 * value for it. A program that does not load that registration is then left with this gap.
 */
export function configuredClassGap(project: Project, key: Key, { module }: Site): Gap | undefined {
  if (!configuredIn(project).has(`${project.packageOf(module.path).folder}\n${key.label}`)) return undefined
  return {
    reason: `the registration of ${key.label} is not loaded, and tsyringe may be unable to build a package's class`,
    remedy: `Import the file that registers ${key.label}.`,
    supplies: 'nothing',
    alsoSupplies: [key.id],
    onlyIfNeeded: true,
    restsOn: { modules: [] },
  }
}

/** Each name that has such a registration, after the folder of its package. The search is made once for a project. */
function configuredIn(project: Project): ReadonlySet<string> {
  let names = configured.get(project)
  if (!names) {
    const namesIn = (path: string): string[] =>
      Array.from(
        project.textOf(path).matchAll(new RegExp(CONFIGURES, 'g')),
        ([, instance, other]) => `${project.packageOf(path).folder}\n${instance ?? other ?? ''}`,
      )
    configured.set(project, (names = new Set(project.filesMatching(CONFIGURES).filter(isShipped).flatMap(namesIn))))
  }
  return names
}
