import { ts } from 'ts-morph'
import { isStory } from '../../../heuristics/file-purpose.js'
import { folderOf, foldersUpFrom, inFolder } from '../../../snapshot/paths.js'
import { locate, type Site, type SourceModule } from '../../frontend/project.js'
import { lastName } from '../../frontend/symbols/resolved-symbol.js'
import { descendants, isAssignment, plainName } from '../../frontend/syntax.js'
import {
  alternativesOf,
  type ClassValue,
  isExternal,
  type Item,
  UNDEFINED,
  type Value,
} from '../../interpreter/value.js'
import type { Start } from './application.js'
import { unreadListGap } from './gaps.js'
import { BROWSER } from './manifest.js'
import { isSchematicTemplate, isShipped } from './mentions.js'
import type { Entry } from './provider-lists.js'
import type { Readers } from './readers.js'

const STARTING_CALL = /^(bootstrapApplication|createApplication|bootstrapModule)$/
const STARTS = /\b(bootstrapApplication|createApplication|bootstrapModule)\b/
const SERVES = /\b(CommonEngine|renderApplication|renderModule|ngExpressEngine)\b/
const MAKES_PLATFORM = /\b(platformBrowser(Dynamic)?|platformServer|createPlatform\w*)\(\s*[^\s)]/
const FEDERATION_CONFIG = /^(webpack|(module-)?federation)[\w.-]*\.[cm]?[jt]s$/

/** One call that starts an application. */
export interface Bootstrap extends Start {
  readonly name: string
  /** The components that it shows at once. */
  readonly shells: readonly ClassValue[]
  readonly isServer: boolean
}

export function findBootstraps(readers: Readers): Bootstrap[] {
  const { project } = readers.angular
  return project
    .filesMatching(STARTS)
    .filter((path) => !isSchematicTemplate(path))
    .filter((path) => isShipped(path) || !(isStory(path) || /\.(spec|test)\./.test(path)))
    .flatMap((path) => project.module(path) ?? [])
    .filter(({ syntax }) => syntax.text.includes('@angular/'))
    .flatMap((module) =>
      descendants(module.syntax, ts.isCallExpression).flatMap((node) => bootstrapsAt(readers, { module, node })),
    )
}

function bootstrapsAt(readers: Readers, site: Site<ts.CallExpression>): Bootstrap[] {
  const { angular } = readers
  const { module, node } = site
  const written = lastName(node.expression) ?? ''
  const binding = ts.isIdentifier(node.expression) ? angular.project.bindingOf(module, written) : undefined
  const name = binding?.kind === 'external' ? (binding.path.at(-1) ?? '') : written
  if (!STARTING_CALL.test(name)) return []
  const callee = angular.evaluator.valueAt({ module, node: node.expression })
  const isModule = name === 'bootstrapModule'
  if (isModule ? callee.kind === 'function' : !isExternal(callee, BROWSER, name)) return []
  applyChangesToProviders(readers, module)
  return argumentListsOf(readers, site).flatMap((args) => {
    const [first = { value: UNDEFINED }, config] = name === 'createApplication' ? [undefined, ...args] : args
    return alternativesOf(first).map((started) => describe(readers, site, started, config, isModule))
  })
}

function describe(readers: Readers, site: Site, started: Item, config: Item | undefined, isModule: boolean): Bootstrap {
  const { angular, lists, modules, components } = readers
  const value = started.value.kind === 'class' ? started.value : undefined
  const name = value?.name ?? 'the application'
  const configured = ['providers', 'applicationProviders'].flatMap((list) =>
    lists.providers(angular.optionOf(config?.value, list, config?.site), name),
  )
  const isUnread = !value && !isModule && started.value !== UNDEFINED
  const contents = modules.flatten([
    ...(isModule ? lists.imports(started, name) : []),
    ...configured,
    ...(isUnread ? [{ kind: 'gap' as const, gap: unreadListGap(started, 'the component that is started') }] : []),
    ...federationGap(readers, site),
  ])
  const isServer =
    /server/i.test(site.module.path.slice(folderOf(site.module.path).length)) ||
    contents.entries.some((entry) => entry.kind === 'library' && /^@angular\/(ssr|platform-server)#/.test(entry.name))
  const holder: Value | undefined = isModule ? value && angular.declarationOf(value)?.metadata : config?.value
  return {
    name: isServer ? `${name} (server)` : name,
    site,
    platform: platformProviders(readers, site, isServer),
    contents,
    config: holder?.kind === 'object' ? holder.site : isModule || config ? undefined : site,
    shells: !value ? [] : isModule ? components.classesIn(value, 'bootstrap') : [value],
    isServer,
  }
}

/** The arguments of the call. Where they come from a promise or from a caller, the code around it is run to get them. */
function argumentListsOf({ angular }: Readers, site: Site<ts.CallExpression>): (readonly Item[])[] {
  const { evaluator, hooks } = angular
  const { module, node: call } = site
  const direct = call.arguments.map((node) => ({
    value: evaluator.valueAt({ module, node: ts.isSpreadElement(node) ? node.expression : node }),
    site: { module, node },
  }))
  if (!direct.slice(0, 2).some(({ value }) => value.kind === 'unknown')) return [direct]
  const statements = module.syntax.statements.filter(ts.isExpressionStatement)
  const seen = hooks.watch(() => {
    for (const { expression } of statements) evaluator.valueAt({ module, node: expression })
  })
  const found = seen.filter((one) => one.call.site.node === call).map((one) => one.call.args)
  return found.length > 0 ? found : [direct]
}

/** Runs `appConfig.providers.push(…)` in the entry file, which evaluating the config by itself would not see. */
function applyChangesToProviders({ angular }: Readers, module: SourceModule): void {
  if (!/\.providers\b/.test(module.syntax.text)) return
  const isChange = (node: ts.Node): node is ts.Expression =>
    (isAssignment(node) && lastName(node.left) === 'providers') ||
    (ts.isCallExpression(node) && /\.providers[!?]?\.(push|unshift)$/.test(node.expression.getText(module.syntax)))
  for (const node of descendants(module.syntax, isChange))
    angular.evaluator.conditionally(() => angular.evaluator.valueAt({ module, node }))
}

/** Which platform an application gets is not traced, so it may have the providers of any that its package makes. */
function platformProviders(readers: Readers, site: Site, isServer: boolean): Entry[] {
  const { project, evaluator } = readers.angular
  const own = project.packageOf(site.module.path)
  const makers = [...project.filesMatching(MAKES_PLATFORM), ...(isServer ? project.filesMatching(SERVES) : [])]
  return [...new Set(makers)]
    .filter((path) => path === site.module.path || (isShipped(path) && project.packageOf(path) === own))
    .flatMap((path) => project.module(path) ?? [])
    .flatMap((module) =>
      descendants(module.syntax, ts.isExpression)
        .filter((node) => isPlatformList(node, isServer && SERVES.test(module.syntax.text)))
        .flatMap((node) => {
          const list = { value: evaluator.valueAt({ module, node }), site: { module, node }, conditional: true }
          return readers.lists.providers(list, 'the platform')
        }),
    )
}

function isPlatformList(node: ts.Node, isInServer: boolean): boolean {
  const { parent } = node
  if (ts.isCallExpression(parent))
    return parent.arguments.at(-1) === node && MAKES_PLATFORM.test(`${lastName(parent.expression) ?? ''}(x`)
  const isValue = ts.isShorthandPropertyAssignment(parent) || (ts.isPropertyAssignment(parent) && parent.name !== node)
  return isInServer && isValue && /^(platformP|extraP|p)roviders$/.test(plainName(parent.name) ?? '')
}

/** A federated remote is written to run inside a shell, whose providers it may rely on. */
function federationGap({ angular: { project } }: Readers, site: Site): Entry[] {
  const { snapshot } = project
  const configs = foldersUpFrom(folderOf(site.module.path)).flatMap((folder) =>
    snapshot
      .filesIn(folder)
      .filter((name) => FEDERATION_CONFIG.test(name))
      .map((name) => inFolder(folder, name)),
  )
  const [config] = project.filesMatching(/^[^/\n]*\bexposes['"]?\s*:\s*\{\s*['"]/m, configs)
  if (config === undefined) return []
  const gap = {
    reason: `${config} makes this a federated remote, which may rely on the providers of its shell`,
    remedy: 'Provide what it needs in the remote itself.',
    at: locate(site),
    supplies: 'anything' as const,
    onlyIfNeeded: true,
  }
  return [{ kind: 'gap', gap }]
}
