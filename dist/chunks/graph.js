import e from"node:fs";import t from"node:path";import{At as n,jt as r,wt as i}from"./json.js";import{a,c as o,d as s,f as c,i as l,l as u,m as d,n as f,o as p,p as m,r as h,s as g,t as _,u as v}from"./findings-at.js";import{n as y,t as b}from"./root-flag.js";import{createHash as x}from"node:crypto";import{t as S}from"./main2.js";function renderDot({nodes:e2,edges:t2}){const n2=new Map(e2.map(({id:e3},t3)=>[e3,`n${t3}`]));return`digraph wiring {
${[`graph [rankdir=LR, fontname="Helvetica", color="gray70"]`,`node [shape=box, fontname="Helvetica"]`,`edge [fontname="Helvetica", fontsize=10]`,...[...i(e2,({group:e3})=>e3)].flatMap(([e3,t3],r2)=>{const i2=t3.map(e4=>`${n2.get(e4.id)} [${nodeAttributes(e4)}]`);if(t3.length===1||e3===``)return i2;return[`subgraph cluster_${r2} {`,`  label=${quoted([e3])}`,...i2.map(e4=>`  ${e4}`),`}`]}),...t2.map(e3=>`${n2.get(e3.from)} -> ${n2.get(e3.to)} [${edgeAttributes(e3)}]`)].map(e3=>`  ${e3}
`).join(``)}}
`}function nodeAttributes(e2){const t2=e2.kind===`entry`?[`shape=ellipse`]:e2.kind===`missing`?[`shape=hexagon`]:[];return[`label=${quoted(o(e2))}`,...t2,...style(v(e2))].join(`, `)}function edgeAttributes(e2){const t2=g(e2);const n2=t2===``?[]:[`label=${quoted([t2])}`];return[`tooltip=${quoted([e2.label])}`,...n2,...style(u(e2))].join(`, `)}function style(e2){if(!e2)return[];return[`color="${p[e2]}"`,e2===`removed`||e2===`unknown`?`style=dashed`:`penwidth=2`]}function quoted(e2){const escape=e3=>e3.
replace(/\p{Cc}/gu,` `).replace(/["\\]/g,`\\$&`).replaceAll(`&`,`&amp;`);return`"${e2.map(escape).join(`\\n`)}"`}function renderHtml(e2,t2){const n2=JSON.stringify(e2).replaceAll(`<`,`\\u003c`);const r2=t2.replace(/<(\/script|!--)/gi,`\\x3c$1`);return`<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'sha256-${x(`sha256`).update(r2).digest(`base64`)}'">
<title>Wiring \xB7 di-check</title>
<body>
<noscript>This page draws the wiring with JavaScript.</noscript>
<script id="wiring" type="application/json">${n2}<\/script>
<script>${r2}<\/script>
</html>
`}const C=1;const w=500;async function graph(e2,t2,i2){if(t2.depth!==void 0&&t2.focus===void 0)throw new n(`--depth goes with --focus`);const a2=await S(e2,t2,i2,{skipsEdits:true});const o2=a2.roots.map(({resolution:e3})=>e3);const u2=b([...o2,...a2.base?.roots??[]],t2.root);const isSelected=e3=>u2.includes(e3);const p2=_(a2.findings);const g2=a2.base&&s(a2.base.roots.filter(isSelected),o2.filter(isSelected),p2);const v2=g2?.diagram??d(u2.map(e3=>m(e3,p2)));const y2=t2.focus!==void 0?l(v2,f(v2,focusedIds(
u2,t2.focus),t2.depth??C)):g2?h(v2).diagram:v2;i2.stdout.write(render(y2,t2.format,i2.assets));if(g2&&!c(g2))i2.stderr.write(`di-check: the wiring did not change
`);if(t2.format===`mermaid`&&y2.edges.length>w)i2.stderr.write(`di-check: Mermaid draws at most ${w} edges; try --focus, --root or --format html
`);return r.passed}function focusedIds(e2,t2){const n2=e2.map(e3=>e3.graph);const r2=new Set(y(n2,t2).map(({id:e3})=>e3));return[...n2.flatMap(({registrations:e3})=>e3.map(({provider:e4})=>e4)).filter(({gives:e3})=>e3.some(({id:e4})=>r2.has(e4))).map(({id:e3})=>e3),...[...r2].flatMap(e3=>[`missing:${e3}`,`unknown:${e3}`])]}function render(n2,r2,i2){switch(r2){case`mermaid`:return a(n2);case`dot`:return renderDot(n2);case`json`:return`${JSON.stringify({version:1,...n2},void 0,2)}
`;case`html`:return renderHtml(n2,e.readFileSync(t.join(i2,`page.js`),`utf8`))}}export{graph};
