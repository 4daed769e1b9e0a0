import { execFileSync, spawnSync } from 'node:child_process'
import fs from 'node:fs'
import path from 'node:path'
import { tempFolder, writeFiles } from '../../support/repository.js'

export const MODULE = 'example.com/oracle'
const WIRE = 'github.com/google/wire'
const VERSION = 'v0.7.0'

export function go(cwd: string, args: string[], env: Record<string, string> = {}) {
  return execFileSync('go', args, { cwd, encoding: 'utf8', stdio: 'pipe', env: { ...process.env, ...env } }).trim()
}

/** Wire's folder in the module cache. */
export function wireSource() {
  return (JSON.parse(go(tempFolder(), ['mod', 'download', '-json', `${WIRE}@${VERSION}`])) as { Dir: string }).Dir
}

/** Installs Wire, and returns ways to make a module that uses it and to run it there. */
export function installWire() {
  const home = writeFiles(tempFolder(), { 'go.mod': `module ${MODULE}\n\ngo 1.24\n` })
  go(home, ['install', `${WIRE}/cmd/wire@${VERSION}`], { GOBIN: home })
  go(home, ['get', `${WIRE}@${VERSION}`])
  return {
    newModule() {
      const folder = tempFolder()
      for (const name of ['go.mod', 'go.sum']) fs.copyFileSync(path.join(home, name), path.join(folder, name))
      return folder
    },
    /** Returns what Wire says. It goes on past the packages that it refuses. */
    run(cwd: string, command: 'gen' | 'check') {
      return spawnSync(path.join(home, 'wire'), [command, './...'], { cwd, encoding: 'utf8', maxBuffer: 1 << 28 })
        .stderr
    },
  }
}

export function readIfThere(...parts: string[]) {
  const file = path.join(...parts)
  return fs.existsSync(file) ? fs.readFileSync(file, 'utf8') : undefined
}
