/**
 * The public library: from text to answers. It prints nothing, never ends the process, and needs no Node module.
 * What is marked internal serves the commands, and the package does not export it.
 */
import { shortageOf, UNGUARDED } from './expression/exhaustion.js';
import { InputError } from './expression/input-error.js';
import type { Entry, Problem } from './expression/problem.js';
import { advised, withAdvice } from './input/advice.js';
import { ProblemBuilder } from './input/builder/builder.js';
import type { GappaProblem } from './input/gappa/index.js';
import type { Settings } from './input/gappa/settings.js';
import { checkNotEmpty, formatOf, READERS, type ReadOptions, stemOf } from './input/index.js';
import { textOf } from './input/source.js';
import type { Outcome } from './proof/outcome.js';
import type { Proof } from './proof/proof.js';
import { type Answer, answerOf, errorAnswer, located, unknownAnswer } from './report/answer.js';
import type { ProofLine } from './report/proof-steps.js';
import { DEFAULT_OPTIONS, type Progress, type SearchOptions } from './search/options.js';
import { search } from './search/search.js';
import type { COptions } from './vc/options.js';
import { parserFiles } from './vc/parser-files.js';

/** @internal */
export { cutoffSeconds, type Guard, isStackOverflow, Overrun, shortageOf } from './expression/exhaustion.js';
export { InputError } from './expression/input-error.js';
/** @internal */
export { checkInputSize } from './expression/limits.js';
export { ProblemBuilder, type Relation } from './input/builder/builder.js';
export { type Constant, Expression, type NumberFormat, type Operand } from './input/builder/expression.js';
/** @internal */
export { DEFAULT_SETTINGS, type Settings, withOption } from './input/gappa/settings.js';
export type { FormatName } from './input/index.js';
/** @internal */
export { FORMAT_NAMES, formatNamedBy, stemOf } from './input/index.js';
export { fromMathjs, type MathjsOptions } from './input/mathjs/to-fpcore.js';
/** @internal */
export { textOf } from './input/source.js';
export type { Answer, GoalAnswer } from './report/answer.js';
export type { ProofLine } from './report/proof-steps.js';
export type { Progress } from './search/options.js';
/** @internal */
export { TARGETS } from './vc/options.js';

export interface ProveOptions extends ReadOptions, COptions {
  /** 0: saturation and the script's hints only. 1, the default: also refine. 2 and 3: ten and a hundred times as much. */
  readonly effort?: 0 | 1 | 2 | 3;
  /** Seconds for each problem, 60 by default. The best sound result so far is returned. */
  readonly timeout?: number;
  /** Use the hints that cannot be proved, and list them as assumptions. */
  readonly trustHints?: boolean;
  /** Also search for the input that comes closest to each bound. */
  readonly witness?: boolean;
  /** Also say where each error comes from, and where the bound of an unknown goal was lost. */
  readonly explain?: boolean;
  /** Also give the steps of the proof. */
  readonly proof?: boolean;
  /** Also give the Coq certificate. */
  readonly certificate?: boolean;
  /** Aborting it rejects the promise with the signal's reason. */
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
}

/** `proof` and `certificate` are there if they were asked for and some goal is proved. They cover the proved goals. */
export interface Result extends Answer {
  readonly proof?: readonly ProofLine[];
  /** The text of a Coq file, whose theorem is named `claim`. */
  readonly certificate?: string;
}

/** A proof that is too large or too deep to write out leaves a warning in its place. */
async function resultOf({ answer, problem, outcome }: Solution, options: ProveOptions): Promise<Result> {
  const proof = outcome?.proof;
  if (!problem || !proof) return answer;
  const warnings = [...answer.warnings];
  const attempt = <Part>(name: string, write: () => Part) => {
    try {
      return write();
    } catch (error) {
      if (!shortageOf(error)) throw error;
      warnings.push(`the ${name} cannot be written: ${shortageOf(error)}`);
      return undefined;
    }
  };
  const steps = options.proof ? await import('./report/proof-steps.js') : undefined;
  const coq = options.certificate ? await import('./certificate/certificate.js') : undefined;
  const lines = steps && attempt('proof', () => steps.proofLines(problem, proof));
  const certificate = coq && attempt('certificate', () => coq.certificateFile([coq.certify(problem, proof)]));
  return { ...answer, warnings, ...(lines && { proof: lines }), ...(certificate && { certificate }) };
}

/**
 * Proves the claims of a text in any of the formats, and fills its holes. There is one answer for each problem.
 * The promise is rejected with an `InputError` if the text cannot be read.
 */
export async function prove(
  source: string | Uint8Array | ProblemBuilder,
  options: ProveOptions = {},
): Promise<Result[]> {
  const { effort = DEFAULT_OPTIONS.effort, timeout = DEFAULT_OPTIONS.timeoutSeconds, signal, onProgress } = options;
  if (![0, 1, 2, 3].includes(effort)) throw new RangeError('effort must be 0, 1, 2 or 3');
  if (!(timeout > 0)) throw new RangeError('timeout must be a positive number of seconds');
  signal?.throwIfAborted();
  const settings = {
    effort,
    timeoutSeconds: timeout,
    trustsHints: options.trustHints === true,
    seeksWorstCases: options.witness === true,
    explains: options.explain === true,
    keepsProof: options.proof === true || options.certificate === true,
    signal,
    onProgress,
  };
  const answers: Result[] = [];
  const isBuilt = source instanceof ProblemBuilder;
  const text = textOf(isBuilt ? `${source}` : source);
  const { file = '-' } = options;
  const unfinished = (name: string, error: unknown) => {
    const shortage = shortageOf(error);
    if (!shortage) throw error;
    return unknownAnswer(file, name, shortage);
  };
  let entries: readonly Entry[];
  try {
    entries = await readEntries(text, isBuilt ? { ...options, format: 'gappa' } : options);
  } catch (error) {
    return [unfinished(stemOf(file), error)];
  }
  for (const entry of entries) {
    const solution = await solve(entry, file, settings).catch((error) => ({ answer: unfinished(entry.name, error) }));
    answers.push(await resultOf(solution, options));
    signal?.throwIfAborted();
  }
  return answers;
}

/** @internal An answer, with what it was made from unless the entry held no problem. */
export interface Solution {
  readonly answer: Answer;
  readonly problem?: Problem;
  readonly outcome?: Outcome;
}

async function readCode(text: string, name: string, options: COptions): Promise<Entry[]> {
  const readHeader = (path: string) => {
    const header = options.readHeader?.(path);
    return header && textOf(header);
  };
  return (await import('./vc/index.js')).readC(text, name, parserFiles(), { ...options, readHeader });
}

/** @internal Throws an `InputError` if the text as a whole cannot be read. */
export async function readEntries(text: string, options: ReadOptions & COptions): Promise<readonly Entry[]> {
  checkNotEmpty(text);
  const { file = '-', format = formatOf(text, file) } = options;
  const read = format === 'c' ? readCode : READERS[format];
  if (!read) throw new InputError(`the format '${format}' cannot be read`, { line: 1, column: 1 });
  try {
    return (await read(text, file === '-' ? 'input' : stemOf(file), options)).map((entry) => withAdvice(entry, text));
  } catch (error) {
    throw advised(error, text);
  }
}

/** @internal */
export async function solve(entry: Entry, file: string, options: Partial<SearchOptions>): Promise<Solution> {
  if ('error' in entry) return { answer: errorAnswer(file, entry.name, entry.error) };
  if ('unsupported' in entry)
    return { answer: unknownAnswer(file, entry.name, located(entry.unsupported, entry.position)) };
  const start = performance.now();
  const outcome = await search(entry, { ...DEFAULT_OPTIONS, ...options });
  const answer = answerOf(file, entry, outcome, (performance.now() - start) / 1000);
  return { answer, problem: entry, outcome };
}

/** @internal */
export interface GappaSolution {
  readonly text: string;
  readonly problem: GappaProblem;
  readonly outcome: Outcome;
}

/** @internal The engine as `roundproof-gappa` runs it. */
export async function solveAsGappa(
  text: string,
  settings: Settings,
  options: Partial<SearchOptions>,
): Promise<GappaSolution> {
  const { readGappa } = await import('./input/gappa/index.js');
  let problem: GappaProblem;
  try {
    problem = (options.guard ?? UNGUARDED)(() => readGappa(text, 'script', settings));
  } catch (error) {
    throw advised(error, text);
  }
  const outcome = await search(problem, {
    ...DEFAULT_OPTIONS,
    tightensHoles: false,
    assumesDivisors: true,
    refutesThoroughly: false,
    ...options,
  });
  return { text, problem, outcome };
}

/** @internal The proof term for the goal that Coq's `gappa` tactic sent as this script. */
export async function tacticTerm(script: string, problem: Problem, proof: Proof): Promise<string> {
  const { verbatimWords } = await import('./input/gappa/verbatim.js');
  return (await import('./certificate/tactic/term.js')).tacticTerm(verbatimWords(script), problem, proof);
}
