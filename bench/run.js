import { execFileSync, spawnSync } from 'node:child_process'
import fs from 'node:fs'
import os from 'node:os'
import path from 'node:path'
import { Command, Option } from 'commander'
import { generateRepository } from './generate.js'
import { measure, table } from './measure.js'
import { PEERS } from './peers.js'

const CHANGED_FILES = 10

const program = new Command('npm run bench --')
  .description('Times whole processes. With no checkout, it generates two repositories, one ten times the other.')
  .argument('[checkout]', 'a repository to check')
  .option('--runs <count>', 'timed runs of each command', Number, 7)
  .option('--providers <count>', 'the size of the larger generated repository', Number, 10_000)
  .option('--base', `also time --base, in a clone with ${CHANGED_FILES} source files changed`)
  .addOption(new Option('--peers <tools...>', 'also time these tools').choices(Object.keys(PEERS)))
  .option('--cli <file>', 'the build to time', path.join(import.meta.dirname, '../dist/cli.js'))
  .parse()
const options = program.opts()

const diCheck = (name, cwd, ...args) => ({
  name,
  cwd,
  command: [process.execPath, path.resolve(options.cli), '--offline', ...args],
  accepts: [0, 1],
})
const git = (cwd, ...args) => execFileSync('git', args, { cwd, encoding: 'utf8', maxBuffer: Infinity })

function generated(scratch, providers) {
  const folder = path.join(scratch, String(providers))
  generateRepository(folder, providers)
  execFileSync(process.execPath, [options.cli, 'fix', '--offline', folder], { stdio: 'pipe' })
  git(folder, 'init', '-q')
  git(folder, 'add', '-A')
  return diCheck(`di-check, ${providers} providers`, folder)
}

function withChange(scratch, checkout) {
  const clone = path.join(scratch, 'clone')
  git(scratch, 'clone', '-q', '--shared', checkout, clone)
  const sources = git(clone, 'ls-files', '-z', '*.go', '*.ts', ':!*_test.go', ':!vendor').split('\0').filter(Boolean)
  const stride = Math.max(1, Math.floor(sources.length / CHANGED_FILES))
  for (const file of sources.filter((_, index) => index % stride === 0).slice(0, CHANGED_FILES)) {
    fs.appendFileSync(path.join(clone, file), '\n// changed\n')
  }
  // Files as new as the index must be hashed to be known unchanged, which a real checkout has long outgrown.
  spawnSync('sleep', ['1'])
  spawnSync('git', ['update-index', '-q', '--really-refresh'], { cwd: clone })
  return [diCheck('di-check', clone), diCheck('di-check --base', clone, '--base', 'HEAD')]
}

/** Wire is given just the packages that have injectors, which is its fastest use. */
function injectorPackages(checkout) {
  const run = spawnSync(process.execPath, [options.cli, '--offline', '--format', 'json', checkout], {
    maxBuffer: Infinity,
  })
  const roots = JSON.parse(run.stdout).roots.filter(({ framework }) => framework === 'wire')
  return [...new Set(roots.map(({ file }) => `./${path.posix.dirname(file)}`))]
}

function peers(scratch, checkout) {
  return (options.peers ?? []).flatMap((name) => {
    const peer = PEERS[name](scratch, injectorPackages(checkout))
    if (!peer) console.error(`${name} could not be installed, and is left out.`)
    return peer ? { name, cwd: checkout, ...peer } : []
  })
}

function contests(scratch) {
  if (program.args.length === 0)
    return [[generated(scratch, options.providers / 10), generated(scratch, options.providers)]]
  const checkout = path.resolve(process.env.INIT_CWD ?? '.', program.args[0])
  const plain = [
    diCheck('di-check', checkout),
    { name: 'floor', command: [process.execPath, path.join(import.meta.dirname, 'floor.js'), checkout] },
    { name: 'bare Node', command: [process.execPath, '-e', ''] },
    ...peers(scratch, checkout),
  ]
  return options.base ? [plain, withChange(scratch, checkout)] : [plain]
}

const scratch = fs.mkdtempSync(path.join(os.tmpdir(), 'di-check-bench-'))
try {
  console.log(
    `Node ${process.version}, ${os.availableParallelism()} cores (${os.cpus()[0]?.model}), ${options.runs} runs`,
  )
  for (const contenders of contests(scratch)) console.log(`\n${table(measure(contenders, options.runs, scratch))}`)
} catch (error) {
  console.error(error.message)
  process.exitCode = 1
} finally {
  fs.rmSync(scratch, { recursive: true, force: true })
}
