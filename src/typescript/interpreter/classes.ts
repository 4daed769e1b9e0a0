import { ts } from 'ts-morph'
import { constructorOf, declaredName, decoratorsOn, hasModifier, isStatic, plainName } from '../frontend/syntax.js'
import { callFunction, callValue, functionValue } from './calls.js'
import { evaluate, evaluateItem } from './expressions.js'
import { newObject } from './literals.js'
import type { InterpreterState } from './state.js'
import { memberOf, propertyName, readAccessor } from './members.js'
import { bodyScope, type Scope } from './scope.js'
import { executeAll } from './statements.js'
import {
  type ClassValue,
  type Invocation,
  isFromPackage,
  literal,
  stubFunction,
  type ObjectValue,
  UNDEFINED,
  unknown,
  type Value,
} from './value.js'
import { lookUp } from './variables.js'

export function classValue(state: InterpreterState, node: ts.ClassLikeDeclaration, scope: Scope): ClassValue {
  const { module } = scope
  const outer = declaredName(node)
  const name = node.name?.text ?? (outer.split('.').at(-1) || 'default')
  const path = node.name && outer ? `${outer}.${name}` : outer || name
  return {
    kind: 'class',
    module,
    node,
    name,
    id: state.uniqueId(`${module.path}#${path}`),
    scope,
    statics: new Map(),
  }
}

/** Does what running a class declaration does: applies its decorators, and runs its static blocks. */
export function runClassDeclaration(state: InterpreterState, value: ClassValue): void {
  const { node } = value
  if (decoratorsOn(node).length > 0) state.hooks.classDeclared?.(value, state.isConditional, state.evaluator)
  for (const block of node.members.filter(ts.isClassStaticBlockDeclaration)) {
    executeAll(state, block.body.statements, memberScope(state, value, value))
  }
}

export function baseOf(state: InterpreterState, value: ClassValue): Value | undefined {
  if (state.bases.has(value)) return state.bases.get(value)
  const clause = value.node.heritageClauses?.find(({ token }) => token === ts.SyntaxKind.ExtendsKeyword)?.types[0]
  const loop = unknown(`${value.name} extends itself`, value)
  state.bases.set(value, clause && loop)
  if (!clause) return undefined
  const base = state.within(undefined, () => evaluate(state, clause, value.scope))
  const isLoop = base.kind === 'class' && lineageOf(state, base).includes(value)
  state.bases.set(value, isLoop ? loop : base)
  return state.bases.get(value)
}

/** A class followed by its ancestors, as far as they are declared in the repository. */
export function lineageOf(state: InterpreterState, value: ClassValue): ClassValue[] {
  const lineage = [value]
  for (let base = baseOf(state, value); base?.kind === 'class'; base = baseOf(state, base)) lineage.push(base)
  state.step(lineage.length)
  return lineage
}

/** Stands for any instance: its methods are known, and its fields are not. */
export function anyInstanceOf(value: ClassValue): ObjectValue {
  const unlisted = [unknown(`it is a field of ${value.name}`, value)]
  return { kind: 'object', properties: new Map(), unlisted, instanceOf: value }
}

function memberScope(state: InterpreterState, home: ClassValue, receiver: Value): Scope {
  const scope = bodyScope(home.scope, state.branch, { receiver, home })
  if (ts.isClassExpression(home.node) && home.node.name) scope.variables.set(home.name, { value: home })
  return scope
}

function memberNamed(
  state: InterpreterState,
  owner: ClassValue,
  name: string,
  wantsStatic: boolean,
): ts.ClassElement | undefined {
  // Only the name of a symbol can belong to a member whose name is computed.
  const members = name.startsWith('@@') ? owner.node.members : state.project.membersNamed(owner.node, name)
  return members.find((member) => {
    if (
      !member.name ||
      ts.isSetAccessor(member) ||
      (ts.isFunctionLike(member) && !(member as ts.MethodDeclaration).body)
    )
      return false
    return propertyName(state, member.name, owner.scope) === name && isStatic(member) === wantsStatic
  })
}

function methodOf(
  state: InterpreterState,
  owner: ClassValue,
  member: ts.ClassElement | undefined,
  receiver: Value,
): Value | undefined {
  if (!member || !(ts.isMethodDeclaration(member) || ts.isGetAccessor(member))) return undefined
  return readAccessor(state, functionValue(member, memberScope(state, owner, receiver), undefined, owner), receiver)
}

export function staticMember(state: InterpreterState, owner: ClassValue, name: string, receiver: Value): Value {
  const known = owner.statics.get(name)
  if (known) return known.value
  const member = memberNamed(state, owner, name, true)
  if (member && ts.isPropertyDeclaration(member)) {
    const { initializer } = member
    owner.statics.set(name, { value: unknown(`${owner.name}.${name} is used before it has a value`) })
    const value = initializer
      ? state.within(undefined, () => evaluate(state, initializer, memberScope(state, owner, owner)))
      : UNDEFINED
    owner.statics.set(name, { value })
    return value
  }
  const method = methodOf(state, owner, member, receiver)
  if (method) return method
  if (name === 'name') return literal(owner.name)
  if (name === 'prototype') return anyInstanceOf(owner)
  return inheritedStatic(state, owner, name, receiver)
}

function inheritedStatic(state: InterpreterState, owner: ClassValue, name: string, receiver: Value): Value {
  const base = baseOf(state, owner)
  if (!base) return UNDEFINED
  return base.kind === 'class' ? staticMember(state, base, name, receiver) : memberOf(state, base, name)
}

/** A method or getter. Undefined if no class of the repository declares it. */
export function instanceMember(
  state: InterpreterState,
  type: ClassValue,
  name: string,
  receiver: Value,
): Value | undefined {
  if (name === 'constructor') return type
  for (const owner of lineageOf(state, type)) {
    const method = methodOf(state, owner, memberNamed(state, owner, name, false), receiver)
    if (method) return method
  }
  return undefined
}

export function superMember(state: InterpreterState, { home, receiver }: Scope, name: string): Value {
  const missing = unknown(`super.${name} cannot be worked out`)
  if (!home || !receiver) return missing
  if (receiver.kind === 'class') return inheritedStatic(state, home, name, receiver)
  const base = baseOf(state, home)
  const method = base?.kind === 'class' ? instanceMember(state, base, name, receiver) : undefined
  const foreign = receiver.kind === 'object' ? receiver.unlisted[0] : undefined
  return method ?? (foreign ? memberOf(state, foreign, name) : missing)
}

export function construct(state: InterpreterState, type: ClassValue, invocation: Invocation): Value {
  const instance = newObject(state, invocation.site, type)
  initialise(state, type, instance, invocation)
  state.hooks.constructed?.(type, invocation, instance)
  return instance
}

function initialise(state: InterpreterState, type: ClassValue, instance: ObjectValue, invocation: Invocation): void {
  const constructor = constructorOf(type.node)
  const base = baseOf(state, type)
  const scope = memberScope(state, type, instance)
  const callSuper = (inner: Invocation): undefined => {
    if (base?.kind === 'class') initialise(state, base, instance, inner)
    else if (base) instance.unlisted.push(isFromPackage(base) ? callValue(state, base, inner, { isNew: true }) : base)
  }
  if (!constructor) {
    callSuper(invocation)
    initialiseFields(state, type, instance, scope)
    return
  }
  let setFields = (): void => undefined
  scope.variables.set('super', {
    value: stubFunction('super', (inner) => {
      callSuper(inner)
      setFields()
      return instance
    }),
  })
  callFunction(state, functionValue(constructor, scope, instance, type), invocation.args, (body) => {
    setFields = (): void => {
      for (const parameter of constructor.parameters) {
        const name = ts.isParameterPropertyDeclaration(parameter, constructor) ? parameter.name.text : undefined
        if (name !== undefined) instance.properties.set(name, lookUp(state, body, name))
      }
      initialiseFields(state, type, instance, scope)
    }
    if (!base) setFields()
  })
}

function initialiseFields(state: InterpreterState, type: ClassValue, instance: ObjectValue, scope: Scope): void {
  for (const member of type.node.members) {
    if (!ts.isPropertyDeclaration(member)) continue
    const name = plainName(member.name)
    if (name === undefined || isStatic(member) || hasModifier(member, ts.SyntaxKind.DeclareKeyword)) continue
    if (decoratorsOn(member).length > 0)
      instance.properties.set(name, { value: unknown(`${name} is set by a decorator`) })
    else if (member.initializer) instance.properties.set(name, evaluateItem(state, member.initializer, scope))
  }
}
