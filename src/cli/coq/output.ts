/** Where `--coq` puts its certificates. */
import { statSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { certificateFile, certify } from '../../certificate/certificate.js';
import { identifierFor } from '../../certificate/identifiers.js';
import { UncertifiableError } from '../../certificate/steps.js';
import { type Guard, Overrun, type Solution, stemOf } from '../../index.js';
import { printable } from '../../report/diagnostic.js';
import { checkOutputFile, writeAtomically } from '../files.js';
import { UsageError } from '../main.js';
import { writeError } from '../streams.js';
import type { TaskResult } from '../task.js';

/** The certificate's path for each input file. It refuses a name that Coq would, before any work is done. */
export function certificatePaths(path: string, files: readonly string[]): string[] {
  const existing = statSync(path, { throwIfNoEntry: false });
  if (path.endsWith('.v') && !existing?.isDirectory()) {
    if (files.length > 1) throw new UsageError(`--coq ${path} is one file; for several inputs, name a folder`);
    checkOutputFile(path, files);
    const name = basename(path).slice(0, -'.v'.length);
    if (identifierFor(name) === name) return [path];
    const suggestion = join(dirname(path), `${identifierFor(name)}.v`);
    throw new UsageError(`Coq takes only identifiers as file names, so not ${basename(path)}: try --coq ${suggestion}`);
  }
  if (existing && !existing.isDirectory()) throw new UsageError(`--coq ${path} is neither a .v file nor a folder`);
  const taken = new Set<string>();
  return files.map((file) => {
    const stem = identifierFor(file === '-' ? 'input' : stemOf(file));
    let name = stem;
    // Some file systems ignore case.
    for (let count = 2; taken.has(name.toLowerCase()); count++) name = `${stem}_${count}`;
    taken.add(name.toLowerCase());
    return join(path, `${name}.v`);
  });
}

export function certificateOf({ problem, outcome }: Solution, guard: Guard): TaskResult['certificate'] {
  const proof = outcome?.proof;
  try {
    return problem && proof && guard(() => certify(problem, proof));
  } catch (error) {
    if (error instanceof UncertifiableError || error instanceof Overrun) return error.message;
    throw error;
  }
}

/** Returns whether all that was proved is certified. Where nothing is, an earlier file is left as it was. */
export async function writeCertificate(path: string, results: readonly TaskResult[]): Promise<boolean> {
  const claims = results.map(({ certificate }) => (typeof certificate === 'object' ? certificate : undefined));
  const refused = results.filter(({ certificate }) => typeof certificate === 'string');
  for (const { answer, certificate } of refused)
    writeError(printable(`error: ${answer.name} has no certificate: ${certificate}\n`));
  if (claims.every((claim) => claim === undefined)) {
    writeError(printable(`warning: ${path} is not written, since there is nothing to certify\n`));
    return refused.length === 0;
  }
  await writeAtomically(path, certificateFile(claims), { makesFolder: true });
  return refused.length === 0;
}
