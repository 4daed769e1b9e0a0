import type { Location } from '../snapshot/snapshot.js'
import type { Condition } from './condition.js'
import type { Problem } from './problem.js'
import type { Resolution } from './resolution.js'

export type FrameworkName =
  | 'wire'
  | 'taskw'
  | 'dig'
  | 'fx'
  | 'hive'
  | 'do'
  | 'fs02-wire'
  | 'autowire'
  | 'asteinba-inject'
  | 'facebook-inject'
  | 'depinj'
  | 'nest'
  | 'inversify'
  | 'tsyringe'
  | 'typedi'
  | 'awilix'
  | 'ts-generated'
  | 'angular'

/** What a provider gives and a dependency asks for: a type or token, with its name or group. */
export interface Key {
  /** Keys match when their ids do. Holds full paths and no positions, so it is the same at base and head. */
  readonly id: string
  /** As the reader writes it: `*sql.DB`, `*sql.DB named "replica"`, `UsersService`. */
  readonly label: string
  /** An `unknown` key could not be worked out. It is neither equal to, nor different from, any other. */
  readonly kind: 'concrete' | 'interface' | 'primitive' | 'token' | 'other' | 'unknown'
  /**
   * The declaration behind the key, less pointers, names and type arguments: `database/sql.DB` in Go,
   * `src/users.ts#UsersService` in TypeScript. Keys that share one are each other's near misses.
   */
  readonly symbol?: string
  /** Where that declaration is, if it is in the repository. */
  readonly declaredAt?: Location
  /** For an `unknown` key, false for the keys that it is known not to stand for. */
  readonly couldBe?: (key: Key) => boolean
  /** A value group or multi-binding: any number of providers may give it. */
  readonly collects?: boolean
}

export interface Dependency {
  readonly key: Key
  /** The parameter, field or call that asks. Absent when that is outside the repository. */
  readonly at?: Location
  /**
   * What the framework does when nothing provides the key. The default is `fails`.
   * `optional`: goes on, as the author asked. `left-empty`: goes on with nil, though the author did not ask.
   */
  readonly whenMissing?: 'fails' | 'optional' | 'left-empty'
  /** Takes every match in every visible scope. */
  readonly all?: boolean
  /** Resolved after construction (`forwardRef`, a property), so a cycle through it is legal. */
  readonly deferred?: boolean
  /** Does not make its providers run (a soft group). */
  readonly passive?: boolean
  /** Asked only on some paths that may never run, so it is never missing. */
  readonly conditional?: boolean
  /** What must hold for it to be asked and could not be proved: "Banner is ever built". Its lack is then no error. */
  readonly assumes?: string
  /** Asked only when this holds, as for a look-up in one branch of a provider's body. */
  readonly when?: Condition
  /** It is `optional` because the code tests the look-up's error and goes on, so no failure behind it is reported. */
  readonly errorIsTested?: boolean
  /** For matching by assignability or text: the ids of the keys that satisfy it, in place of `key.id`. */
  readonly accepts?: readonly string[]
  /** What the look-up finds, where only the adapter can tell. Key ids and scopes are then not consulted. */
  readonly candidates?: readonly Registration[]
  /** Overrides the graph's `duplicates` for this dependency when several providers match. */
  readonly whenAmbiguous?: 'fails' | 'random' | 'first' | 'last'
  /** Resolves from this scope in place of its registration's. */
  readonly scope?: string
  /** Only registrations with a lower `order` count, for this dependency and all that it reaches. */
  readonly before?: number
  /** The type that the parameter is declared with, where that is not the key (a token with a class type). */
  readonly declaredType?: Key
}

/**
 * `alias` passes on its one dependency (`Bind`, `useExisting`). `entry` is what the application asks for (an injector's
 * result, an `Invoke`, a controller) and always runs. A `decorator` replaces what it gives, in its scope and those that
 * see it, and does not stand in for a provider.
 */
export type ProviderKind =
  'function' | 'class' | 'struct' | 'field' | 'value' | 'argument' | 'built-in' | 'alias' | 'decorator' | 'entry'

/** One way to make values. Graphs may share the object. */
export interface Provider {
  /** The same at base and head: full paths, no positions. */
  readonly id: string
  /** As the reader writes it: `user.NewService`. */
  readonly label: string
  readonly kind: ProviderKind
  readonly gives: readonly Key[]
  readonly needs: readonly Dependency[]
  /** Its declaration, if that is in the repository. */
  readonly at?: Location
  /** `needs` may be incomplete, so nothing in its graph can be called unused. */
  readonly partial?: boolean
  readonly returnsError?: boolean
  readonly returnsCleanup?: boolean
  /** Users of a set cannot call it from another package (Wire). */
  readonly unexported?: boolean
}

/** One step of the way by which a provider arrives: a set, a module or a helper. */
export interface Inclusion {
  readonly label: string
  /** The `ProviderSet.id`, if this step is one. */
  readonly setId?: string
  /** Where it is included. */
  readonly at?: Location
  /** The step that includes this one. */
  readonly outer?: Inclusion
}

/** A provider's place in one graph. */
export interface Registration {
  readonly provider: Provider
  /** The argument or decorator that registers it, if that is in the repository. */
  readonly at?: Location
  /** The innermost step. */
  readonly via?: Inclusion
  /** The scope from which its needs resolve. The default is `ROOT_SCOPE`. */
  readonly scope?: string
  /** The scopes that hold what it gives. The default is its own. */
  readonly visibleIn?: readonly string[]
  /** Set when it is behind a condition. It then may be there, so what it gives is never missing. */
  readonly conditional?: boolean
  /** Names that condition: equal names are there together. With none, it is in no duplicate and no cycle. */
  readonly branch?: string
  /** That condition as logic, if the adapter can give it. It then decides which registrations and needs can meet. */
  readonly when?: Condition
  /** The code tests the error with which the framework would refuse it as a duplicate, and goes on. */
  readonly errorIsTested?: boolean
  /** Replaces earlier providers of its keys in its scopes, and is no duplicate of them. */
  readonly overrides?: boolean
  /** Its rank in time, for `Dependency.before`. The default is 0. */
  readonly order?: number
  readonly lifetime?: 'singleton' | 'scoped' | 'transient'
  /** What follows when nothing reaches it. The default is the graph's `unused`. */
  readonly whenUnused?: 'notice' | 'silent'
}

export const ROOT_SCOPE = ''

/** A look-up tries the scope itself, then each of `sees` in order, depth first. The first scope with a match wins. */
export interface Scope {
  readonly id: string
  /** The module or child container, as the reader names it. */
  readonly label: string
  readonly sees: readonly string[]
  readonly at?: Location
}

/** Part of a graph that could not be read. */
export interface Gap {
  /** A clause that names the thing: "the source of example.net/lingo is not here". */
  readonly reason: string
  /** A sentence. */
  readonly remedy: string
  /** The code that could not be followed. */
  readonly at?: Location
  /**
   * The keys that it could provide. `foreign` is every key with no `declaredAt`; `alsoSupplies` adds key ids.
   * With `nothing` it only hides needs.
   */
  readonly supplies: 'anything' | 'foreign' | 'nothing'
  readonly alsoSupplies?: readonly string[]
  /** Narrows `supplies`: false for a key that the unread part is known not to provide. */
  readonly couldSupply?: (key: Key) => boolean
  /** Its rank in time, as for a registration: a look-up that is made before it gets nothing from it. The default is 0. */
  readonly order?: number
  /** The scope that would hold them. Absent: every scope. */
  readonly scope?: string
  /** Makes the root unverified only if some dependency is left to it. */
  readonly onlyIfNeeded?: boolean
  /** It is behind a condition or a `try`, so the application must be able to start without it. */
  readonly optional?: boolean
  /** It finds providers by itself, through a glob or a decorator, so declaring a new class may be enough to provide it. */
  readonly discoversProviders?: boolean
  /**
   * What decides the keys that it supplies, besides the expression at `at` and its arguments. A change that leaves all of
   * that alone cannot have made the gap supply more.
   */
  readonly restsOn?: {
    /** Places, whole files or folders of the repository. */
    readonly code?: readonly (Location | string)[]
    /** Go import paths or npm packages. If the list is absent, any dependency's new version counts. */
    readonly modules?: readonly string[]
    /** The call at `at` gets wiring that was read, so a change to its arguments is no change to the gap. */
    readonly ignoresArguments?: boolean
    /**
     * Set if all that is unknown is how a type is declared, such as whether it is an alias of one of these keys. If the
     * base provided them all and still needed a provider of its own for the type, that question is settled.
     */
    readonly providedKeys?: readonly string[]
  }
}

/** What a framework refuses. */
export interface Semantics {
  /** `all`: it builds every provider. `reached`: only what an entry needs. */
  readonly builds: 'all' | 'reached'
  /** For two providers of one key in one scope. `refused` holds even if nothing asks; `ambiguous` only if asked. */
  readonly duplicates: 'refused' | 'ambiguous' | 'random' | 'first' | 'last'
  readonly cycles: 'refused' | 'refused-if-reached' | 'allowed'
  readonly unused: 'notice' | 'silent'
  /** An optional dependency is also left empty when its provider exists but cannot be built, as in dig. */
  readonly optionalIsDeep?: boolean
}

export interface Graph {
  readonly framework: FrameworkName
  readonly semantics: Semantics
  /** In the order in which they are made. */
  readonly registrations: readonly Registration[]
  /** `ROOT_SCOPE` exists even if it is not listed. */
  readonly scopes: readonly Scope[]
  /** Where cycles are `refused`: one that nothing reaches counts only if one of these scopes sees all of it. */
  readonly cycleScopes?: readonly string[]
  /** The program refuses to start for settings outside this condition, so what only those would break is no fault. */
  readonly assumes?: Condition
  readonly gaps: readonly Gap[]
  /** What only the adapter can judge: `invalid-wiring`, `erased-token`, `stale-injector` and the like. */
  readonly problems: readonly Problem[]
  readonly advice?: Adviser
  /** Set by `withResolution`. The solver uses it only if nothing but `problems` has changed since. */
  readonly solved?: Resolution
}

/** The framework's own advice, which replaces the general one. It is asked for only when there is a finding. */
export interface Adviser {
  /** For a dependency that is missing. */
  get(dependency: Dependency): Advice | undefined
  /** For a provider that nothing needs. The clause then gives the reason. */
  onUnused?(registration: Registration): Advice | undefined
  /** The edits that add a set to this root. */
  editsToInclude?(set: ProviderSet): Problem['edits']
}

export interface Advice {
  /** Ends the message in place of "which nothing provides": "which CatalogModule does not export". */
  readonly clause?: string
  readonly help: string
  readonly related?: Problem['related']
  readonly edits?: Problem['edits']
  /** It gives way to a set of the repository that has the key, and that the root leaves out. */
  readonly isTentative?: boolean
}

/** One graph that an application builds. */
export interface Root extends Graph {
  readonly name: string
  /** Its name without the words that tell it from its namesakes. Unlike `name`, it stays when a namesake is added. */
  readonly sharedName?: string
  /** For a run-time container: the functions whose calls lead to its creation, the outermost first. */
  readonly createdThrough?: readonly string[]
  readonly at: Location
  /** The Go module path or npm package that it belongs to. */
  readonly unit: string
  /** A root in a test or an example does not make a set private. */
  readonly purpose: 'application' | 'test' | 'example'
  /** Its entry file is outside the repository or is generated, so the order in which its files load is not known. */
  readonly isStartedElsewhere?: boolean
}

/** An exported Wire set, fx module, `do.Package` or Nest module, with all that it includes. */
export interface ProviderSet extends Graph {
  /** The same at base and head, and after a move within its package. In Go: `import/path.Name`. */
  readonly id: string
  readonly label: string
  readonly at: Location
  /** The Go module path or npm package that it belongs to. */
  readonly unit: string
  /** Code outside its unit can import it. */
  readonly importable: boolean
  /** Its outputs are what a look-up from this scope finds. The default is `ROOT_SCOPE`. */
  readonly outputScope?: string
  /** A new output can collide with a provider that a user already has. */
  readonly outputsCollide: boolean
}
