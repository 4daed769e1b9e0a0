import v8 from 'node:v8'

/** Each launcher calls one of these. They load their own chunk, so the command never pays for the Action's libraries. */

export async function cli(assets: string): Promise<void> {
  const { runCli } = await import('./cli/main.js')
  restrainOptimiser()
  await runCli(assets)
}

export async function action(): Promise<void> {
  const { runAction } = await import('./action/main.js')
  restrainOptimiser()
  await runAction()
}

/**
 * V8 is tuned for programs that run for minutes. A check ends before most optimised code repays its compilation, so these
 * flags optimise later and inline less. They also drop the bookkeeping by which a long run would save memory.
 */
const FOR_A_SHORT_RUN =
  '--max-inlined-bytecode-size=50 --max-inlined-bytecode-size-cumulative=150 --no-allocation-site-pretenuring --no-flush-bytecode'
const WITH_MAGLEV = `${FOR_A_SHORT_RUN} --invocation-count-for-maglev=2000 --invocation-count-for-turbofan=30000`

/** By major version of Node. V8 complains of a flag that it does not know, so other versions get none. */
const V8_FLAGS: Readonly<Record<number, string>> = {
  20: `${FOR_A_SHORT_RUN} --interrupt-budget=400000 --semi-space-growth-factor=16`,
  22: WITH_MAGLEV,
  24: WITH_MAGLEV,
}

/** This comes after the imports, because Node cannot use the compiled form of its own modules once a flag has changed. */
function restrainOptimiser(): void {
  const flags = V8_FLAGS[Number.parseInt(process.versions.node)]
  if (flags) v8.setFlagsFromString(flags)
}
