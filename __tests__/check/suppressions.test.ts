import { expect, test } from 'vitest'
import { check } from '../support/cli.js'
import { WITH_GLOBAL } from '../support/projects.js'
import { repository } from '../support/repository.js'

const USE = 'return db.Conn.Ping()'
const GLOBAL = 'global-dependency'
const UNUSED = 'unused-suppression'

test.for([
  ['on the line', `func A() error {\n${USE} // di-check:ignore ${GLOBAL} -- why\n}`, []],
  ['on the line above', `func A() error {\n// di-check:ignore ${GLOBAL}\n${USE}\n}`, []],
  ['in a doc comment', `// di-check:ignore ${GLOBAL} -- why\n// A pings.\nfunc A() error {\n\n${USE}\n}`, []],
  ['as a block comment', `func A() error { /* di-check:ignore ${GLOBAL} */ ${USE} }`, []],
  ['with several rules', `//di-check:ignore init-wiring, ${GLOBAL} because\nfunc A() error { ${USE} }`, []],
  ['as nolint', `func A() error { ${USE} } //nolint:errcheck,dicheck // why`, []],
  ['after a nolint for another linter', `func A() error { ${USE} } //nolint:gosec // di-check:ignore ${GLOBAL}`, []],
  ['not as a bare nolint', `func A() error { ${USE} } //nolint`, [GLOBAL]],
  ['not for another rule', `// di-check:ignore init-wiring\nfunc A() error { ${USE} }`, [UNUSED, GLOBAL]],
  ['not with no rule', `// di-check:ignore -- why\nfunc A() error { ${USE} }`, [UNUSED, GLOBAL]],
  [
    'not for the next function',
    `// di-check:ignore ${GLOBAL}\nfunc B() {}\nfunc A() error { ${USE} }`,
    [UNUSED, GLOBAL],
  ],
  ['not when it is only mentioned', `// Use di-check:ignore ${GLOBAL} here.\nfunc A() error { ${USE} }`, [GLOBAL]],
  ['idly, for a rule that is off', '// di-check:ignore deep-chain\nfunc A() {}', []],
] as const)('an ignore comment works %s', async ([, code, rules]) => {
  const folder = repository({ ...WITH_GLOBAL, 'a/a.go': `package a\n\nimport "example.com/app/db"\n\n${code}\n` })
  expect((await check(folder)).findings.map(({ rule }) => rule)).toEqual(rules)
})
