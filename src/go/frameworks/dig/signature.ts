import { lookupTag } from '../../frontend/syntax/literals.js'
import { deref, fieldsOf, isNamed } from '../../frontend/types/inspect.js'
import type { UnresolvedCause, Result, StructField, Type } from '../../frontend/types/model.js'
import type { Location } from '../../../snapshot/snapshot.js'
import type { Key } from '../../../model/graph.js'
import type { Refusal } from '../shared/graph-builder.js'
import { keyOf, locationOf, type Qualifier } from '../shared/keys.js'
import { DIG } from './manifest.js'
import { CELL } from '../hive/manifest.js'
import { FX } from '../fx/manifest.js'

/** A parameter, a result, or a field of a parameter or result object. */
export interface TaggedType {
  readonly type: Type
  readonly tag: string
  readonly at: Location | undefined
}

export function taggedTypeOf(declared: Result | StructField): TaggedType {
  return { type: declared.type, tag: 'tag' in declared ? declared.tag : '', at: locationOf(declared) }
}

/** Makes the keys for one function's parameters and results, and collects the errors and unknowns met on the way. */
export class SignatureReader {
  readonly refusals: Refusal[] = []
  /** Keys whose type has no source, and looks like a parameter or result object. */
  readonly possibleObjects = new Map<Key, UnresolvedCause>()
  readonly unresolvedNeeds: UnresolvedCause[] = []

  constructor(private readonly types: Map<Key, Type>) {}

  key(type: Type, qualifier: Qualifier): Key {
    const { name, group } = qualifier
    // A type that is lost inside an absent module is taken to be no result object, whose fields could have any name.
    const plain = type.unresolved?.absentPackage === undefined ? undefined : ''
    const key = { ...keyOf(type, qualifier), qualifier: group ? `group ${group}` : name ? `name ${name}` : plain }
    this.types.set(key, type)
    return key
  }

  refuse(clause: string, help: string, at?: Location): void {
    this.refusals.push({ clause, help, at })
  }

  flag({ tag, at }: TaggedType, name: string): boolean {
    const text = lookupTag(tag, name) ?? ''
    if (!/^(?:|[01tTfF]|true|True|TRUE|false|False|FALSE)$/.test(text)) {
      this.refuse(
        `has the tag ${name}:${JSON.stringify(text)}, which is not a boolean`,
        `Write \`${name}:"true"\`.`,
        at,
      )
    }
    return /^[1tT]/.test(text)
  }

  /** Reads `name,soft` or `name,flatten`, of which only `allowed` may be used here. */
  group(text: string, allowed: 'soft' | 'flatten', at: Location | undefined): { name: string; modified: boolean } {
    const [name = '', ...modifiers] = text.split(',')
    for (const modifier of modifiers.filter((other) => other !== allowed)) {
      const side = allowed === 'soft' ? 'asked for' : 'provided'
      const help = `Where a group is ${side}, the only option is \`${allowed}\`.`
      this.refuse(`has the option ${JSON.stringify(modifier)} on the group ${JSON.stringify(name)}`, help, at)
    }
    return { name, modified: modifiers.includes(allowed) }
  }

  /** A group takes neither a name nor `optional`. */
  checkGroupTag(item: TaggedType, group: string): void {
    const label = `the group ${JSON.stringify(group)}`
    if (lookupTag(item.tag, 'name')) this.refuse(`gives ${label} a name too`, 'Use either `name` or `group`.', item.at)
    if (/^(?:[1tT]|true|True|TRUE)$/.test(lookupTag(item.tag, 'optional') ?? '')) {
      this.refuse(`marks ${label} as optional`, 'Remove `optional`: a group may always be empty.', item.at)
    }
  }
}

export type Marker = 'In' | 'Out'

export function isMarker(type: Type, marker: Marker): boolean {
  return isNamed(type, DIG, marker) || isNamed(type, FX, marker) || isNamed(type, CELL, marker)
}

function mayEmbed(type: Type): boolean {
  return fieldsOf(type)?.some((field) => field.embedded) ?? false
}

/** The struct and all that it embeds by value. */
function embeddedIn(type: Type): Type[] {
  if (!mayEmbed(type)) return [type]
  const found = new Map([[type.id, type]])
  for (const outer of found.values()) {
    if (isMarker(outer, 'In') || isMarker(outer, 'Out')) continue
    for (const field of fieldsOf(outer) ?? []) if (field.embedded) found.set(field.type.id, field.type)
  }
  return [...found.values()]
}

export function embeds(type: Type, marker: Marker): boolean {
  return mayEmbed(type) ? embeddedIn(type).some((part) => isMarker(part, marker)) : isMarker(type, marker)
}

/** Whether the marker is behind a pointer, which dig refuses: `*Params`, or a struct that embeds `*dig.In`. */
export function embedsByPointer(type: Type, marker: Marker): boolean {
  if (type.kind === 'pointer') return embeds(type.element, marker)
  return embeddedIn(type).some((part) => part.kind === 'pointer' && isMarker(deref(part), marker))
}

const USUAL_NAMES = {
  In: /(?:Params?|Parameters|In|Inputs?|Deps|Dependencies|Args)$/,
  Out: /(?:Out|Outputs?|Results?)$/,
}

export function hasUsualName(type: Type, marker: Marker): boolean {
  return type.kind === 'named' && USUAL_NAMES[marker].test(type.name)
}

/** With no source, only its name can suggest that a type is a parameter or result object. */
export function whyMayBeObject(type: Type, marker: Marker): UnresolvedCause | undefined {
  for (const part of embeddedIn(type)) {
    if (part.kind !== 'named' || !part.opaque || part.path.startsWith(FX) || part.path === DIG) continue
    if (USUAL_NAMES[marker].test(part.name) || /fx$/.test(part.path)) return part.opaque
  }
  return undefined
}
