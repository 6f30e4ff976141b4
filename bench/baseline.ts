/** The FPCore or FPTaylor problems that a folder's baseline.json lists. */
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Problem } from '../src/expression/problem.js';
import { readEntries } from '../src/index.js';

/** A peer that gave no bound has null. */
export interface Recorded {
  readonly name: string;
  readonly index: number;
  readonly attained: number;
  readonly gappa: number | null;
  readonly fptaylor: number | null;
  readonly fptaylor_seconds: number | null;
}

type Baseline = Record<string, { options?: string[]; problems: Recorded[] }>;

export async function* baselineProblems(folder: string): AsyncGenerator<Recorded & { problem: Problem }> {
  const baseline: Baseline = JSON.parse(readFileSync(join(folder, 'baseline.json'), 'utf8'));
  for (const [file, { options = [], problems }] of Object.entries(baseline)) {
    const text = readFileSync(join(folder, file), 'utf8');
    const entries = await readEntries(text, { file, realInputs: options.includes('--real-inputs') });
    for (const recorded of problems) yield { ...recorded, problem: entries[recorded.index] as Problem };
  }
}

export function cpuSeconds(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1e6;
}
