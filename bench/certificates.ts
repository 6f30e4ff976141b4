/**
 * Has Coq check the certificate of each script in a folder, beside that of `gappa -Bcoq`.
 * With `--long`, measures the writing and the checking on generated programs of growing size.
 */
import { mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import { CoqLibrary } from '../src/cli/coq/library.js';
import { requiredModules } from '../src/cli/coq/sources.js';
import { largeProgram, type ProgramName } from './large-programs.js';
import { filesUnder, geometricMean, type Measurement, measure, ROUNDPROOF, ROUNDPROOF_GAPPA } from './measure.js';

const USAGE = `Usage: npm run bench:certificates -- FOLDER [--only REGEX] [--timeout SECONDS] [--alone]
   or: npm run bench:certificates -- --long [--only REGEX] [--timeout SECONDS] [--check-up-to MEGABYTES]`;

const LONG_PROGRAMS: readonly (readonly [ProgramName, readonly number[]])[] = [
  ...(['sum', 'dot', 'horner'] as const).map((name) => [name, [50, 500, 5000, 50_000]] as const),
  ['fft', [128, 1024]],
  ['matrixProduct', [15, 32]],
  ['heat', [32, 100]],
];

/** A certificate of Gappa's that takes longer than this is one where the loading of libraries no longer decides. */
const SLOW_SECONDS = 5;

interface Certificate {
  readonly verdict: 'accepted' | 'rejected' | 'timeout' | 'unproved';
  readonly bytes: number;
  readonly seconds: number;
}

async function check(file: string): Promise<Measurement & Pick<Certificate, 'verdict'>> {
  await library.provide(requiredModules(readFileSync(file, 'utf8')));
  const run = measure(['coqc', '-q', '-noglob', '-Q', library.folder, 'Roundproof', file], timeout);
  return { ...run, verdict: run.isTimedOut ? 'timeout' : run.status === 0 ? 'accepted' : 'rejected' };
}

async function certify(prover: string, script: string): Promise<Certificate> {
  const { status, stdout } = measure([prover, '-Bcoq', script], timeout);
  if (status === 127) throw new Error(`${prover} was not found`);
  if (status !== 0) return { verdict: 'unproved', bytes: 0, seconds: 0 };
  const file = join(scratch, 'certificate.v');
  writeFileSync(file, stdout);
  const { verdict, seconds } = await check(file);
  return { verdict, bytes: Buffer.byteLength(stdout), seconds };
}

function columns(...cells: readonly string[]): string {
  return cells.map((cell) => cell.padStart(10)).join('');
}

function cellsOf({ verdict, bytes, seconds }: Certificate): string {
  return columns(verdict, (bytes / 1000).toFixed(1), seconds.toFixed(2));
}

/** Returns whether Coq accepts every certificate. */
async function compareOn(folder: string): Promise<boolean> {
  console.log(`${columns('ours', 'kB', 'CPU s', ...(values.alone ? [] : ['gappa', 'kB', 'CPU s']))}  script`);
  const files = filesUnder(folder, '.g').filter((file) => file.match(values.only) && !file.endsWith('.false.g'));
  const rows: { ours: Certificate; theirs: Certificate | undefined }[] = [];
  for (const file of files) {
    const script = join(folder, file);
    const ours = await certify(ROUNDPROOF_GAPPA, script);
    const theirs = values.alone ? undefined : await certify('gappa', script);
    console.log(`${cellsOf(ours)}${theirs ? cellsOf(theirs) : ''}  ${file}`);
    rows.push({ ours, theirs });
  }

  const written = rows.filter(({ ours }) => ours.verdict !== 'unproved');
  const accepted = written.filter(({ ours }) => ours.verdict === 'accepted');
  console.log(`\n${rows.length} scripts, ${written.length} proved, ${accepted.length} accepted by Coq`);
  const slow = accepted.flatMap(({ ours, theirs }) => {
    return theirs && theirs.verdict !== 'rejected' && theirs.seconds > SLOW_SECONDS ? [{ ours, theirs }] : [];
  });
  if (slow.length > 0) {
    const ratio = (field: 'bytes' | 'seconds') =>
      geometricMean(slow.map(({ ours, theirs }) => ours[field] / theirs[field])).toFixed(3);
    console.log(
      `Ours over Gappa's, by geometric mean, on the ${slow.length} where Gappa's take over ${SLOW_SECONDS} s to check:`,
    );
    console.log(`time ${ratio('seconds')}, size ${ratio('bytes')}`);
  }
  return accepted.length === written.length;
}

/** Returns whether every program is proved, and every certificate that is checked is accepted. */
async function measureLongPrograms(): Promise<boolean> {
  const costOf = ({ seconds, megabytes }: Measurement) => [seconds.toFixed(1), megabytes.toFixed(0)];
  const [script, file] = [join(scratch, 'program.g'), join(scratch, 'certificate.v')];
  let isSuccess = true;
  console.log(`${columns('script kB', 'proof kB', 'write s', 'MB', 'Coq s', 'MB', 'verdict')}  program`);
  for (const [name, size] of LONG_PROGRAMS.flatMap(([name, sizes]) => sizes.map((size) => [name, size] as const))) {
    for (const isRefining of [false, true]) {
      const label = `${name} ${size} ${isRefining ? 'roundproof' : 'roundproof-gappa'}`;
      if (!label.match(values.only)) continue;
      writeFileSync(script, largeProgram(name, size));
      writeFileSync(file, '');
      const command = isRefining ? [ROUNDPROOF, '--coq', file] : [ROUNDPROOF_GAPPA, '-Bcoq'];
      const written = measure([...command, `--timeout=${timeout}`, script], timeout);
      if (!isRefining) writeFileSync(file, written.stdout);
      const [scriptBytes, bytes] = [script, file].map((path) => statSync(path).size);
      const isChecked = written.status === 0 && bytes <= 1e6 * Number(values['check-up-to']);
      const checked = isChecked ? await check(file) : undefined;
      const verdict = checked?.verdict ?? (written.status === 0 ? 'unchecked' : 'unproved');
      const kilobytes = [scriptBytes, bytes].map((count) => (count / 1000).toFixed(0));
      console.log(
        `${columns(...kilobytes, ...costOf(written), ...(checked ? costOf(checked) : ['', '']), verdict)}  ${label}`,
      );
      isSuccess &&= verdict === 'accepted' || verdict === 'unchecked';
    }
  }
  return isSuccess;
}

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: {
    only: { type: 'string', default: '' },
    timeout: { type: 'string', default: '300' },
    alone: { type: 'boolean' },
    long: { type: 'boolean' },
    // Coq needs about half a gigabyte for each megabyte.
    'check-up-to': { type: 'string', default: '15' },
  },
});
if (positionals.length !== (values.long ? 0 : 1)) {
  console.error(USAGE);
  process.exit(2);
}
const timeout = Number(values.timeout);
const library = await CoqLibrary.open(console.error);
const scratch = mkdtempSync(join(tmpdir(), 'roundproof-bench-'));
try {
  process.exitCode = (await (values.long ? measureLongPrograms() : compareOn(positionals[0]))) ? 0 : 1;
} finally {
  rmSync(scratch, { recursive: true });
}
