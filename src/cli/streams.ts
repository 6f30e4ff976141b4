/** Unbuffered reading and writing. Node's stream objects would add to the start-up time, and lose errors. */
import { closeSync, fstatSync, openSync, readSync, writeSync } from 'node:fs';
import { checkInputSize } from '../index.js';

/** The status that a shell shows for a process that a closed pipe ended. */
const BROKEN_PIPE = 141;
const CHUNK = 65_536;

export function errorCode(error: unknown): string | undefined {
  return typeof error === 'object' && error !== null && 'code' in error ? String(error.code) : undefined;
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

function writeAll(descriptor: number, text: string): void {
  const bytes = Buffer.from(text);
  for (let done = 0; done < bytes.length; ) done += whenReady(() => writeSync(descriptor, bytes, done));
}

function write(descriptor: number, text: string): void {
  try {
    writeAll(descriptor, text);
  } catch (error) {
    if (errorCode(error) === 'EPIPE') process.exit(BROKEN_PIPE);
    if (descriptor === 1) write(2, `error: the output cannot be written: ${errorText(error)}\n`);
    process.exit(2);
  }
}

/** It is dropped if it cannot be written, since ending the process there would leave drafts behind. */
export function writeProgress(text: string): void {
  try {
    writeAll(2, text);
  } catch {}
}

export function writeOutput(text: string): void {
  write(1, text);
}

export function writeError(text: string): void {
  write(2, text);
}

/** The bytes of a file, or of standard input for `-`. Past the size limit it throws, so an endless input ends. */
export function readSource(path: string): Uint8Array {
  const descriptor = path === '-' ? 0 : openSync(path, 'r');
  try {
    const { size } = fstatSync(descriptor);
    checkInputSize(size);
    const chunks = [Buffer.allocUnsafe(size + CHUNK)];
    let [length, filled] = [0, 0];
    for (;;) {
      const chunk = chunks[chunks.length - 1];
      const count = whenReady(() => readSync(descriptor, chunk, filled, chunk.length - filled, null));
      if (count === 0) return chunks.length > 1 ? Buffer.concat(chunks, length) : chunk.subarray(0, length);
      length += count;
      checkInputSize(length);
      filled = (filled + count) % chunk.length;
      if (filled === 0) chunks.push(Buffer.allocUnsafe(CHUNK));
    }
  } finally {
    if (path !== '-') closeSync(descriptor);
  }
}
