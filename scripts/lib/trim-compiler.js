// di-check uses TypeScript's parser and a few helpers, but the compiler comes as one file of 9 MB that takes longer to
// load than a small check takes to run. This keeps only the top-level statements that the names in use can reach.
import fs from 'node:fs'
import { createRequire } from 'node:module'
import path from 'node:path'
import { ts } from 'ts-morph'

const { resolve } = createRequire(import.meta.url)
const COMPILER = resolve('@ts-morph/common/dist/typescript.js')
/** The one statement that is needed for its effect alone. It gives nodes their methods, such as `getStart`. */
const SETS_UP_NODES = 'setObjectAllocator'
/**
 * A statement that gives each new node an empty field for the type checker or the emitter. Without these, reading the
 * field gives the same, and a syntax tree takes a quarter less memory.
 */
const UNUSED_FIELD =
  /^ *(this|node)\.(id|modifierFlagsCache|original|emitNode|symbol|locals|nextContainer|flowNode|(end|return)FlowNode|jsDoc) = (void )?0( \/\* None \*\/)?;$/gm
const NOTICE =
  'Copyright (c) Microsoft Corporation. This copy is modified: the parts that di-check does not use are left out.'

/**
 * Writes a package that stands in for `ts-morph`, with the members of `ts` that the files in `sourceFolder` use, and
 * returns the path of its entry. `ts` and its enums are modules there, so that the bundler can turn `ts.isIdentifier`
 * into a direct call, and `ts.SyntaxKind.Identifier` into a number.
 */
export function writeTrimmedCompiler(sourceFolder, folder) {
  const used = usedNames(sourceFolder)
  const functions = used.filter((name) => typeof ts[name] === 'function')
  const enums = used.filter((name) => !functions.includes(name))
  const files = {
    'index.js': "export * as ts from './ts.js'",
    'ts.js': ["export * from './functions.js'", ...enums.map((name) => `export * as ${name} from './${name}.js'`)].join(
      '\n',
    ),
    'functions.js': trimmedCompiler(functions),
    ...Object.fromEntries(enums.map((name) => [`${name}.js`, constantsOf(name)])),
    'package.json': JSON.stringify({ name: 'typescript', version: ts.version, license: 'Apache-2.0', type: 'module' }),
    'LICENSE.txt': `${NOTICE}\n\n${fs.readFileSync(resolve('typescript/LICENSE.txt'), 'utf8').replaceAll('\r', '')}`,
  }
  fs.rmSync(folder, { recursive: true, force: true })
  fs.mkdirSync(folder, { recursive: true })
  for (const [name, text] of Object.entries(files)) fs.writeFileSync(path.join(folder, name), text)
  return path.join(folder, 'index.js')
}

function constantsOf(enumName) {
  const members = Object.entries(ts[enumName]).filter(([, value]) => typeof value === 'number')
  if (members.length === 0) throw new Error(`ts.${enumName} is neither a function nor an enum of numbers`)
  return members.map(([name, value]) => `export const ${name} = ${value}`).join('\n')
}

function trimmedCompiler(used) {
  const text = fs.readFileSync(COMPILER, 'utf8')
  const statements = statementsOf(text)
  const byName = new Map()
  for (const statement of statements) {
    for (const name of definedBy(statement)) byName.set(name, [...(byName.get(name) ?? []), statement])
  }
  const absent = [...used, SETS_UP_NODES].filter((name) => !byName.has(name))
  if (absent.length > 0) throw new Error(`the compiler declares no ${absent.join(', ')} at its top level`)

  const kept = new Set([...used, SETS_UP_NODES].flatMap((name) => byName.get(name)))
  for (const statement of kept) {
    for (const name of namesIn(statement)) for (const other of byName.get(name) ?? []) kept.add(other)
  }
  const body = statements.filter((statement) => kept.has(statement)).map(({ pos, end }) => text.slice(pos, end))
  return `${body.join('').replace(UNUSED_FIELD, '')}\nexport { ${used.join(', ')} };\n`
}

/** The compiler's code is the body of one function that is called at once. */
function statementsOf(text) {
  const file = ts.createSourceFile('typescript.js', text, ts.ScriptTarget.Latest)
  const call = file.statements.find(ts.isExpressionStatement).expression
  return [...call.expression.expression.body.statements]
}

/** Every `ts.name` that is a value. Any other use of `ts` as a value could not be followed, so it is refused. */
function usedNames(folder) {
  const names = new Set()
  for (const file of fs.readdirSync(folder, { recursive: true }).filter((name) => name.endsWith('.ts'))) {
    const text = fs.readFileSync(path.join(folder, file), 'utf8')
    if (!text.includes("from 'ts-morph'")) continue
    const visit = (node) => {
      if (ts.isImportDeclaration(node) || ts.isQualifiedName(node)) return
      if (ts.isPropertyAccessExpression(node) && isCompiler(node.expression)) names.add(node.name.text)
      else if (isCompiler(node)) throw new Error(`${file} uses \`ts\` other than as \`ts.name\``)
      else ts.forEachChild(node, visit)
    }
    visit(ts.createSourceFile(file, text, ts.ScriptTarget.Latest))
  }
  return [...names].filter((name) => name in ts).sort()
}

function isCompiler(node) {
  return ts.isIdentifier(node) && node.text === 'ts'
}

/**
 * The names that a statement declares, or fills in with `X.y = …` or `((X) => …)(X || (X = {}))`. The namespaces that
 * `__export` fills are left empty: they belong to the language service, which only symbols lead to, and no syntax node.
 */
function definedBy(statement) {
  if (ts.isVariableStatement(statement))
    return statement.declarationList.declarations.flatMap(({ name }) => namesIn(name))
  if (!ts.isExpressionStatement(statement)) return statement.name ? [statement.name.text] : []
  const { expression } = statement
  if (ts.isBinaryExpression(expression)) return namesIn(expression.left).slice(0, 1)
  if (!ts.isCallExpression(expression)) return []
  const callee = expression.expression
  if (callee.text === SETS_UP_NODES) return [SETS_UP_NODES]
  return ts.isParenthesizedExpression(callee) && expression.arguments[0]
    ? namesIn(expression.arguments[0]).slice(0, 1)
    : []
}

/** Locals are included, which can only keep too much. */
function namesIn(root) {
  const names = []
  const visit = (node) => {
    if (ts.isIdentifier(node)) names.push(node.text)
    else if (ts.isPropertyAccessExpression(node)) visit(node.expression)
    else if (ts.isPropertyAssignment(node) && !ts.isComputedPropertyName(node.name)) visit(node.initializer)
    else ts.forEachChild(node, visit)
  }
  visit(root)
  return names
}
