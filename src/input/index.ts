/** The input formats. Each reader is loaded only when it is needed. */
import { type Guard, UNGUARDED } from '../expression/exhaustion.js';
import { InputError } from '../expression/input-error.js';
import type { Entry } from '../expression/problem.js';
import type { MachineOptions } from './machine/options.js';

export type FormatName = 'gappa' | 'fpcore' | 'fptaylor' | 'c';

export interface ReadOptions extends MachineOptions {
  /** By default, it is told from the file's extension, then from the content. */
  readonly format?: FormatName;
  /** The name of the file, for its extension, and to name a problem that has no name of its own. */
  readonly file?: string;
  /** @internal */
  readonly guard?: Guard;
}

/** `name` is the file's name without folder and extension. An error that concerns the whole file is thrown. */
export type Reader = (text: string, name: string, options: ReadOptions) => Promise<readonly Entry[]>;

export const READERS: Partial<Record<FormatName, Reader>> = {
  async gappa(text, name, { guard = UNGUARDED }) {
    const { readGappa } = await import('./gappa/index.js');
    return [guard(() => readGappa(text, name))];
  },
  async fpcore(text, _, { guard = UNGUARDED, ...options }) {
    const { readFpcore } = await import('./fpcore/read.js');
    return guard(() => readFpcore(text, options));
  },
  async fptaylor(text, _, { guard = UNGUARDED, ...options }) {
    const { readFptaylor } = await import('./fptaylor/read.js');
    return guard(() => readFptaylor(text, options));
  },
};

export const FORMAT_NAMES: readonly FormatName[] = ['gappa', 'fpcore', 'fptaylor', 'c'];

const EXTENSIONS = new Map<string, FormatName>([
  ['g', 'gappa'],
  ['gappa', 'gappa'],
  ['fpcore', 'fpcore'],
  ['fptaylor', 'fptaylor'],
  ['c', 'c'],
  ['h', 'c'],
]);

const COMMENT = String.raw`(?:;|//|#(?![ \t]*(?:include[ \t]*[<"]|pragma roundproof))).*`;

/** The start of the text without the comments of any format, which could hold anything. */
function opening(text: string): string {
  const blank = new RegExp(String.raw`\s+|${COMMENT}`, 'y');
  let start = 0;
  while (blank.test(text)) start = blank.lastIndex;
  return text.slice(start, start + 1_000_000).replace(new RegExp(`^[ \\t]*${COMMENT}`, 'gm'), '');
}

export function formatNamedBy(file: string): FormatName | undefined {
  return EXTENSIONS.get(/\.(\w+)$/.exec(file)?.[1].toLowerCase() ?? '');
}

export function formatOf(text: string, file = ''): FormatName {
  const named = formatNamedBy(file);
  if (named) return named;
  const start = opening(text);
  if (/^[([]/.test(start)) return 'fpcore';
  if (/^(?:\{\s*)?(?:constants|variables|definitions|constraints|expressions)\s+[\w(]/i.test(start)) {
    // A Gappa script may use one of these words as a name.
    if (/\bexpressions\b/i.test(start) || !start.includes('{')) return 'fptaylor';
  }
  const declaration =
    /^(?:#|\/\*|(?:static|inline|extern|typedef|struct|enum|const|unsigned|signed|void|char|short|int|long|float|double|\w+_t)\s+[*\w])/;
  // `double rnd= …` defines a name of a Gappa script, which has no function body.
  const isScript = /^\w+\s+\w+\s*(?:<[^>]*>\s*)?=/.test(start) && !/\)\s*\{/.test(start);
  return declaration.test(start) && !isScript ? 'c' : 'gappa';
}

export function stemOf(file: string): string {
  return file.replace(/^.*[\\/]/, '').replace(/(?<=.)\.\w+$/, '');
}

export function checkNotEmpty(text: string): void {
  if (!/\S/.test(text)) throw new InputError('the input is empty', { line: 1, column: 1 });
}
