import * as z from 'zod'
import { RULES } from '../../rules/index.js'
import type { Rule } from '../../rules/rule.js'

const level = z.enum(['error', 'warning', 'notice', 'off'])
const texts = z.array(z.string().min(1))

function ruleSetting(rule: Rule): z.ZodType<RuleSetting | undefined> {
  const plain = z.strictObject({ severity: level.optional() })
  const options = rule.defaultMax === undefined ? plain : plain.extend({ max: z.int().min(0).optional() })
  return z.union([level, options]).optional().describe(rule.summary)
}

export type Level = z.infer<typeof level>
export type RuleSetting = Level | { readonly severity?: Level; readonly max?: number }

export const configSchema = z
  .strictObject({
    preset: z.enum(['recommended', 'strict']).describe('strict also turns on the rules that are off, as warnings.'),
    rules: z
      .strictObject(Object.fromEntries(RULES.map((rule) => [rule.id, ruleSetting(rule)])))
      .describe('The severity of each rule.'),
    ignore: texts.describe('Globs of files that get no findings. They are still read for types.'),
    tags: z.array(texts).describe('The Go build-tag sets to check, each a list.'),
    public: texts.describe('Globs of the files whose provider sets are a published API.'),
    'composition-roots': texts.describe('Globs of more files in which wiring belongs.'),
    containers: texts.describe('More container types, such as example.com/app/di.Container.'),
    services: texts.describe('More service types, such as example.com/app/cache.Client.'),
    generated: texts.describe('Globs of generated TypeScript injectors that have no marker comment.'),
    layers: z
      .array(z.strictObject({ name: z.string().min(1), paths: texts }))
      .describe('Outermost first. A layer may depend only on itself and those after it.'),
  })
  .partial()
  .meta({ title: 'di-check configuration' })

export type ConfigFile = z.infer<typeof configSchema>
