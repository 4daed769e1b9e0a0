import { spawnSync } from 'node:child_process'
import fs from 'node:fs'
import path from 'node:path'

function median(values) {
  return values.toSorted((a, b) => a - b)[Math.floor(values.length / 2)]
}

/** GNU time reports the peak memory of the largest process that the command waited for. */
function runOnce({ name, command, cwd, accepts = [0] }, scratch) {
  const memoryFile = path.join(scratch, 'memory')
  const start = performance.now()
  const run = spawnSync('time', ['-q', '-f', '%M', '-o', memoryFile, ...command], {
    cwd,
    stdio: ['ignore', 'ignore', 'pipe'],
    maxBuffer: Infinity,
  })
  const seconds = (performance.now() - start) / 1000
  if (run.error) throw new Error(`the benchmark needs GNU time on the PATH (${run.error.message})`)
  if (!accepts.includes(run.status))
    throw new Error(`${name} exited with ${run.status}: ${run.stderr.toString().slice(-400)}`)
  return { seconds, megabytes: Number(fs.readFileSync(memoryFile, 'utf8')) / 1024 }
}

/** Runs each contender once to warm its caches, then all in turn, so that drift in the machine falls on each alike. */
export function measure(contenders, runs, scratch) {
  for (const contender of contenders) runOnce(contender, scratch)
  const rounds = Array.from({ length: runs }, () => contenders.map((contender) => runOnce(contender, scratch)))
  return contenders.map(({ name }, index) => ({
    name,
    seconds: median(rounds.map((round) => round[index].seconds)),
    megabytes: Math.max(...rounds.map((round) => round[index].megabytes)),
  }))
}

/** A Markdown table. Its ratios are to the first row. */
export function table(results) {
  const [first] = results
  const rows = results.map(({ name, seconds, megabytes }) => [
    name,
    `${seconds.toFixed(3)} s`,
    `${Math.round(megabytes)} MB`,
    (seconds / first.seconds).toFixed(2),
    (megabytes / first.megabytes).toFixed(2),
  ])
  const header = ['', 'Median time', 'Peak memory', 'Time ratio', 'Memory ratio']
  return [header, header.map(() => '---'), ...rows].map((cells) => `| ${cells.join(' | ')} |`).join('\n')
}
