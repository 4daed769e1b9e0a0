/*
 * An abstract interpreter for TypeScript and JavaScript.
 *
 * Purpose. Wiring is ordinary code: lists are spread, helpers are called, options are merged. To learn what a program
 * registers without running it, the adapters interpret its syntax tree over abstract values (value.ts).
 *
 * Method. A value is concrete where it can be worked out: a literal, an array, an object, a closure or a class.
 * Packages are never entered. Their exports, and the results of calling them, stay symbolic unless an adapter's `Hooks`
 * answer with a stub. All else is `unknown`, with a reason that ends up in the report.
 *
 * Where a condition cannot be decided, every arm runs from the same state, and what the arms wrote is merged into a
 * phi: "one of these values" (state.ts). An element or property that only some arms add is marked `conditional`.
 * Loops are unrolled while their condition is known. Promises are their results, so `await` does nothing.
 *
 * There are two ways in. `valueAt` and `exportOf` are lazy: they evaluate only the declarations that an expression
 * names, with the top-level statements that change them (variables.ts). That suits declarative wiring, such as Nest's.
 * `run` executes a file and its imports in Node's order, which suits containers that are filled by calls.
 *
 * Example.
 *
 *     const providers = [Users]
 *     if (process.env.CACHE) providers.push(Cache)
 *     export const all = [...providers, ...plugins()]    // `plugins` comes from a package
 *
 * `exportOf(module, 'all')` evaluates `providers` and the `if` that changes it. `process.env.CACHE` is symbolic, so the
 * push happens in a branch. The result is an array of three items: `Users`; `Cache`, marked `conditional`; and the
 * call of `plugins`, marked `spread` because it stands for any number of elements.
 *
 * Limits. Conditions are not related to each other: two tests of one flag are two independent branches. Types are not
 * consulted. Generators, setters, proxies and most of the standard library give unknown values. An exception is
 * followed only as far as ending its path. Steps, call depth and the sizes of values are bounded; past a bound the
 * result is unknown and `Hooks.limitReached` is told, so that the adapter can report a gap.
 */

import type { Key } from '../../model/graph.js'
import type { ClassInfo } from './class-info.js'
import type { ClassValue, ExternalCall, FunctionValue, Invocation, Item, ObjectValue, Value } from './value.js'
import type { Site, SourceModule } from '../frontend/project.js'

/** One arm of a condition that cannot be decided. */
export interface PathCondition {
  readonly parent: PathCondition | undefined
}

/** How an adapter gives meaning to its framework. */
export interface Hooks {
  /**
   * Sees each call or `new` of a package's export, or of a value that came from one, in the order in which they run. If
   * the hook returns undefined, the result is an `ExternalCall` that describes the call.
   */
  call?(call: ExternalCall, evaluator: Evaluator): Value | undefined
  /** Stands in for an export of a package, such as a global container. */
  external?(packageName: string, path: readonly string[]): Value | undefined
  /** May replace the value that an import gets from a declaration of the repository. */
  imported?(module: SourceModule, name: string, value: Value, evaluator: Evaluator): Value
  /** Sees each decorated class whose declaration runs. Only `run` and calls run declarations. */
  classDeclared?(value: ClassValue, conditional: boolean, evaluator: Evaluator): void
  /** Sees each `new` of a class of the repository. */
  constructed?(value: ClassValue, invocation: Invocation, instance: ObjectValue): void
  /** Sees each function expression, or nested declaration, as it becomes a value with its scope. */
  closureCreated?(value: FunctionValue): void
  /** May stand in for the receiver in `receiver.name`, where that is unknown or comes from a package. */
  presumeReceiver?: (value: Value, name: string, receiver: Site) => Value | undefined
  /** Wraps each run of a function's body. It may leave the body out, and answer in its place or give undefined. */
  enter?(callee: FunctionValue, run: () => Value, args: readonly Item[]): Value | undefined
  /** Sees a function that is handed to code that cannot be read, which may call it at any later time. */
  callbackEscaped?(callback: FunctionValue, site: Site): void
  /** Sees a `require` or `import()` of a file that cannot be named. */
  loadedUnknown?(site: Site): void
  /** Sees each call of something that could not be worked out. */
  calledUnknown?(invocation: Invocation): void
  /** Wraps a task that its caller does not wait for: an async call that is not awaited, or a promise's callback. */
  runDetached?(task: () => Value): Value
  /** The folder to give as `__dirname`, and in `import.meta`. Without this hook they are unknown. */
  folderOf?(module: SourceModule): string
  /** The value of an expression that a function may assign to an outer variable at any time. Unknown by default. */
  assignedLater?(expression: Site, evaluator: Evaluator): Value | undefined
  /** Sees where a limit cut the evaluation short, so that effects may have been lost. */
  limitReached?(site: Site): void
}

/** The interpreter, as adapters see it. Each evaluator has a heap of its own. Past a limit, it answers "unknown". */
export interface Evaluator {
  /**
   * The value of an expression anywhere in a file, or of a class or function declaration. Inside a function, its
   * parameters are unknown, and the local variables that the expression names are worked out.
   */
  valueAt(site: Site): Value
  exportOf(module: SourceModule, name: string): Value
  /** A property, with getters run and inheritance followed. `UNDEFINED` only if it is surely absent. */
  member(object: Value, name: string): Value
  /** The same, with the expression that gave the property its value. */
  property(object: Value, name: string): Item
  /** Parameters past `args` are undefined. */
  call(callee: Value, args: readonly Value[], site: Site): Value
  /** The same, with arguments that keep their sites. */
  callWith(callee: Value, args: readonly Item[], site: Site): Value
  /** Calls a function with every parameter unknown. */
  callWithUnknownArgs(callee: Value, site: Site): Value
  /** `new callee(...args)`. */
  construct(callee: Value, args: readonly Value[], site: Site): Value
  /** The own properties of a value. One with no name stands for any number that cannot be listed. */
  entries(object: Item): readonly (readonly [string | undefined, Item])[]
  /** The innermost undecided condition that now holds. */
  readonly condition: PathCondition | undefined
  /** How much work has been done so far. */
  readonly steps: number
  /** Remembers the current path. The result tells later code whether it is sure to run whenever that path was taken. */
  markPath(): () => boolean
  /** Runs an action as if it stood in an `if` whose condition cannot be decided. */
  conditionally(action: () => void): void
  /** Runs a file as Node would: its imports first, each once, then its statements. `followsImport` picks imports. */
  run(module: SourceModule, followsImport?: (path: string) => boolean): void
  classInfo(value: ClassValue): ClassInfo
  /**
   * The model's key for a token. Classes and `Symbol()` count by declaration; strings, enum members and `Symbol.for`
   * by value; a package's export by name; `new X()` of a package by declaration; other calls of a package by callee
   * and arguments. `site` gives the label of a symbol or an object, and of what is unknown.
   */
  keyOf(token: Value, site?: Site): Key
}
