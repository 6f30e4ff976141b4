import { totalmem } from 'node:os';
import type { ResourceLimits } from 'node:worker_threads';
import { shortageOf } from '../index.js';
import { errorCode } from './streams.js';

/** Whether `confinement.ts` started this process, under a limit on its address space. */
export function isConfined(): boolean {
  return process.env.ROUNDPROOF_CONFINED !== undefined;
}

/** The C reader and the certificate's writer recurse. The main thread's stack holds a few thousand levels. */
export function threadLimits(): ResourceLimits {
  if (isConfined()) return { stackSizeMb: 32, codeRangeSizeMb: 16 };
  return { stackSizeMb: 512, maxOldGenerationSizeMb: Math.min(4096, Math.floor(totalmem() / 2 ** 21)) };
}

/** Of the densest scripts, such as `x*x*…`. */
const HEAP_BYTES_PER_CHARACTER = 2000;
const SURELY_SHORT = 20_000;
/** Under a limit on the address space that leaves less heap than this, there is no room for a thread. */
const LEAST_HEAP_WITH_THREAD = 600 * 2 ** 20;

/** Whether a text of this length is to be worked on in a thread. One that runs out of memory ends only itself. */
export async function mayFillMemory(length: number): Promise<boolean> {
  if (length <= SURELY_SHORT) return false;
  const heap = (await import('node:v8')).getHeapStatistics().heap_size_limit;
  return length * HEAP_BYTES_PER_CHARACTER > heap && !(isConfined() && heap < LEAST_HEAP_WITH_THREAD);
}

/** Why work ended with this error, if it was for lack of something. */
export function shortageIn(error: unknown): string | undefined {
  return errorCode(error) === 'ERR_WORKER_OUT_OF_MEMORY' ? 'the memory ran out' : shortageOf(error);
}
