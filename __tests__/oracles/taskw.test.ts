import { execFileSync } from 'node:child_process'
import fs from 'node:fs'
import path from 'node:path'
import fc from 'fast-check'
import { expect, test } from 'vitest'
import { check, runCli } from '../support/cli.js'
import { tempFolder, writeFiles } from '../support/repository.js'

const RUNS = Number(process.env.ORACLE_RUNS ?? 100)
const OUTPUTS = ['internal/api/dependencies_gen.go', 'internal/api/routes_gen.go']

function buildTaskw() {
  const folder = tempFolder()
  const go = (cwd: string, ...args: string[]) => execFileSync('go', args, { cwd, encoding: 'utf8' })
  const { Dir } = JSON.parse(go(folder, 'mod', 'download', '-json', 'github.com/nkaewam/taskw@v1.1.3')) as {
    Dir: string
  }
  go(Dir, 'build', '-o', folder, '.')
  return path.join(folder, 'taskw')
}

const words = (text: string) => fc.constantFrom(...text.split('|'))

const provider = fc
  .tuple(
    words('Provide|Provide|Provider|NewProvide|provide'),
    words('T|*T|[]T|map[T]T|x.T|*G[T]|G[T]|func()|chan T|struct{}|interface{}|(T, error)|(t T)|'),
  )
  .map(
    ([prefix, result]) =>
      (name: string) =>
        `func ${prefix}${name}() ${result} { panic(0) }`,
  )

const handler = fc
  .tuple(
    words(
      '// @Router P [V]|// @router "P" [ V ]|// @Router P V|/* @Router P [V] */|// @Router P [V]\n|// @Router P [no]\n// @Router P V',
    ),
    words('/|/a|/a/{id}|/a/b/|/{x}/b/{y}|/B|/:z'),
    words('get|POST|put|delete|patch|head|options|trace|connect|fetch'),
    words('*Handler|*Handler|UserHandler|*HandlerImpl|*Service|*Handler[T]'),
    words(
      '*fiber.Ctx) error|*fiber.Ctx) error|*gin.Context) (int, error)|*fiber.Ctx)|fiber.Ctx) error|*fiber.Ctx, n int) error',
    ),
  )
  .map(([form, route, verb, receiver, rest]) => (name: string) => {
    // Taskw gives two routes with one verb and path no fixed order, so each path is made unique.
    const comment = form.replaceAll('P', route.replace(/[ab}z]|$/i, `$&${name}`)).replace(/\bV\b/g, verb)
    return `${comment}\nfunc (h ${receiver}) Do${name}(c ${rest} { panic(0) }`
  })

const handlerFolder = words('internal/users|internal/orders|internal/Big|internal/mocks')
const anyFolder = words(
  'internal|internal/api|internal/builder|binding|pkg/go-cache|pkg/testdata|testdata|mocks2|docs|pkg/docs2',
)
const fileName = words('a.go|b.go|a_test.go|a_mock.go|fake.go|a_windows.go')
const declaration = fc.oneof(
  fc.tuple(handlerFolder, fileName, handler),
  fc.tuple(fc.oneof(anyFolder, handlerFolder), fileName, provider),
)
const pattern = words(
  'docs|docs/|doc|/docs|!docs|# docs|*.go|*/users|internal/*s|pkg/**|**/fake.go|**/*_gen.go|**/mocks/**|internal/**/a.go|internal/**/*/b.go|*/*/a_*_*|**_gen.go',
)

const project = fc.record({
  declarations: fc.array(declaration, { minLength: 4, maxLength: 24, size: 'max' }),
  scanDirs: words('["."]|["."]|[./internal]|[internal/, pkg]|[internal/users, internal/api]|[., pkg]'),
  patterns: fc.array(pattern, { maxLength: 3 }),
  addedLater: fc.nat(3),
})
type Project = typeof project extends fc.Arbitrary<infer Value> ? Value : never

function filesOf({ declarations, scanDirs, patterns }: Project, count: number) {
  const files: Record<string, string> = {
    'go.mod': 'module example.com/app\n',
    'taskw.yaml': `paths:\n  scan_dirs: ${scanDirs}\n  output_dir: ./internal/api\n`,
    '.taskwignore': patterns.join('\n'),
    'pkg/doc.go': 'package pkg\n',
    'internal/api/doc.go': 'package api\n',
    'internal/users/doc.go': 'package users\n',
  }
  declarations.slice(0, count).forEach(([folder, name, declare], index) => {
    const file = `${folder}/${name}`
    files[file] = `${files[file] ?? `package ${path.basename(folder).replace('go-', '')}\n`}\n${declare(`N${index}`)}\n`
  })
  return files
}

function outputsIn(folder: string) {
  return OUTPUTS.map((file) => path.join(folder, file)).map(
    (file) => fs.existsSync(file) && fs.readFileSync(file, 'utf8'),
  )
}

test('on random projects, a file is stale just when Taskw changes it, and fix writes the same bytes', async () => {
  const taskw = buildTaskw()
  const generate = (cwd: string) =>
    ['routes', 'deps'].forEach((what) => execFileSync(taskw, ['generate', what], { cwd }))
  const [ours, theirs] = [tempFolder(), tempFolder()]
  const projects = fc.sample(project, { seed: 7, numRuns: RUNS })
  const changed = projects.map((one, index) => {
    const folder = writeFiles(path.join(theirs, `p${index}`), filesOf(one, one.declarations.length - one.addedLater))
    // Every fourth project has never been generated.
    if (index % 4 > 0) generate(folder)
    writeFiles(folder, filesOf(one, Infinity))
    fs.cpSync(folder, path.join(ours, `p${index}`), { recursive: true })
    const before = outputsIn(folder)
    generate(folder)
    return outputsIn(folder).filter((text, at) => text !== before[at]).length
  })

  const { findings } = await check(ours)
  const stale = findings.filter(({ rule }) => rule === 'stale-injector')
  expect(projects.map((_, index) => stale.filter(({ file }) => file.startsWith(`p${index}/`)).length)).toEqual(changed)
  expect(new Set(changed)).toEqual(new Set([0, 1, 2]))
  expect(await runCli(ours, ['fix'])).toMatchObject({ status: 0 })
  for (const name of fs.readdirSync(theirs)) {
    expect(outputsIn(path.join(ours, name)), name).toEqual(outputsIn(path.join(theirs, name)))
  }
}, 900_000)
