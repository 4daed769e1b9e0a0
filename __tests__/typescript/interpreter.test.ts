import { describe, expect, test } from 'vitest'
import { plainWorkTree } from '../../src/snapshot/work-tree.js'
import { openProject } from '../../src/typescript/frontend/open-project.js'
import { Parser } from '../../src/typescript/frontend/parser.js'
import { Sources } from '../../src/typescript/frontend/sources.js'
import { createEvaluator } from '../../src/typescript/interpreter/create-evaluator.js'
import type { Hooks } from '../../src/typescript/interpreter/evaluator.js'
import type { Item, Value } from '../../src/typescript/interpreter/value.js'
import { type Files, tempFolder, writeFiles } from '../support/repository.js'

async function open(files: Files, hooks?: Hooks) {
  const snapshot = await plainWorkTree(writeFiles(tempFolder(), files))
  const project = openProject(snapshot, new Sources(), new Parser())
  const main = project.module('main.ts')
  if (!main) throw new Error('main.ts does not parse')
  return { evaluator: createEvaluator(project, hooks), main }
}

/** A value as text: `a | b` is a phi, `a?` a conditional item, and `...a` stands for any number of items. */
function show(value: Value): string {
  const item = ({ value, conditional, spread }: Item) => `${spread ? '...' : ''}${show(value)}${conditional ? '?' : ''}`
  switch (value.kind) {
    case 'literal':
      return String(value.value)
    case 'class':
      return value.name
    case 'array':
      return `[${value.items.map(item).join(', ')}]`
    case 'object':
      return `{${[...value.properties].map(([name, property]) => `${name}: ${item(property)}`).join(', ')}}`
    case 'phi':
      return value.options.map(item).join(' | ')
    case 'external':
      return [value.package, ...value.path].join('.')
    case 'call':
      return `${show(value.callee)}(${value.args.map(item).join(', ')})`
    default:
      return value.kind
  }
}

describe('lazy evaluation', () => {
  test.each([
    ['a decided condition takes one arm', `const r = 1 + 1 === 2 ? 'a' : 'b'`, 'a'],
    ['an undecided condition gives a phi', `const r = process.env.X ? 'a' : 'b'`, 'a | b'],
    ['arms start from the same state', `let r = 1; if (process.env.X) r = r + 1; else r = r + 2`, '2 | 3'],
    ['a write in one arm keeps the old value', `let r = 'a'; if (process.env.X) r = 'b'`, 'a | b'],
    ['a push in one arm is conditional', `const r = [1]; if (process.env.X) r.push(2)`, '[1, 2?]'],
    ['splice inserts at its index', `const r = [1, 2]; r.splice(1, 0, 3)`, '[1, 3, 2]'],
    ['fill may replace any element', `const r = [1]; r.fill(2, 0)`, '[1?, 2]'],
    ['a property set in one arm is conditional', `const r = {}; if (process.env.X) r.a = 1`, '{a: 1?}'],
    [
      'an early return makes the rest conditional',
      `function fill(l) { if (process.env.X) return; l.push(1) }\nconst r = []; fill(r)`,
      '[1?]',
    ],
    ['a throw does not', `function fill(l) { if (process.env.X) throw 1; l.push(1) }\nconst r = []; fill(r)`, '[1]'],
    ['a counted loop is unrolled', `const r = []; for (let i = 0; i < 3; i++) r.push(i)`, '[0, 1, 2]'],
    ['an open loop runs once, conditionally', `const r = []; while (process.env.X) r.push(1)`, '[1?]'],
    ['closures keep their variables', `const add = (a) => (b) => a + b; const r = [1, 2].map(add(10))`, '[11, 12]'],
    ['a promise is its result', `const r = await Promise.resolve(1).then((n) => n + 1)`, '2'],
    ['a package stays symbolic', `import { f } from 'p'; const r = [1, ...f(2)]`, '[1, ...p.f(2)]'],
    [
      'methods dispatch on the instance',
      `class A { a() { return this.b() } b() { return 1 } }\nclass B extends A { b() { return super.b() + 1 } }\nconst r = new B().a()`,
      '2',
    ],
    [
      'a list that a function changes is open',
      `const r = [1]; export function add(x) { r.push(x) }`,
      '[1, ...unknown]',
    ],
    ['endless recursion is unknown', `const f = () => f(); const r = f()`, 'unknown'],
  ])('%s', async (_, source, expected) => {
    const { evaluator, main } = await open({ 'main.ts': `${source}\nexport { r }` })
    expect(show(evaluator.exportOf(main, 'r'))).toBe(expected)
  })

  test('tokens are equal exactly when they are at run time', async () => {
    const { evaluator, main } = await open({
      'main.ts': `export const a = Symbol('x'), b = Symbol('x'), c = Symbol.for('x'), d = Symbol.for('x'), e = 'x'`,
    })
    const ids = ['a', 'b', 'c', 'd', 'e'].map((name) => evaluator.keyOf(evaluator.exportOf(main, name)).id)
    expect(ids.map((id) => ids.indexOf(id))).toEqual([0, 1, 2, 2, 4])
  })
})

describe('running a file', () => {
  test.each([
    ['first in an ES module', 'module', ['p.log(b)', 'p.log(a)', 'p.log(main)']],
    ["in their place in tsc's CommonJS", 'commonjs', ['p.log(main)', 'p.log(b)', 'p.log(a)']],
  ])('imports run once and %s, type imports not at all, and calls know their condition', async (_, type, order) => {
    const calls: string[] = []
    const { evaluator, main } = await open(
      {
        'package.json': JSON.stringify({ type }),
        'tsconfig.json': '{}',
        'main.ts': `import { log } from 'p'; log('main'); import './a'; import './b'; import type { T } from './c'
          if (process.env.X) log('maybe')`,
        'a.ts': `import { log } from 'p'; import './b'; log('a')`,
        'b.ts': `import { log } from 'p'; log('b')`,
        'c.ts': `import { log } from 'p'; log('c'); export type T = 1`,
      },
      { call: (call) => void calls.push(`${show(call)}${call.conditional ? '?' : ''}`) },
    )
    evaluator.run(main)
    expect(calls).toEqual([...order, 'p.log(maybe)?'])
  })

  test('a callback that is passed to a package is reported, also inside an object', async () => {
    const escaped: string[] = []
    const { evaluator, main } = await open(
      { 'main.ts': `import { serve } from 'p'; serve({ routes: [function home() {}] })` },
      { callbackEscaped: ({ node }) => void escaped.push(node.name?.getText() ?? '') },
    )
    evaluator.run(main)
    expect(escaped).toEqual(['home'])
  })

  test('a statement that runs out of steps is reported, and the next one still runs', async () => {
    const events: string[] = []
    const { evaluator, main } = await open(
      {
        'main.ts': `import { log } from 'p'
          for (let i = 0; i < 999; i++) for (let j = 0; j < 999; j++) i + j
          log('after')`,
      },
      { limitReached: () => void events.push('limit'), call: (call) => void events.push(show(call)) },
    )
    evaluator.run(main)
    expect(events).toEqual(['limit', 'p.log(after)'])
  })
})
