import{ot as e,pt as t,st as n}from"./json.js";const r=5e3;function rewriteDiff(e2,t2){if(t2.action===`refuse`)return``;const n2=e2.read(t2.file);const r2=t2.action===`write`?t2.text:void 0;return unifiedDiff(t2.file,n2.ok?n2.text:void 0,r2)}function unifiedDiff(t2,i,a){const o=i===void 0?`/dev/null`:`a/${t2}`;const s=a===void 0?`/dev/null`:`b/${t2}`;return(i&&a?n(o,s,i,a,void 0,void 0,{context:3,headerOptions:e,maxEditLength:r}):void 0)??`--- ${o}
+++ ${s}
${replacement(linesOf(i??``),linesOf(a??``))}`}function editsDiff(e2,n2){return[...t(e2,n2)].map(([t2,n3])=>rewriteDiff(e2,{action:`write`,file:t2,text:n3,dropped:[]})).join(``)}function linesOf(e2){return e2.match(/[^\n]*\n|[^\n]+/g)??[]}function replacement(e2,t2){const range=e3=>`${Math.min(1,e3.length)},${e3.length}`;const marked=(e3,t3)=>t3.map(t4=>e3+(t4.endsWith(`
`)?t4:`${t4}
\\ No newline at end of file
`)).join(``);return`@@ -${range(e2)} +${range(t2)} @@
${marked(`-`,e2)}${marked(`+`,t2)}`}export{rewriteDiff as n,unifiedDiff as r,editsDiff as t};
