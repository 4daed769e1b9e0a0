/** Each launcher calls one of these. They load their own chunk, so the command never pays for the Action's libraries. */

export async function cli(assets: string): Promise<void> {
  await (await import('./cli/main.js')).runCli(assets)
}

export async function action(): Promise<void> {
  await (await import('./action/main.js')).runAction()
}
