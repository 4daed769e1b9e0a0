- id: di-check
  name: di-check
  description: Checks dependency-injection wiring in Go and TypeScript.
  entry: dist/cli.js
  language: script
  files: '(\.(go|[cm]?[jt]sx?)|(^|/)(go\.(mod|work)|\.di-check\.ya?ml|taskw\.yaml|\.taskwignore))$'
  pass_filenames: false
