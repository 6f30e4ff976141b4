/** The tokens of C and of its annotations, each with the place in the user's file to blame for it. */
import moo from 'moo';
import { InputError } from '../../expression/input-error.js';
import { checkNesting } from '../../expression/limits.js';
import type { Position } from '../../expression/problem.js';
import { type Token as ParserToken, positionOf } from '../../expression/syntax.js';

export interface Token extends ParserToken {
  readonly type: string;
  readonly startsLine: boolean;
  readonly followsSpace: boolean;
  /** What the user wrote for it, as `source.slice(start, end)`: after macro expansion, the whole use of the macro. */
  readonly source: string;
  readonly start: number;
  readonly end: number;
  /** The tokens inside an annotation. */
  readonly inner?: readonly Token[];
  /** The macros that it came from, which do not expand in it again. */
  readonly hidden?: ReadonlySet<string>;
  /** The header that it is written in. Its line is then that of the `#include`. */
  readonly header?: string | undefined;
}

export interface Span {
  readonly first: Token;
  readonly last: Token;
}

/** Valid input that is not modelled. It makes the functions that meet it unknown, and no others. */
export class Unsupported extends Error {
  readonly position: Position;

  constructor(construct: string, { first }: Pick<Span, 'first'>) {
    super(`${construct} is not supported${first.header ? ` (in ${first.header})` : ''}`);
    this.position = positionOf(first);
  }
}

export function reject(message: string, token: Token): never {
  throw new InputError(token.header ? `in ${token.header}: ${message}` : message, positionOf(token));
}

/** Refuses brackets that are nested past the limit, in the code or in an annotation. */
export function checkBrackets(tokens: readonly Token[]): void {
  let depth = 0;
  for (const token of tokens) {
    if (token.inner) checkBrackets(token.inner);
    else if ('([{'.includes(token.text)) checkNesting(++depth, positionOf(token));
    else if (')]}'.includes(token.text)) depth--;
  }
}

export function textOf({ first, last }: Span): string {
  const end = last.source === first.source ? Math.max(first.end, last.end) : first.end;
  return first.source.slice(first.start, end).replace(/[\s@]+/g, ' ');
}

const C_OPERATORS = '... <<= >>= -> ++ -- << >> <= >= == != && || += -= *= /= %= &= ^= |= ##'.split(' ');
const COMMON = {
  string: /"(?:[^"\\\n]|\\.)*"/,
  character: /'(?:[^'\\\n]|\\.)+'/,
  name: /[A-Za-z_]\w*/,
};
const PUNCTUATION = [...'+-*/%<>=!~&|^?:;,.()[]{}#'];

const C_RULES: moo.Rules = {
  newline: { match: /\n/, lineBreaks: true },
  space: /[ \t\r\f\v\ufeff]+/,
  splice: { match: /\\\r?\n/, lineBreaks: true },
  // Consecutive `//@` lines are one annotation, so that a clause can run over several. `@{` and `@}` are Doxygen's.
  annotation: { match: /\/\*@(?![{}])[\s\S]*?\*\/|\/\/@(?![{}])[^\n]*(?:\s*\/\/@(?![{}])[^\n]*)*/, lineBreaks: true },
  comment: { match: /\/\*[\s\S]*?\*\/|\/\/(?:\\\r?\n|[^\n])*/, lineBreaks: true },
  unclosed: '/*',
  number: /\.?\d(?:[eEpP][-+]|[\w.])*/,
  ...COMMON,
  operator: [...C_OPERATORS, ...PUNCTUATION],
  stray: /[^\n]/,
};

const ANNOTATION_RULES: moo.Rules = {
  space: { match: /\/\/@|\/\/[^\n]*|[\s@]+/, lineBreaks: true },
  // A number stops before the `..` of a range.
  number: /\.?\d(?:[eEpP][-+]|\w|\.(?!\.))*/,
  ...COMMON,
  builtin: /\\[A-Za-z_]\w*/,
  operator: [...C_OPERATORS, '<==>', '==>', '^^', '..', ...PUNCTUATION],
  stray: /[^\n]/,
};

const SYMBOLS: Readonly<Record<string, string>> = {
  ...{ '≤': '<=', '≥': '>=', '≡': '==', '≢': '!=', '≠': '!=', '∧': '&&', '∨': '||', '¬': '!', '⇒': '==>', '⇔': '<==>' },
  ...{ '∀': '\\forall', '∃': '\\exists' },
};

/** A backslash at the end of a line joins it to the next, so it can move the end of a comment. Compilers differ there. */
function hasDoubtfulEnd({ text, source, end }: Token): boolean {
  if (text[1] === '*') return /\*(?:(?:\\|\?\?\/)[ \t]*\n)+\//.test(text);
  const nextLine = /\n[ \t]*(?!\/\/)\S/y;
  nextLine.lastIndex = end;
  return /(?:\\|\?\?\/)$/.test(text.trimEnd()) && nextLine.test(source);
}

export class Scanner {
  private readonly code = moo.compile(C_RULES);
  /** For the text on both sides of a line's final backslash. */
  private readonly joins = moo.compile(C_RULES);
  private readonly annotations = moo.compile(ANNOTATION_RULES);

  /** With `includedAt`, the text is that header's, and its tokens are blamed on the `#include`. */
  scan(source: string, includedAt?: Token, header?: string): Token[] {
    const place = includedAt && { line: includedAt.line, col: includedAt.col, header };
    const tokens: Token[] = [];
    let [startsLine, followsSpace] = [true, false];
    for (const { type = '', text, offset, line, col } of this.code.reset(source)) {
      if (type === 'newline' || type === 'space') [startsLine, followsSpace] = [startsLine || type === 'newline', true];
      if (type === 'newline' || type === 'space' || type === 'splice') continue;
      const end = offset + text.length;
      const token = { type, text, line, col, startsLine, followsSpace, source, start: offset, end, ...place };
      if (type === 'unclosed') reject('this comment is never closed', token);
      const previous = followsSpace ? undefined : tokens.at(-1);
      if (previous && previous.end < offset && this.joins.reset(previous.text + text).next()?.text !== previous.text) {
        reject('a backslash at the end of a line splits this token; write it on one line', previous);
      }
      if ((type === 'comment' || type === 'annotation') && hasDoubtfulEnd(token)) {
        reject('a backslash at the end of a line may change where this comment ends; remove it', token);
      }
      if (type === 'comment') {
        followsSpace = true;
        continue;
      }
      tokens.push(type === 'annotation' ? { ...token, inner: this.inside(token, place) } : token);
      [startsLine, followsSpace] = [startsLine && type === 'annotation', false];
    }
    return tokens;
  }

  private inside(annotation: Token, place: Partial<Token> | undefined): Token[] {
    const body = annotation.text.slice(3, annotation.text[1] === '*' ? -2 : undefined);
    const found = [...this.annotations.reset(body)].filter(({ type }) => type !== 'space');
    return found.map(({ type = '', text, offset, line, col }) => ({
      ...annotation,
      type: text in SYMBOLS && type === 'stray' ? 'operator' : type,
      text: type === 'stray' ? (SYMBOLS[text] ?? text) : text,
      line: annotation.line + line - 1,
      col: line === 1 ? annotation.col + 2 + col : col,
      start: annotation.start + 3 + offset,
      end: annotation.start + 3 + offset + text.length,
      startsLine: false,
      ...place,
    }));
  }
}
