/*
 * When is a use of a global or of a container worth reporting? Both languages ask three questions. An error needs a firm
 * yes to all three, a doubt makes a warning, and a no means silence. The code cites these heuristics as H1, H2 and so on.
 *
 * Is it a service?
 *   H1.  Yes: a connection of a well-known kind, a container, a type that a graph provides or the config lists, or a
 *        value that holds one of these, in a field or behind an interface.
 *   H2.  A value that is filled from a constructor, and whose methods others call. Yes if it does I/O, or if others
 *        change its state, and no framework wires the module. Otherwise a doubt, or no for a table in memory. In Go,
 *        the others must be in another package.
 *   H3.  A doubt: a struct with no fields whose methods use a service in a global.
 *   H4.  No: what is built from constants and never changes, a record that is stored or sent, and a holder of
 *        command-line flags.
 *   H5.  No: a logger, a setting or another helper. Only names tell (`names.ts`), so a connection in a field overrules them.
 *        A doubt: a function that takes the container only to reach settings.
 *
 * Is this code a user of it?
 *   H6.  No: the composition root, which includes the body of a command-line command.
 *   H7.  No: start-up code. Only the composition root uses it, and it mounts, registers, migrates, seeds or starts things,
 *        has the container build them, or only wires them into globals and constructors.
 *   H8.  No: code that fills, starts or closes the global, hands it out, gives it to a graph or to another global, or
 *        remembers in it what it built. Nor is an accessor, which fetches one thing from a container for its callers.
 *   H9.  No: code that registers, and resolves only to build or start what it registers.
 *   H10. No: a function whose signature a framework or an interface dictates, and a helper that only factories call.
 *        Where a library injects nothing and hands each factory the container, that helper may be a constructor.
 *   H11. A doubt: the service that owns the connection, and keeps it in a variable that it does not export.
 *   H12. No: tests, generated code, scripts and copies of third-party code. A doubt: examples.
 *
 * Could something be injected instead?
 *   H13. No: the token is chosen or loaded at run time, the provider is made anew for each use, or it is in a child container.
 *   H14. No: nothing can be passed to an `init` function, or to a package function that stands for the method of the
 *        same name on the package's default instance.
 *   H15. A doubt: the container is kept or passed on, and no look-up in it can be seen.
 *   H16. A doubt: the look-up is allowed to fail, or breaks a dependency cycle.
 *   H17. A doubt: a service is handed a container for one call, or needs it anyway, for child containers or callbacks.
 *   H18. A doubt: the user's Nest module cannot see the provider. No, if only the host application of a library has it.
 *   H19. A doubt: an Angular base class takes the injector, so that its subclasses need not pass each service on.
 *        A service or plain class that is also built itself leaves no doubt, and nor do its subclasses.
 */

import type { Doubt } from '../model/usage.js'

/** An answer to one of the three questions. */
export type Answer = 'yes' | 'doubt' | 'no'

/** For each doubt, the end of the sentence "This is at most a warning, because …". */
const REASONS: Record<Doubt, string> = {
  /** H2 and H3. */
  'likely-service': 'only the way in which it is built and used suggests that it is a service',
  /** H5. */
  settings: 'it only reaches settings',
  /** H11. */
  owner: 'the variable is private to the service that owns it',
  /** H12. */
  example: 'it is in an example',
  /** H15. */
  'nothing-resolved': 'no look-up shows what should be injected instead',
  /** H16. */
  optional: 'the look-up is allowed to fail, so the dependency would have to be optional',
  /** H16. */
  cycle: 'injecting it would make a dependency cycle, which would have to be broken first',
  /** H17. */
  'other-container': 'each call may bring another container',
  /** H17. */
  'still-needed': 'it would still need the container, to make child containers or to hand it to a callback',
  /** H18. */
  'out-of-reach': 'its module would first have to import a module that exports the provider',
  /** H19. */
  'base-class': 'every subclass would have to pass them on, unless `inject()` is used',
}

export function reasonFor(doubt: Doubt): string {
  return REASONS[doubt]
}
