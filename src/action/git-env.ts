import type { Env } from '../snapshot/git.js'

/** Git settings by way of the environment, where no list of processes shows them and no file keeps them. */
export function withGitConfig(env: Env, settings: readonly (readonly [key: string, value: string])[]): Env {
  const existing = Number(env.GIT_CONFIG_COUNT) || 0
  const variables = settings.flatMap(([key, value], index): [string, string][] => [
    [`GIT_CONFIG_KEY_${existing + index}`, key],
    [`GIT_CONFIG_VALUE_${existing + index}`, value],
  ])
  return { ...env, ...Object.fromEntries(variables), GIT_CONFIG_COUNT: String(existing + settings.length) }
}

/** Sends the token to this server alone. */
export function withGitToken(env: Env, serverUrl: string, token: string): Env {
  const credentials = Buffer.from(`x-access-token:${token}`).toString('base64')
  return withGitConfig(env, [[`http.${serverUrl}/.extraheader`, `AUTHORIZATION: basic ${credentials}`]])
}
