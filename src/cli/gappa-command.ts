import { InputError, solveAsGappa, textOf } from '../index.js';
import { namesLimit } from '../report/diagnostic.js';
import { gappaError, gappaReport, gappaStatistics } from '../report/gappa-text.js';
import { BACK_ENDS, writeGraph } from './gappa-back-ends.js';
import { type GappaOptions, parseGappaOptions, USAGE } from './gappa-options.js';
import { UsageError } from './main.js';
import { packagePath, packageVersion } from './package-files.js';
import { errorText, readSource, writeError, writeOutput } from './streams.js';
import { isStackOverflow, threadLimits } from './threads.js';

/** `given` is the script, when it has been read already. */
export async function gappaCommand(args: readonly string[], given?: Uint8Array): Promise<number> {
  const options = parseGappaOptions(args);
  if (options.request) {
    const version = `Roundproof ${packageVersion()} (compatible with Gappa 1.4.1 scripts)\n`;
    writeOutput(options.request === 'help' ? USAGE : version);
    return 0;
  }
  let source: Uint8Array;
  try {
    source = given ?? readSource(options.file);
  } catch (error) {
    writeError(`Error while opening input file: ${errorText(error).replace(/^./, (first) => first.toUpperCase())}\n`);
    return 1;
  }
  let text = '';
  try {
    text = textOf(source);
    return await answer(text, options);
  } catch (error) {
    if (isStackOverflow(error) && !given) return inThread(args, source);
    if (!(error instanceof InputError)) throw error;
    writeError(gappaError(error, text));
    return namesLimit(error.message) ? 2 : 1;
  }
}

/** Runs the command again, with a larger stack. */
async function inThread(args: readonly string[], source: Uint8Array): Promise<number> {
  const { Worker } = await import('node:worker_threads');
  const options = { workerData: { args, source }, resourceLimits: threadLimits() };
  const worker = new Worker(packagePath('dist', 'worker', 'gappa-worker.js'), options);
  return new Promise((resolve, reject) => worker.on('exit', resolve).on('error', reject));
}

async function answer(text: string, options: GappaOptions): Promise<number> {
  const { settings, isUnconstrained, timeoutSeconds, schemes } = options;
  const backEnd = BACK_ENDS[options.backEnd];
  if (!backEnd && options.backEnd !== 'null')
    throw new UsageError(`the back end -B${options.backEnd} is not available.`);
  const solution = await solveAsGappa(text, settings, {
    isUnconstrained,
    timeoutSeconds,
    keepsProof: backEnd !== undefined || schemes !== undefined,
  });
  const report = gappaReport(solution.problem, solution.outcome);
  writeError(report.text);
  if (backEnd && solution.outcome.proof) writeOutput(await backEnd(solution));
  if (schemes) await writeGraph(schemes, solution);
  if (options.showsStatistics) writeError(gappaStatistics(solution.outcome));
  return report.isProved ? 0 : 1;
}
