/** A title, the findings that are wanted (`rule` for an error, else `rule/severity`), the body of `main`, and what else it needs. */
export type Scenario = readonly [title: string, findings: string, main: string, declarations?: string]

/** Small commands that use one library. Each has the same declarations. */
export interface Library {
  readonly name: string
  /** Lines of go.mod. */
  readonly requires: readonly string[]
  /** The imports and types. */
  readonly prelude: string
  readonly scenarios: readonly Scenario[]
}

export function goMod({ requires }: Library): string {
  return `module example.com/app\n\ngo 1.24\n\n${requires.map((line) => `require ${line}\n`).join('')}`
}

export function sourceOf(
  { prelude }: Library,
  [, , main, declarations = '']: Scenario,
  pkg = 'main',
  entry = 'main',
): string {
  return `package ${pkg}\n${prelude}
${declarations}
func must(err error) { if err != nil { panic(err) } }
func ${entry}() {\n${main}\n}\n`
}
