import { ts } from 'ts-morph'
import { expect, test } from 'vitest'
import { plainWorkTree } from '../../src/snapshot/work-tree.js'
import { openProject } from '../../src/typescript/frontend/open-project.js'
import { Parser } from '../../src/typescript/frontend/parser.js'
import { locate } from '../../src/typescript/frontend/project.js'
import { Sources } from '../../src/typescript/frontend/sources.js'
import { type Files, tempFolder, writeFiles } from '../support/repository.js'

async function open(files: Files) {
  const project = openProject(await plainWorkTree(writeFiles(tempFolder(), files)), new Sources(), new Parser())
  const main = project.module('main.ts')
  if (!main) throw new Error('main.ts does not parse')
  return { project, main }
}

test.each([
  'export class Mailer {}',
  '@Injectable()\nexport abstract class Mailer<T> {}',
  'export @Injectable() class Mailer {}',
  'export class /* kept */ Mailer {}',
  'export function* Mailer() {}',
  'export class Other {}\nexport const first = 1, Mailer = 2',
  'export const enum Mailer {}',
  'class Smtp {}\nexport { Smtp as Mailer }',
  '// export class\nexport class Mailer {}',
  'interface Mailer {}\nexport type { Mailer }',
])('a barrel passes on the name in `%s`', async (member) => {
  const { project, main } = await open({ 'main.ts': `export * from './member'`, 'member.ts': member })

  expect(project.exportOf(main, 'Mailer')).toMatchObject({ kind: 'declared', module: { path: 'member.ts' } })
})

test('a member of a barrel that only uses a name is not parsed for it', async () => {
  const { project, main } = await open({
    'main.ts': `export * from './users'\nexport * from './mailer'`,
    'users.ts': `import { Mailer } from './mailer'\nexport class Users { constructor(mailer: Mailer) {`,
    'mailer.ts': 'export class Mailer {}',
  })

  expect(project.exportOf(main, 'Mailer')).toMatchObject({ kind: 'declared', module: { path: 'mailer.ts' } })
  expect(project.unreadable()).toEqual([])
})

test.each([
  ['new Mailer()', true],
  ['class Smtp extends Mailer {}', true],
  ['const all = { Mailer }', true],
  ['export { Mailer as Sender }', true],
  ['@Injectable() class Users { constructor(mailer: Mailer) {} }', true],
  ['@Injectable() class Users { constructor(mailers: Mailer[]) {} }', false],
  ['class Users { constructor(mailer: Mailer) {} }', false],
  ['class Smtp implements Mailer {}', false],
  ['declare class Smtp extends Mailer {}', false],
  ['const all = { Mailer: other.Mailer }', false],
  ['export type { Mailer }', false],
])('whether `%s` keeps the import of a class: %s', async (code, isKept) => {
  const { project, main } = await open({
    'tsconfig.json': '{ "compilerOptions": { "module": "commonjs", "emitDecoratorMetadata": true } }',
    'main.ts': `import { Mailer } from './mailer'\n${code}`,
    'mailer.ts': 'export class Mailer {}',
  })
  const imports = main.syntax.statements.filter(ts.isImportDeclaration)

  expect(imports.map((statement) => project.isEmitted(main, statement))).toEqual([isKept])
})

test('a very deep tree gets its parents, and its identifiers in order', async () => {
  const names = Array.from({ length: 20_000 }, (_, index) => `n${index}`)
  const { main } = await open({ 'main.ts': names.join(' + ') })

  expect(main.identifiers.map(({ text }) => text)).toEqual(names)
  expect(main.identifiers[0]?.getSourceFile()).toBe(main.syntax)
})

test('a node is located by its first and last line', async () => {
  const { main } = await open({ 'main.ts': 'a;\r\n  b(\n)\n' })

  expect(main.syntax.statements.map((node) => locate({ module: main, node }))).toEqual([
    { file: 'main.ts', line: 1, column: 1, endLine: 1, endColumn: 3 },
    { file: 'main.ts', line: 2, column: 3, endLine: 3, endColumn: 2 },
  ])
})
