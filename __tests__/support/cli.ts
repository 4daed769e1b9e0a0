import { spawn } from 'node:child_process'
import path from 'node:path'
import { inject } from 'vitest'

export interface JsonFinding {
  rule: string
  severity: string
  new: boolean
  fingerprint: string
  file: string
  line: number
  column: number
  message: string
  help: string
  related: { file: string; line: number; message: string }[]
}

export interface JsonReport {
  findings: JsonFinding[]
  roots: { framework: string; name: string; file: string; line: number; providers: number; status: string }[]
  summary: { files: number; errors: number; warnings: number; notices: number }
}

export interface RunOptions {
  env?: Record<string, string | undefined>
  nodeArgs?: string[]
}

/** The built bundle, copied away from `node_modules`. */
export const distFolder = () => inject('dist')

/** Runs the built command: offline and with no module cache, unless `env` says otherwise. */
export function runCli(cwd: string, args: string[] = [], { env, nodeArgs = [] }: RunOptions = {}) {
  const isolated = { GOPROXY: 'off', GOMODCACHE: path.join(cwd, '.no-cache'), FORCE_COLOR: '', NO_COLOR: '' }
  const child = spawn(process.execPath, [...nodeArgs, path.join(distFolder(), 'cli.js'), ...args], {
    cwd,
    env: { ...process.env, ...isolated, ...env },
  })
  const output = { stdout: '', stderr: '' }
  child.stdout.setEncoding('utf8').on('data', (text: string) => (output.stdout += text))
  child.stderr.setEncoding('utf8').on('data', (text: string) => (output.stderr += text))
  return new Promise<{ status: number | null; stdout: string; stderr: string }>((resolve, reject) => {
    child.on('error', reject).on('close', (status) => resolve({ status, ...output }))
  })
}

/** Runs a check, and returns its JSON report with the exit status. */
export async function check(cwd: string, args: string[] = [], options?: RunOptions) {
  const { status, stdout, stderr } = await runCli(cwd, ['--format', 'json', ...args], options)
  if (status !== 0 && status !== 1) throw new Error(`exit ${status}: ${stderr}`)
  return { status, ...(JSON.parse(stdout) as JsonReport) }
}

/** One `rule/severity file:line` for each finding. */
export function brief({ findings }: Pick<JsonReport, 'findings'>) {
  return findings.map(({ rule, severity, file, line }) => `${rule}/${severity} ${file}:${line}`)
}
