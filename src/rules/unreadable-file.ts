import path from 'node:path'
import type { Rule } from './rule.js'

export const unreadableFile: Rule = {
  id: 'unreadable-file',
  defaultSeverity: 'warning',
  summary: 'A file has a syntax error, an unknown encoding or a size past the limit.',
  why: 'What it declares is unknown, so wiring that depends on it is checked only in part.',
  check: ({ unreadable }) =>
    unreadable.map(({ at, reason }) => ({
      at,
      message: `${path.posix.basename(at.file)} could not be read in full: ${reason}`,
      help: 'Mend the file, or list it under `ignore` in the config if it is meant to be so.',
      identity: [path.posix.basename(at.file)],
    })),
}
