/**
 * Feeds the grammar in short pieces, since an Earley chart costs kilobytes a token. A statement is one piece;
 * a long bracket or chain inside it is read early and replaced by one token that carries its value.
 * Pieces with the same token types share one parse, so the lines of a generated script cost little more than lexing.
 */

import { checkNesting } from '../../expression/limits.js';
import { pieceParser, positionOf, type TokenGroups } from '../../expression/syntax.js';
import grammar from './generated/grammar.js';
import { endsOperand, type ScriptToken } from './lexer.js';
import { type Action, compile, type Program, run } from './program.js';

export interface ReadPiece extends ScriptToken {
  readonly piece: unknown;
  /** Where it ends in the script. */
  readonly end: number;
}

export function endOf(token: ScriptToken | ReadPiece): number {
  return 'end' in token ? token.end : token.offset + token.text.length;
}

const LONG = 48;
const CACHE_SIZE = 20_000;

/** A chain whose value is a list. Its token has the symbol for its type. */
const LISTS = ['implications', 'nots', 'signs', 'tail'];

const GROUPS: TokenGroups = [
  ...LISTS.map((symbol) => ['', [`%${symbol}`]] as const),
  ['a formula', ['not', '@FIX', '@FLT', '@FAITHFUL', '%formula', '%ratio', '%terms', '%term', '(', '|', '+', '-']],
  ['an expression', ['%term', '%terms', '%ratio', '%number', '%name', '%builtin', '@pi', '(', '|', '+', '-']],
  ['a definition', ['@', '@pi', '@FAITHFUL', '%name']],
  ['', ['@pi', '%number', '%name', '%builtin']],
  ['a rounding operator', ['%builtin', '%name']],
  ['an operator', ['*', '/', '+', '-']],
  ['a comparison', ['<>', '<=', '>=', '<', '>', '=', '-/', '//']],
  ["'<'", ['%angle']],
  ["'>'", ['%unangle']],
];

const CLOSERS = new Map([
  ['(', ')'],
  ['bar', 'unbar'],
  ['[', ']'],
  ['{', '}'],
  ['angle', 'unangle'],
]);
const OPERANDS = new Set(['name', 'number', 'builtin', '@pi']);

/** An open bracket, with where its content and each of its current chains start among the tokens. */
interface Frame {
  readonly closer: string | undefined;
  readonly start: number;
  disjunction: number;
  conjunction: number;
  sum: number;
  /** The summand's first sign, if it has one. */
  tail: number | undefined;
  product: number;
  signs: number;
  nots: number;
}

export class Pieces {
  private tokens: ScriptToken[] = [];
  private frames: Frame[] = [frameAt(0)];
  private readonly programs = new Map<string, Program>();
  private readonly parse = pieceParser(grammar, GROUPS);

  constructor(private readonly actions: Readonly<Record<string, Action>>) {}

  /** The first token of the statement being collected. */
  get first(): ScriptToken | undefined {
    return this.tokens[0];
  }

  /** The token that would close the innermost open bracket. */
  get closer(): string | undefined {
    return this.frame.closer;
  }

  add(token: ScriptToken): void {
    const { frame, tokens } = this;
    const { type } = token;
    if (type === frame.closer) {
      if (type === ')' || type === 'unbar') this.fold(frame.start, 'group', token);
      this.frames.pop();
      tokens.push(token);
      return;
    }
    const closer = CLOSERS.get(type);
    if (!closer && !OPERANDS.has(type)) this.extendChains(token);
    else tokens.push(token);
    if (!closer) return;
    // The braces around the formula are not counted.
    checkNesting(this.frames.length - (this.frames[1]?.closer === '}' ? 1 : 0), positionOf(token));
    this.frames.push(frameAt(tokens.length, closer));
  }

  /** Folds the chain that the operator continues, and starts anew all those that bind more tightly. */
  private extendChains(token: ScriptToken): void {
    const { frame, tokens } = this;
    const { type } = token;
    const previous = tokens.at(-1);
    const isSign = type === '+' || type === '-';
    if (type === '*' || type === '/') {
      this.fold(frame.product, 'product', token);
      tokens.push(token);
    } else if (isSign && !endsOperand(previous)) {
      if (previous?.type === '*' || previous?.type === '/') {
        tokens.pop();
        this.fold(frame.tail ?? tokens.length, 'tail', previous);
        frame.signs = tokens.push(previous);
      } else this.fold(frame.signs, 'signs', token);
      frame.tail ??= tokens.length;
      frame.product = tokens.push(token);
    } else {
      if (isSign) this.fold(frame.sum, 'sum', token);
      else if (type === '/\\') this.fold(frame.conjunction, 'conjunction', token);
      else if (type === '\\/') this.fold(frame.disjunction, 'disjunction', token);
      else if (type === 'not' && previous?.type === 'not') this.fold(frame.nots, 'nots', token);
      else if (type === '->' && frame.closer) this.fold(frame.start, 'implications', token);
      else if (type === ',' && frame.closer === ')') this.fold(frame.start, 'sums', token);
      if (type === 'not' && previous?.type !== 'not') frame.nots = tokens.length;
      const next = tokens.push(token);
      frame.signs = frame.product = next;
      frame.tail = undefined;
      if (!isSign) frame.sum = next;
      if (type === '->' || type === '\\/') frame.conjunction = next;
      if (type === '->') frame.disjunction = next;
    }
  }

  /** Reads the collected tokens as a whole statement. */
  finish(symbol: string, next: ScriptToken): unknown {
    // Brackets that are still open make it an error. Only the innermost need be parsed to find it.
    const innermost = this.frames.slice(LONG).findLast(({ closer }) => closer === ')' || closer === 'unbar');
    if (innermost) this.read(this.tokens.slice(innermost.start - 1), 'group', next);
    const value = this.read(this.tokens, symbol, next);
    this.tokens = [];
    this.frames = [frameAt(0)];
    return value;
  }

  private get frame(): Frame {
    return this.frames[this.frames.length - 1];
  }

  private fold(start: number, symbol: string, next: ScriptToken): void {
    if (this.tokens.length - start < LONG) return;
    const tokens = this.tokens.splice(start);
    const value = this.read(tokens, symbol, next) as object;
    const isList = LISTS.includes(symbol);
    const piece: unknown = !isList && Array.isArray(value) && value.length === 1 ? value[0] : value;
    const { line, col, offset } = tokens[0];
    const end = endOf(tokens[tokens.length - 1]);
    const token: ReadPiece = {
      type: isList ? symbol : typeOf(piece as object),
      text: '…',
      line,
      col,
      offset,
      end,
      piece,
    };
    this.tokens.push(token);
  }

  private read(tokens: readonly ScriptToken[], symbol: string, next: ScriptToken): unknown {
    let shape = symbol;
    for (const { type } of tokens) shape += ` ${type}`;
    let program = this.programs.get(shape);
    if (!program) {
      program = compile(this.parse(tokens, symbol, next) as ScriptToken, tokens);
      if (this.programs.size < CACHE_SIZE) this.programs.set(shape, program);
    }
    return run(program, tokens, this.actions);
  }
}

function frameAt(start: number, closer?: string): Frame {
  return {
    closer,
    start,
    disjunction: start,
    conjunction: start,
    sum: start,
    tail: undefined,
    product: start,
    signs: start,
    nots: start,
  };
}

function typeOf(piece: object): string {
  if (Array.isArray(piece)) return 'terms';
  return 'op' in piece ? 'term' : 'other' in piece ? 'ratio' : 'formula';
}
