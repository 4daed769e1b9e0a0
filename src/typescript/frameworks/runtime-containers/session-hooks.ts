import { excerpt, locate } from '../../frontend/project.js'
import type { Hooks } from '../../interpreter/evaluator.js'
import type { Value } from '../../interpreter/value.js'
import { containersHeldBy } from './container.js'
import type { Session } from './session.js'

/** What a session is told of the interpreter's work, together with the hooks of its library. */
export function hooksOf(session: Session): Hooks {
  const own = session.library.hooks()
  return {
    ...own,
    classDeclared: (value, conditional, evaluator): void => {
      session.classes.push(value)
      // Reading the decorators runs those of the repository's own, which may register the class.
      evaluator.classInfo(value)
      own.classDeclared?.(value, conditional, evaluator)
    },
    // A fork has the API of its original, so the rest of the adapter sees only the original's name.
    external: (name, path): Value | undefined => {
      const original = session.containerSpec.manifest.forks?.get(name)
      if (original === undefined) return own.external?.(name, path)
      return own.external?.(original, path) ?? { kind: 'external', package: original, path }
    },
    constructed: (value, invocation, instance): void => {
      session.calls.noteRun(value)
      if (containersHeldBy(instance).length > 0) session.facades.push(instance)
      own.constructed?.(value, invocation, instance)
    },
    closureCreated: (value): void => {
      if (!session.calls.closures.has(value.node)) session.calls.closures.set(value.node, value)
    },
    presumeReceiver: (value, name, receiver) => session.presumed.receiverFor(value, name, receiver),
    enter: (callee, run, args) => session.calls.enter(session.evaluator, callee, args, session.isRecording, run),
    callbackEscaped: (callback, site) => {
      session.noteCallback(callback, site)
    },
    calledUnknown: (invocation) => void session.unknownCalls.push(invocation),
    loadedUnknown: () => void (session.loadsUnknownFiles = true),
    runDetached: (task: () => Value) => session.runDetached(task),
    limitReached: (site): void => {
      session.gaps.push({
        reason: `${excerpt(site)} takes too long to follow`,
        remedy: 'Move the registrations out of it, into plain statements.',
        at: locate(site),
        supplies: 'anything',
      })
    },
  }
}
