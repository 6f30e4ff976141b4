import { InputError, isStackOverflow } from '../index.js';
import { gappaShortage } from '../report/gappa-text.js';
import { tuneEngine } from './engine-flags.js';
import { type GappaOptions, parseGappaOptions, USAGE } from './gappa-options.js';
import { type GappaResult, type GappaTask, refusal, runGappaTask } from './gappa-task.js';
import { packagePath, packageVersion } from './package-files.js';
import { errorText, readSource, writeError, writeOutput } from './streams.js';
import { mayFillMemory, shortageIn, threadLimits } from './threads.js';

export async function gappaCommand(args: readonly string[]): Promise<number> {
  const options = parseGappaOptions(args);
  if (options.request) {
    const version = `Roundproof ${packageVersion()} (compatible with Gappa 1.4.1 scripts)\n`;
    writeOutput(options.request === 'help' ? USAGE : version);
    return 0;
  }
  if (options.schemes) (await import('./files.js')).checkOutputFile(options.schemes, [options.file]);
  const { status, report, proof, graph } = await resultFor(options);
  writeError(report);
  if (proof) writeOutput(proof);
  if (options.schemes && graph) await (await import('./files.js')).writeAtomically(options.schemes, graph);
  return status;
}

async function resultFor(options: GappaOptions): Promise<GappaResult> {
  let source: Uint8Array;
  try {
    source = readSource(options.file);
  } catch (error) {
    if (error instanceof InputError) return refusal(error, '');
    const cause = errorText(error).replace(/^./, (first) => first.toUpperCase());
    return { status: 1, report: `Error while opening input file: ${cause}\n` };
  }
  try {
    return await run({ source, options });
  } catch (error) {
    const shortage = shortageIn(error);
    if (!shortage) throw error;
    return { status: 1, report: gappaShortage(shortage) };
  }
}

/** A thread has a larger stack, and ends only itself when the memory runs out. */
async function run(task: GappaTask): Promise<GappaResult> {
  await tuneEngine(task.source.length);
  try {
    if (!(await mayFillMemory(task.source.length))) return await runGappaTask(task);
  } catch (error) {
    if (!isStackOverflow(error)) throw error;
  }
  const { Worker } = await import('node:worker_threads');
  const settings = { workerData: task, resourceLimits: threadLimits() };
  const worker = new Worker(packagePath('dist', 'worker', 'gappa-worker.js'), settings);
  return new Promise((resolve, reject) => worker.on('message', resolve).on('error', reject));
}
