import type { Key } from '../wiring/model.js'
import type { ClassInfo } from './class-info.js'
import type { ClassValue, ExternalCall, FunctionValue, Item, Value } from './eval/value.js'
import type { Site, SourceModule } from './project.js'

/** How an adapter gives meaning to its framework. */
export interface Hooks {
  /**
   * Sees each call or `new` of a package's export, or of what came from one, in the order in which they run.
   * Undefined leaves the call as its own value. An array, used as a decorator, applies each of its elements.
   */
  call?(call: ExternalCall, evaluator: Evaluator): Value | undefined
  /** Stands in for an export of a package, such as a global container. */
  external?(packageName: string, path: readonly string[]): Value | undefined
  /** Sees each decorated class whose declaration runs. Only `run` and calls run declarations. */
  classDeclared?(value: ClassValue, conditional: boolean, evaluator: Evaluator): void
  /** Sees each function whose body is about to run. */
  entered?(callee: FunctionValue): void
  /** Sees a function that is handed to code that cannot be read, which may call it at any later time. */
  handedOver?(callback: FunctionValue, site: Site): void
  /** Sees a `require` or `import()` of a file that cannot be named. */
  loadedUnknown?(site: Site): void
  /** Sees where a limit cut the evaluation short, so that effects may have been lost. */
  cutShort?(site: Site): void
}

/**
 * A bounded abstract interpreter, with a heap of its own. A top-level variable is evaluated once, on first use, with
 * the top-level statements that change it. It never throws: past a limit, the answer is unknown.
 */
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
  /** Calls a function with every parameter unknown. */
  callBlind(callee: Value, site: Site): Value
  /** Does something as if under a condition that cannot be decided. */
  perhaps(action: () => void): void
  /** Runs a file as Node would: its imports first, each once, then its statements. `follows` can leave imports out. */
  run(module: SourceModule, follows?: (path: string) => boolean): void
  classInfo(value: ClassValue): ClassInfo
  /**
   * The model's key for a token. Classes and `Symbol()` count by declaration; strings, enum members and `Symbol.for`
   * by value; a package's export by name; `new X()` of a package by declaration; other calls of a package by callee
   * and arguments. `site` gives the label of a symbol or an object, and of what is unknown.
   */
  keyOf(token: Value, site?: Site): Key
}
