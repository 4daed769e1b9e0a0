export const id=293;export const ids=[293];export const modules={6293:((h,o,n)=>{n.r(o);n.d(o,{rules:()=>l});var a=n(3024);var r=n.n(a);var e=n(6760);var D=n.n(e);var M=n(6065);var E=n(8511);var P=n(4814);var O=n(7662);var d=n(8701);function l(_,s){s.stdout.write(_===void 0?u():I(_,s.assets));return M.d.passed}function u(){const _=Math.max(...d.I.map(t=>t.length));const s=E.y.map(({id:t,defaultSeverity:f,summary:m})=>`${t.padEnd(_)}  ${f.padEnd(7)}  ${m}`);return`${s.join("\n")}

Run \`di-check rules ID\` for a bad and a good example.
`}function I(_,s){if(!E.y.some(t=>t.id===_)){throw new P.y(`there is no rule "${_}"; did you mean "${(0,O.q)(_,d.I)}"?`)}return r().readFileSync(D().join(s,"rules",`${_}.md`),"utf8")}})};
