import type { Key } from '../../../model/graph.js'
import { cached } from '../../../util/collections.js'
import { locate, type Project, type Site } from '../../frontend/project.js'
import { declaredName } from '../../frontend/syntax.js'
import type { Evaluator } from '../../interpreter/evaluator.js'
import { type ClassValue, isExternal, type Item, UNDEFINED, type Value } from '../../interpreter/value.js'
import type { TypeScriptContext } from '../adapter.js'
import { AngularHooks } from './hooks.js'
import { Libraries } from './libraries/index.js'
import { CORE } from './manifest.js'

const CLASS_KINDS = ['NgModule', 'Component', 'Directive', 'Pipe', 'Injectable', 'Service'] as const

/** The decorator of Angular's that a class has. */
export interface Declaration {
  readonly kind: (typeof CLASS_KINDS)[number]
  /** Its argument. */
  readonly metadata: Value
  readonly site: Site
}

/** What all parts of the adapter share: the project, and an evaluator that knows Angular's decorators and tokens. */
export class AngularContext {
  readonly project: Project
  readonly hooks: AngularHooks
  readonly evaluator: Evaluator
  private readonly declarations = new Map<ClassValue, Declaration | undefined>()
  private readonly libraries = new Map<string, Libraries>()

  constructor(context: TypeScriptContext) {
    this.project = context.project
    this.hooks = new AngularHooks(context.project)
    this.evaluator = context.createEvaluator(this.hooks)
  }

  /** A subclass does not inherit it. */
  declarationOf(value: ClassValue): Declaration | undefined {
    return cached(this.declarations, value, () => this.decoratorAmong(CLASS_KINDS, value))
  }

  /** What makes a class a service. A pipe, directive, component or module may be one as well. */
  serviceDeclarationOf(value: ClassValue): Declaration | undefined {
    return this.decoratorAmong(['Injectable', 'Service'], value)
  }

  private decoratorAmong(kinds: readonly Declaration['kind'][], value: ClassValue): Declaration | undefined {
    const decorators = this.evaluator.classInfo(value).decorators.filter((one) => one.package === CORE)
    for (const kind of kinds) {
      const found = decorators.find(({ name }) => name === kind)
      if (found) return { kind, metadata: found.args[0]?.value ?? UNDEFINED, site: found.site }
    }
    return undefined
  }

  /** A property of the argument of a class's decorator. */
  metadataOf(value: ClassValue, name: string): Item {
    const declaration = this.declarationOf(value)
    return declaration ? this.optionOf(declaration.metadata, name, declaration.site) : { value: UNDEFINED }
  }

  /** A property of an object of options, which may be absent. `site` stands in if the property has none of its own. */
  optionOf(options: Value | undefined, name: string, site?: Site): Item {
    if (!options || options.kind === 'literal') return { value: UNDEFINED }
    const found = this.evaluator.property(options, name)
    return { value: found.value, site: found.site ?? site }
  }

  keyOf({ value, site }: Item): Key {
    if (!isSignalStore(value) || value.kind !== 'call') return this.evaluator.keyOf(value, site)
    const label = declaredName(value.site.node) || 'signalStore()'
    return { id: `${value.site.module.path}#${label}`, label, kind: 'concrete', declaredAt: locate(value.site) }
  }

  librariesFor(file: string): Libraries {
    return cached(this.libraries, this.project.packageOf(file).folder, () => new Libraries(this.project, file))
  }
}

/** A class that NgRx makes: https://ngrx.io/guide/signals/signal-store */
export function isSignalStore(value: Value | undefined): boolean {
  return value?.kind === 'call' && isExternal(value.callee, '@ngrx/signals', 'signalStore')
}

/** `package#Module.forRoot`, for an export of a package or a direct call of one. */
export function exportNameOf(value: Value): string | undefined {
  const named = value.kind === 'call' ? value.callee : value
  return named.kind === 'external' ? `${named.package}#${named.path.join('.')}` : undefined
}
