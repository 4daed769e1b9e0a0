import type { Project, Site } from '../../frontend/project.js'
import type { ClassValue } from '../../interpreter/value.js'
import type { Container, Lifetime } from '../runtime-containers/container.js'
import type { Session } from '../runtime-containers/session.js'
import type { Decoration } from './decorate.js'

/** Before 6.1, every class needs `@injectable` and defaults make parameters optional. From 7 on, nothing is inherited. */
export type ApiVersion = 'early' | 'six' | 'seven'

const SEVEN_ONLY =
  /\b(injectFromBase|injectFromHierarchy|whenNamed|toResolvedValue|loadSync|rebindSync|ResolutionContext)\b/

/**
 * The API that a file is written against. A range from before 6.1 may install a later 6.x, so `early` is the laxest.
 */
export function apiVersionOf(project: Project, path: string): ApiVersion {
  const version = project.versionOf(path, 'inversify')
  if (!version) return guessApiVersion(project)
  if (version.major >= 7) return 'seven'
  return version.major === 6 && version.minor >= 1 ? 'six' : 'early'
}

/** With no version in a manifest, the names that the source uses tell. */
function guessApiVersion(project: Project): ApiVersion {
  return project.filesMatching(SEVEN_ONLY).length > 0 ? 'seven' : 'early'
}

export interface Behaviour {
  readonly checksBases: boolean
  readonly lifetime: Lifetime | undefined
}

/** What the parts of the adapter share in one run of a program. */
export class InversifyState {
  /** The decorators that `decorate()` has put on classes. */
  readonly decorated = new Map<ClassValue, Decoration[]>()
  readonly behaviours = new Map<Container, Behaviour>()
  private apiVersion: ApiVersion | undefined

  constructor(readonly session: Session) {}

  apiVersionAt({ module }: Site): ApiVersion {
    return (this.apiVersion ??= apiVersionOf(this.session.project, module.path))
  }

  behaviourOf(container: Container): Behaviour {
    return this.behaviours.get(container) ?? { checksBases: false, lifetime: 'transient' }
  }
}
