import { compareText } from './paths.js'
import type { Location } from './snapshot.js'

export function compareLocations(a: Location, b: Location): number {
  return compareText(a.file, b.file) || a.line - b.line || a.column - b.column
}

export function locationText(at: Location): string {
  return `${at.file}:${at.line}:${at.column}`
}
