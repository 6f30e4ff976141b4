import type { Position } from './problem.js';

/** Input that cannot be read. The message names the cause; whoever shows it adds the file, the line and a caret. */
export class InputError extends Error {
  override readonly name = 'InputError';
  readonly line: number;
  readonly column: number;

  constructor(message: string, { line, column }: Position) {
    super(message);
    this.line = line;
    this.column = column;
  }
}

export function lineOf(text: string, line: number): string {
  let start = 0;
  for (let count = 1; count < line; count++) {
    start = text.indexOf('\n', start) + 1;
    if (start === 0) return '';
  }
  const end = text.indexOf('\n', start);
  return text.slice(start, end < 0 ? undefined : end);
}
