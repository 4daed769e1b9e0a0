import { describe, expect, test } from 'vitest'
import { and, hasValue, not, or, type Condition } from '../../src/model/condition.js'
import type { Dependency, Gap, Graph, Key, Registration, Semantics } from '../../src/model/graph.js'
import { resolve, withResolution } from '../../src/solver/resolve.js'
import { chainTo, statusOf } from '../../src/solver/verdict.js'

const LAZY: Semantics = { builds: 'reached', duplicates: 'refused', cycles: 'refused', unused: 'notice' }
const HERE = { file: 'main.go', line: 1, column: 1 }

/** A key whose name has a dot is declared outside the repository. */
const key = (id: string): Key => ({ id, label: id, kind: 'concrete', declaredAt: id.includes('.') ? undefined : HERE })
const need = (id: string, rest: Partial<Dependency> = {}): Dependency => ({ key: key(id), ...rest })
const gap = (rest: Partial<Gap>): Gap => ({ reason: 'unread', remedy: 'Read it.', supplies: 'anything', ...rest })

function provide(id: string, needs: (string | Dependency)[] = [], rest: Partial<Registration> = {}): Registration {
  const dependencies = needs.map((one) => (typeof one === 'string' ? need(one) : one))
  const isEntry = id === 'main'
  const gives = isEntry ? [] : [key(id)]
  return { provider: { id, label: id, kind: isEntry ? 'entry' : 'function', gives, needs: dependencies }, ...rest }
}

function solve(registrations: Registration[], semantics: Partial<Semantics> = {}, rest: Partial<Graph> = {}) {
  const empty = { framework: 'dig' as const, scopes: [], gaps: [], problems: [] }
  const resolution = resolve({ ...empty, semantics: { ...LAZY, ...semantics }, registrations, ...rest })
  return {
    resolution,
    status: statusOf(resolution),
    missing: resolution.missing.map(({ dependency }) => dependency.key.id),
    unused: resolution.unused.map(({ provider }) => provider.id),
    cycles: resolution.cycles.map((cycle) => cycle.map(({ from }) => from.provider.id).sort()),
  }
}

describe('what is missing', () => {
  const registrations = [provide('main', ['A']), provide('A', ['B']), provide('C', ['D'])]

  test('a lazy container misses only what an entry reaches', () => {
    expect(solve(registrations)).toMatchObject({ status: 'failed', missing: ['B'], unused: ['C'] })
  })

  test('an eager one misses what any provider needs', () => {
    expect(solve(registrations, { builds: 'all' }).missing).toEqual(['B', 'D'])
  })

  test('the chain to a provider is a shortest one', () => {
    const last = provide('C', ['D'])
    const { resolution } = solve([provide('main', ['A', 'C']), provide('A', ['C']), last])
    expect(chainTo(resolution, last).map(({ provider }) => provider.id)).toEqual(['main', 'C'])
  })

  test("an optional dependency covers its provider's needs only where the framework says so", () => {
    const optional = [provide('main', [need('A', { whenMissing: 'optional' })]), provide('A', ['B'])]
    expect(solve(optional).missing).toEqual(['B'])
    expect(solve(optional, { optionalIsDeep: true })).toMatchObject({ status: 'ok', missing: ['B'] })
  })

  test('a provider that is registered after the look-up does not count', () => {
    const late = (order: number) => [provide('main', [need('A', { before: 2 })]), provide('A', [], { order })]
    expect([solve(late(1)).missing, solve(late(3)).missing]).toEqual([[], ['A']])
  })

  test('a child scope sees its parent, and not the other way round', () => {
    const scopes = [{ id: 'child', label: 'child', sees: [''] }]
    const inChild = { scope: 'child' }
    expect(solve([provide('main', ['A'], inChild), provide('A')], {}, { scopes }).status).toBe('ok')
    expect(solve([provide('main', ['A']), provide('A', [], inChild)], {}, { scopes }).missing).toEqual(['A'])
  })
})

describe('gaps', () => {
  const main = [provide('main', ['Own', 'sql.DB'])]

  test.for([
    ['anything', 'unverified', []],
    ['foreign', 'failed', ['Own']],
    ['nothing', 'failed', ['Own', 'sql.DB']],
  ] as const)('one that supplies %s hides only that', ([supplies, status, missing]) => {
    expect(solve(main, {}, { gaps: [gap({ supplies })] })).toMatchObject({ status, missing })
  })

  test('one in a scope that the look-up cannot see hides nothing', () => {
    expect(solve(main, {}, { gaps: [gap({ scope: 'other' })] }).missing).toEqual(['Own', 'sql.DB'])
  })

  test('nothing is called unused beside a gap', () => {
    expect(solve([provide('main'), provide('A')], {}, { gaps: [gap({})] }).unused).toEqual([])
  })
})

describe('duplicates and cycles', () => {
  test('two providers are duplicates unless one overrides, or they are behind different conditions', () => {
    const count = (first: Partial<Registration>, second: Partial<Registration>) =>
      solve([provide('A', [], first), provide('A', [], second)]).resolution.duplicates.length
    expect(count({}, {})).toBe(1)
    expect(count({}, { overrides: true })).toBe(0)
    expect(count({ conditional: true, branch: 'x' }, { conditional: true, branch: 'y' })).toBe(0)
    expect(count({ conditional: true, branch: 'x' }, { conditional: true, branch: 'x' })).toBe(1)
  })

  test('where the last provider wins, only its needs count', () => {
    const both = [provide('main', ['A']), provide('A', ['First']), provide('A', ['Last'])]
    expect(solve(both, { duplicates: 'last' }).missing).toEqual(['Last'])
  })

  test('a cycle is found once, and a deferred dependency breaks it', () => {
    const cycle = (back: Dependency) => [provide('A', ['B']), provide('B', ['C']), provide('C', [back])]
    expect(solve(cycle(need('A'))).cycles).toEqual([['A', 'B', 'C']])
    expect(solve(cycle(need('A', { deferred: true }))).cycles).toEqual([])
    expect(solve(cycle(need('A')), { cycles: 'refused-if-reached' }).cycles).toEqual([])
  })

  test('a very long chain does not overflow the stack', () => {
    const chain = Array.from({ length: 30_000 }, (_, index) => provide(`P${index}`, [`P${index + 1}`]))
    expect(solve([provide('main', ['P0']), ...chain]).missing).toEqual(['P30000'])
  })
})

describe('conditions', () => {
  const mode = { rank: 0 }
  const [shop, oven] = [hasValue(mode, 'shop'), hasValue(mode, 'oven')]
  const debug = hasValue({ rank: 1 }, 'true')
  const opaque = hasValue({ rank: 2, unresolved: { reason: 'opaque', remedy: 'Simplify it.' } }, 'true')
  const under = (when: Condition): Partial<Registration> => ({ conditional: true, branch: '', when })

  test.each<[string, Condition, Condition, string, string[]]>([
    ['in the same branch', shop, shop, 'ok', []],
    ['behind another input', shop, debug, 'ok', []],
    ['in a branch that overlaps', or(shop, oven), oven, 'ok', []],
    ['in the opposite branch', debug, not(debug), 'failed', ['B']],
    ['for another value of the setting', and(shop, debug), oven, 'failed', ['B']],
    ['in the same branch of a condition that was not worked out', opaque, opaque, 'ok', []],
    ['in its opposite branch', opaque, not(opaque), 'unverified', ['B']],
    ['behind such a condition alone', opaque, debug, 'unverified', []],
  ])('a provider %s', (_title, provided, needed, status, missing) => {
    const registrations = [
      provide('B', [], under(provided)),
      provide('A', ['B']),
      provide('main', ['A'], under(needed)),
    ]
    expect(solve(registrations)).toMatchObject({ status, missing })
  })

  test('a need is not missing on a chain that no run has', () => {
    const providers = [provide('A', ['B'], under(shop)), provide('A', [], under(not(shop)))]
    expect(solve([...providers, provide('main', ['A'], under(oven))])).toMatchObject({ status: 'ok', missing: [] })
  })

  test.each<[string, Condition, Condition, string]>([
    ['one implies the other', shop, not(oven), 'failed'],
    ['they exclude each other', shop, oven, 'ok'],
    ['they are unrelated', shop, debug, 'ok'],
    ['both were not worked out', opaque, opaque, 'unverified'],
  ])('two providers under conditions, where %s', (_title, first, second, status) => {
    expect(solve([provide('A', [], under(first)), provide('A', [], under(second))]).status).toBe(status)
  })
})

describe('a graph that carries its resolution', () => {
  const registrations = [provide('main', ['A'])]
  const plain: Graph = { framework: 'dig', semantics: LAZY, scopes: [], gaps: [], problems: [], registrations }
  const graph = withResolution(plain)

  test('is not solved again for other problems', () => {
    const copy = { ...graph, problems: [] }
    expect(statusOf(resolve(copy))).toBe('failed')
    expect(resolve(copy).missing).toBe(resolve(graph).missing)
    expect(resolve(copy).graph).toBe(copy)
  })

  test('is solved again once any other field has changed, or is new', () => {
    expect(statusOf(resolve({ ...graph, gaps: [gap({})] }))).toBe('unverified')
    expect(statusOf(resolve({ ...graph, registrations: [...registrations, provide('A')] }))).toBe('ok')
    expect(resolve({ ...graph, cycleScopes: [] }).missing).not.toBe(resolve(graph).missing)
  })
})

test('two conditions are one object exactly if they hold for the same settings', () => {
  const settings = [{ rank: 0 }, { rank: 1 }]
  const worlds = ['a', 'b', 'other'].flatMap((first) => ['a', 'b', 'other'].map((second) => [first, second]))
  // Each condition goes with its truth table, which has one bit for each world.
  const tableOf = (holds: (world: string[]) => boolean) =>
    worlds.reduce((bits, world, i) => bits | (Number(holds(world)) << i), 0)
  const atoms = settings.flatMap((setting) =>
    ['a', 'b'].map((value) => [tableOf((world) => world[setting.rank] === value), hasValue(setting, value)] as const),
  )
  const known = new Map<number, Condition>(atoms)
  const add = (table: number, condition: Condition) => {
    if (!known.has(table)) known.set(table, condition)
    expect(known.get(table) === condition).toBe(true)
  }
  for (const [table, condition] of known) {
    add(~table & tableOf(() => true), not(condition))
    for (const [atomTable, atom] of atoms) {
      add(table & atomTable, and(atom, condition))
      add(table | atomTable, or(condition, atom))
    }
  }
  expect(known.size).toBeGreaterThan(100)
  expect(new Set(known.values()).size).toBe(known.size)
})
