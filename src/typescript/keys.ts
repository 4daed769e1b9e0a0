import type { Key } from '../wiring/model.js'

export function stringKey(text: string): Key {
  return { id: `string:${text}`, label: JSON.stringify(text), kind: 'token' }
}

/** The key of a package's export; `name` is dotted. */
export function externalKey(packageName: string, name: string): Key {
  const id = `${packageName}#${name}`
  return { id, label: name || packageName, kind: 'concrete', symbol: id }
}

export function unknownKey(label: string): Key {
  return { id: `unknown:${label}`, label, kind: 'unknown' }
}
