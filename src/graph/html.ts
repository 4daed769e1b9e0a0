import { createHash } from 'node:crypto'
import type { Diagram } from './diagram.js'

/** One file that needs no network. `script` is the page's own bundle, which draws everything from the data. */
export function renderHtml(diagram: Diagram, script: string): string {
  const data = JSON.stringify(diagram).replaceAll('<', '\\u003c')
  const code = script.replace(/<(\/script|!--)/gi, '\\x3c$1')
  const digest = createHash('sha256').update(code).digest('base64')
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'sha256-${digest}'">
<title>Wiring · di-check</title>
<body>
<noscript>This page draws the wiring with JavaScript.</noscript>
<script id="wiring" type="application/json">${data}</script>
<script>${code}</script>
</html>
`
}
