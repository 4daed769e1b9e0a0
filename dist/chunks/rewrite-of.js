import{kt as e,tt as t}from"./json.js";const n=/^(?:[A-Za-z][a-z]*(?:['’-][a-z]+)*|[A-Z]+|\d+|TypeScript|JavaScript|GitHub|[→…-])?$/;const r=`,.;:?`;const i=/\(?`[^`]+`[),.;:?]*(?= |$)|[^ ]+/g;const a=/^(\(?)`([^`]+)`([),.;:?]*)$/;const o=1500;function prose(e2){return shorten(e2).replace(i,e3=>{const[,t2=``,n2,r2=``]=a.exec(e3)??[];return n2===void 0?wordAsMarkdown(e3):`${t2}${code(n2)}${r2}`})}function wordAsMarkdown(e2){let t2=e2.length;while(t2>0&&r.includes(e2.charAt(t2-1)))t2--;const i2=e2.
startsWith(`(`)&&!e2.slice(0,t2-1).includes(`)`)?1:0;if(e2.charAt(t2-1)===`)`&&!e2.slice(i2).includes(`(`))t2--;const a2=e2.slice(i2,t2);return`${e2.slice(0,i2)}${n.test(a2)?a2:code(a2)}${e2.slice(t2)}`}function code(e2){const t2=shorten(e2).replaceAll(`<!--`,`<!\u200B--`);const n2="`".repeat(longestBacktickRun(t2)+1);const r2=t2.includes("`")||t2===``?` `:``;return`${n2}${r2}${t2}${r2}${n2}`}function fenced(e2,t2){const n2="`".repeat(Math.max(3,longestBacktickRun(t2.join(`
`))+1));return[`${n2}${e2}`,...t2,n2].join(`
`)}function folded(e2,t2){return`<details><summary>${e2}</summary>

${t2}

</details>`}function bullets(e2,t2,n2){const r2=e2.slice(0,t2).map(n2);if(e2.length>t2)r2.push(`and ${e2.length-t2} more`);return r2.map(e3=>`- ${e3}`)}function paragraphs(...e2){return e2.filter(Boolean).join(`

`)}function shorten(t2){return e(t2.length>o?`${t2.slice(0,o)}\u2026`:t2)}function longestBacktickRun(e2){return(e2.match(/`+/g)??[]).reduce((e3,t2)=>Math.max(e3,t2.length),0)}function rewriteOf(e2,{rewrites:n2,snapshot:r2}){if(e2.rule!==`stale-injector`)return void 0;return n2.find(({file:t2})=>t2===e2.at.file)??n2.find(({file:n3})=>t(n3)===t(e2.at.file)&&!r2.has(n3))}export{folded as a,fenced as i,bullets as n,paragraphs as o,code as r,prose as s,rewriteOf as t};
