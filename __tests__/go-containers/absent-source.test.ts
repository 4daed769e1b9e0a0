import { expect, test } from 'vitest'
import { check } from '../support/cli.js'
import { tempFolder, writeFiles } from '../support/repository.js'

const GO_MOD = `module github.com/acme/shop
require github.com/acme/kit v1.0.0
require github.com/stranger/web v1.0.0
`

/** The wiring findings of a dig command whose other modules have no source. */
async function findingsOf(calls: string): Promise<string[]> {
  const main = `package main
import ("net/http"; "github.com/acme/kit"; "github.com/stranger/web"; "go.uber.org/dig")
func must(err error) { if err != nil { panic(err) } }
func Give[T any](value T) func() T { return func() T { return value } }
func Make[T any]() (value T) { return }
func Use[T any](T) {}
type Cached struct{ dig.In; Handler web.Handler \`name:"cache"\` }
func main() { c := dig.New(); ${calls} }
`
  const { findings } = await check(writeFiles(tempFolder(), { 'go.mod': GO_MOD, 'main.go': main }))
  return findings.map(({ rule }) => rule).filter((rule) => rule === 'missing-provider' || rule === 'unverified')
}

test.each([
  ['*web.Router', 'missing-provider'],
  ['*web.HTTPClient', 'unverified'],
  ['*kit.Fetcher', 'unverified'],
])('an unused %s, beside a need for *http.Client, gives %s', async (provided, rule) => {
  expect(await findingsOf(`must(c.Provide(Make[${provided}])); must(c.Invoke(Use[*http.Client]))`)).toEqual([rule])
})

test.each([
  [', dig.Name("cache")', 'unverified'],
  [', dig.Name("other")', 'missing-provider'],
  ['', 'missing-provider'],
])('a value of an unknown type meets only needs of its name: Provide(value%s) gives %s', async (option, rule) => {
  expect(await findingsOf(`must(c.Provide(Give(web.New())${option})); must(c.Invoke(Use[Cached]))`)).toEqual([rule])
})

test('a module that a command imports and never names is no root', async () => {
  const { roots } = await check(
    writeFiles(tempFolder(), {
      'go.mod': GO_MOD,
      'config/config.go': `package config
import "go.uber.org/fx"
func Load() string { return "" }
var Module = fx.Module("config", fx.Provide(Load))
`,
      'tool/main.go': 'package main\nimport "github.com/acme/shop/config"\nfunc main() { config.Load() }\n',
    }),
  )
  expect(roots).toEqual([])
})
