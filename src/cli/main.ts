import { namesLimit, printable } from '../report/diagnostic.js';
import { errorText, writeError } from './streams.js';

/** A mistake in the command line, or a file that cannot be used. Its message is all that is shown. */
export class UsageError extends Error {}

/** A system call that fails, as on a full disk, is no fault of ours. */
function messageOf(error: unknown): string {
  if (error instanceof UsageError) return error.message;
  if (!(error instanceof Error && 'syscall' in error)) return `internal error: ${errorText(error)}`;
  return 'path' in error ? `${error.path}: ${errorText(error)}` : `cannot ${error.syscall} a file: ${errorText(error)}`;
}

/**
 * Runs a command that returns its exit status. Callers read 0 as "proved", and Node exits with 0 when a promise
 * never settles, so the status is a failure until the command has returned.
 */
export function runCommand(command: () => Promise<number>, prefix: string, failure: number): void {
  process.exitCode = failure;
  command().then(
    (status) => process.exit(status),
    (error: unknown) => {
      writeError(printable(`${prefix}${messageOf(error)}\n`));
      if (process.env.ROUNDPROOF_TRACE && error instanceof Error) writeError(`${error.stack}\n`);
      process.exit(error instanceof UsageError && namesLimit(error.message) ? 2 : failure);
    },
  );
}
