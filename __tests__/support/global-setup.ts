import fs from 'node:fs'
import os from 'node:os'
import path from 'node:path'
import type { TestProject } from 'vitest/node'

declare module 'vitest' {
  interface ProvidedContext {
    dist: string
  }
}

/** Tests run a copy of the bundle, so that it cannot lean on this checkout's `node_modules`. */
export default function copyBundle(project: TestProject) {
  const copy = fs.mkdtempSync(path.join(os.tmpdir(), 'di-check-dist-'))
  fs.cpSync(process.env.DI_CHECK_DIST ?? 'dist', copy, { recursive: true })
  project.provide('dist', copy)
  return () => fs.rmSync(copy, { recursive: true })
}
