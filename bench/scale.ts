/** Time and memory on generated programs, from 200 terms beside Gappa to 50,000 terms alone. */
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { compare, negate, type Rational } from '../src/number/rational.js';
import { exactValue } from '../src/report/decimal.js';
import { largeProgram, type ProgramName } from './large-programs.js';
import { type Measurement, measure, ROUNDPROOF, ROUNDPROOF_GAPPA } from './measure.js';

const CHAINS = ['sum', 'dot', 'horner'] as const;
/** Each at two sizes, with about ten times the operations in the second. */
const LARGE: readonly (readonly [ProgramName, number, number])[] = [
  ...CHAINS.map((name) => [name, 5000, 50_000] as const),
  ['fft', 128, 1024],
  ['matrixProduct', 15, 32],
  ['heat', 32, 100],
];
const COMMANDS = { 'roundproof-gappa': ROUNDPROOF_GAPPA, roundproof: ROUNDPROOF };
const TARGETS = { speed: 20, seconds: 60, megabytes: 2048, growth: 15 };
const TIMEOUT_SECONDS = 120;

const folder = mkdtempSync(join(tmpdir(), 'roundproof-scale-'));

function measureOn(command: string, name: ProgramName, size: number): Measurement {
  const path = join(folder, `${name}.g`);
  writeFileSync(path, largeProgram(name, size));
  return measure([command, path], TIMEOUT_SECONDS);
}

function costText({ seconds, megabytes }: Measurement): string {
  return `${seconds.toFixed(2)} s, ${megabytes.toFixed(0)} MB`;
}

/** Minus the lower end and the upper end of the one result. */
function extents({ stderr }: Measurement): Rational[] {
  const [, lower, upper] = / in \[(\S+)(?: \{.*?\})?, (\S+?)(?: \{.*\})?\]$/m.exec(stderr) ?? [];
  return lower ? [negate(exactValue(lower) as Rational), exactValue(upper) as Rational] : [];
}

/** Prints the line with the targets that it misses, which also make the exit status 1. */
function report(line: string, misses: Record<string, boolean>): void {
  const missed = Object.keys(misses).filter((name) => misses[name]);
  if (missed.length > 0) process.exitCode = 1;
  console.log([line, ...missed].join('; '));
}

function compareWithGappa(name: ProgramName): void {
  const [theirs, ours] = ['gappa', ROUNDPROOF_GAPPA].map((command) => measureOn(command, name, 200));
  const speed = theirs.seconds / ours.seconds;
  const [their, our] = [theirs, ours].map(extents);
  const isBounded = their.length > 0 && our.length > 0;
  report(`${name} 200: gappa ${costText(theirs)}; roundproof-gappa ${costText(ours)}; speed ×${speed.toFixed(0)}`, {
    'NOT PROVED': !isBounded,
    SLOW: speed < TARGETS.speed,
    LOOSER: isBounded && our.some((extent, side) => compare(extent, their[side]) > 0),
  });
}

function measureGrowth(name: ProgramName, sizes: readonly number[], label: keyof typeof COMMANDS): void {
  const [small, large] = sizes.map((size) => measureOn(COMMANDS[label], name, size));
  const growths = [large.seconds / small.seconds, large.megabytes / small.megabytes];
  const growthText = growths.map((growth) => `×${growth.toFixed(1)}`).join(' and ');
  report(`${name} ${sizes[1]}: ${label} ${costText(large)}; ${growthText} from ${sizes[0]}`, {
    'NOT PROVED': small.status !== 0 || large.status !== 0,
    SLOW: large.seconds > TARGETS.seconds,
    LARGE: large.megabytes > TARGETS.megabytes,
    STEEP: growths.some((growth) => growth > TARGETS.growth),
  });
}

try {
  for (const name of CHAINS) compareWithGappa(name);
  for (const [name, ...sizes] of LARGE) {
    for (const label of ['roundproof-gappa', 'roundproof'] as const) measureGrowth(name, sizes, label);
  }
} finally {
  rmSync(folder, { recursive: true });
}
