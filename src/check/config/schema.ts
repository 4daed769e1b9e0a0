import * as z from 'zod/mini'
import { RULES } from '../../rules/index.js'
import type { Rule } from '../../rules/rule.js'

const MAX_TEXT_LENGTH = 1000

const level = z.enum(['error', 'warning', 'notice', 'off'])
const text = z
  .string()
  .check(z.minLength(1, 'must not be empty'), z.maxLength(MAX_TEXT_LENGTH, `is past ${MAX_TEXT_LENGTH} characters`))
const texts = z.array(text)
const severity = z.optional(level)
const max = z.optional(z.int().check(z.gte(0, 'must not be negative')))
const plainSetting = z.union([level, z.strictObject({ severity })])
const settingWithMax = z.union([level, z.strictObject({ severity, max })])

function optional<T extends z.ZodMiniType>(description: string, schema: T): z.ZodMiniOptional<T> {
  return z.optional(schema).check(z.describe(description))
}

function ruleSetting(rule: Rule): z.ZodMiniType<RuleSetting | undefined> {
  return optional(rule.summary, rule.defaultMax === undefined ? plainSetting : settingWithMax)
}

export type Level = z.infer<typeof level>
export type RuleSetting = Level | { readonly severity?: Level; readonly max?: number }

export const configSchema = z
  .strictObject({
    preset: optional('strict also turns on the rules that are off, as warnings.', z.enum(['recommended', 'strict'])),
    rules: optional(
      'The severity of each rule.',
      z.strictObject(Object.fromEntries(RULES.map((rule) => [rule.id, ruleSetting(rule)]))),
    ),
    ignore: optional('Globs of files that get no findings. They are still read for types.', texts),
    tags: optional('The Go build-tag sets to check, each a list.', z.array(texts)),
    public: optional('Globs of the files whose provider sets are a published API.', texts),
    'composition-roots': optional('Globs of more files in which wiring belongs.', texts),
    containers: optional('More container types, such as example.com/app/di.Container.', texts),
    services: optional('More service types, such as example.com/app/cache.Client.', texts),
    wrappers: optional(
      'Go functions that provide or invoke their arguments with fx, dig or hive by reflection.',
      z.array(
        z.strictObject({
          function: text.check(
            z.regex(/^[^\s()]+\.[\p{L}_][\p{L}\p{N}_]*$/u, 'must be an import path, a dot and a name'),
          ),
          does: z.enum(['provide', 'invoke']),
          'unpacks-structs': z.optional(z.boolean()),
        }),
      ),
    ),
    generated: optional('Globs of generated TypeScript injectors that have no marker comment.', texts),
    layers: optional(
      'Outermost first. A layer may depend only on itself and those after it.',
      z.array(z.strictObject({ name: text, paths: texts })),
    ),
  })
  .check(z.meta({ title: 'di-check configuration' }))

export type ConfigFile = z.infer<typeof configSchema>
