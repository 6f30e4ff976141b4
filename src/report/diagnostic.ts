/** Errors in the input, shown with their line and a caret. */
import { lineOf } from '../expression/input-error.js';
import type { Position } from '../expression/problem.js';

const WIDTH = 100;

/** A user's text must not steer the terminal. */
export function printable(text: string): string {
  return text.replace(/[^\P{Cc}\n]/gu, (character) => (character === '\t' ? ' ' : '\ufffd'));
}

/** One line of output. A name with a line end in it must not pass for a verdict. */
export function printableLine(text: string): string {
  return `${printable(text).replaceAll('\n', ' ')}\n`;
}

export function namesLimit(message: string): boolean {
  return /\bpast the limit\b/.test(message);
}

/** Two lines: the source around the error, and a caret under it. A limit is named in one line, so it has none. */
export function excerpt(text: string, { line, column, message }: Position & { readonly message: string }): string {
  const source = lineOf(text, line);
  if (source.trim() === '' || namesLimit(message)) return '';
  const start = column > WIDTH ? column - WIDTH / 2 : 0;
  const shown = `${start > 0 ? '…' : ''}${source.slice(start, start + WIDTH)}${source.length > start + WIDTH ? '…' : ''}`;
  const indent = Math.max(0, column - 1 - start + (start > 0 ? 1 : 0));
  return `  ${line} | ${printable(shown)}\n  ${' '.repeat(`${line}`.length)} | ${' '.repeat(indent)}^\n`;
}
