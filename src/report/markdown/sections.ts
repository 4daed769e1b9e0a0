import { folded, paragraphs } from './syntax.js'

/** A part of the summary that can be cut between its items. */
export interface Section {
  /** Holds nothing from the checked repository. */
  readonly title: string
  /** Markdown blocks, the most important first. A section with none is left out. */
  readonly items: readonly string[]
  /** Shown closed, under its title, and no reason by itself to post a comment. */
  readonly folded?: boolean
}

/** Room for a title, its markup and "and N more", besides the text that says where the rest is. */
const FRAME_BYTES = 300
const MAX_OPEN_ITEMS = 10

/**
 * The sections in their order, in at most `maxBytes` of UTF-8. Small sections stay whole and large ones share what
 * is left, so that hundreds of findings do not push out the one line about a provider set.
 */
export function fitSections(sections: readonly Section[], maxBytes: number, whereTheRestIs: string): string {
  const present = sections.filter((section) => section.items.length > 0)
  const smallestFirst = present.toSorted((a, b) => sizeOf(a.items) - sizeOf(b.items))
  const shown = new Map<Section, readonly string[]>()
  let left = maxBytes - present.length * (FRAME_BYTES + Buffer.byteLength(whereTheRestIs))
  for (const section of smallestFirst) {
    const items = firstWithin(section.items, left / (present.length - shown.size))
    shown.set(section, items)
    left -= sizeOf(items)
  }
  return paragraphs(...present.map((section) => render(section, shown.get(section) ?? [], whereTheRestIs)))
}

function render(section: Section, items: readonly string[], whereTheRestIs: string): string {
  const cut = section.items.length - items.length
  const more = cut > 0 ? `… and ${cut} more. ${whereTheRestIs}` : undefined
  if (section.folded) return folded(section.title, paragraphs(items.join('\n\n'), more))
  const later = items.slice(MAX_OPEN_ITEMS)
  return paragraphs(
    `#### ${section.title}`,
    ...items.slice(0, MAX_OPEN_ITEMS),
    later.length > 0 ? folded(`Show the next ${later.length}`, later.join('\n\n')) : undefined,
    more,
  )
}

/** The leading items that fit, with room for a blank line after each. */
export function firstWithin(items: readonly string[], maxBytes: number): readonly string[] {
  let bytes = 0
  const firstOver = items.findIndex((item) => (bytes += sizeOf([item])) > maxBytes)
  return firstOver === -1 ? items : items.slice(0, firstOver)
}

function sizeOf(items: readonly string[]): number {
  return items.reduce((bytes, item) => bytes + Buffer.byteLength(item) + '\n\n'.length, 0)
}
