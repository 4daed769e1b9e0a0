import { spawnSync } from 'node:child_process'
import path from 'node:path'

const WIRE_ACCEPTS = [0, 1]

function goTool(name, target) {
  return (scratch, packages) => {
    const env = { ...process.env, GOBIN: path.join(scratch, name) }
    const installed = spawnSync('go', ['install', target], { cwd: scratch, env }).status === 0
    return installed && { command: [path.join(env.GOBIN, 'wire'), 'diff', ...packages], accepts: WIRE_ACCEPTS }
  }
}

/** Each installs a tool in the scratch folder and returns how to run it, or false if it cannot be had. */
export const PEERS = {
  wire: goTool('wire', 'github.com/google/wire/cmd/wire@v0.7.0'),
  goforj: goTool('goforj', 'github.com/goforj/wire/cmd/wire@v1.1.0'),
  'nestjs-doctor': (scratch) => {
    const installed = spawnSync('npm', ['install', '--prefix', scratch, 'nestjs-doctor@0.4.30']).status === 0
    return (
      installed && { command: [path.join(scratch, 'node_modules/.bin/nestjs-doctor'), '.', '--json'], accepts: [0, 1] }
    )
  },
}
