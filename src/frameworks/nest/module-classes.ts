import { ts } from 'ts-morph'
import type { ClassValue } from '../../typescript/eval/value.js'
import { purposeOf } from '../../typescript/file-roles.js'
import { generatedMethodsOf } from './configurable-module.js'
import type { ModuleDefinition } from './definition.js'
import { isModuleClass, lineageOf } from './lineage.js'
import type { ModuleReader } from './modules.js'
import type { Reader } from './reader.js'

/** The module classes that these files declare at their top level, tests aside. */
export function moduleClassesIn(reader: Reader, paths: readonly string[]): ClassValue[] {
  return paths
    .filter((path) => purposeOf(path) !== 'test')
    .flatMap((path) => reader.project.module(path) ?? [])
    .flatMap((module) =>
      module.syntax.statements.filter(ts.isClassDeclaration).map((node) => reader.evaluator.valueAt({ module, node })),
    )
    .filter((value): value is ClassValue => isModuleClass(reader.evaluator, value))
}

/** The dynamic modules that a class's public static methods return, by method, with their arguments unknown. */
export function dynamicFormsOf(
  reader: Reader,
  modules: ModuleReader,
  value: ClassValue,
): Map<string, ModuleDefinition> {
  const { evaluator } = reader
  const { classes, outsideBase } = lineageOf(evaluator, value)
  const declared = classes.flatMap((info) =>
    info.value.node.members.filter(isPublicStaticMethod).map((method) => method.name.getText()),
  )
  const forms = new Map<string, ModuleDefinition>()
  for (const name of new Set([...declared, ...(outsideBase ? generatedMethodsOf(outsideBase) : [])])) {
    const result = evaluator.callBlind(evaluator.member(value, name), value)
    const [made] = result.kind === 'choice' ? result.options.map((option) => option.value) : [result]
    const definition = made?.kind === 'object' ? modules.read(made, value) : undefined
    if (definition) forms.set(name, definition)
  }
  return forms
}

function isPublicStaticMethod(member: ts.ClassElement): member is ts.MethodDeclaration {
  const flags = ts.getCombinedModifierFlags(member)
  return (
    ts.isMethodDeclaration(member) &&
    (flags & ts.ModifierFlags.Static) !== 0 &&
    (flags & ts.ModifierFlags.NonPublicAccessibilityModifier) === 0
  )
}
