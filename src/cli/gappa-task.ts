/** The work of `roundproof-gappa`. It may run in a worker thread, so it takes and gives plain data, and prints nothing. */
import { InputError, solveAsGappa, textOf } from '../index.js';
import { namesLimit } from '../report/diagnostic.js';
import { gappaError, gappaReport, gappaStatistics } from '../report/gappa-text.js';
import { BACK_ENDS, graphOf } from './gappa-back-ends.js';
import type { GappaOptions } from './gappa-options.js';
import { watchdog } from './watchdog.js';

export interface GappaTask {
  readonly source: Uint8Array;
  readonly options: GappaOptions;
}

export interface GappaResult {
  readonly status: number;
  /** For standard error. */
  readonly report: string;
  /** For standard output. */
  readonly proof?: string;
  readonly graph?: string;
}

export function refusal(error: InputError, text: string): GappaResult {
  return { status: namesLimit(error.message) ? 2 : 1, report: gappaError(error, text) };
}

export async function runGappaTask({ source, options }: GappaTask): Promise<GappaResult> {
  const text = textOf(source);
  try {
    return await answer(text, options);
  } catch (error) {
    if (error instanceof InputError) return refusal(error, text);
    throw error;
  }
}

async function answer(text: string, options: GappaOptions): Promise<GappaResult> {
  const { settings, isUnconstrained, timeoutSeconds, schemes, backEnd } = options;
  const solution = await solveAsGappa(text, settings, {
    isUnconstrained,
    timeoutSeconds,
    startTime: performance.now(),
    guard: watchdog(timeoutSeconds),
    keepsProof: backEnd !== 'null' || schemes !== undefined,
  });
  const { problem, outcome } = solution;
  const { text: report, isProved } = gappaReport(problem, outcome);
  const guard = watchdog(timeoutSeconds);
  return {
    status: isProved ? 0 : 1,
    report: report + (options.showsStatistics ? gappaStatistics(outcome) : ''),
    proof: backEnd !== 'null' && outcome.proof ? await BACK_ENDS[backEnd](solution, guard) : undefined,
    graph: schemes && (await graphOf(solution, guard)),
  };
}
