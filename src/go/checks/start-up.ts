import { namedOf } from '../frontend/types/inspect.js'
import type { FuncObject } from '../frontend/types/model.js'
import { callOf, isAt, type Place } from '../frontend/references/place.js'
import { remembered } from '../frontend/types/lazy.js'
import type { References } from '../frontend/references/references.js'
import type { Expr, Node } from '../frontend/syntax/ast.js'
import { namesClosing, namesConstructor, namesLifecycleMethod, namesStartUp, wordsOf } from '../../heuristics/names.js'
import { hasBehaviour } from './type-traits.js'
import { isRepositoryType } from './code/values.js'
import { bodyText, functionOf, type FunctionPlace, handlerAround, isInit, outermostFunction } from './code/functions.js'
import type { CompositionRoot } from './composition-root.js'

/** Calls that mount routes, migrate a schema or start something. A route is told from a getter by its path. */
const START_UP_CALL =
  /\.(Handle(Func)?|GET|POST|PUT|PATCH|DELETE|Mount|(Auto)?Migrate|ListenAndServe\w*|Serve|Listen|Start|Run|AddFunc|AddJob)\(|\.(Get|Post|Put|Patch|Delete|Group|Route)\("\/|\bRegister\w+(Server|Routes)\(/
const START_UP_PACKAGE = /^(migrat|seed|initiali[sz]e|(boot|bootstrap|setup|startup)$)/
const MIGRATION_FILE = /^(migrat|seed|upgrade)/
/** A folder or a file of migrations or seeders: `db/seeders/users.go`, `db/user_seeder.go`. */
const DATA_STEP_PATH = /(^|\/)(migrations|seeds?|seeders?)\/|(^|[/_])(migrations?|seeds?|seeders?)\.go$/
const DATA_STEP_TYPE = /([sS]eeder|[mM]igration)$/
const ROUTER_TYPE = /\b(http\.ServeMux|(gin|echo|chi|fiber|mux)\.(Engine|Echo|App|Mux|I?Route\w+|Group)|grpc\.Server)\b/
/** How long a chain of start-up functions may hang from the composition root. */
const MAX_DEPTH = 6

/**
 * Start-up code is wiring that was moved out of the composition root (H7). If only `main` calls these two functions, the
 * first is start-up code and the second is not, because it does the application's own work:
 *
 *     func Add(mux *http.ServeMux, i do.Injector) { mux.Handle("/", do.MustInvoke[*Handler](i)) }
 *     func Bill(i do.Injector)                    { do.MustInvoke[*Invoices](i).SendAll() }
 */
export class StartUpCode {
  private readonly usedByRootOnly = new Map<Node, boolean>()

  constructor(
    private readonly root: CompositionRoot,
    private readonly references: References,
  ) {}

  /** `methods` are those that the function calls on the services that it gets. */
  has(fn: FunctionPlace, methods: readonly string[]): boolean {
    if (isAt(fn, 'FuncLit')) return isDataStep(fn) && !handlerAround(fn)
    return setsThingsUp(fn, methods) && this.isUsedByRootOnly(fn)
  }

  isUsedByRootOnly(fn: FunctionPlace, depth = MAX_DEPTH): boolean {
    const func = functionOf(fn)
    if (!func || depth === 0) return false
    return remembered(this.usedByRootOnly, fn.node, () => {
      const mentions = this.references.to(func).filter((it) => outermostFunction(it)?.node !== fn.node)
      // A function that is passed as a value, or that nothing here calls, may run at any time. Then its name must tell.
      const isNamedSo = namesStartUp(func.name) || isDataStep(fn)
      if (mentions.length === 0) return isNamedSo
      return mentions.every((it) => (isNamedSo || callOf(it) !== undefined) && this.runsAtStartUp(it, depth))
    })
  }

  private runsAtStartUp(place: Place<Expr>, depth: number): boolean {
    if (handlerAround(place)) return false
    const caller = outermostFunction(place)
    if (!caller || isInit(caller.node) || this.root.has(place)) return true
    // A list of migrations is run once, whoever asks for that.
    if (isDataStep(caller) && !callOf(place)) return true
    const func = functionOf(caller)
    const isStep = !!func && (isLauncher(func) || (!func.receiver && !constructsService(func)))
    return (isStep || setsThingsUp(caller, [])) && this.isUsedByRootOnly(caller, depth - 1)
  }
}

function setsThingsUp(fn: FunctionPlace, methods: readonly string[]): boolean {
  const func = functionOf(fn)
  if (!func || handlerAround(fn) || constructsService(func)) return false
  if (namesStartUp(func.name) || namesClosing(func.name) || START_UP_PACKAGE.test(fn.file.pkg.name)) return true
  if (MIGRATION_FILE.test(fn.file.name) || isDataStep(fn)) return true
  const signature = fn.file.text.slice(func.decl.type.pos, func.decl.type.end)
  const mountsOrStarts = ROUTER_TYPE.test(signature) || START_UP_CALL.test(bodyText(fn.file, fn.node))
  return mountsOrStarts && methods.every(namesLifecycleMethod)
}

/** A migration or a seeder. These are usually run from a list or through an interface, so that no call names them. */
function isDataStep(fn: FunctionPlace): boolean {
  const { path, pkg } = fn.file
  const receiver = functionOf(fn)?.receiver
  const isOfStepType = DATA_STEP_TYPE.test((receiver && namedOf(receiver)?.name) ?? '')
  return isOfStepType || DATA_STEP_PATH.test(path.slice(pkg.module.folder.length))
}

/** Whether the function is named for launching something, as `Run` and `StartBot` are. It may return what it launched. */
export function isLauncher({ name }: FuncObject): boolean {
  const words = wordsOf(name)
  return !namesConstructor(name) && [words[0], words.at(-1)].some((it) => /^(run|start|launch|serve)$/.test(it ?? ''))
}

export function constructsService({ type }: FuncObject): boolean {
  const result = type.results[0] && namedOf(type.results[0].type)
  return result !== undefined && isRepositoryType(result) && hasBehaviour(result) && !DATA_STEP_TYPE.test(result.name)
}
