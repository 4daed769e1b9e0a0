import { APP, type Injector, PACKAGES, type Part, partOf, type Program, type Use } from './program.js'

const WIRE_IMPORT = '"github.com/google/wire"'

/** The files of a program, by their paths under `importPath`. */
export function sourceOf(program: Program, importPath: string) {
  const files: Record<string, string> = {}
  PACKAGES.forEach(({ folder }, pkg) => {
    const own = program.parts.filter((part) => part.pkg === pkg)
    const plain = new GoFile(program, pkg, importPath)
    const clashes = pkg === APP ? program.clashes.map((name) => `var ${name} error`) : []
    files[`${folder}/parts.go`] = plain.text('', [
      ...(pkg === 0 ? ['type Box[T any] struct{ Item T }'] : []),
      ...clashes,
      ...own.filter(({ copied }) => !copied).flatMap((part) => plain.declarations(part)),
      plain.sets(own),
    ])
  })
  for (const name of new Set(['wire.go', ...program.injectors.map(({ file }) => file)])) {
    const file = new GoFile(program, APP, importPath)
    const injectors = program.injectors.filter((each) => each.file === name).map((each) => file.injector(each))
    const copied = () => program.parts.filter((part) => part.copied).flatMap((part) => file.declarations(part))
    const others = name === 'wire.go' ? [...copied(), file.helper()] : []
    files[`app/${name}`] = file.text('//go:build wireinject\n\n', [...injectors, ...others])
  }
  return files
}

class GoFile {
  private readonly imports = new Set<number>()

  constructor(
    private readonly program: Program,
    private readonly pkg: number,
    private readonly importPath: string,
  ) {}

  text(header: string, declarations: string[]) {
    const body = declarations.join('\n\n')
    const imports = [...this.imports].map((pkg) => `${this.alias(pkg)} "${this.importPath}/${PACKAGES[pkg]?.folder}"`)
    if (body.includes('wire.')) imports.push(WIRE_IMPORT)
    return `${header}package ${PACKAGES[this.pkg]?.name}\n\nimport (\n${imports.join('\n')}\n)\n\n${body}\n`
  }

  declarations(part: Part) {
    const generic = part.shape === 'generic' && !isInterface(part)
    return [
      `// ${part.name} is part ${part.id}, in look ${this.program.look}.\ntype ${part.name}${generic ? 'Of[T any]' : ''} ${this.definition(part)}`,
      ...(generic ? [`type ${part.name} = ${part.name}Of[int]`] : []),
      `type ${part.name}Alias = ${part.name}`,
      ...(part.form === 'func' ? [this.provider(part)] : []),
      ...(part.form === 'value' ? [`var Default${part.id}, Other${part.id} ${part.name}`] : []),
      ...(part.form === 'bind' ? [this.method(part)] : []),
      ...(isInterface(part)
        ? [`type Does${part.id} interface{ Do${part.id}() }`, `type Base${part.id} struct{ N int }`]
        : []),
      ...(part.form === 'interfaceValue' ? [`func (Base${part.id}) Do${part.id}() {}`] : []),
    ]
  }

  sets(own: Part[]) {
    const listed = (home: Part['home']) => {
      const parts = own.filter((part) => part.home === home && part.form !== 'argument')
      return (this.program.look % 2 ? parts.toReversed() : parts).flatMap((part) => this.entries(part))
    }
    const inner = `wire.NewSet(${listed('Inner').join(', ')})`
    return `var inner = ${inner}\n\nvar Set = wire.NewSet(\n${['inner', ...listed('Set')].join(',\n')},\n)`
  }

  injector({ name, result, error, cleanup, ...lists }: Injector) {
    const names = lists.arguments.map((id) => this.program.parameterNames[id] ?? '')
    const params = lists.arguments.map((id, index) => {
      const wanted = names[index] ?? ''
      const param = names.every((each) => each === '')
        ? ''
        : wanted === '' || names.indexOf(wanted) < index
          ? '_'
          : wanted
      return `${param} ${this.type({ part: id, pointer: true, byAlias: id % 3 === 0 }, index === names.length - 1 && id % 2 === 0)}`
    })
    const entries = [
      ...lists.sets.map((pkg) => this.qualified(pkg, 'Set')),
      ...lists.parts
        .map((id) => partOf(this.program, id))
        .flatMap((part) => (part.form === 'argument' ? [] : this.entries(part))),
    ]
    const results = [this.type(result), cleanup && 'func()', error && 'error'].filter(Boolean)
    const doc = result.part % 2 ? `//${name} is in look ${this.program.look}.\n` : ''
    return `${doc}func ${name}(${params.join(', ')}) (${results.join(', ')}) {\npanic(wire.Build(${entries.join(', ')}))\n}`
  }

  /** Code for Wire to copy, with locals that clash and names from other packages. */
  helper() {
    const { helperRevision: revision } = this.program
    const box = () => this.qualified(0, 'Box')
    const set = (pkg: number) => this.qualified(pkg, 'Set')
    const helpers = [
      () => `const revision = ${revision}`,
      () =>
        `func helper(store, core int) (config int) {\n// Dropped.\nlen := store*2 + core\n\n\nreturn len - ${revision}\n}`,
      () => `var all = []any{\n${set(1)},\n${revision},\n${set(2)},\n"x",\n}`,
      () => `type holder struct {\n// Doc.\n${box()}[int] // Beside.\nLonger [${revision}]int \`k:"v"\`\n}`,
      () => `func helper() any { return ${box()}[string]{Item: "${revision}"} }`,
      () => `var table = map[string]any{\n"a": ${set(3)},\n"longer": ${revision},\n}`,
      () =>
        `func helper(v any) int {\nfor core := range ${revision} {\nif v == (${set(0)}) { return core }\n}\nreturn 0\n}`,
      () => `var (\nfirst = ${set(2)} // One.\n\nsecond, third int = 0X1F, ${revision}\n)`,
    ]
    return helpers[revision % helpers.length]?.() ?? ''
  }

  private definition(part: Part) {
    if (isInterface(part)) return part.style % 2 ? `interface{ Does${part.id} }` : `interface{ Do${part.id}() }`
    if (part.shape !== 'struct') return DEFINITIONS[part.shape]
    const attached = this.program.parts.filter(
      ({ form, uses }) => (form === 'field' || form === 'bind') && uses[0]?.part === part.id,
    )
    const fields = [
      ...(part.form === 'struct'
        ? part.uses.map((use, index) => `${fieldName(use, index, part)} ${this.type(use)}`)
        : ['N int']),
      ...attached.filter(({ form }) => form === 'field').map(({ id, name }) => `Field${id} ${name}`),
      ...attached.filter((each) => each.form === 'bind' && isEmbedded(each)).map(({ id }) => `Base${id} \`wire:"-"\``),
    ]
    return `struct {\n${fields.join('\n')}\n}`
  }

  private method(part: Part) {
    const owner = isEmbedded(part) ? `Base${part.id}` : partOf(this.program, part.uses[0]?.part ?? 0).name
    return `func (${part.pointerMethod ? '*' : ''}${owner}) Do${part.id}() {}`
  }

  private provider(part: Part) {
    const params = part.uses.map((use, index) => this.type(use, index === part.uses.length - 1 && part.style % 2 === 0))
    const results = [
      this.type({ part: part.id, pointer: false, byAlias: part.style === 1 }),
      part.cleanup && 'func()',
      part.error && 'error',
    ]
    return `func ${providerName(part)}(${params.join(', ')}) (${results.filter(Boolean).join(', ')}) { panic(${part.id}) }`
  }

  private entries(part: Part) {
    return Array.from({ length: part.listed }, () => this.entry(part))
  }

  private entry(part: Part) {
    const own = (name: string) => this.qualified(part.pkg, name)
    const owner = () => this.type(part.uses[0] as Use)
    switch (part.form) {
      case 'struct': {
        if (part.style === 0) return `${own(part.name)}{}`
        const names = part.uses.map((use, index) => `, "${fieldName(use, index, part)}"`).join('')
        const fields = part.style % 2 ? ', "*"' : part.style % 4 ? names : names.toLowerCase()
        return `wire.Struct(new(${own(part.style === 5 ? `${part.name}Alias` : part.name)})${fields})`
      }
      case 'value':
        return `wire.Value(${this.value(part)})`
      case 'interfaceValue':
        return `wire.InterfaceValue(new(${own(part.name)}), ${part.style % 3 ? '&' : ''}${own(`Base${part.id}`)}{N: ${part.revision}})`
      case 'field':
        return `wire.FieldsOf(new(${owner()}), "Field${part.id}")`
      case 'bind':
        return `wire.Bind(new(${own(part.name)}), new(${owner()}))`
      default:
        return own(providerName(part))
    }
  }

  private value({ id, pkg, name, shape, style, revision }: Part) {
    if (style % 3 === 0 || shape === 'func' || shape === 'bool')
      return this.qualified(pkg, `${revision ? 'Other' : 'Default'}${id}`)
    const type = this.qualified(pkg, name)
    if (shape === 'int') return `${type}(1<<3 + ${revision}*2)`
    if (shape === 'string')
      return revision && style % 2 ? `${type}(func() string { return "" }())` : `${type}("v${revision}")`
    const element = shape === 'struct' || shape === 'generic' ? `N: ${revision}` : `${revision}`
    return style % 2 ? `${type}{\n${element},\n}` : `${type}{${element}}`
  }

  private type({ part: id, pointer, byAlias }: Use, variadic = false): string {
    const part = partOf(this.program, id)
    const name = this.qualified(part.pkg, byAlias ? `${part.name}Alias` : part.name)
    if (isInterface(part)) return name
    if (part.form === 'struct') return pointer ? `*${name}` : name
    if (part.form === 'field') return pointer && part.style % 2 ? `*${name}` : name
    if (variadic && part.wrapper === '[]T') return `...${name}`
    return part.wrapper === 'Box[T]' ? `${this.qualified(0, 'Box')}[${name}]` : part.wrapper.replace('T', name)
  }

  private qualified(pkg: number, name: string) {
    if (pkg === this.pkg) return name
    this.imports.add(pkg)
    return `${this.alias(pkg)}.${name}`
  }

  private alias(pkg: number) {
    return `p${pkg}look${this.program.look}`
  }
}

const DEFINITIONS = {
  int: 'int',
  string: 'string',
  bool: 'bool',
  slice: '[]int',
  array: '[1]int',
  func: 'func()',
  generic: 'struct{ N T }',
}

const isInterface = ({ form }: Part) => form === 'bind' || form === 'interfaceValue'
const isEmbedded = ({ style }: Part) => style % 3 === 0
const providerName = ({ name, revision }: Part) => `New${name}${'Again'.repeat(revision)}`

/** Some names are long enough for gofmt to stop lining them up. */
function fieldName(use: Use, index: number, { uses }: Part) {
  const repeated = uses.findIndex(({ part }) => part === use.part) < index
  return `F${use.part}${repeated ? `b${index}` : ''}${use.part % 5 === 0 ? 'Long'.repeat(use.part + 1) : ''}`
}
