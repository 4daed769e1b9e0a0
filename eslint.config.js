import js from '@eslint/js'
import { defineConfig } from 'eslint/config'
import globals from 'globals'
import tseslint from 'typescript-eslint'

/** The folders of src/, each with the only others that it may import. */
const MAY_IMPORT = {
  snapshot: [],
  wiring: ['snapshot'],
  go: ['snapshot', 'wiring'],
  typescript: ['snapshot', 'wiring'],
  frameworks: ['snapshot', 'wiring', 'go', 'typescript'],
  usage: ['snapshot', 'wiring', 'go', 'typescript', 'frameworks'],
  languages: ['snapshot', 'wiring', 'go', 'typescript', 'frameworks', 'usage'],
  rules: ['snapshot', 'wiring'],
  graph: ['snapshot', 'wiring'],
  page: ['wiring', 'graph'],
  report: ['snapshot', 'wiring', 'rules', 'graph'],
  check: ['snapshot', 'wiring', 'languages', 'rules', 'report'],
  cli: ['snapshot', 'wiring', 'rules', 'graph', 'report', 'check'],
  github: ['snapshot', 'wiring', 'rules', 'report'],
  action: ['snapshot', 'wiring', 'rules', 'report', 'check', 'github'],
}

const MAX_DEPTH = 4

/** A relative import leaves its layer by as many `..` as the file is deep, so each depth has its own pattern. */
function importRules(layer, allowed) {
  const others = Object.keys(MAY_IMPORT).filter((other) => other !== layer && !allowed.includes(other))
  const platform = { group: ['@actions/*', '@octokit/*'], message: 'Only action/ and github/ talk to GitHub.' }
  return Array.from({ length: MAX_DEPTH }, (_, depth) => {
    const upward = {
      regex: `^(\\.\\./){${depth + 1}}(${others.join('|')})/`,
      message: `${layer}/ may import only: ${allowed.join(', ') || 'itself'}.`,
    }
    const patterns = ['action', 'github'].includes(layer) ? [upward] : [upward, platform]
    return {
      files: [`src/${layer}/${'*/'.repeat(depth)}*.ts`],
      rules: { 'no-restricted-imports': ['error', { patterns }] },
    }
  })
}

export default defineConfig(
  { ignores: ['dist', 'coverage'] },
  js.configs.recommended,
  tseslint.configs.recommended,
  { languageOptions: { globals: globals.node }, linterOptions: { reportUnusedDisableDirectives: 'error' } },
  {
    files: ['src/**/*.ts'],
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      eqeqeq: 'error',
      'no-console': 'error',
      'no-restricted-globals': ['error', { name: 'process', message: 'Only the two entry points touch process.' }],
      '@typescript-eslint/consistent-type-imports': 'error',
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-non-null-assertion': 'error',
    },
  },
  { files: ['src/{cli,action}/main.ts'], rules: { 'no-restricted-globals': 'off' } },
  Object.entries(MAY_IMPORT).flatMap(([layer, allowed]) => importRules(layer, allowed)),
)
