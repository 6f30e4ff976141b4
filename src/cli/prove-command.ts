import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import { InputError, stemOf, textOf } from '../index.js';
import { type Answer, errorAnswer } from '../report/answer.js';
import type { Chapter } from '../report/html/page.js';
import { diagnosticsText } from '../report/text.js';
import { writeAtomically } from './files.js';
import { UsageError } from './main.js';
import type { Flags } from './options.js';
import { errorText, readSource, writeError, writeOutput } from './streams.js';
import { resultOf, type Task, type TaskResult, taskRunner } from './task.js';
import { isConfined, isStackOverflow } from './threads.js';

const EXIT_STATUSES: Readonly<Record<Answer['status'], number>> = { proved: 0, refuted: 1, unknown: 1, error: 2 };

type Runner = (task: Task) => Promise<TaskResult>;

interface StartedFile {
  readonly text: string;
  /** Each gives the result of one problem, in order. */
  readonly results: readonly (() => Promise<TaskResult>)[];
}

/** The first problem tells how many there are. With several jobs, all the others are started at once. */
async function startFile(file: string, flags: Flags, run: Runner): Promise<StartedFile> {
  let text: string;
  try {
    text = textOf(readSource(file));
  } catch (error) {
    const cause = error instanceof InputError ? error : { line: 0, column: 0, message: errorText(error) };
    return { text: '', results: [async () => resultOf(errorAnswer(file, stemOf(file), cause), 1, flags)] };
  }
  const first = await run({ file, text, index: 0, flags });
  const results = Array.from({ length: first.count }, (_, index) => {
    const start = async () => (index === 0 ? first : run({ file, text, index, flags }));
    const started = flags.jobs > 1 ? start() : undefined;
    return () => started ?? start();
  });
  return { text, results };
}

async function writeReport(path: string, chapters: readonly Chapter[]): Promise<void> {
  const page = (await import('../report/html/page.js')).reportPage(chapters);
  try {
    writeAtomically(path, page);
  } catch (error) {
    throw new UsageError(`cannot write ${path}: ${errorText(error)}`);
  }
}

function writeScripts(folder: string, { answer, scripts = [] }: TaskResult): void {
  try {
    mkdirSync(folder, { recursive: true });
    for (const { name, text } of scripts)
      writeAtomically(join(folder, `${stemOf(answer.file).replace(/^-$/, 'input')}-${name}.g`), text);
  } catch (error) {
    throw new UsageError(`cannot write into ${folder}: ${errorText(error)}`);
  }
}

/** A thread takes a moment to start, so a single file gets one only if it needs the stack. */
async function runnerFor({ files, jobs }: Flags): Promise<Runner> {
  const inThreads = async () => (await import('./pool.js')).pooledRunner(jobs);
  if (jobs > 1 || (files.length > 1 && !isConfined())) return inThreads();
  let run = taskRunner();
  return async (task) => {
    try {
      return await run(task);
    } catch (error) {
      if (!isStackOverflow(error)) throw error;
      run = await inThreads();
      return run(task);
    }
  };
}

/** Proves the files, prints the answers in input order, and gives the exit status. */
export async function proveCommand(flags: Flags): Promise<number> {
  const { files, jobs } = flags;
  const certificates = flags.coq === undefined ? undefined : await import('./coq/output.js');
  const paths = certificates?.certificatePaths(flags.coq as string, files) ?? [];
  const run = await runnerFor(flags);
  const started = jobs > 1 ? files.map((file) => startFile(file, flags, run)) : [];
  let status = 0;
  const chapters: Chapter[] = [];
  for (const [place, file] of files.entries()) {
    const { text, results } = await (started[place] ?? startFile(file, flags, run));
    const certified: TaskResult[] = [];
    for (const next of results) {
      const result = await next();
      if (certificates) certified.push(result);
      writeError(diagnosticsText(result.answer, text));
      writeOutput(result.output);
      if (flags.obligations) writeScripts(flags.obligations, result);
      if (flags.html) chapters.push({ answer: result.answer, source: text, plots: result.plots ?? [] });
      status = Math.max(status, EXIT_STATUSES[result.answer.status]);
    }
    if (certificates && !certificates.writeCertificate(paths[place], certified)) status = Math.max(status, 1);
  }
  if (flags.html) await writeReport(flags.html, chapters);
  return status;
}
