import type { GoProgram } from '../frontend/packages/model.js'
import { isNil } from '../frontend/syntax/walk.js'
import type { CallExpr, Node } from '../frontend/syntax/ast.js'
import { textOf } from '../frontend/syntax/position.js'
import { typeLabel } from '../frontend/types/label.js'
import type { LocatorCall } from '../../model/usage.js'
import { containerLibraryAt } from '../frameworks/registry.js'
import { callOf, locationAt, type Place } from '../frontend/references/place.js'
import { handlerAround, isInit, outermostFunction, userAt } from './code/functions.js'
import { libraryReferences } from '../frontend/references/search.js'
import { methodsCalledOn, originOf } from './code/values.js'
import { typesAskedBy } from './library-calls.js'
import type { CheckContext } from './context.js'

export function findLocatorCalls({ program, files, root, startUp }: CheckContext): LocatorCall[] {
  const registering = functionsThatRegister(program)
  return libraryReferences(
    program,
    (path) => containerLibraryAt(path)?.globalBy !== undefined,
    (path, name) => containerLibraryAt(path)?.resolves?.test(name) ?? false,
  ).flatMap(({ place, path }) => {
    const library = containerLibraryAt(path)
    const call = callOf(place)
    if (!call || (library?.globalBy === 'nil' && !passesGlobalInjector(call, path))) return []
    const fn = outermostFunction(call)
    const isStartUp =
      library?.wiresInInit && (!fn || isInit(fn.node) || (registering.has(fn.node) && !handlerAround(call)))
    if (isStartUp || !files.has(call.file) || root.has(call)) return []
    if (fn && !handlerAround(call) && startUp.has(fn, methodsCalledOn(call))) return [] // H7
    const [type] = typesAskedBy(call)
    if (type?.kind === 'typeParam') return [] // H13
    const resolved =
      type && !type.unresolved ? typeLabel(type) : textOf(call.file.header, call.node.args[0] ?? call.node)
    const container = path.replace(/^github\.com\/|\/(v\d+|pkg)$/g, '')
    return [{ at: locationAt(call), user: userAt(call), container, resolved }]
  })
}

/**
 * The functions that register with a library's global container. Nothing creates that container, so they stand for the
 * composition root.
 */
function functionsThatRegister(program: GoProgram): Set<Node | undefined> {
  const references = libraryReferences(
    program,
    (path) => containerLibraryAt(path)?.globalBy === 'function',
    (path, name) => containerLibraryAt(path)?.registers.test(name) ?? false,
  )
  return new Set(references.map(({ place }) => outermostFunction(place)?.node))
}

/** Whether the call names samber/do's global injector: `nil`, `do.DefaultInjector` or `do.DefaultRootScope`. */
function passesGlobalInjector({ file, node }: Place<CallExpr>, libraryPath: string): boolean {
  const injector = node.args[0] && originOf(file, node.args[0])
  return injector !== undefined && (isNil(injector) || file.qualifiedName(injector)?.path === libraryPath)
}
