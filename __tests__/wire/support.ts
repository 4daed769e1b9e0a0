import { readCase } from '../support/txtar.js'

export const filesOf = (name: string) => readCase(`wire/${name}.txtar`).head

export const outputsOf = (files: Record<string, string>) =>
  Object.keys(files).filter((file) => file.includes('wire_gen'))
