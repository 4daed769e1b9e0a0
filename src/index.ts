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
 * A check ends before inlined code repays its compilation, which takes a quarter of the processor time. This comes after
 * the imports, because Node cannot use the compiled form of its own modules once a flag has changed.
 */
function restrainOptimiser(): void {
  v8.setFlagsFromString('--no-turbo-inlining')
}
