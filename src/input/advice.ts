/** Names the habits of typing that a reader of any format can only report as a stray sign or a wrong count. */
import { InputError, lineOf } from '../expression/input-error.js';
import type { Entry, Position } from '../expression/problem.js';

const LOOK_ALIKES: readonly (readonly [RegExp, string])[] = [
  [/^[\u2010-\u2015\u2212\ufe63\uff0d]/, "a typographic minus or dash; write '-'"],
  [/^[×·⋅∗]/, "a multiplication sign; write '*'"],
  [/^[÷∕⁄]/, "a division sign; write '/'"],
  [/^[≤⩽]/, "write '<='"],
  [/^[≥⩾]/, "write '>='"],
  [/^[‘’“”]/, 'a typographic quotation mark'],
];

/** A whole number, a comma and a digit, with no space between. */
const DECIMAL_COMMA = /(?<![\w.])\d+,\d/;
/** How far around the error the comma may be, and how far into a call whose arguments are too many. */
const [BEFORE, AFTER, CALL] = [12, 4, 100];

function adviceFor(message: string, { line, column }: Position, text: string): string {
  const source = lineOf(text, line);
  const lookAlike = LOOK_ALIKES.find(([pattern]) => pattern.test(source.slice(column - 1, column)));
  if (lookAlike) return `: ${lookAlike[1]}`;
  const isStray = /^(?:expected|unexpected|syntax error)/.test(message) && /[,;\d]/.test(source.charAt(column - 1));
  const reach = /\barguments?\b|\boption\b/.test(message) ? CALL : isStray ? AFTER : 0;
  const around = source.slice(Math.max(0, column - (reach === CALL ? 1 : BEFORE)), column + reach);
  const isComma = reach > 0 && DECIMAL_COMMA.test(around) && !message.includes('decimal comma');
  return isComma ? '; for a decimal comma, write a point' : '';
}

/** An `InputError` with its likely cause; any other error as it is. */
export function advised<Thrown>(error: Thrown, text: string): Thrown | InputError {
  if (!(error instanceof InputError)) return error;
  const advice = adviceFor(error.message, error, text);
  return advice ? new InputError(error.message + advice, error) : error;
}

export function withAdvice(entry: Entry, text: string): Entry {
  if ('error' in entry) return { ...entry, error: advised(entry.error, text) };
  if (!('unsupported' in entry)) return entry;
  return { ...entry, unsupported: entry.unsupported + adviceFor(entry.unsupported, entry.position, text) };
}
