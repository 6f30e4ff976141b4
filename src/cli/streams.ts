/** Unbuffered reading and writing. Node's stream objects would add to the start-up time, and lose errors. */
import { closeSync, fstatSync, openSync, readSync, writeSync } from 'node:fs';
import { INPUT_SIZE_LIMIT } from '../index.js';

/** The status that a shell shows for a process that a closed pipe ended. */
const BROKEN_PIPE = 141;

export function errorCode(error: unknown): string | undefined {
  return error instanceof Error && 'code' in error ? String(error.code) : undefined;
}

/** Node's message without its code and system call: `no such file or directory`. */
export function errorText(error: unknown): string {
  const message = error instanceof Error ? error.message : String(error);
  return /^E[A-Z]+: ([^,]*),/.exec(message)?.[1] ?? message;
}

/** A descriptor that another process left non-blocking is not always ready. */
function whenReady(transfer: () => number): number {
  for (;;) {
    try {
      return transfer();
    } catch (error) {
      if (errorCode(error) !== 'EAGAIN') throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 5);
    }
  }
}

function write(descriptor: number, text: string): void {
  const bytes = Buffer.from(text);
  try {
    for (let done = 0; done < bytes.length; ) done += whenReady(() => writeSync(descriptor, bytes, done));
  } catch (error) {
    if (errorCode(error) === 'EPIPE') process.exit(BROKEN_PIPE);
    if (descriptor === 1) write(2, `error: the output cannot be written: ${errorText(error)}\n`);
    process.exit(2);
  }
}

export function writeOutput(text: string): void {
  write(1, text);
}

export function writeError(text: string): void {
  write(2, text);
}

/** The bytes of a file, or of standard input for `-`. It stops just past the size limit, so an endless input ends. */
export function readSource(path: string): Uint8Array {
  const descriptor = path === '-' ? 0 : openSync(path, 'r');
  try {
    let bytes = Buffer.allocUnsafe(Math.min(fstatSync(descriptor).size, INPUT_SIZE_LIMIT) + 65_536);
    let length = 0;
    while (length <= INPUT_SIZE_LIMIT) {
      if (length === bytes.length) bytes = Buffer.concat([bytes], Math.min(2 * length, INPUT_SIZE_LIMIT + 1));
      const count = whenReady(() => readSync(descriptor, bytes, length, bytes.length - length, null));
      if (count === 0) break;
      length += count;
    }
    return bytes.subarray(0, length);
  } finally {
    if (path !== '-') closeSync(descriptor);
  }
}
