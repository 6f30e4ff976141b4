/** `roundproof check` and `roundproof coq-path`. */
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { UsageError } from '../main.js';
import { tidyingUp } from '../signals.js';
import { errorText, writeError, writeOutput, writeProgress } from '../streams.js';
import { type CoqRun, coqc } from './coqc.js';
import { COQ_JOBS, CoqLibrary } from './library.js';
import { limiter } from './limit.js';
import { requiredModules } from './sources.js';

function withLibrary<Result>(work: (library: CoqLibrary) => Promise<Result>): Promise<Result> {
  return tidyingUp(async (signal) => work(await CoqLibrary.open((line) => writeProgress(`${line}\n`), signal)));
}

export async function coqPathCommand(args: readonly string[]): Promise<number> {
  if (args.length > 0) throw new UsageError('coq-path takes no argument');
  const folder = await withLibrary(async (library) => {
    await library.provideAll();
    return library.folder;
  });
  writeOutput(`${folder}\n`);
  return 0;
}

/** Coq works on a copy, so that it leaves nothing beside the file and accepts any name. */
export async function checkText(library: CoqLibrary, text: string, shownName: string): Promise<CoqRun> {
  const folder = mkdtempSync(join(tmpdir(), 'roundproof-'));
  try {
    writeFileSync(join(folder, 'certificate.v'), text);
    const { isAccepted, output } = await coqc(
      ['-q', '-noglob', '-Q', library.folder, 'Roundproof', 'certificate.v'],
      folder,
      library.signal,
    );
    return { isAccepted, output: output.replaceAll('./certificate.v', () => shownName) };
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}

/** Coq accepts an empty file, and a theorem that is admitted or rests on an axiom. None of them is a certificate. */
const UNPROVED =
  /(?:^|\.\s+)(?:(?:Local|Global)\s+)?(Admitted|Admit|Abort|Axioms?|Parameters?|Conjectures?|Hypothes[ie]s|Variables?)\b/m;

function flawOf(text: string): string | undefined {
  const unproved = UNPROVED.exec(text)?.[1];
  if (unproved) return `a certificate may not use ${unproved}`;
  return /^\s*Theorem\s/m.test(text) ? undefined : 'the file states no theorem';
}

function readCertificate(file: string): string {
  try {
    return readFileSync(file === '-' ? 0 : file, 'utf8');
  } catch (error) {
    throw new UsageError(`${file}: ${errorText(error)}`);
  }
}

/** A failure is thrown only once every run has ended, and removed its folder. */
async function checkAll(library: CoqLibrary, texts: readonly string[], names: readonly string[]): Promise<CoqRun[]> {
  await library.provide(texts.flatMap(requiredModules));
  const limited = limiter(COQ_JOBS);
  const runs = texts.map(async (text, i) => {
    const flaw = flawOf(text);
    return flaw
      ? { isAccepted: false, output: `${names[i]}: ${flaw}\n` }
      : limited(() => checkText(library, text, names[i]));
  });
  await Promise.allSettled(runs);
  return Promise.all(runs);
}

export async function checkCommand(files: readonly string[]): Promise<number> {
  const option = files.find((file) => /^-./.test(file));
  if (files.length === 0 || option) throw new UsageError('usage: roundproof check FILE.v…');
  const texts = files.map(readCertificate);
  const empty = files.find((_, i) => texts[i].trim() === '');
  if (empty) throw new UsageError(`${empty}: the file is empty`);
  const runs = await withLibrary((library) => checkAll(library, texts, files));
  for (const [i, { isAccepted, output }] of runs.entries()) {
    if (!isAccepted) writeError(output);
    writeOutput(`${isAccepted ? output : ''}${files[i]}: ${isAccepted ? 'accepted' : 'REJECTED'} by Coq\n`);
  }
  return runs.every(({ isAccepted }) => isAccepted) ? 0 : 1;
}
