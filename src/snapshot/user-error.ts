/** A fault in what the user gave (flag, path, ref, config). Its message is one line that names the cause. */
export class UserError extends Error {}
