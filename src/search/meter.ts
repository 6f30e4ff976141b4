import { cutoffSeconds, Overrun } from '../expression/exhaustion.js';
import type { Outcome } from '../proof/outcome.js';
import type { SearchOptions } from './options.js';

/** Work that pauses now and then, naming its activity, so that the caller can report progress or cancel. */
export type Task<Result = void> = Generator<string | Task, Result, void>;

/** As `yield* task`, but whoever runs the outermost task runs this one too, so that nesting takes no stack. */
export function* nested<Result>(task: Task<Result>): Task<Result> {
  let result: Result | undefined;
  yield (function* () {
    result = yield* task;
  })();
  return result as Result;
}

/** A step on very long numbers can take a second, so the clock is read at each one while they are slow. */
const MOST_STEPS_BETWEEN_READINGS = 64;
const SLOW_MILLISECONDS = 10;

/** The steps of about one second's work at effort 1. A step is one rule applied, or the like. */
const STEPS_PER_SECOND = 1_000_000;

/** Counts the work on one problem. Limits are in steps, so that results repeat; only the time-out reads the clock. */
export class Meter {
  steps = 0;
  /** Once set, every loop ends and leaves the facts that it has. */
  interruption: Outcome['interruption'];
  /** Scales the limits, while the work at hand is one of many parts of a goal. */
  share = 1;
  private nextReading = 0;
  private lastReading = 0;
  private stride = 1;
  private readonly deadline: number;
  private readonly cutoff: number;

  constructor(private readonly options: SearchOptions) {
    const { startTime = performance.now(), timeoutSeconds } = options;
    this.deadline = startTime + 1000 * timeoutSeconds;
    this.cutoff = startTime + 1000 * cutoffSeconds(timeoutSeconds);
  }

  /** Throws an `Overrun` at work that goes on long after the time-out. */
  spend(steps: number): void {
    this.steps += steps;
    if (this.steps < this.nextReading) return;
    const now = performance.now();
    this.stride =
      now - this.lastReading > SLOW_MILLISECONDS ? 1 : Math.min(this.stride + 1, MOST_STEPS_BETWEEN_READINGS);
    this.nextReading = this.steps + this.stride;
    this.lastReading = now;
    if (this.options.signal?.aborted) this.interruption ??= 'cancelled';
    if (now > this.deadline) this.interruption ??= 'timeout';
    if (now > this.cutoff) throw new Overrun();
  }

  /** The step count at which to stop, for work that may take so many seconds' steps at effort 1. */
  limitAfter(seconds: number): number {
    return this.steps + this.share * seconds * STEPS_PER_SECOND * 10 ** Math.max(0, this.options.effort - 1);
  }

  isBefore(limit: number): boolean {
    return this.steps < limit && !this.interruption;
  }
}
