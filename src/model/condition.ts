/**
 * The conditions under which a program registers or needs something, as logic over its settings.
 *
 * A condition is a decision diagram: each node tests one setting, and settings are tested in a fixed order. So
 * `mode == "a" && !debug` is the node for `mode`, whose case "a" leads to the node for `debug`. Because a setting has
 * one value at a time, `mode == "a" && mode == "b"` comes out as `false` with no further reasoning.
 */
import type { Gap } from './graph.js'

/** A value that is fixed during one run of the checked program, and that is not known. */
export interface Setting {
  /** Its place in the order of tests. No two settings of a graph share one. */
  readonly rank: number
  /**
   * Absent for an input, such as an environment variable, which can take any value. Otherwise the source may well fix
   * the value, and this says why di-check could not work it out.
   */
  readonly unresolved?: Pick<Gap, 'reason' | 'remedy' | 'at'>
}

interface Test {
  /** Tells most nodes apart, for the keys of a `Table`. */
  readonly hash: number
  readonly setting: Setting
  /** Sorted by value. */
  readonly cases: readonly Case[]
  readonly otherwise: Condition
  readonly table: Table
  readonly sameKey: Test | undefined
}

interface Case {
  readonly value: string
  readonly next: Condition
}

/** A result of `choose`, with its arguments. */
interface Choice {
  readonly a: Condition
  readonly b: Condition
  readonly c: Condition
  readonly result: Condition
  readonly sameKey: Choice | undefined
}

/** What has been built on one setting. The keys are hashes, which are much cheaper to make than unique strings. */
interface Table {
  /** The nodes that test it. */
  readonly nodes: Map<number, Test>
  /** The choices in which it is tested first. */
  readonly choices: Map<number, Choice>
  nodeCount: number
}

/** `too-complex` may be true or false. It takes the place of a diagram that has grown past the limit. */
export type Condition = boolean | 'too-complex' | Test

const MAX_STEPS = 500
const TABLES = new WeakMap<Setting, Table>()

export function hasValue(setting: Setting, value: string): Condition {
  const table = TABLES.get(setting) ?? { nodes: new Map(), choices: new Map(), nodeCount: 0 }
  TABLES.set(setting, table)
  return nodeFor(setting, table, [{ value, next: true }], false)
}

export function and(a: Condition, b: Condition): Condition {
  return choose(a, b, false)
}

export function or(a: Condition, b: Condition): Condition {
  return choose(a, true, b)
}

export function not(condition: Condition): Condition {
  return choose(condition, false, true)
}

export function implies(a: Condition, b: Condition): boolean {
  return a === b || choose(a, b, true) === true
}

/** The condition that is `yes` where `test` holds, and `no` elsewhere. */
export function choose(test: Condition, yes: Condition, no: Condition): Condition {
  return chooseWithin({ steps: MAX_STEPS }, test, yes, no)
}

function chooseWithin(budget: { steps: number }, a: Condition, b: Condition, c: Condition): Condition {
  if (typeof a === 'boolean') return a ? b : c
  if (b === c) return b
  if (b === true && c === false) return a
  const first = earlier(earlier(a, b), c)
  if (!isTest(first)) return 'too-complex'
  const { setting, table } = first
  const key = mixed(mixed(hashOf(a), hashOf(b)), hashOf(c))
  for (let known = table.choices.get(key); known; known = known.sameKey)
    if (known.a === a && known.b === b && known.c === c) return known.result
  if (budget.steps-- <= 0) return 'too-complex'

  const cases: Case[] = []
  for (const one of [a, b, c]) {
    if (!isTest(one) || one.setting !== setting) continue
    for (const { value } of one.cases) {
      if (caseFor(cases, value)) continue
      const next = chooseWithin(budget, given(a, setting, value), given(b, setting, value), given(c, setting, value))
      cases.push({ value, next })
    }
  }
  const otherwise = chooseWithin(budget, given(a, setting), given(b, setting), given(c, setting))
  const result = nodeFor(setting, table, cases, otherwise)
  table.choices.set(key, { a, b, c, result, sameKey: table.choices.get(key) })
  return result
}

/** Equal nodes are one object. So equal conditions are identical, and a test whose cases all agree is left out. */
function nodeFor(setting: Setting, table: Table, all: readonly Case[], otherwise: Condition): Condition {
  const cases = all.length === 1 && all[0]?.next !== otherwise ? all : distinctCases(all, otherwise)
  if (cases.length === 0) return otherwise
  let key = hashOf(otherwise)
  for (const { next } of cases) key = mixed(key, hashOf(next))
  const sameKey = table.nodes.get(key)
  for (let known = sameKey; known; known = known.sameKey)
    if (known.otherwise === otherwise && areSameCases(known.cases, cases)) return known
  // A copy has no spare room, and there can be many thousands of nodes.
  const node = {
    hash: mixed(setting.rank + 1, ++table.nodeCount),
    setting,
    cases: cases.slice(),
    otherwise,
    table,
    sameKey,
  }
  table.nodes.set(key, node)
  return node
}

function distinctCases(all: readonly Case[], otherwise: Condition): Case[] {
  return all.filter(({ next }) => next !== otherwise).sort((a, b) => (a.value < b.value ? -1 : 1))
}

function areSameCases(these: readonly Case[], those: readonly Case[]): boolean {
  return (
    these.length === those.length &&
    these.every(({ value, next }, i) => value === those[i]?.value && next === those[i].next)
  )
}

function caseFor(cases: readonly Case[], value: string): Case | undefined {
  for (const one of cases) if (one.value === value) return one
  return undefined
}

function hashOf(condition: Condition): number {
  return isTest(condition) ? condition.hash : Number(condition === true)
}

/** Combines two hashes into one of 30 bits, which V8 stores with no allocation. */
function mixed(first: number, second: number): number {
  return (Math.imul(first, 0x9e3779b1) + second) & 0x3fffffff
}

/** The one whose first setting is tested first. */
function earlier(a: Condition, b: Condition): Condition {
  return !isTest(a) || (isTest(b) && b.setting.rank < a.setting.rank) ? b : a
}

function isTest(condition: Condition): condition is Test {
  return typeof condition === 'object'
}

/** What is left of a condition once its first setting is known. No value stands for any that it does not list. */
function given(condition: Condition, setting: Setting, value?: string): Condition {
  if (!isTest(condition) || condition.setting !== setting) return condition
  return (value === undefined ? undefined : caseFor(condition.cases, value)?.next) ?? condition.otherwise
}

/** Whether the inputs can make the condition true, however the settings that were not worked out turn out. */
export function canBeMadeTrue(condition: Condition, known: Map<Test, boolean> = new Map()): boolean {
  if (!isTest(condition)) return condition === true
  const next = [...condition.cases.map((one) => one.next), condition.otherwise]
  const holds = (one: Condition): boolean => canBeMadeTrue(one, known)
  const answer = known.get(condition) ?? (condition.setting.unresolved ? next.every(holds) : next.some(holds))
  known.set(condition, answer)
  return answer
}

export function settingsIn(condition: Condition): Setting[] {
  const tests = new Set([condition].filter(isTest))
  const settings = new Set<Setting>()
  for (const { setting, cases, otherwise } of tests) {
    settings.add(setting)
    for (const { next } of cases) if (isTest(next)) tests.add(next)
    if (isTest(otherwise)) tests.add(otherwise)
  }
  return [...settings]
}

/** The gap for wiring whose soundness hangs on a condition that was not worked out. */
export function conditionGap(condition: Condition): Gap {
  const unresolved = settingsIn(condition).find((setting) => setting.unresolved)?.unresolved ?? {
    reason: 'the conditions around part of the wiring are too complex to work out',
    remedy: 'Simplify those conditions, or cover this root with a start-up test.',
  }
  return { reason: unresolved.reason, remedy: unresolved.remedy, at: unresolved.at, supplies: 'nothing' }
}
