import type { GoFile } from '../../go/packages/model.js'
import { locate } from '../../go/syntax/position.js'
import { opaquePartsOf } from '../../go/types/inspect.js'
import { identical } from '../../go/types/relations.js'
import type { Gap } from '../../wiring/model.js'
import type { Problem } from '../../wiring/problem.js'
import { gapOf } from '../go-keys.js'
import type { Difference } from './compare/difference.js'
import { committedSignature, compareInjector } from './compare/injector.js'
import type { Output } from './compare/output.js'
import type { Injector } from './read/injectors.js'
import type { Target } from './read/targets.js'
import type { Solution } from './solve/solution.js'

const MOST_DIFFERENCES = 8

/** Words the findings about one generated file. */
export class Staleness {
  private readonly help: string

  constructor({ folder, tags }: Target, moduleFolder: string) {
    const pkg = `./${folder.slice(moduleFolder.length).replace(/^\//, '')}`.replace(/\/$/, '')
    const command = tags.length > 0 ? `wire gen -tags "${tags.join(' ')}" ${pkg}` : `wire ${pkg}`
    const where = moduleFolder === '' ? '' : ` in ${moduleFolder}`
    this.help = `Run \`di-check fix\` or \`${command}\`${where}, and commit the result.`
  }

  absentFile({ injector, root }: Solution, name: string): Problem {
    const message = `${injector.func.name} has no generated code: ${name} is absent, and git does not ignore it`
    return { rule: 'stale-injector', at: root.at, message, help: this.help, identity: ['absent', injector.func.name] }
  }

  ofInjector({ injector: { func }, root, solved, committed }: Solution, { file }: Output): Problem[] {
    if (!committed) {
      const causes = [{ at: root.at, message: 'the injector is declared here' }]
      return this.problem(file, func.name, [
        { span: file.syntax.packageName, text: `is absent from ${file.name}`, causes },
      ])
    }
    return solved ? this.problem(file, func.name, compareInjector(func, solved, committed)) : []
  }

  ofFile(output: Output, injectors: readonly Injector[]): Problem[] {
    return output
      .differences(injectors)
      .flatMap((difference) => this.problem(output.file, output.file.name, [difference]))
  }

  private problem(file: GoFile, subject: string, differences: readonly Difference[]): Problem[] {
    const [first, ...others] = differences
    if (!first) return []
    const more = others.slice(0, MOST_DIFFERENCES).flatMap(({ span, text, causes }) => ({
      at: causes[0]?.at ?? locate(file.header, span),
      message: `it also ${text}`,
    }))
    return [
      {
        rule: 'stale-injector',
        at: locate(file.header, first.span),
        message: `${subject} ${first.text}`,
        help: this.help,
        related: [...first.causes, ...more],
        identity: [subject, first.text],
      },
    ]
  }
}

/** A signature that is spelt differently may still be the same, through an alias in unread source. */
export function signatureGaps({ injector: { func }, committed, root }: Solution): Gap[] {
  const written = committed && committedSignature(committed)
  if (!written || identical(written, func.type) !== 'unknown') return []
  const doubts = [written, func.type].flatMap(
    (type) => type.doubt ?? opaquePartsOf(type).flatMap(({ opaque }) => opaque ?? []),
  )
  return doubts.map((doubt) => gapOf(doubt, root.at, 'nothing'))
}
