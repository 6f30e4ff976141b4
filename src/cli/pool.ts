/** Runs tasks in worker threads, so that one that runs out of memory or overstays takes no other with it. */
import { Piscina } from 'piscina';
import { stemOf } from '../index.js';
import { unknownAnswer } from '../report/answer.js';
import { packagePath } from './package-files.js';
import { errorText } from './streams.js';
import { resultOf, type Task, type TaskResult } from './task.js';
import { shortageIn, threadLimits } from './threads.js';

/** The watchdog guards reading, the search and the certificate. This is for all else. */
function allowedMilliseconds({ flags }: Task): number {
  return Math.min(1000 * (3 * flags.timeout + 60), 2 ** 31 - 1);
}

export function pooledRunner(threads: number): (task: Task) => Promise<TaskResult> {
  const pool = new Piscina<Task, TaskResult>({
    filename: packagePath('dist', 'worker', 'worker.js'),
    minThreads: 0,
    maxThreads: threads,
    idleTimeout: 60_000,
    resourceLimits: threadLimits(),
  });
  let idle = threads;
  const waiting: (() => void)[] = [];
  return async (task) => {
    // A task's time starts when a thread is free for it.
    if (idle > 0) idle--;
    else await new Promise<void>((resume) => waiting.push(resume));
    const signal = AbortSignal.timeout(allowedMilliseconds(task));
    try {
      return await pool.run(task, { signal });
    } catch (error) {
      const reason = signal.aborted ? 'the time ran out' : (shortageIn(error) ?? `internal error: ${errorText(error)}`);
      return resultOf(unknownAnswer(task.file, stemOf(task.file), reason), 1, task.flags);
    } finally {
      const resume = waiting.shift();
      if (resume) resume();
      else idle++;
    }
  };
}
