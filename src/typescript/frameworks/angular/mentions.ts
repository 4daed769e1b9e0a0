import { ts } from 'ts-morph'
import { isStory, purposeOf } from '../../../heuristics/file-purpose.js'
import type { Key } from '../../../model/graph.js'
import { cached } from '../../../util/collections.js'
import { once } from '../../../util/once.js'
import type { Project } from '../../frontend/project.js'
import { lastName, outermost } from '../../frontend/symbols/resolved-symbol.js'
import { walk } from '../../frontend/syntax.js'

const ASKING_CALL = /^([iI]nject|get|[vV]iewChild(ren)?|[cC]ontentChild(ren)?)$/
const ANGULAR_DECORATOR = /^@(Injectable|Service|Component|Directive|Pipe)\(/
const PROVIDED_NAME = /\bprovide\s*:\s*(?:[\w$]+\.)*([\w$]+)/g
const GLOB_IMPORT = /\b(require\.context|import\.meta\.(glob|webpackContext))\b/
const DYNAMIC_IMPORT = /\b(?:import|require)\(\s*['"`]([^'"`]+)/g

/** A file that a schematic copies into other projects, which may hold placeholders. */
export function isSchematicTemplate(path: string): boolean {
  return /(^|\/)schematics\/.*\bfiles\//.test(path)
}

export function isShipped(path: string): boolean {
  return purposeOf(path) !== 'test' && !isStory(path) && !isSchematicTemplate(path)
}

/**
 * The widest bound on what an injector can hold. Whatever makes it, some code must name a token in order to provide it,
 * so a token that shipped code only declares and asks for is in no injector. Names are compared as text.
 *
 * Two ways need no name, and count as a mention: taking all the exports of a file, and a decorator that is not Angular's.
 */
export class Mentions {
  private readonly answers = new Map<string, boolean>()
  private readonly files = once(() => this.project.sourceFiles.filter(isShipped))
  private readonly hasGlobImports = once(() => this.project.filesMatching(GLOB_IMPORT, this.files()).length > 0)
  private readonly replaced = once(() => {
    const { project } = this
    const contents = project.filesMatching(/\bprovide\s*:/, this.files()).map((path) => project.snapshot.read(path))
    const matches = contents.flatMap((content) => (content.ok ? [...content.text.matchAll(PROVIDED_NAME)] : []))
    return new Set(matches.map(([, name]) => name))
  })

  constructor(private readonly project: Project) {}

  mayProvide({ id, label, declaredAt }: Key): boolean {
    const name = /^(?:[\w$]+\.)*([\w$]+)(?: \(|$)/.exec(label)?.[1]
    if (name === undefined || name === 'default') return true
    const isNamed = (): boolean =>
      this.project
        .filesMatching(new RegExp(`${name.replaceAll('$', '\\$')}\\b`), this.files())
        .some((path) => this.isUsedAsValueIn(path, name))
    return cached(this.answers, id, () => isNamed() || (declaredAt !== undefined && this.isTakenWhole(declaredAt.file)))
  }

  /** Whether some provider object names the token, as one must in order to replace what the token stands for. */
  mayReplace({ label }: Key): boolean {
    return this.replaced().has(label.slice(label.lastIndexOf('.') + 1))
  }

  /** Whether some code holds all the exports of a file, or of a barrel that passes them on, as one object. */
  private isTakenWhole(file: string): boolean {
    const { project } = this
    if (this.hasGlobImports()) return true
    const exporters = new Set([file])
    for (const exporter of exporters) {
      for (const module of project
        .importersOf(exporter)
        .filter(isShipped)
        .flatMap((path) => project.module(path) ?? [])) {
        const isFromExporter = ({ specifier }: { specifier?: string | undefined }): boolean => {
          const target = specifier === undefined ? undefined : project.resolveImport(module.path, specifier)
          return target?.kind === 'file' && target.path === exporter
        }
        const { imports, exports, stars } = project.indexOf(module)
        const namespaces = [...imports.values(), ...exports.values()].filter(({ name }) => name === '*')
        const loads = Array.from(module.syntax.text.matchAll(DYNAMIC_IMPORT), ([, specifier]) => ({ specifier }))
        if ([...namespaces, ...loads].some(isFromExporter)) return true
        if ([...stars, ...exports.values()].some(isFromExporter)) exporters.add(module.path)
      }
    }
    return false
  }

  private isUsedAsValueIn(path: string, name: string): boolean {
    const module = this.project.module(path)
    if (!module) return true
    let isUsed = false
    walk(module.syntax, (node) => {
      isUsed ||= ts.isIdentifier(node) && node.text === name && isValueUse(node)
      return !isUsed && !ts.isTypeNode(node)
    })
    return isUsed
  }
}

function isValueUse(name: ts.Identifier): boolean {
  const isMember = ts.isPropertyAccessExpression(name.parent) && name.parent.name === name
  const node = outermost(isMember ? name.parent : name)
  const { parent } = node
  // Under another name it could be anywhere.
  if (ts.isImportSpecifier(parent) || ts.isExportSpecifier(parent)) return parent.propertyName !== undefined
  if (ts.isShorthandPropertyAssignment(parent)) return true
  if (ts.isClassDeclaration(parent))
    return ts.getDecorators(parent)?.some((decorator) => !ANGULAR_DECORATOR.test(decorator.getText())) ?? false
  if ((parent as ts.NamedDeclaration).name === node || ts.isPropertyAccessExpression(parent)) return false
  if (ts.isNewExpression(parent)) return parent.expression !== node
  return !(ts.isCallExpression(parent) && ASKING_CALL.test(lastName(parent.expression) ?? ''))
}
