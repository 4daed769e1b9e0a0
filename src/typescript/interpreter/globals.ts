import { posix } from 'node:path'
import type { SourceModule } from '../frontend/project.js'
import { declaredName } from '../frontend/syntax.js'
import { distinct } from './arrays.js'
import { callValue } from './calls.js'
import { mapPhi, unknownFrom } from './phi.js'
import { type Entry, entriesOf, listOf, namedEntriesOf, newArray, newObject, putEntry, spreadInto } from './literals.js'
import { elementOf } from './loops.js'
import type { InterpreterState } from './state.js'
import { newMap } from './maps.js'
import { keyName, memberOf, setMember } from './members.js'
import { externalValue, loadModule } from './modules.js'
import { concatenate, booleanOrUnknown, isOpaque } from './operators.js'
import {
  type ExternalCall,
  type Item,
  literal,
  objectOf,
  stringOf,
  truthOf,
  UNDEFINED,
  unknown,
  type Value,
} from './value.js'

/** `import.meta`. */
export function importMeta(state: InterpreterState, module: SourceModule): Value {
  const folder = state.hooks.folderOf?.(module)
  const rest = unknown('it depends on where the application is installed')
  if (folder === undefined) return rest
  const file = `${folder}/${posix.basename(module.path)}`
  return {
    ...objectOf({ dirname: literal(folder), filename: literal(file), url: literal(`file://${file}`) }),
    unlisted: [rest],
  }
}

export function globalValue(state: InterpreterState, module: SourceModule, name: string): Value {
  if (name === '__dirname' || name === '__filename') return memberOf(state, importMeta(state, module), name.slice(2))
  if (name === 'undefined') return UNDEFINED
  if (name === 'arguments') return unknown('it comes from `arguments`')
  return externalValue(state, 'globalThis', name === 'globalThis' || name === 'global' ? [] : [name])
}

/** The standard library's functions that shape wiring. Undefined for any other. */
export function callGlobal(state: InterpreterState, name: string, call: ExternalCall): Value | undefined {
  const [first = { value: UNDEFINED }] = call.args
  switch (name) {
    case 'require':
      return mapPhi(first.value, (specifier) => loadModule(state, specifier, call.site))
    case 'Symbol':
    case 'Symbol.for':
      return newSymbol(state, first.value, name === 'Symbol.for', call)
    case 'Object.freeze':
    case 'Object.seal':
    case 'Promise.resolve':
    case 'Promise.all':
      return first.value
    case 'Boolean':
      return booleanOrUnknown(truthOf(first.value))
    case 'String':
      return first.value.kind === 'symbol'
        ? literal(`Symbol(${first.value.description})`)
        : concatenate(literal(''), first.value)
    case 'Array.isArray':
      return mapPhi(first.value, (value) =>
        booleanOrUnknown(isOpaque(value) ? undefined : value.kind === 'array' && !value.isSet),
      )
    case 'Array.of':
      return newArray(state, [...call.args])
    case 'Array.from': {
      const array = newArray(state, listOf(state, first))
      return call.args.length < 2
        ? array
        : callValue(state, memberOf(state, array, 'map'), { ...call, args: call.args.slice(1) })
    }
    case 'Set':
      return { ...newArray(state, distinct(state, listOf(state, first))), isSet: true }
    case 'Map':
      return newMap(state, call)
    default:
      return name.startsWith('console.') ? UNDEFINED : callObjectFunction(state, name, first, call)
  }
}

function callObjectFunction(state: InterpreterState, name: string, first: Item, call: ExternalCall): Value | undefined {
  const listed = (pick: (name: string, item: Item) => Value): Value => {
    const toItem = ([key, item]: Entry): Item[] => {
      if (key?.startsWith('@@')) return []
      return [
        key === undefined
          ? { ...item, value: unknownFrom(item.value, 'the properties of an object cannot be listed') }
          : { ...item, value: pick(key, item) },
      ]
    }
    return newArray(state, (name === 'Object.keys' ? namedEntriesOf : entriesOf)(state, first).flatMap(toItem))
  }
  switch (name) {
    case 'Object.keys':
      return listed(literal)
    case 'Object.values':
      return listed((_, item) => item.value)
    case 'Object.entries':
      return listed((key, { value, site }) =>
        newArray(state, [
          { value: literal(key), site },
          { value, site },
        ]),
      )
    case 'Object.fromEntries': {
      const object = newObject(state, call.site)
      for (const pair of listOf(state, first)) {
        const { value } = elementOf(pair)
        const key = keyName(memberOf(state, value, '0'))
        if (key === undefined) object.unlisted.push(unknownFrom(value, 'the name of a property is computed'))
        else putEntry(state, object, key, { ...pair, value: memberOf(state, value, '1') })
      }
      return object
    }
    case 'Object.assign':
      for (const source of call.args.slice(1)) {
        if (first.value.kind === 'object') spreadInto(state, first.value, source)
        else for (const [key, item] of entriesOf(state, source)) setMember(state, first.value, key, item)
      }
      return first.value
    case 'Object.defineProperty': {
      const [, key, descriptor] = call.args
      const value = memberOf(state, descriptor?.value ?? UNDEFINED, 'value')
      setMember(state, first.value, key && keyName(key.value), {
        value: value === UNDEFINED ? unknown('it is defined by a getter', call.site) : value,
      })
      return first.value
    }
    default:
      return undefined
  }
}

function newSymbol(state: InterpreterState, text: Value, isShared: boolean, { site }: ExternalCall): Value {
  const description = stringOf(text)
  if (!isShared) {
    const id = state.uniqueId(`symbol:${site.module.path}#${declaredName(site.node)}(${description ?? ''})`)
    return { kind: 'symbol', id, description: description ?? '', site }
  }
  if (description === undefined)
    return unknownFrom(text, 'the name of a symbol is known only when the application runs')
  return { kind: 'symbol', id: `shared-symbol:${description}`, description, site }
}
