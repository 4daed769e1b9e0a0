import fc from 'fast-check'

/** Draws from a seeded stream, so that a seed names one application. */
export class Dice {
  private readonly rolls: number[]

  constructor(seed: number) {
    this.rolls = fc.sample(fc.noBias(fc.nat(999_999)), { seed, numRuns: 2000 })
  }

  below(limit: number): number {
    const roll = this.rolls.pop()
    if (roll === undefined) throw new Error('The dice ran out of rolls')
    return roll % limit
  }

  chance(percent: number): boolean {
    return this.below(100) < percent
  }

  pick<T>(choices: readonly T[]): T {
    return choices[this.below(choices.length)] as T
  }
}
