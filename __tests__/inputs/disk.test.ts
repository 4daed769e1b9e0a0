import path from 'node:path'
import { expect, test } from 'vitest'
import { readUnlessLink } from '../../src/snapshot/disk.js'
import { tempFolder, writeFiles } from '../support/repository.js'

test('files of any size are read whole through one small buffer', () => {
  const texts = ['', 'seven 7', 'eight 88', 'nine 9999', 'é']
  const folder = writeFiles(tempFolder(), Object.fromEntries(texts.map((text, i) => [`${i}.go`, text])))
  const scratch = Buffer.alloc(8)
  const contents = texts.map((_, i) => readUnlessLink(path.join(folder, `${i}.go`), scratch))
  expect(contents).toMatchObject(texts.map((text) => ({ ok: true, text })))
  expect(readUnlessLink(folder, scratch)).toMatchObject({ ok: false })
})
