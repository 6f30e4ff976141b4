/** Runs a nearley grammar on tokens, and words its failures for people. */
import nearley from 'nearley';
import { type Literal, readLiteral } from '../number/literal.js';
import { InputError } from './input-error.js';
import type { Position } from './problem.js';

/** What moo gives. A grammar's `%name` matches the type, and its `"text"` the text. */
export interface Token {
  readonly type?: string | undefined;
  readonly text: string;
  readonly line: number;
  readonly col: number;
}

export function positionOf({ line, col }: Token): Position {
  return { line, column: col };
}

export function fail(message: string, token: Token): never {
  throw new InputError(message, positionOf(token));
}

/** For a grammar's `@lexer` line, when it is given ready-made tokens. */
export const anyToken = { has: () => true };

/** The literal that a number token spells. */
export function literalOf(token: Token, text = token.text): Literal {
  try {
    return readLiteral(text) ?? fail(`${quoted(text)} is not a number`, token);
  } catch (error) {
    if (error instanceof RangeError) fail(error.message, token);
    throw error;
  }
}

export function quoted(text: string): string {
  return `'${text.length > 40 ? `${text.slice(0, 40)}…` : text}'`;
}

/** For a lexer's error token. */
export function failOnCharacter(token: Token): never {
  const code = token.text.codePointAt(0) ?? 0;
  const character = String.fromCodePoint(code);
  const number = `U+${code.toString(16).toUpperCase().padStart(4, '0')}`;
  const isVisible = /[\p{L}\p{N}\p{P}\p{S}]/u.test(character);
  const name = !isVisible ? number : code < 128 ? `'${character}'` : `'${character}' (${number})`;
  return fail(`unexpected character ${name}`, token);
}

/** nearley keeps these out of its declared types. */
interface Chart {
  readonly table: readonly { readonly scannable: readonly { rule: nearley.Rule; dot: number }[] }[];
  readonly current: number;
}

/** nearley's own report can take exponential time, and is not shown. */
class QuietParser extends nearley.Parser {
  reportError(): string {
    return 'syntax error';
  }
}

/** Names that stand for several tokens in a message, such as `an expression`; an empty name hides its tokens. */
export type TokenGroups = readonly (readonly [name: string, members: readonly string[]])[];

function expectation(parser: nearley.Parser, groups: TokenGroups): string[] {
  const { table, current } = parser as unknown as Chart;
  const wanted = new Set<string>();
  for (const { rule, dot } of table[current].scannable) {
    const symbol: { literal?: string; type?: string } = rule.symbols[dot];
    wanted.add(symbol.literal ?? `%${symbol.type}`);
  }
  const names: string[] = [];
  for (const [name, members] of groups) {
    if (!wanted.has(members[0])) continue;
    for (const member of members) wanted.delete(member);
    if (name) names.push(name);
  }
  const rest = [...wanted].map((symbol) => (/^%./.test(symbol) ? `a ${symbol.slice(1)}` : `'${symbol}'`));
  return [...names, ...rest.sort()];
}

function failOnToken(token: Token, expected: readonly string[]): never {
  const choices = expected.length > 1 ? `${expected.slice(0, -1).join(', ')} or ${expected.at(-1)}` : expected[0];
  const found = token.text ? quoted(token.text) : 'the end of the input';
  return fail(choices ? `expected ${choices}, but found ${found}` : `unexpected ${found}`, token);
}

/**
 * Parses the tokens as one `start` symbol of the grammar, or throws an `InputError` that says what was expected.
 * `next` is the token after them, to blame if they end too soon; with empty text, it is the end of the input.
 * In each of the `groups`, the first member decides whether the name is shown. Members read `%type` or `text`.
 */
export type PieceParser = (tokens: readonly Token[], start: string, next: Token) => unknown;

export function pieceParser(rules: nearley.CompiledRules, groups: TokenGroups = []): PieceParser {
  const grammar = nearley.Grammar.fromCompiled(rules);
  return (tokens, start, next) => {
    let index = 0;
    const lexer = { reset() {}, next: () => tokens[index++], save: () => ({}), formatError: () => '' };
    const piece: nearley.Grammar = Object.assign(Object.create(grammar), { start });
    const parser = new QuietParser(piece, { lexer: lexer as unknown as nearley.Lexer });
    try {
      parser.feed('');
    } catch (error) {
      if (!(error instanceof Error && 'token' in error)) throw error;
      failOnToken(tokens[index - 1], expectation(parser, groups));
    }
    if (parser.results.length > 1) throw new Error(`the grammar of ${start} is ambiguous`);
    if (parser.results.length === 0) failOnToken(next, expectation(parser, groups));
    return parser.results[0];
  };
}
