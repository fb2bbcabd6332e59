export const EXIT = { failed: 1, usage: 2, unreachable: 3 } as const;

/** Ends the command with this message and exit code. */
export class Failure extends Error {
  constructor(
    message: string,
    readonly exitCode: number = EXIT.failed,
  ) {
    super(message);
  }
}

/** What went wrong with a file or a socket, as a word such as `ENOENT`. */
export const codeOf = (error: unknown): string | undefined => Object(error).code;
