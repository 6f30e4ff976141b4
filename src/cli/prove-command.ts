import { join } from 'node:path';
import { InputError, isStackOverflow, stemOf, textOf } from '../index.js';
import { type Answer, errorAnswer } from '../report/answer.js';
import type { Chapter } from '../report/html/page.js';
import { diagnosticsText } from '../report/text.js';
import { tuneEngine } from './engine-flags.js';
import { checkOutputFile, writeAtomically } from './files.js';
import type { Flags } from './options.js';
import { errorText, readSource, writeError, writeOutput } from './streams.js';
import { resultOf, type Task, type TaskResult, taskRunner } from './task.js';
import { isConfined, mayFillMemory } from './threads.js';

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
  await tuneEngine(text.length);
  const first = await run({ file, text, index: 0, flags });
  const results = Array.from({ length: first.count }, (_, index) => {
    const start = async () => (index === 0 ? first : run({ file, text, index, flags }));
    const started = flags.jobs > 1 ? start() : undefined;
    return () => started ?? start();
  });
  return { text, results };
}

async function writeScripts(folder: string, { answer, scripts = [] }: TaskResult): Promise<void> {
  const stem = stemOf(answer.file).replace(/^-$/, 'input');
  for (const { name, text } of scripts)
    await writeAtomically(join(folder, `${stem}-${name}.g`), text, { makesFolder: true });
}

/** A thread takes a moment to start, so a single file gets one only if it needs the stack or may fill the memory. */
async function runnerFor({ files, jobs }: Flags): Promise<Runner> {
  const inThreads = async () => (await import('./pool.js')).pooledRunner(jobs);
  if (jobs > 1 || (files.length > 1 && !isConfined())) return inThreads();
  const runHere = taskRunner();
  let runThere: Runner | undefined;
  return async (task) => {
    try {
      if (!runThere && !(await mayFillMemory(task.text.length))) return await runHere(task);
    } catch (error) {
      if (!isStackOverflow(error)) throw error;
    }
    runThere ??= await inThreads();
    return runThere(task);
  };
}

/** Proves the files, prints the answers in input order, and gives the exit status. */
export async function proveCommand(flags: Flags): Promise<number> {
  const { files, jobs } = flags;
  const certificates = flags.coq === undefined ? undefined : await import('./coq/output.js');
  const paths = certificates?.certificatePaths(flags.coq as string, files) ?? [];
  if (flags.html) checkOutputFile(flags.html, files);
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
      if (flags.obligations) await writeScripts(flags.obligations, result);
      if (flags.html) chapters.push({ answer: result.answer, source: text, plots: result.plots ?? [] });
      status = Math.max(status, EXIT_STATUSES[result.answer.status]);
    }
    if (certificates && !(await certificates.writeCertificate(paths[place], certified))) status = Math.max(status, 1);
  }
  if (flags.html) await writeAtomically(flags.html, (await import('../report/html/page.js')).reportPage(chapters));
  return status;
}
