/** The search keeps to its time-out by itself, but reading does not, and one operation on long numbers can be slow. */
import { runInNewContext } from 'node:vm';
import { cutoffSeconds, type Guard, Overrun } from '../index.js';
import { errorCode } from './streams.js';

const LONGEST_MILLISECONDS = 2 ** 31 - 1;

/** A guard that breaks work off once this time from now, and a little more, has passed. */
export function watchdog(seconds: number): Guard {
  const deadline = performance.now() + 1000 * cutoffSeconds(seconds);
  return (work) => {
    const timeout = Math.max(1, Math.ceil(deadline - performance.now()));
    if (timeout > LONGEST_MILLISECONDS) return work();
    try {
      return runInNewContext('work()', { work }, { timeout, displayErrors: false });
    } catch (error) {
      throw errorCode(error) === 'ERR_SCRIPT_EXECUTION_TIMEOUT' ? new Overrun() : error;
    }
  };
}
