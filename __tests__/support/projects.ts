import fs from 'node:fs'
import path from 'node:path'

/** The files of a folder under examples/. */
export function example(name: string) {
  const folder = path.join(import.meta.dirname, '../../examples', name)
  const files = fs.readdirSync(folder, { recursive: true, withFileTypes: true }).filter((entry) => entry.isFile())
  return Object.fromEntries(
    files.map((entry) => {
      const file = path.join(entry.parentPath, entry.name)
      return [path.relative(folder, file).replaceAll(path.sep, '/'), fs.readFileSync(file, 'utf8')]
    }),
  ) as Record<string, string>
}

/** What the Wire example must report. */
export const EXAMPLE_FINDINGS = [
  'stale-injector/error cmd/api/wire_gen.go:27',
  'global-dependency/error internal/audit/audit.go:6',
  'container-argument/error internal/invite/invite.go:5',
]

export const GO_MOD = 'module example.com/app\n\ngo 1.24\n\nrequire go.uber.org/fx v1.24.0\n'

/** A module with one global connection and no use of it. */
export const WITH_GLOBAL = { 'go.mod': GO_MOD, 'db/db.go': 'package db\n\nimport "database/sql"\n\nvar Conn *sql.DB\n' }

/** A file whose functions each use that global. The first is on line 5. */
export function usingGlobal(packageName: string, ...functions: string[]) {
  const bodies = functions.map((name) => `func ${name}() error { return db.Conn.Ping() }\n`)
  return `package ${packageName}\n\nimport "example.com/app/db"\n\n${bodies.join('')}`
}

/**
 * An fx application. Each entry is a type and the types that its constructor takes; `pkg.Name` puts a type in a
 * package of its own, which must not import its users. The application asks for the first.
 */
export function fxApp(needs: Record<string, string[]>, unregistered: string[] = []) {
  const qualified = (name: string) => (name.includes('.') ? name : `shop.${name}`)
  const packageOf = (name: string) => qualified(name).split('.')[0] ?? ''
  const imports = (names: string[], own: string) =>
    [...new Set(names.map(packageOf))]
      .filter((name) => name !== own)
      .map((name) => `import "example.com/app/${name}"\n`)
  const names = Object.keys(needs)
  const registered = names.filter((name) => !unregistered.includes(name))
  const constructors = registered.map((name) => qualified(name).replace('.', '.New'))
  const files: Record<string, string> = {
    'go.mod': GO_MOD,
    'main.go': `package main\n\nimport "go.uber.org/fx"\n${imports(registered, 'main').join('')}
func main() {
	fx.New(fx.Provide(${constructors.join(', ')}), fx.Invoke(func(*${qualified(names[0] ?? '')}) {})).Run()
}
`,
  }
  for (const own of new Set(names.map(packageOf))) {
    const members = names.filter((name) => packageOf(name) === own)
    const local = (name: string) => qualified(name).replace(new RegExp(`^${own}\\.`), '')
    const declarations = members.map((name) => {
      const parameters = (needs[name] ?? []).map((need) => `*${local(need)}`).join(', ')
      return `type ${local(name)} struct{}\nfunc New${local(name)}(${parameters}) *${local(name)} { return nil }\n`
    })
    const used = members.flatMap((name) => needs[name] ?? [])
    files[`${own}/${own}.go`] = `package ${own}\n${imports(used, own).join('')}${declarations.join('')}`
  }
  return files
}
