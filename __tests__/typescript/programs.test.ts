import { expect, test } from 'vitest'
import { check } from '../support/cli.js'
import { tempFolder, writeFiles } from '../support/repository.js'
import { foundIn, readPrograms, SUITES } from './programs.js'

test.each(SUITES)('%s: each program gets exactly the findings that are marked in it', async (suite) => {
  const programs = readPrograms(suite)
  const folder = tempFolder()
  for (const { files } of programs) writeFiles(folder, files)
  const report = await check(folder)
  for (const program of programs) {
    expect.soft(foundIn(report, program), program.name).toEqual(program.wanted)
    expect
      .soft(
        report.roots.some(({ file }) => file.startsWith(`${program.folder}/`)),
        `${program.name} has a root`,
      )
      .toBe(true)
  }
})

test('a scope mismatch gives the names that the two classes are registered under', async () => {
  const folder = writeFiles(tempFolder(), {
    'main.ts': `import { asClass, createContainer } from 'awilix'
      class Basket {}
      class Till { constructor({ cart }) {} }
      createContainer().register({ cart: asClass(Basket).scoped(), checkout: asClass(Till).singleton() }).resolve('checkout')`,
  })

  expect((await check(folder)).findings).toMatchObject([
    {
      rule: 'scope-mismatch',
      related: [{ message: 'Basket is registered here, as cart' }, { message: 'Till is registered here, as checkout' }],
    },
  ])
})
