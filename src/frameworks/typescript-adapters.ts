import { nestAdapter } from './nest/index.js'
import type { TypeScriptAdapter } from './typescript.js'

export const TYPESCRIPT_ADAPTERS: readonly TypeScriptAdapter[] = [nestAdapter]
