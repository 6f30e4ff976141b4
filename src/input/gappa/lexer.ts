import moo from 'moo';
import { failOnCharacter, type Token } from '../../expression/syntax.js';

export interface ScriptToken extends Token {
  /** Punctuation and keywords are their own type; the two sides of `|…|` are `bar` and `unbar`. */
  type: string;
  text: string;
  /** Where it starts in the script. */
  readonly offset: number;
}

const NUMBER =
  /0[xX](?:[\da-fA-F]+\.?[\da-fA-F]*|\.[\da-fA-F]+)(?:[pP][-+]?\d+)?|\d+[bBpP][-+]?\d+|(?:\d+(?:\.\d*)?|\.\d+)(?:[eE][-+]?\d+)?/;

const RULES: moo.Rules = {
  space: { match: /\s+/, lineBreaks: true },
  comment: /#[^\n]*/,
  number: NUMBER,
  // `ulp` is ours, so it stays free as a name wherever no format follows.
  builtin: /ulp(?=\s*<[-+\w\s,]*>\s*[(;])/,
  name: /[a-zA-Z]\w*/,
  mark: /@(?:FIX|FLT|FAITHFUL|pi)\b|\/\\|\\\/|->|-\/|\/\/|<=|>=|<>|[-+*/()[\]{}|,;=<>?$~@]/,
  unknown: moo.error,
};

const KEYWORDS = new Map([
  ...['in', 'not'].map((word) => [word, word] as const),
  ...'sqrt fma float fixed int add_rel sub_rel mul_rel fma_rel'.split(' ').map((word) => [word, 'builtin'] as const),
]);

const OPERAND_ENDS = new Set(['name', 'number', ')', 'unbar', '@pi']);

export function endsOperand(token: ScriptToken | undefined): boolean {
  return token !== undefined && OPERAND_ENDS.has(token.type);
}

/** Calls `take` on each token, the last being of type `end`, and `takeComment` on each comment. */
export function scan(text: string, take: (token: ScriptToken) => void, takeComment: (comment: Token) => void): void {
  const lexer = moo.compile(RULES).reset(text);
  let previous: ScriptToken | undefined;
  let isInAngles = false;
  let end = { line: 1, col: 1 };
  for (let found = lexer.next(); found; found = lexer.next()) {
    if (found.type === 'space') continue;
    if (found.type === 'unknown') failOnCharacter(found);
    if (found.type === 'comment') {
      takeComment(found);
      continue;
    }
    let token = found as ScriptToken;
    if (token.type === 'mark') token.type = token.text;
    else if (token.type === 'name') token.type = KEYWORDS.get(token.text) ?? 'name';

    if (token.type === '|') token.type = endsOperand(previous) ? 'unbar' : 'bar';
    else if (token.type === '<' && previous?.type === 'builtin') {
      token.type = 'angle';
      isInAngles = true;
    } else if (isInAngles && token.text[0] === '>') {
      isInAngles = false;
      if (token.text === '>=') {
        take({ ...token, type: 'unangle', text: '>' });
        token = { ...token, type: '=', text: '=', col: token.col + 1, offset: token.offset + 1 };
      } else token.type = 'unangle';
    } else if (token.type === '-' && !endsOperand(previous) && startsNumber(text, token.offset + 1)) {
      token.type = 'number';
      token.text += lexer.next()?.text;
    }
    take(token);
    previous = token;
  }
  if (previous) end = { line: previous.line, col: previous.col + previous.text.length };
  take({ type: 'end', text: '', offset: text.length, ...end });
}

function startsNumber(text: string, offset: number): boolean {
  return /^\.?\d/.test(text.slice(offset, offset + 2));
}
