/** Runs a task to its end. */
import { Overrun, UNGUARDED } from '../expression/exhaustion.js';
import type { Meter, Task } from './meter.js';
import type { SearchOptions } from './options.js';

const MILLISECONDS_BETWEEN_PAUSES = 50;

/** Gives the activity at which it paused, or undefined at the end. A task that is thrown at may recover. */
function advance(stack: Task[], pause: number): string | undefined {
  let failure: { readonly error: unknown } | undefined;
  for (let task = stack.at(-1); task; task = stack.at(-1)) {
    try {
      const { done, value } = failure ? task.throw(failure.error) : task.next();
      failure = undefined;
      if (done) stack.pop();
      else if (typeof value !== 'string') stack.push(value);
      else if (pause < Infinity && performance.now() > pause) return value;
    } catch (error) {
      stack.pop();
      failure = { error };
    }
  }
  if (failure) throw failure.error;
  return undefined;
}

/** It lets the event loop turn now and then if anyone is listening. If the guard breaks it off, the time is out. */
export async function complete(task: Task, meter: Meter, options: SearchOptions): Promise<void> {
  const { signal, onProgress, guard = UNGUARDED } = options;
  const stack = [task];
  try {
    for (;;) {
      const pause = signal || onProgress ? performance.now() + MILLISECONDS_BETWEEN_PAUSES : Infinity;
      const activity = guard(() => advance(stack, pause));
      if (activity === undefined) return;
      onProgress?.({ activity, steps: meter.steps });
      await new Promise((resolve) => setTimeout(resolve));
    }
  } catch (error) {
    if (!(error instanceof Overrun)) throw error;
    meter.interruption ??= 'timeout';
  }
}
