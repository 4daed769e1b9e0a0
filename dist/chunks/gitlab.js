const e={error:`major`,warning:`minor`,notice:`info`};function renderGitlab({findings:e2}){return`${JSON.stringify(e2.map(issueOf),void 0,2)}
`}function issueOf({rule:t,severity:n,fingerprint:r,message:i,help:a,at:o}){return{description:`${i}. ${a}`,check_name:t,fingerprint:r,severity:e[n],location:{path:o.file,lines:{begin:o.line,end:o.endLine??o.line}}}}export{renderGitlab};
