import type { ClassInfo, Decorator } from '../../typescript/class-info.js'
import type { ClassValue, Value } from '../../typescript/eval/value.js'
import type { Evaluator } from '../../typescript/evaluator.js'

/** A class with its ancestors. Nest's metadata is inherited, so most questions are about all of them. */
export interface Lineage {
  /** The class itself first. */
  readonly classes: readonly ClassInfo[]
  /** What the last of them extends, when that is a package's class or cannot be worked out. */
  readonly outsideBase: Value | undefined
}

export function lineageOf(evaluator: Evaluator, value: ClassValue): Lineage {
  const classes = new Set<ClassInfo>()
  let next: Value | undefined = value
  while (next?.kind === 'class') {
    const info = evaluator.classInfo(next)
    if (classes.has(info)) return { classes: [...classes], outsideBase: undefined }
    classes.add(info)
    next = info.base
  }
  return { classes: [...classes], outsideBase: next }
}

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
