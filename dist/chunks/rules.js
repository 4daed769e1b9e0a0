import e from"node:fs";import t from"node:path";import{At as n,Ot as r,c as i,d as a,jt as o}from"./json.js";function rules(e2,t2){t2.stdout.write(e2===void 0?ruleTable():rulePage(e2,t2.assets));return o.passed}function ruleTable(){const e2=Math.max(...r.map(e3=>e3.length));return`${i.map(({id:t2,defaultSeverity:n2,summary:r2})=>`${t2.padEnd(e2)}  ${n2.padEnd(7)}  ${r2}`).join(`
`)}

Run \`di-check rules ID\` for a bad and a good example.
`}function rulePage(o2,s){if(!i.some(e2=>e2.id===o2))throw new n(`there is no rule "${o2}"; did you mean "${a(o2,r)}"?`);return e.readFileSync(t.join(s,`rules`,`${o2}.md`),`utf8`)}export{rules};
