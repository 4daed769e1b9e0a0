import { posix } from 'node:path'
import { ts } from 'ts-morph'
import { type Declared, isClass, labelOf, lastName, symbolOf } from '../../typescript/meaning/meaning.js'
import { locate, type SourceModule } from '../../typescript/project.js'
import { hasModifier, walk } from '../../typescript/syntax.js'
import { uniqueBy } from '../../wiring/collections.js'
import type { Dependency, Gap, Registration, Root, Semantics } from '../../wiring/model.js'
import { type Call, misfitOf, signaturesOf } from './fit.js'
import { GENERATED_MARK, TS_WIRE_OUTPUT } from './marks.js'
import { keyOf, type Reader, rootOf, startOf } from './reader.js'
import { type Difference, staleProblem } from './stale.js'
import { vanishedImport } from './vanished.js'

const SEMANTICS: Semantics = { builds: 'all', duplicates: 'first', cycles: 'allowed', unused: 'silent' }
const INJECTOR_NAME = /(wir(e|ing)|inject|container|composition|\bdi\b)[^/]*$/i
const HELP = 'Run the generator that writes this file, and commit the result.'

interface Step {
  readonly call: Call
  readonly callee: Declared
}

/** The generated files whose text could be an injector. */
export function markedFiles({ project, options }: Reader): string[] {
  const marked = project.filesMatching(GENERATED_MARK, project.filesMatching(/@generated/))
  const building = project.filesMatching(/\bnew\s/, [...marked, ...project.filesMatching(TS_WIRE_OUTPUT)])
  return [...new Set([...project.sourceFiles.filter((file) => options.isGenerated(file)), ...building])]
}

/**
 * A generated file is an injector when it builds classes that people wrote. Clients and messages that come from a
 * schema build only one another, their runtime and errors.
 */
export function readMarkedInjector(reader: Reader, file: string): Root | undefined {
  const { project, options, meanings } = reader
  const isListed = options.isGenerated(file)
  const isMeant = isListed || INJECTOR_NAME.test(file)
  if (
    !isMeant &&
    !project.importsOf(file).some((target) => target.kind === 'file' && isHandWritten(reader, target.path))
  )
    return undefined
  const module = project.module(file)
  const graph = { semantics: SEMANTICS, registrations: [], problems: [] }
  if (!module)
    return isMeant
      ? rootOf(reader, posix.basename(file), startOf(file), { ...graph, gaps: [unreadGap(file, startOf(file))] })
      : undefined

  const calls = callsIn(module)
  const steps = calls.flatMap((call) => stepOf(reader, call) ?? [])
  const lost = calls.flatMap((call) => lostBy(reader, call) ?? [])
  const builds = ({ node }: { node: ts.Node }): boolean => ts.isNewExpression(node)
  const unread = calls.filter(
    (call) => builds(call) && isUnresolved(reader, call) && !lost.some(({ at }) => at === call),
  )
  if (
    !isListed &&
    !steps.some(({ call }) => builds(call)) &&
    !lost.some(({ at }) => builds(at)) &&
    !(isMeant && unread.length > 0)
  )
    return undefined

  const { name, at } = titleOf(module)
  const differences = [...lost, ...steps.flatMap(({ call, callee }) => misfitOf(meanings, call, callee) ?? [])]
  const built = uniqueBy(
    steps.filter(({ call }) => builds(call)),
    ({ callee }) => callee.node,
  )
  return rootOf(reader, name, at, {
    ...graph,
    registrations: built.map((step) => registrationOf(reader, step, built)),
    gaps: unread.map((call) => unreadGap(lastName(call.node.expression) ?? 'a class', locate(call))),
    problems: uniqueBy(differences, ({ clause }) => clause).map((difference) => staleProblem(name, HELP, difference)),
  })
}

function isHandWritten({ project, options }: Reader, file: string): boolean {
  return (
    !options.isGenerated(file) &&
    project.filesMatching(/@generated|do not (edit|modify)|auto-?\s?generated/i, [file]).length === 0
  )
}

function callsIn(module: SourceModule): Call[] {
  const calls: Call[] = []
  walk(module.syntax, (node) => {
    if (ts.isNewExpression(node) || ts.isCallExpression(node)) calls.push({ module, node })
    return !ts.isThrowStatement(node)
  })
  return calls
}

function stepOf(reader: Reader, call: Call): Step | undefined {
  const callee = reader.meanings.valueOf({ module: call.module, node: call.node.expression })
  if (callee?.kind !== 'declared' || callee.module === call.module || !isHandWritten(reader, callee.module.path))
    return undefined
  return isClass(callee) === ts.isNewExpression(call.node) ? { call, callee } : undefined
}

function lostBy(reader: Reader, call: Call): Difference | undefined {
  const why = vanishedImport(reader, { module: call.module, node: call.node.expression })
  const subject = lastName(call.node.expression) ?? ''
  return why
    ? {
        at: call,
        subject,
        clause: `still ${ts.isNewExpression(call.node) ? 'builds' : 'calls'} ${subject}, but ${why}`,
      }
    : undefined
}

function isUnresolved({ meanings }: Reader, { module, node }: Call): boolean {
  const callee = meanings.referent({ module, node: node.expression })
  return callee?.kind === 'foreign' && callee.package === ''
}

function unreadGap(name: string, at: Gap['at']): Gap {
  return {
    reason: `the source of ${name} cannot be read`,
    remedy: 'Commit it, or mend its import or syntax.',
    at,
    supplies: 'nothing',
  }
}

/** A file with one exported function goes by that function's name. */
function titleOf(module: SourceModule): Pick<Root, 'name' | 'at'> {
  const [only, ...others] = module.syntax.statements
    .filter(ts.isFunctionDeclaration)
    .filter((one) => hasModifier(one, ts.SyntaxKind.ExportKeyword))
  if (!only?.name || others.length > 0) return { name: posix.basename(module.path), at: startOf(module.path) }
  return { name: only.name.text, at: locate({ module, node: only }) }
}

function registrationOf({ meanings }: Reader, { call, callee }: Step, built: readonly Step[]): Registration {
  const [parameters = []] = signaturesOf(meanings, callee) ?? []
  const needs = [...(call.node.arguments ?? [])].flatMap((node, index): Dependency[] => {
    const given = meanings.valueOf({ module: call.module, node })
    const parameter = parameters[index]
    if (!given || !parameter) return []
    const type = meanings.held({ kind: 'declared', ...parameter })
    const isBuilt = 'node' in given && built.some((other) => other.callee.node === given.node)
    return [
      {
        key: keyOf(given),
        at: locate(parameter),
        declaredType: type && keyOf(type),
        whenMissing: isBuilt ? 'fails' : 'optional',
      },
    ]
  })
  const provider = {
    id: symbolOf(callee),
    label: labelOf(callee),
    kind: 'class',
    gives: [keyOf(callee)],
    needs,
    at: locate(callee),
  } as const
  return { provider, at: locate(call) }
}
