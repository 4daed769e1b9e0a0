/** A fault in what the user gave (flag, path, ref, config). Its message is one line that names the cause. */
export class UserError extends Error {
  constructor(
    message: string,
    /** What the user could give instead, where the message asks them to pick. */
    readonly choices: readonly string[] = [],
  ) {
    super(message)
  }
}
