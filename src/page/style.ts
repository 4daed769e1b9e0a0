export const STYLE = `
:root { color-scheme: light dark; --back: #fff; --panel: #f6f8fa; --line: #d0d7de; --text: #1f2328; --muted: #59636e; --accent: #0969da; --tint: #ddf4ff }
@media (prefers-color-scheme: dark) {
  :root { --back: #0d1117; --panel: #161b22; --line: #3d444d; --text: #e6edf3; --muted: #9198a1; --accent: #4493f8; --tint: #122339 }
}
* { box-sizing: border-box }
body { margin: 0; height: 100vh; display: grid; grid-template: auto minmax(0, 1fr) / 270px minmax(0, 1fr) 320px; background: var(--back); color: var(--text); font: 13px/1.45 system-ui, sans-serif }
header { grid-column: 1 / -1; display: flex; flex-wrap: wrap; gap: 8px; align-items: center; padding: 8px 12px; border-bottom: 1px solid var(--line) }
header .muted { flex: 1 }
h1 { font-size: 15px; margin: 0 8px 0 0 }
h2 { font-size: 15px; margin: 0 }
h3 { font-size: 12px; margin: 14px 0 2px; color: var(--muted) }
p { margin: 4px 0 }
nav, aside { overflow: auto; padding: 12px; background: var(--panel); overflow-wrap: anywhere }
nav { border-right: 1px solid var(--line) }
aside { border-left: 1px solid var(--line) }
ul { list-style: none; margin: 0; padding: 0 }
ul ul { padding-left: 14px }
input, select, button { font: inherit; color: inherit; background: var(--back); border: 1px solid var(--line); border-radius: 6px; padding: 4px 10px }
input { width: 100%; margin-bottom: 8px }
select { max-width: 360px }
button { cursor: pointer }
button[aria-pressed='true'] { background: var(--tint); border-color: var(--accent) }
button:disabled { opacity: .5; cursor: default }
.link { display: block; width: 100%; padding: 2px 4px; border: 0; background: none; text-align: left }
.link:hover { background: var(--tint) }
small { display: block; color: var(--muted) }
.muted { color: var(--muted) }
.finding { margin-top: 8px; padding: 4px 8px; border-left: 3px solid var(--muted); background: var(--back) }
.finding b { display: block }
.finding.error, .finding.warning { border-color: #e5534b }
svg { width: 100%; height: 100%; cursor: grab; touch-action: none; user-select: none }
.arrow { fill: none; stroke: var(--muted); marker-end: url(#head) }
.arrow.faint { stroke-opacity: .1; marker-end: none }
.arrow.fault, .arrow.added { stroke-width: 2.5 }
.arrow.near { stroke: var(--accent); stroke-opacity: 1; stroke-width: 1.6; marker-end: url(#head) }
.arrow.removed, .box.removed rect, .box.unknown rect { stroke-dasharray: 5 4 }
.box { cursor: pointer }
.box rect { fill: var(--back); stroke: var(--muted) }
.box text { fill: var(--text); font: 12px ui-monospace, Menlo, Consolas, monospace }
.box text + text { fill: var(--muted) }
.box.folder rect { fill: var(--panel); stroke-width: 1.5 }
.box.fault rect, .box.added rect, .box.swapped rect { stroke-width: 2.5 }
.box.selected rect, .box:hover rect { fill: var(--tint); stroke: var(--accent); stroke-width: 2 }
`
