/**
 * The goal that Coq's `gappa` tactic sends, back in Coq's words. The tactic takes a term only if its type is convertible
 * with that goal, so each bracket and each spelling of a number must stay. A `Problem` keeps neither; the tokens do.
 * The tactic brackets every operation and every relation, so no precedence is needed.
 */
import { fail, literalOf, type Token } from '../../expression/syntax.js';
import { literalValue } from '../../number/literal.js';
import type { Rounding } from '../../number/rounding.js';
import { formatPhrase, INTEGER_ROUNDINGS, numberPhrase } from '../term-text.js';

/** A token of the script, or a rounding operator with its parameters. */
export type ScriptWord = Token & { readonly type: string; readonly rounding?: Rounding };

export interface TacticGoal {
  /** In Coq, a variable's name has `_` before it. */
  readonly variables: readonly string[];
  /** The formula's `c0`, `c1`…, each as the tactic has it and as a certificate does. */
  readonly constants: readonly { readonly theirs: string; readonly ours: string }[];
  readonly formula: string;
}

const WORDS = new Map([
  ['not', '~'],
  ['bar', '(Rabs ('],
  ['unbar', '))'],
  ...['sqrt', '+', '-', '*', '/', '=', '/\\', '\\/', '->', '<=', '>=', '-/', 'in', '[', ',', ']'].map(
    (word) => [word, word] as const,
  ),
]);

function theirNumber(token: Token): string {
  const { digits, base, exponent } = literalOf(token);
  if (/^-?\d+$/.test(token.text)) return `(IZR (${digits}))`;
  return `(Gappa.Gappa_definitions.float${base}R (Gappa.Gappa_definitions.Float${base} (${digits}) (${exponent})))`;
}

/** The words between two brackets, with a relation that Coq lacks spelled out. */
function bracketed(words: readonly string[]): string {
  const [within, below, ratio] = ['in', '>=', '-/'].map((word) => words.indexOf(word));
  const part = (start: number, end?: number) => words.slice(start, end).join(' ');
  if (below >= 0) return `(${part(below + 1)} <= ${part(0, below)})`;
  if (within < 0) return `(${part(0)})`;
  const [lower, upper] = [words[within + 2], words[within + 4]];
  if (ratio < 0) return `(${lower} <= ${part(0, within)} <= ${upper})`;
  return `(exists eps : R, ${lower} <= eps <= ${upper} /\\ ${part(0, ratio)} = ${part(ratio + 1, within)} * (1 + eps))`;
}

export function tacticGoal(script: readonly ScriptWord[]): TacticGoal {
  const variables = new Set<string>();
  const constants: TacticGoal['constants'][number][] = [];
  const places = new Map<string, number>();
  const open: string[][] = [[]];

  function wordOf(token: ScriptWord): string {
    const { type, text, rounding } = token;
    if (rounding) return `round radix2 (${formatPhrase(rounding).text}) ${INTEGER_ROUNDINGS[rounding.direction]}`;
    if (type === 'name') {
      variables.add(text);
      return `_${text}`;
    }
    if (type !== 'number')
      return WORDS.get(type) ?? fail(`-Bcoq-lambda reads only what Coq's gappa tactic writes`, token);
    if (!places.has(text)) {
      places.set(text, constants.length);
      constants.push({ theirs: theirNumber(token), ours: numberPhrase(literalValue(literalOf(token))).text });
    }
    return `c${places.get(text)}`;
  }

  for (const token of script) {
    const { type } = token;
    if (type === '(' || type === '{') open.push([]);
    else {
      const word = type === ')' || type === '}' ? bracketed(open.pop() as string[]) : wordOf(token);
      open[open.length - 1].push(word);
    }
  }
  return { variables: [...variables], constants, formula: open[0].join(' ') };
}
