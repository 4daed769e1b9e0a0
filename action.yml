name: di-check
description: Checks dependency-injection wiring in Go and TypeScript, from source alone
branding:
  icon: git-merge
  color: purple

inputs:
  github-token:
    description: The token that fetches the base commit, reads labels and posts comments.
    default: ${{ github.token }}
  path:
    description: The folder to report on, relative to the workspace.
    default: .
  base:
    description: >-
      A branch, tag or commit. Findings that its merge base with HEAD already had do not fail the run.
      `none` compares with nothing. By default it comes from the event.
  config:
    description: The config file. By default, the nearest .di-check.yml from `path` upward.
  tags:
    description: Go build tags, separated by commas.
  fail-on:
    description: The lowest severity that fails the run. One of `error`, `warning` and `never`.
    default: error
  all:
    description: Count the findings that the base already had, too.
    default: 'false'
  offline:
    description: Download no Go modules.
    default: 'false'
  comment:
    description: Keep one summary comment on the pull request, edited in place.
    default: 'true'
  review:
    description: Post inline review comments for new errors and warnings.
    default: 'true'
  allow-breaking-label:
    description: The pull request label that turns breaking-provider-set findings into notices. Empty for none.
    default: di-check:allow-breaking
  sarif-file:
    description: Where to write the report as SARIF 2.1.0.
  json-file:
    description: Where to write the report as JSON.

outputs:
  errors:
    description: The number of errors that count.
  warnings:
    description: The number of warnings that count.
  notices:
    description: The number of notices that count.
  stale:
    description: '`true` if a generated injector is stale, else `false`.'
  breaking:
    description: '`true` if a provider set has a breaking change, allowed or not, else `false`.'

runs:
  using: node24
  main: dist/action.js
