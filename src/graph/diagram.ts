export type Change = 'added' | 'removed' | 'swapped'

export interface Place {
  readonly file: string
  readonly line: number
}

export interface NodeFinding {
  readonly rule: string
  readonly severity: 'error' | 'warning' | 'notice'
  readonly message: string
}

/** A provider, or a type that is asked for and has none. */
export interface DiagramNode {
  readonly id: string
  readonly label: string
  /** A provider's kind, or `missing` or `unknown`. */
  readonly kind: string
  readonly gives: readonly string[]
  /** The package or module, as a path whose folders can be folded. */
  readonly group: string
  readonly at?: Place
  /** The sets or modules through which it arrives, the outermost first. */
  readonly via: readonly string[]
  /** Indexes into the diagram's roots. */
  readonly roots: readonly number[]
  readonly findings: readonly NodeFinding[]
  readonly change?: Change
}

/** `from` needs `to`. */
export interface DiagramEdge {
  readonly from: string
  readonly to: string
  /** The type or token that is asked for. */
  readonly label: string
  readonly optional: boolean
  readonly inCycle: boolean
  readonly change?: Exclude<Change, 'swapped'>
}

export interface DiagramRoot extends Place {
  readonly framework: string
  readonly name: string
}

/** Wiring as plain data, for every picture of it. It is also what `graph --format json` prints. */
export interface Diagram {
  readonly roots: readonly DiagramRoot[]
  readonly nodes: readonly DiagramNode[]
  readonly edges: readonly DiagramEdge[]
}
