import { ts } from 'ts-morph'
import { excerpt, type Site } from '../frontend/project.js'
import { plainName } from '../frontend/syntax.js'
import { arrayMember } from './arrays.js'
import { callFunction } from './calls.js'
import { either, isNullish, mapPhi, phiOf, unknownFrom } from './phi.js'
import { instanceMember, staticMember } from './classes.js'
import { evaluate } from './expressions.js'
import { entriesOf } from './literals.js'
import type { InterpreterState } from './state.js'
import { exportValue, externalValue } from './modules.js'
import type { Scope } from './scope.js'
import { stringMember } from './strings.js'
import {
  alternativesOf,
  type Item,
  literal,
  type ObjectValue,
  UNDEFINED,
  unknown,
  type Value,
  withReceiver,
} from './value.js'

/** The property name that a value stands for. A package's symbol is named after its export. */
export function keyName(key: Value): string | undefined {
  if (key.kind === 'literal') return String(key.value)
  if (key.kind === 'symbol') return `@@${key.id}`
  return key.kind === 'external' && key.path[0] !== 'process' ? `@@${key.package}#${key.path.join('.')}` : undefined
}

export function propertyName(state: InterpreterState, name: ts.Node, scope: Scope): string | undefined {
  return ts.isComputedPropertyName(name) ? keyName(evaluate(state, name.expression, scope)) : plainName(name)
}

export function accessedName(
  state: InterpreterState,
  node: ts.PropertyAccessExpression | ts.ElementAccessExpression,
  scope: Scope,
): string | undefined {
  return ts.isPropertyAccessExpression(node) ? node.name.text : keyName(evaluate(state, node.argumentExpression, scope))
}

export function propertyOf(state: InterpreterState, object: Value, name: string, site?: Site): Item {
  const own =
    object.kind === 'object'
      ? object.properties.get(name)
      : object.kind === 'array'
        ? object.items[Number(name)]
        : undefined
  return { value: memberOf(state, object, name, site), site: own?.site }
}

export function memberOf(state: InterpreterState, object: Value, name: string, site?: Site): Value {
  switch (object.kind) {
    case 'unknown':
      return unknownFrom(object, object.reason)
    case 'object':
      return objectMember(state, object, name, site)
    case 'class':
      return staticMember(state, object, name, object)
    case 'array':
      return arrayMember(state, object, name)
    case 'module':
      return exportValue(state, object.module, name)
    case 'external':
      return name === 'default' && object.path.length === 0
        ? object
        : externalValue(state, object.package, [...object.path, name])
    case 'call':
    case 'member':
      return { kind: 'member', object, name }
    case 'stub':
      return object.member?.(name, site) ?? unknown(`${name} of ${object.label} is not modelled`, site)
    case 'function':
      return object.statics.get(name)?.value ?? unknown(`${name} of a function cannot be worked out`, site)
    case 'symbol':
      return name === 'description' ? literal(object.description) : unknown(`${name} of a symbol is not modelled`, site)
    case 'literal':
      if (typeof object.value === 'string') return stringMember(state, object.value, name)
      return unknown(`${name} is read from ${String(object.value)}`, site)
    case 'phi': {
      // Reading a property of null or undefined throws, so those options give no value.
      const options = object.options.filter((option) => !isNullish(option.value))
      return phiOf(options.map((option) => propertyOf(state, option.value, name, site)))
    }
  }
}

function objectMember(state: InterpreterState, object: ObjectValue, name: string, site: Site | undefined): Value {
  const own = object.properties.get(name)
  const value = own && mapPhi(own.value, (option) => readAccessor(state, option, object))
  if (value && !own.conditional) return value
  const inherited = object.instanceOf && instanceMember(state, object.instanceOf, name, object)
  const fallback = inherited ?? either(...object.unlisted.map((rest) => memberOf(state, rest, name, site)))
  return value ? either(value, fallback) : fallback
}

/** Runs a getter, and binds a method to the object that it is read from. */
export function readAccessor(state: InterpreterState, value: Value, receiver: Value): Value {
  if (value.kind !== 'function' || ts.isArrowFunction(value.node) || value.receiver) return value
  const bound = withReceiver(value, receiver)
  return ts.isGetAccessor(value.node) ? callFunction(state, bound, []) : bound
}

/** `object[key]` for a key that is not known. */
export function anyMember(state: InterpreterState, object: Value, site: Site): Value {
  if (object.kind === 'phi' && object.options.some(({ value }) => value.kind === 'stub' && value.anyMember))
    return phiOf(object.options.map(({ value }) => ({ value: anyMember(state, value, site) })))
  if (object.kind === 'stub' && object.anyMember) return object.anyMember(site)
  const other = unknown(`${excerpt(site)} is chosen while the application runs`, site)
  if (object.kind === 'stub') object.escape?.(other, site)
  if (object.kind === 'unknown') return unknownFrom(object, object.reason)
  const entries = entriesOf(state, { value: object })
  state.step(entries.length)
  if (entries.length === 0 || (object.kind === 'object' && object.instanceOf)) return other
  return phiOf([...entries.map(([name, item]) => (name === undefined ? { value: other } : item)), { value: UNDEFINED }])
}

export function setMember(state: InterpreterState, target: Value, name: string | undefined, item: Item): void {
  for (const { value: object, conditional } of alternativesOf({ value: target })) {
    state.conditionallyIf(conditional, () => {
      setOwnMember(state, object, name, item)
    })
  }
}

function setOwnMember(state: InterpreterState, object: Value, name: string | undefined, item: Item): void {
  if (object.kind === 'array') {
    const rest = object.items.map((old) => ({ ...old, conditional: true }))
    state.step(rest.length)
    object.items = name === 'length' ? rest : [...rest, { ...item, conditional: true }]
  } else if (object.kind === 'stub') {
    if (name !== undefined) object.assign?.(name, item)
  } else if (object.kind === 'object') {
    if (name === undefined) object.unlisted.push(unknown('the name of a property is computed', item.site))
    else state.write(object.properties, object.branch, name, item)
  } else if ((object.kind === 'class' || object.kind === 'function') && name !== undefined) {
    // A static field gets its first value on demand, and a conditional write must keep that as an option.
    if (object.kind === 'class') staticMember(state, object, name, object)
    state.write(object.statics, object.scope.branch, name, item)
  }
}
