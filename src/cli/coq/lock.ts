import { readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { errorCode } from '../streams.js';

const MILLISECONDS_BETWEEN_TRIES = 250;
/** A process number can be reused, or belong to another machine. */
const MILLISECONDS_UNTIL_STALE = 10 * 60 * 1000;
/** Its holder has yet to write its number into a new lock. */
const MILLISECONDS_TO_SIGN = 5000;

function isAbandoned(path: string): boolean {
  try {
    const holder = Number(readFileSync(path, 'utf8'));
    if (Date.now() - statSync(path).mtimeMs > (holder > 0 ? MILLISECONDS_UNTIL_STALE : MILLISECONDS_TO_SIGN))
      return true;
    if (holder > 0) process.kill(holder, 0);
    return false;
  } catch (error) {
    return errorCode(error) === 'ESRCH';
  }
}

/** Waits for any other process that is doing the same work. It only saves effort: the work must be safe without it. */
export async function withLock(path: string, work: () => Promise<void>, signal?: AbortSignal): Promise<void> {
  for (;;) {
    try {
      writeFileSync(path, `${process.pid}`, { flag: 'wx' });
      break;
    } catch (error) {
      const isTaken = errorCode(error) === 'EEXIST';
      // On a full disk the lock is made, but not signed.
      if (!isTaken || isAbandoned(path)) rmSync(path, { force: true });
      else await sleep(MILLISECONDS_BETWEEN_TRIES, undefined, { signal });
      if (!isTaken) throw error;
    }
  }
  try {
    await work();
  } finally {
    rmSync(path, { force: true });
  }
}
