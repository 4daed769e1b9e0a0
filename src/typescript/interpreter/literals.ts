import { ts } from 'ts-morph'
import { append } from '../../util/collections.js'
import { isTypeDeclaration } from '../frontend/syntax.js'
import { createClosure } from './calls.js'
import { phiOf, unknownFrom } from './phi.js'
import { evaluate, evaluateItem } from './expressions.js'
import type { InterpreterState } from './state.js'
import { memberOf, propertyName, readAccessor } from './members.js'
import { concatenate } from './operators.js'
import { type Scope, siteIn } from './scope.js'
import {
  alternativesOf,
  type ArrayValue,
  type ClassValue,
  type Item,
  literal,
  type ModuleValue,
  type ObjectValue,
  unknown,
  type Value,
} from './value.js'

const MAX_LIST_LENGTH = 20_000

/** A property; with no name, the item is a spread that stands for any number of them. */
export type Entry = readonly [string | undefined, Item]

export function newArray(state: InterpreterState, items: Item[]): ArrayValue {
  state.step(items.length)
  const kept = items.length > MAX_LIST_LENGTH ? [{ value: unknown('the list is too long'), spread: true }] : items
  return { kind: 'array', items: kept, branch: state.branch }
}

export function newObject(state: InterpreterState, site?: Item['site'], instanceOf?: ClassValue): ObjectValue {
  return { kind: 'object', properties: new Map(), unlisted: [], instanceOf, site, branch: state.branch }
}

export function evaluateTemplate(state: InterpreterState, node: ts.TemplateExpression, scope: Scope): Value {
  return node.templateSpans.reduce<Value>(
    (text, span) => concatenate(concatenate(text, evaluate(state, span.expression, scope)), literal(span.literal.text)),
    literal(node.head.text),
  )
}

export function evaluateArray(state: InterpreterState, node: ts.ArrayLiteralExpression, scope: Scope): Value {
  return newArray(state, evaluateList(state, node.elements, scope))
}

/** The elements of an array literal, or the arguments of a call. */
export function evaluateList(state: InterpreterState, nodes: readonly ts.Expression[], scope: Scope): Item[] {
  const items: Item[] = []
  for (const node of nodes) {
    if (!ts.isSpreadElement(node)) items.push(evaluateItem(state, node, scope))
    else for (const item of listOf(state, evaluateItem(state, node.expression, scope))) items.push(item)
  }
  return items
}

/** The items that iterating over a value gives. An element that is a phi stays one element. */
export function listOf(state: InterpreterState, list: Item): Item[] {
  const lists = alternativesOf({ value: list.value, site: list.site }).map(({ value, site }): readonly Item[] => {
    const iterated = value.kind === 'stub' ? (value.elements?.() ?? value) : value
    if (iterated.kind === 'array') return iterated.items
    return iterated.kind === 'literal' && !iterated.value ? [] : [{ value: iterated, site, spread: true }]
  })
  const [only] = lists
  state.step(lists.reduce((count, items) => count + items.length, 0))
  if (only && lists.length === 1) return [...only]
  // The list is one of several. An item that all of them hold is certain, and any other is conditional.
  const sets = lists.map((items) => new Set(items))
  return [...new Set(lists.flat())].map((item) =>
    sets.every((set) => set.has(item)) ? item : { ...item, conditional: true },
  )
}

export function evaluateObject(state: InterpreterState, node: ts.ObjectLiteralExpression, scope: Scope): Value {
  const object = newObject(state, siteIn(scope, node))
  for (const property of node.properties) {
    if (ts.isSpreadAssignment(property)) {
      spreadInto(state, object, evaluateItem(state, property.expression, scope))
    } else if (!ts.isSetAccessor(property)) {
      const name = propertyName(state, property.name, scope)
      const item = ts.isFunctionLike(property)
        ? { value: createClosure(state, property, scope), site: siteIn(scope, property) }
        : evaluateItem(state, ts.isPropertyAssignment(property) ? property.initializer : property.name, scope)
      if (name === undefined) object.unlisted.push(unknownFrom(item.value, 'the name of a property is computed'))
      else object.properties.set(name, item)
    }
  }
  return object
}

export function spreadInto(state: InterpreterState, target: ObjectValue, source: Item): void {
  for (const [name, item] of entriesOf(state, source)) putEntry(state, target, name, item)
}

export function putEntry(state: InterpreterState, target: ObjectValue, name: string | undefined, item: Item): void {
  const write = (property: string, written: Item): void => {
    state.write(target.properties, target.branch, property, written)
  }
  if (name === undefined) {
    target.unlisted.push(item.value)
    state.step(target.properties.size)
    for (const [property, old] of target.properties) {
      write(property, {
        ...old,
        value: phiOf([old, { value: memberOf(state, item.value, property), site: item.site }]),
      })
    }
    return
  }
  const old = item.conditional ? target.properties.get(name) : undefined
  write(name, old ? { ...old, value: phiOf([old, item]) } : item)
}

/** The own properties of a value, with getters run. */
export function entriesOf(state: InterpreterState, { value, site }: Item): Entry[] {
  switch (value.kind) {
    case 'literal':
      return []
    case 'object':
      state.step(value.properties.size)
      return [
        ...value.unlisted.map((rest): Entry => [undefined, { value: rest, site, spread: true }]),
        ...[...value.properties].map(([name, item]): Entry => [
          name,
          { ...item, value: readAccessor(state, item.value, value) },
        ]),
      ]
    case 'module':
      return exportsOf(state, value).map((name) => [name, { value: memberOf(state, value, name), site }])
    case 'array':
      return value.items.map((item, index) => [item.spread ? undefined : String(index), item])
    case 'phi':
      return mergeEntries(
        value.options.map((option) => entriesOf(state, { value: option.value, site: option.site ?? site })),
      )
    default:
      if (value.kind === 'stub') value.listed?.(site)
      return [[undefined, { value, site, spread: true }]]
  }
}

/** The same, for code that takes only the names, and so reads none of a stub's properties. */
export function namedEntriesOf(state: InterpreterState, item: Item): Entry[] {
  return item.value.kind === 'stub'
    ? [[undefined, { value: item.value, site: item.site, spread: true }]]
    : entriesOf(state, item)
}

function exportsOf({ project }: InterpreterState, { module }: ModuleValue): string[] {
  return project.exportNames(module).filter((name) => {
    const binding = project.exportOf(module, name)
    return !binding?.typeOnly && !(binding?.kind === 'declared' && binding.declarations.every(isTypeDeclaration))
  })
}

function mergeEntries(options: readonly Entry[][]): Entry[] {
  const named = new Map<string, Item[]>()
  const all = options.flat()
  for (const [name, item] of all) if (name !== undefined) append(named, name, item)
  const merged = [...named].map(([name, items]): Entry => {
    const conditional = items.length < options.length || items.some((item) => item.conditional)
    return [name, { value: phiOf(items), site: items[0]?.site, conditional }]
  })
  return [...all.filter(([name]) => name === undefined), ...merged]
}
