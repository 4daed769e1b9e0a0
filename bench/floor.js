// The least that any checker in Node must do: start, read every non-test Go file, and tokenise it.
import fs from 'node:fs'
import path from 'node:path'

const isWordCharacter = (code) =>
  (code >= 97 && code <= 122) || (code >= 65 && code <= 90) || (code >= 48 && code <= 57) || code === 95 || code > 127

function endOfToken(text, start) {
  const after = (closer, from) => {
    const found = text.indexOf(closer, from)
    return found < 0 ? text.length : found + closer.length
  }
  const first = text[start]
  if (first === '/' && text[start + 1] === '/') return after('\n', start)
  if (first === '/' && text[start + 1] === '*') return after('*/', start + 2)
  if (first === '`') return after('`', start + 1)
  let end = start + 1
  if (first === '"' || first === "'") {
    while (end < text.length && text[end] !== first) end += text[end] === '\\' ? 2 : 1
    return end + 1
  }
  if (isWordCharacter(text.charCodeAt(start))) while (isWordCharacter(text.charCodeAt(end))) end++
  return end
}

function tokenise(text) {
  const tokens = []
  for (let offset = 0; offset < text.length;) {
    const end = text.charCodeAt(offset) <= 32 ? offset + 1 : endOfToken(text, offset)
    if (text.charCodeAt(offset) > 32) tokens.push(text.slice(offset, end))
    offset = end
  }
  return tokens
}

let count = 0
const folders = [process.argv[2]]
for (const folder of folders) {
  for (const entry of fs.readdirSync(folder, { withFileTypes: true })) {
    const file = path.join(folder, entry.name)
    if (entry.isDirectory() && !['.git', 'node_modules'].includes(entry.name)) folders.push(file)
    else if (entry.isFile() && /(?<!_test)\.go$/.test(entry.name))
      count += tokenise(fs.readFileSync(file, 'utf8')).length
  }
}
console.log(`${count} tokens`)
