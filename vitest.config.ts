import { defineConfig } from 'vitest/config'

const MINUTE = 60_000

/** `unit` needs only Node and git. The oracles need Go and the real frameworks, and `browser` needs Chromium. */
export default defineConfig({
  test: {
    globalSetup: '__tests__/support/global-setup.ts',
    projects: [
      {
        logLevel: 'error',
        test: {
          name: 'unit',
          // It imports JSON with no import attribute, which Node refuses.
          server: { deps: { inline: ['@actions/workflow-parser'] } },
          include: ['__tests__/**/*.test.ts'],
          exclude: ['__tests__/{oracles,browser}/**'],
          testTimeout: 2 * MINUTE,
          hookTimeout: 2 * MINUTE,
        },
      },
      {
        test: {
          name: 'oracles',
          include: ['__tests__/oracles/**/*.test.ts'],
          testTimeout: 60 * MINUTE,
          hookTimeout: 20 * MINUTE,
        },
      },
      {
        test: {
          name: 'browser',
          include: ['__tests__/browser/**/*.test.ts'],
          testTimeout: 2 * MINUTE,
          hookTimeout: 2 * MINUTE,
        },
      },
    ],
  },
})
