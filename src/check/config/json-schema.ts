import * as z from 'zod/mini'
import { configSchema } from './schema.js'

/** For editors. The bundle script writes it to schema/config.json. */
export function jsonSchema(): object {
  return z.toJSONSchema(configSchema, { target: 'draft-7' })
}
