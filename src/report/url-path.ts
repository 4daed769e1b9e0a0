/** A file's path as part of a URL. Parentheses are encoded too, as they would end a Markdown link. */
export function urlPath(file: string): string {
  return file.split('/').map(encodeURIComponent).join('/').replaceAll('(', '%28').replaceAll(')', '%29')
}
