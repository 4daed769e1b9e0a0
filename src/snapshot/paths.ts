import path from 'node:path'

/** The folder of a snapshot path; `''` at the root. */
export function folderOf(file: string): string {
  return file.slice(0, Math.max(0, file.lastIndexOf('/')))
}

export function inFolder(folder: string, name: string): string {
  return folder === '' ? name : `${folder}/${name}`
}

/** Whether `file` is `folder` or lies below it. */
export function isWithin(folder: string, file: string): boolean {
  return folder === '' || file === folder || (file.startsWith(folder) && file[folder.length] === '/')
}

/** A folder and each one above it, ending with the root. */
export function foldersUpFrom(folder: string): string[] {
  const folders = [folder]
  for (let current = folder; current !== '';) folders.push((current = folderOf(current)))
  return folders
}

/** The snapshot path of an absolute path, or `undefined` if that is outside `root`. */
export function snapshotPath(root: string, absolute: string): string | undefined {
  const relative = path.relative(root, absolute)
  const parts = relative.split(path.sep)
  return parts[0] === '..' || path.isAbsolute(relative) ? undefined : parts.join('/')
}

export function compareText(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0
}
