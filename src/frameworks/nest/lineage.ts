import type { Decorator } from '../../typescript/class-info.js'
import type { Value } from '../../typescript/eval/value.js'
import type { Evaluator } from '../../typescript/evaluator.js'
import { type Lineage, lineageOf } from '../../typescript/lineage.js'

export function isCommon(decorator: Decorator, ...names: readonly string[]): boolean {
  return decorator.package === '@nestjs/common' && names.includes(decorator.name)
}

/** The nearest class decorator of `@nestjs/common` with one of these names. */
export function classDecorator({ classes }: Lineage, ...names: readonly string[]): Decorator | undefined {
  return classes.flatMap((info) => info.decorators).find((decorator) => isCommon(decorator, ...names))
}

export function isModuleClass(evaluator: Evaluator, value: Value): boolean {
  return value.kind === 'class' && classDecorator(lineageOf(evaluator, value), 'Module') !== undefined
}
