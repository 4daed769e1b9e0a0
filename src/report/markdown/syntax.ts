import { oneLine } from '../plain-text.js'

const PLAIN_WORD = /^(?:[A-Za-z][a-z]*(?:['’-][a-z]+)*|[A-Z]+|\d+|TypeScript|JavaScript|GitHub|[→…-])?$/
const TRAILING_PUNCTUATION = ',.;:?'
const SPAN_OR_WORD = /\(?`[^`]+`[),.;:?]*(?= |$)|[^ ]+/g
const SPAN = /^(\(?)`([^`]+)`([),.;:?]*)$/
const MAX_TEXT_LENGTH = 1500

/**
 * Plain text as Markdown. Every word that is not plain English goes in a code span, which reads well for identifiers
 * and is the only place where GitHub makes no mention, issue reference, link or emoji: a backslash stops none of those.
 */
export function prose(text: string): string {
  return shorten(text).replace(SPAN_OR_WORD, (word) => {
    const [, before = '', span, after = ''] = SPAN.exec(word) ?? []
    return span === undefined ? wordAsMarkdown(word) : `${before}${code(span)}${after}`
  })
}

function wordAsMarkdown(word: string): string {
  let end = word.length
  while (end > 0 && TRAILING_PUNCTUATION.includes(word.charAt(end - 1))) end--
  const opens = word.startsWith('(') && !word.slice(0, end - 1).includes(')') ? 1 : 0
  if (word.charAt(end - 1) === ')' && !word.slice(opens).includes('(')) end--
  const core = word.slice(opens, end)
  return `${word.slice(0, opens)}${PLAIN_WORD.test(core) ? core : code(core)}${word.slice(end)}`
}

/** A code span that its text cannot end, and in which no hidden marker appears even to a search of the raw body. */
export function code(text: string): string {
  const content = shorten(text).replaceAll('<!--', '<!\u200b--')
  const ticks = '`'.repeat(longestBacktickRun(content) + 1)
  const padding = content.includes('`') || content === '' ? ' ' : ''
  return `${ticks}${padding}${content}${padding}${ticks}`
}

/** A fenced block that its lines cannot end. It must start a line, outside any list. */
export function fenced(language: string, lines: readonly string[]): string {
  const fence = '`'.repeat(Math.max(3, longestBacktickRun(lines.join('\n')) + 1))
  return [`${fence}${language}`, ...lines, fence].join('\n')
}

/** A folded block. The title is HTML, so it must hold nothing from the checked repository. */
export function folded(title: string, body: string): string {
  return `<details><summary>${title}</summary>\n\n${body}\n\n</details>`
}

/** A bulleted list of at most `max` items, which says how many it leaves out. */
export function bullets<T>(items: readonly T[], max: number, render: (item: T) => string): string[] {
  const lines = items.slice(0, max).map(render)
  if (items.length > max) lines.push(`and ${items.length - max} more`)
  return lines.map((line) => `- ${line}`)
}

export function paragraphs(...blocks: readonly (string | undefined)[]): string {
  return blocks.filter(Boolean).join('\n\n')
}

function shorten(text: string): string {
  return oneLine(text.length > MAX_TEXT_LENGTH ? `${text.slice(0, MAX_TEXT_LENGTH)}…` : text)
}

function longestBacktickRun(text: string): number {
  return (text.match(/`+/g) ?? []).reduce((longest, run) => Math.max(longest, run.length), 0)
}
