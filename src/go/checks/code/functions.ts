import type { GoFile } from '../../frontend/packages/model.js'
import type { Expr, Field, FuncDecl, FuncLit } from '../../frontend/syntax/ast.js'
import { locate } from '../../frontend/syntax/position.js'
import { unparen, walk } from '../../frontend/syntax/walk.js'
import { objectLabel } from '../../frontend/types/label.js'
import type { DeclaredObject, FuncObject } from '../../frontend/types/model.js'
import type { Location } from '../../../snapshot/snapshot.js'
import type { Named } from '../../../model/usage.js'
import { withoutMajorVersion } from '../catalog/connections.js'
import { ancestorsOf, isAt, nearest, type Place } from '../../frontend/references/place.js'
import { purposeOf } from '../../../heuristics/file-purpose.js'

/**
 * A function as findings name it: a declared function or method, including the literals inside it, or a literal in the
 * value of a package variable.
 */
export type FunctionPlace = Place<FuncDecl | FuncLit>

export function outermostFunction(place: Place): FunctionPlace | undefined {
  return [place, ...ancestorsOf(place)].findLast((above) => isAt(above, 'FuncDecl', 'FuncLit'))
}

export function placeOfFunction(func: FuncObject): FunctionPlace {
  return { file: func.file, node: func.decl, parent: undefined }
}

export function functionOf({ file, node }: FunctionPlace): FuncObject | undefined {
  const object = node.kind === 'FuncDecl' && !isInit(node) ? file.objectOf(node.name) : undefined
  return object?.kind === 'func' ? object : undefined
}

export function functionAround(place: Place): FuncObject | undefined {
  const fn = outermostFunction(place)
  return fn && functionOf(fn)
}

/** The function of this repository that an expression names. */
export function repositoryFunction(file: GoFile, expr: Expr): FuncObject | undefined {
  const object = file.objectOf(expr)
  return object?.kind === 'func' && object.file.pkg.origin === 'repository' ? object : undefined
}

export function isInit(node: FuncDecl | FuncLit): boolean {
  return node.kind === 'FuncDecl' && node.name.name === 'init' && !node.receiver
}

export function functionName(fn: FunctionPlace): string {
  const func = functionOf(fn)
  if (func) return objectLabel(func)
  const name = isAt(fn, 'FuncDecl') ? fn.node.name : nearest(fn, 'ValueSpec')?.node.names[0]
  return `${fn.file.pkg.name}.${name?.name ?? 'func'}`
}

/** The name of the function that contains a place, or of its package if no function does. */
export function userAt(place: Place): string {
  const fn = outermostFunction(place)
  return fn ? functionName(fn) : place.file.pkg.name
}

export function named(object: DeclaredObject): Named {
  return { name: objectLabel(object), at: locate(object.file.header, object.ident) }
}

export function signatureAt({ file, node }: FunctionPlace): Location {
  return locate(file.header, { pos: node.pos, end: node.type.end })
}

/** The first result of each of a function's own `return` statements. A bare one returns the named result. */
export function returnedBy({ node: func }: Place<FuncDecl | FuncLit>): Expr[] {
  const values: Expr[] = []
  walk(func, (node) => {
    const value = node.kind === 'ReturnStmt' ? (node.results[0] ?? func.type.results[0]?.names[0]) : undefined
    if (value) values.push(value)
    return node === func || (node.kind !== 'FuncLit' && node.kind !== 'ReturnStmt')
  })
  return values
}

/** The types of a request handler's parameters in the common web frameworks, without major versions. */
const REQUEST_TYPES = new Set([
  'net/http.Request',
  'net/http.ResponseWriter',
  'github.com/gin-gonic/gin.Context',
  'github.com/labstack/echo.Context',
  'github.com/gofiber/fiber.Ctx',
  'github.com/valyala/fasthttp.RequestCtx',
  'github.com/cloudwego/hertz/pkg/app.RequestContext',
  'github.com/kataras/iris.Context',
  'github.com/gobuffalo/buffalo.Context',
  'github.com/gogf/gf/net/ghttp.Request',
  'github.com/emicklei/go-restful.Request',
  'github.com/go-kratos/kratos/transport/http.Context',
])

export function isRequestType({ path, name }: { readonly path: string; readonly name: string }): boolean {
  return REQUEST_TYPES.has(`${withoutMajorVersion(path)}.${name}`)
}

/** The import path, without its major version, and the name of a parameter's type. */
export function typeName(file: GoFile, { type }: Field): string {
  const plain = unparen(type)
  const name = file.qualifiedName(plain.kind === 'StarExpr' ? plain.x : plain)
  return name ? `${withoutMajorVersion(name.path)}.${name.name}` : ''
}

/** An HTTP handler, or one in the manner of gRPC and Lambda: a context, then a request. */
function handlesRequests({ file, node }: Place<FuncDecl | FuncLit>): boolean {
  const types = node.type.params.map((param) => typeName(file, param))
  const [first, second = ''] = types
  const takesMessage =
    /(pb|proto)\.\w+$/.test(second) && node.type.results.length === 2 && node.kind === 'FuncDecl' && !!node.receiver
  const isRpc = first === 'context.Context' && (takesMessage || /(Request|Req)$/.test(second))
  return isRpc || types.some((type) => REQUEST_TYPES.has(type))
}

/** The innermost request handler that is or holds this place. */
export function handlerAround(place: Place): Place<FuncDecl | FuncLit> | undefined {
  return [place, ...ancestorsOf(place)].filter((above) => isAt(above, 'FuncDecl', 'FuncLit')).find(handlesRequests)
}

/** Whether the file is in a folder of examples within its module (H12). */
export function isExample({ path, pkg }: GoFile): boolean {
  return purposeOf(path.slice(pkg.module.folder.length)) === 'example'
}

export function bodyText(file: GoFile, { body }: FuncDecl | FuncLit): string {
  return body ? file.text.slice(body.pos, body.end) : ''
}
