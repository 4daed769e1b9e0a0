// eslint-disable-next-line no-control-regex -- these are the characters to remove
const CONTROL = /[\u0000-\u001f\u007f-\u009f\u2028\u2029\u202a-\u202e\u2066-\u2069]/g

/** Makes text from the checked repository safe as one log line: no terminal escape, and no workflow command. */
export function oneLine(text: string): string {
  return text
    .replace(CONTROL, ' ')
    .replaceAll('##[', '## [')
    .replace(/^(\s*)::/, '$1: :')
}
