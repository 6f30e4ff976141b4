/** The work on one problem. It may run in a worker thread, so it takes and gives plain data, and prints nothing. */
import type { CertifiedClaim } from '../certificate/certificate.js';
import {
  type Guard,
  InputError,
  isStackOverflow,
  readEntries,
  type Solution,
  shortageOf,
  solve,
  stemOf,
} from '../index.js';
import { type Answer, errorAnswer, unknownAnswer, withoutExplanations } from '../report/answer.js';
import type { Plot } from '../report/html/plots.js';
import type { Script } from '../report/scripts.js';
import { answerText } from '../report/text.js';
import { headerReader } from './files.js';
import type { Flags } from './options.js';
import { errorText } from './streams.js';
import { watchdog } from './watchdog.js';

export interface Task {
  readonly file: string;
  readonly text: string;
  /** The problem's place in the file. */
  readonly index: number;
  readonly flags: Flags;
}

export interface TaskResult {
  readonly answer: Answer;
  /** How many problems the file holds. */
  readonly count: number;
  /** For standard output. */
  readonly output: string;
  /** For `--obligations`. */
  readonly scripts?: readonly Script[];
  /** For `--html`, those of each goal. */
  readonly plots?: readonly (readonly Plot[])[];
  /** For `--coq`, if something was proved: its certificate, or why there is none. */
  readonly certificate?: CertifiedClaim | string;
}

export function resultOf(answer: Answer, count: number, { json }: Flags, source?: string): TaskResult {
  const showsName = count > 1 || (answer.name !== stemOf(answer.file) && answer.file !== '-');
  return { answer, count, output: json ? `${JSON.stringify(answer)}\n` : answerText(answer, showsName, source) };
}

/** What is made of the proof has as much time again. A report that takes longer goes without its steps. */
async function conclude(solution: Solution, count: number, { flags, text }: Task): Promise<TaskResult> {
  const { answer, problem, outcome } = solution;
  const result = resultOf(flags.explain ? answer : withoutExplanations(answer), count, flags, text);
  const steps = flags.explain && !flags.json ? await stepsText(solution, watchdog(flags.timeout)) : '';
  const plots =
    flags.html && problem && outcome
      ? (await import('../report/html/plots.js')).plotsOfGoals(problem, outcome)
      : undefined;
  const scripts = flags.obligations && problem ? (await import('../report/scripts.js')).scriptsOf(problem) : undefined;
  const certificate =
    flags.coq === undefined
      ? undefined
      : (await import('./coq/output.js')).certificateOf(solution, watchdog(flags.timeout));
  return { ...result, answer, output: result.output + steps, scripts, plots, certificate };
}

async function stepsText({ problem, outcome }: Solution, guard: Guard): Promise<string> {
  const proof = outcome?.proof;
  if (!problem || !proof) return '';
  const { proofText } = await import('../report/proof-steps.js');
  try {
    return guard(() => proofText(problem, proof));
  } catch (error) {
    if (!shortageOf(error)) throw error;
    return `  the proof is not shown: ${shortageOf(error)}\n`;
  }
}

/** Runs tasks one after another, and reads a file once for all of its problems. It throws if the stack overflows. */
export function taskRunner(): (task: Task) => Promise<TaskResult> {
  let last: { readonly task: Task; readonly entries: Awaited<ReturnType<typeof readEntries>> } | undefined;
  return async (task) => {
    const { file, text, index, flags } = task;
    let [name, count] = [stemOf(file), 1];
    try {
      let [startTime, guard] = [performance.now(), watchdog(flags.timeout)];
      if (last?.task.file !== file || last.task.text !== text) {
        last = undefined;
        last = { task, entries: await readEntries(text, { ...flags, file, guard, readHeader: headerReader(file) }) };
      }
      const entry = last.entries[index];
      [name, count] = [entry.name, last.entries.length];
      // Reading counts toward the time of a file's only problem.
      if (count > 1) [startTime, guard] = [performance.now(), watchdog(flags.timeout)];
      const options = {
        effort: flags.effort,
        timeoutSeconds: flags.timeout,
        startTime,
        guard,
        trustsHints: flags.trustHints === true,
        seeksWorstCases: flags.witness === true || flags.html !== undefined,
        explains: flags.explain === true || flags.html !== undefined,
        keepsProof: flags.coq !== undefined || (flags.explain === true && !flags.json),
      };
      return await conclude(await solve(entry, file, options), count, task);
    } catch (error) {
      if (error instanceof InputError) return resultOf(errorAnswer(file, name, error), count, flags);
      const shortage = shortageOf(error);
      if (isStackOverflow(error) || (!shortage && process.env.ROUNDPROOF_TRACE)) throw error;
      return resultOf(unknownAnswer(file, name, shortage ?? `internal error: ${errorText(error)}`), count, flags);
    }
  };
}
