// Builds dist/: one bundle in lazy chunks, two launchers, and the files that it reads at run time. Also the config's schema.
import fs from 'node:fs'
import path from 'node:path'
import { transformSync } from 'esbuild'
import { build } from 'rolldown'
import license from 'rollup-plugin-license'
import { writeTrimmedCompiler } from './lib/trim-compiler.js'

const root = path.join(import.meta.dirname, '..')
const target = path.resolve(process.argv[2] ?? root)

/** The chunks of a bundle, and the licences of the libraries in them. */
async function bundle(entry, { output, ...options }) {
  let licences = ''
  const listLicences = (libraries) => (licences = libraries.map(licenceOf).sort().join('\n'))
  const result = await build({
    cwd: root,
    input: entry,
    write: false,
    optimization: { inlineConst: { mode: 'all' } },
    plugins: [license({ cwd: root, thirdParty: { output: listLicences } })],
    ...options,
    output: { comments: false, ...output },
  })
  return { chunks: result.output, licences }
}

function licenceOf({ name, license: kind, licenseText, noticeText }) {
  return `${[name, kind, licenseText?.trim(), noticeText?.trim()].filter(Boolean).join('\n').replaceAll('\r', '')}\n`
}

function write(name, content, mode = 0o644) {
  fs.mkdirSync(path.dirname(path.join(target, name)), { recursive: true })
  fs.writeFileSync(path.join(target, name), content, { mode })
}

/** Node prints the whole line that threw, so lines are kept short. */
function withShortLines({ code }) {
  return transformSync(code, { minifyWhitespace: true, lineLimit: 500 }).code
}

const compiler = writeTrimmedCompiler(path.join(root, 'src'), path.join(root, 'node_modules/.cache/parser'))
const main = await bundle('src/index.ts', {
  platform: 'node',
  resolve: { alias: { 'ts-morph': compiler } },
  output: {
    format: 'esm',
    chunkFileNames: 'chunks/[name].js',
    // Node scans a whole chunk before it runs any of it. The names of functions and classes stay, for traces.
    minify: { compress: false, mangle: { keepNames: true } },
  },
})
const page = await bundle('src/page/main.ts', { platform: 'browser', output: { format: 'iife', minify: true } })
const schema = await bundle('src/check/config/json-schema.ts', { platform: 'node' })

fs.rmSync(path.join(target, 'dist'), { recursive: true, force: true })
for (const chunk of main.chunks) write(`dist/${chunk.fileName}`, withShortLines(chunk))
write('dist/cli.js', "#!/usr/bin/env node\nimport { cli } from './index.js'\n\nawait cli(import.meta.dirname)\n", 0o755)
write('dist/action.js', "import { action } from './index.js'\n\nawait action()\n")
write('dist/package.json', '{ "type": "module" }\n')
fs.cpSync(path.join(root, 'docs/rules'), path.join(target, 'dist/rules'), { recursive: true })

// The page is passed around alone, so it carries its own licences. An HTML parser replaces a NUL, which the minifier
// writes into strings as it is, and the script would then no longer match its hash.
write('dist/page.js', `/*\n${page.licences}*/\n${page.chunks[0].code.replaceAll('\0', '\\x00')}\n`)
write('dist/licenses.txt', `${main.licences}\n${page.licences}`)

const { jsonSchema } = await import(`data:text/javascript,${encodeURIComponent(schema.chunks[0].code)}`)
write('schema/config.json', `${JSON.stringify(jsonSchema(), undefined, 2)}\n`)
