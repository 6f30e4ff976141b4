/** Work that runs out of time, memory or stack. */

/** Runs the work. The commands' guard breaks it off, and throws an `Overrun`, when it goes far past the time-out. */
export type Guard = <Result>(work: () => Result) => Result;

export const UNGUARDED: Guard = (work) => work();

export class Overrun extends Error {
  /** It is all that is left of the class in an error from another thread. */
  override readonly name = 'Overrun';

  constructor() {
    super('the time ran out');
  }
}

/** When work is broken off. The search needs some time after its time-out to put together what it has. */
export function cutoffSeconds(timeoutSeconds: number): number {
  return 1.1 * timeoutSeconds + 3;
}

export function isStackOverflow(error: unknown): boolean {
  return error instanceof Error && /^Maximum call stack size|^too much recursion/.test(error.message);
}

/** What V8 says of a number, a text or a table that it cannot hold, and `TermStore` of one term too many. */
const TOO_LARGE =
  /^Maximum BigInt size|^(?:Map|Set) maximum size|^Invalid string length|allocation failed|^a problem has at most/;

export function isTooLarge(error: unknown): boolean {
  return error instanceof RangeError && TOO_LARGE.test(error.message);
}

/** Why the work ended, if it was for lack of something, and not by a fault. */
export function shortageOf(error: unknown): string | undefined {
  if (error instanceof Error && error.name === 'Overrun') return error.message;
  if (isStackOverflow(error)) return 'it is nested too deeply';
  return isTooLarge(error) ? 'the memory ran out' : undefined;
}
