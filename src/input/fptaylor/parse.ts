import moo from 'moo';
import { parseFile } from '../machine/tokens.js';
import grammar from './generated/grammar.js';
import { ROUNDING_NAME } from './rounding.js';
import type { Item } from './tree.js';

const HEADINGS = ['Constants', 'Variables', 'Definitions', 'Constraints', 'Expressions'];

function typeOf(word: string): string {
  if (word === 'in' || HEADINGS.includes(word)) return 'keyword';
  return ROUNDING_NAME.test(word) ? 'rounding' : 'name';
}

/** The file's tasks, each a list of items in source order. */
export function parseTasks(text: string): Item[][] {
  const lexer = moo.compile({
    blank: { match: /(?:\s|\/\/[^\n]*)+/, lineBreaks: true },
    number: /0[xX][\da-fA-F.]+(?:[pP][-+]?\d+[fd]?)?|(?:\d+\.?\d*|\.\d+)(?:[eEpP][-+]?\d+)?[fd]?/,
    format: /< *\d+ *(?:, *\d+ *)?>/,
    tightComma: /(?<=\b(?<!\.)\d+),(?=\d)/,
    word: { match: /[A-Za-z_][\w$]*/, type: typeOf },
    open: /[([{]/,
    close: /[)\]}]/,
    relation: /[<>]=?|==/,
    sign: /%e|\+\/-|[-+*/^=,;:]/,
    error: moo.error,
  });
  return parseFile(text, lexer, grammar, 'file', [
    ['an expression', ['%number', '%name', '%rounding', '(', '-', '+', '%e']],
    ['an operator', ['*', '/', '+', '-', '^', '(']],
    ['', ['%format']],
    ['a section', HEADINGS],
  ]) as Item[][];
}
