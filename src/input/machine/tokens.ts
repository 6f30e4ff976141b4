import type moo from 'moo';
import type nearley from 'nearley';
import { checkNesting } from '../../expression/limits.js';
import { failOnCharacter, pieceParser, positionOf, type Token, type TokenGroups } from '../../expression/syntax.js';

/** Parses a whole file as the grammar's `start`. The lexer names its tokens `blank`, `open`, `close` and `error`. */
export function parseFile(
  text: string,
  lexer: moo.Lexer,
  grammar: nearley.CompiledRules,
  start: string,
  groups: TokenGroups,
): unknown {
  const tokens: Token[] = [];
  let depth = 0;
  for (const token of lexer.reset(text)) {
    if (token.type === 'error') failOnCharacter(token);
    if (token.type === 'close') depth--;
    if (token.type === 'open') checkNesting(++depth, positionOf(token));
    if (token.type !== 'blank') tokens.push(token);
  }
  const last = tokens.at(-1);
  const end = { text: '', line: last?.line ?? 1, col: last ? last.col + last.text.length : 1 };
  return pieceParser(grammar, groups)(tokens, start, end);
}

/** A list being parsed. An Earley parser tries several continuations of it, so it grows without being changed. */
export interface Chain<Item> {
  readonly earlier: Chain<Item> | undefined;
  readonly last: Item;
}

/** The action of both `list -> item` and `list -> list … item`. */
export function chained(symbols: unknown[]): Chain<unknown> {
  return { earlier: symbols.length > 1 ? (symbols[0] as Chain<unknown>) : undefined, last: symbols.at(-1) };
}

export function itemsOf<Item>(chain: Chain<Item> | null): Item[] {
  const items: Item[] = [];
  for (let link = chain ?? undefined; link; link = link.earlier) items.push(link.last);
  return items.reverse();
}
