// Builds dist/: one bundle in lazy chunks, two launchers, and the files that it reads at run time.
import fs from 'node:fs'
import path from 'node:path'
import ncc from '@vercel/ncc'

const root = path.join(import.meta.dirname, '..')
const dist = path.resolve(process.argv[2] ?? path.join(root, 'dist'))

function write(name, content, mode = 0o644) {
  fs.mkdirSync(path.dirname(path.join(dist, name)), { recursive: true })
  fs.writeFileSync(path.join(dist, name), content, { mode })
}

const { code, assets } = await ncc(path.join(root, 'src/index.ts'), {
  cache: false,
  quiet: true,
  transpileOnly: true,
  target: 'es2022',
  license: 'licenses.txt',
})

fs.rmSync(dist, { recursive: true, force: true })
write('index.js', code)
for (const [name, { source }] of Object.entries(assets)) write(name, source)
write('cli.js', "#!/usr/bin/env node\nimport { cli } from './index.js'\n\nawait cli(import.meta.dirname)\n", 0o755)
write('action.js', "import { action } from './index.js'\n\nawait action()\n")
fs.cpSync(path.join(root, 'docs/rules'), path.join(dist, 'rules'), { recursive: true })
