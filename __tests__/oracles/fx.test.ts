import { execFileSync, spawnSync } from 'node:child_process'
import path from 'node:path'
import { expect, test } from 'vitest'
import { check } from '../support/cli.js'
import { GO_MOD } from '../support/projects.js'
import { tempFolder, writeFiles } from '../support/repository.js'
import { DECLARATIONS } from './fx/functions.js'
import { randomProgram } from './fx/random-program.js'

const RUNS = Number(process.env.ORACLE_RUNS ?? 100)
const FIRST_SEED = Number(process.env.ORACLE_SEED ?? 1)

/** The rule that each of fx's errors stands for. It stops at the first, and di-check may report more. */
const RULES: readonly (readonly [RegExp, string])[] = [
  [/already provided/, 'duplicate-provider'],
  [/cycle detected|stack overflow/, 'dependency-cycle'],
  [/missing types?:/, 'missing-provider'],
  [/./, 'invalid-wiring'],
]

/** One command, which validates the application that its argument names. */
function mainOf(seeds: readonly number[]): string {
  return `package main
import ("os"; "runtime/debug")
${DECLARATIONS}
func main() {
	debug.SetMaxStack(1 << 20)
	if err := map[string]func() error{${seeds.map((seed) => `"${seed}": Seed${seed}`).join(', ')}}[os.Args[1]](); err != nil {
		panic(err)
	}
}`
}

test(`${RUNS} random applications fail just when fx.ValidateApp refuses them, and for its reason`, async () => {
  const seeds = Array.from({ length: RUNS }, (_, index) => FIRST_SEED + index)
  const sources = Object.fromEntries(seeds.map((seed) => [`seed${seed}.go`, randomProgram(seed)]))
  const folder = writeFiles(tempFolder(), { 'go.mod': GO_MOD, 'main.go': mainOf(seeds), ...sources })
  execFileSync('go', ['build', '-mod=mod', '-gcflags=-N -l', '-o', 'validate', '.'], { cwd: folder })
  const { roots, findings } = await check(folder)

  const verdicts = seeds.map((seed) => {
    const file = `seed${seed}.go`
    const { stderr } = spawnSync(path.join(folder, 'validate'), [`${seed}`], { encoding: 'utf8' })
    const error = /^(?:panic|fatal error): [^]{0,3000}/m.exec(stderr)?.[0] ?? ''
    const [first = ''] = error.split(/; (?=could not build|missing dependencies|cycle detected)/)
    const rule = RULES.find(([pattern]) => pattern.test(first))?.[1]
    const status = roots.find((root) => root.file === file)?.status
    const said = findings.filter((finding) => finding.file === file && finding.severity === 'error')
    const agrees = rule ? status === 'failed' && said.some((finding) => finding.rule === rule) : status === 'ok'
    return { agrees, rule, error, status, said: said.map(({ message }) => message), source: sources[file] }
  })

  expect(verdicts.filter(({ agrees }) => !agrees)).toEqual([])
  const refused = verdicts.filter(({ rule }) => rule).length
  expect(refused).toBeGreaterThan(RUNS / 5)
  expect(RUNS - refused).toBeGreaterThan(RUNS / 5)
})
