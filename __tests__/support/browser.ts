import fs from 'node:fs'
import path from 'node:path'
import { chromium } from 'playwright-core'

const QUIET = ['--disable-quic', '--disable-background-networking', '--disable-component-update', '--disable-sync']

/** The Chromium or Chrome on the PATH, or the one that `CHROMIUM` names. */
export function launchBrowser() {
  const folders = (process.env.PATH ?? '').split(path.delimiter)
  const candidates = ['chromium', 'google-chrome'].flatMap((name) => folders.map((folder) => path.join(folder, name)))
  const executablePath = process.env.CHROMIUM ?? candidates.find((file) => fs.existsSync(file))
  if (!executablePath) throw new Error('These tests need chromium on the PATH, or its path in CHROMIUM.')
  return chromium.launch({ executablePath, args: QUIET })
}
