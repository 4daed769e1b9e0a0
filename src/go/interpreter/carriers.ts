import { fieldsOf, underlying } from '../frontend/types/inspect.js'
import { remembered } from '../frontend/types/lazy.js'
import type { Type } from '../frontend/types/model.js'

const MAX_TYPE_DEPTH = 4

/** Tells which types can hold one library's wiring. The answers rest on declarations alone, so all runs share them. */
export class Carriers {
  private readonly loose = new Map<Type, boolean>()
  private readonly declared = new Map<Type, boolean>()

  constructor(private readonly owns: (importPath: string) => boolean) {}

  /** Whether a value of this type can hold constructors, options or a container. */
  canCarry(type: Type): boolean {
    return remembered(this.loose, type, () => this.hasPart(type, true, 0))
  }

  /** Whether a value of this type has a part that is declared with one of the library's types. */
  holdsLibraryType(type: Type): boolean {
    return remembered(this.declared, type, () => this.hasPart(type, false, 0))
  }

  /** Looks for a type of the library or, with `orLoose`, for a part that can hold any constructor. */
  private hasPart(type: Type, orLoose: boolean, depth: number): boolean {
    if (type.kind === 'named') {
      if (this.owns(type.path)) return true
      if (type.object?.file.pkg.origin === 'stdlib' || type.path === '') return false
    }
    if (depth > MAX_TYPE_DEPTH) return false
    const shape = underlying(type)
    switch (shape.kind) {
      case 'pointer':
      case 'slice':
      case 'array':
      case 'map':
        return (
          this.hasPart(shape.element, orLoose, depth + 1) ||
          (orLoose && shape.kind !== 'pointer' && isOwnInterface(shape.element))
        )
      case 'struct':
        return (fieldsOf(shape) ?? []).some((field) => this.hasPart(field.type, orLoose, depth + 1))
      case 'interface':
        return orLoose && shape.methods.length === 0 && shape.embedded.length === 0
      default:
        return orLoose && shape.kind === 'func'
    }
  }
}

function isOwnInterface(type: Type): boolean {
  return type.kind === 'named' && type.object?.file.pkg.origin === 'repository' && underlying(type).kind === 'interface'
}
