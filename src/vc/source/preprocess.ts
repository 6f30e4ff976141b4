/** The C preprocessor. Annotations stay in the output as single tokens, with macros expanded inside them. */
import type { Warning } from '../../expression/problem.js';
import { positionOf } from '../../expression/syntax.js';
import type { HeaderReader } from '../options.js';
import { PREDEFINED, STANDARD_HEADERS } from './headers.js';
import { Macros } from './macros.js';
import { afterPragma, DEFAULT_SETTINGS, type Settings } from './settings.js';
import { reject, Scanner, type Token } from './token.js';

interface Conditional {
  readonly opening: Token;
  isActive: boolean;
  /** A branch has been taken already, or the whole conditional is skipped. */
  isSpent: boolean;
}

const INCLUDE_DEPTH_LIMIT = 64;
/** The names that a compiler may define, without those that guard a header or tell of another tool. */
const COMPILER_MACRO = /^(?!__cplusplus$|__FRAMAC__$|.*_H_*$)(__|FP_FAST_FMA)/;

const REARRANGING =
  /^(STDC FENV_ROUND|GCC optimize.*(?<!no-)(fast|unsafe|associative|reciprocal)|clang fp.*reassociate \( on|omp.*reduction)/;

export class Preprocessor {
  readonly tokens: Token[] = [];
  readonly warnings: Warning[] = [];
  /** Whether there is a `#pragma pack`. */
  isPacked = false;
  /** The settings in force from each index of `tokens` on. */
  private readonly pragmas: [index: number, settings: Settings][] = [[0, DEFAULT_SETTINGS]];
  private readonly scanner = new Scanner();
  private readonly macros = new Macros(this.scanner);
  private readonly includedOnce = new Set<string>();

  constructor(
    text: string,
    private readonly readHeader: HeaderReader,
    /** Whether the expression of an `#if` is nonzero. */
    private readonly holds: (expression: readonly Token[], directive: Token) => boolean,
  ) {
    this.readFile(this.scanner.scan(PREDEFINED), '', 0);
    this.readFile(this.scanner.scan(text), '', 0);
  }

  settingsAt(index: number): Settings {
    return this.pragmas.findLast(([start]) => start <= index)?.[1] ?? DEFAULT_SETTINGS;
  }

  private readFile(tokens: readonly Token[], path: string, depth: number): void {
    const open: Conditional[] = [];
    const startsDirective = (token: Token) => token.startsLine && token.text === '#';
    for (let start = 0, end = 1; start < tokens.length; start = end++) {
      const isDirective = startsDirective(tokens[start]);
      while (end < tokens.length && !(isDirective ? tokens[end].startsLine : startsDirective(tokens[end]))) end++;
      const isActive = open.at(-1)?.isActive ?? true;
      const piece = tokens.slice(start, end);
      const annotation = isDirective && isActive && piece.find(({ inner }) => inner?.length);
      if (annotation) reject('an annotation cannot be part of a directive; give it a line of its own', annotation);
      if (!isDirective) {
        if (isActive) for (const token of this.macros.expand(piece)) this.tokens.push(token);
      } else if (piece.length > 1 && !this.branch(piece[1], piece.slice(2), open) && isActive) {
        this.obey(piece[1], piece.slice(2), path, depth);
      }
    }
    if (open.length > 0) reject(`this #${open[0].opening.text} has no #endif`, open[0].opening);
  }

  /** Follows a directive of the `#if` family; false for any other. */
  private branch(directive: Token, rest: readonly Token[], open: Conditional[]): boolean {
    const { text } = directive;
    if (!/^((el)?if(n?def)?|else|endif)$/.test(text)) return false;
    if (text.startsWith('if')) {
      open.push({ opening: directive, isActive: false, isSpent: open.at(-1)?.isActive === false });
    }
    const conditional = open.at(-1) ?? reject(`this #${text} has no #if`, directive);
    if (text === 'endif') open.pop();
    else conditional.isActive = !conditional.isSpent && (text === 'else' || this.test(directive, rest));
    conditional.isSpent ||= conditional.isActive;
    return true;
  }

  private test(directive: Token, rest: readonly Token[]): boolean {
    if (directive.text.endsWith('def')) {
      return this.isDefined(nameAfter(directive, rest)) !== directive.text.endsWith('ndef');
    }
    const number = (token: Token, value: boolean): Token => ({ ...token, type: 'number', text: value ? '1' : '0' });
    const tested: Token[] = [];
    for (let index = 0; index < rest.length; index++) {
      const token = rest[index];
      if (token.text !== 'defined') {
        tested.push(token);
        continue;
      }
      const isBracketed = rest[index + 1]?.text === '(';
      tested.push(number(token, this.isDefined(nameAfter(token, rest.slice(index + (isBracketed ? 2 : 1))))));
      index += isBracketed ? 3 : 1;
    }
    const expression = this.macros.expand(tested).map((token) => {
      if (token.type === 'name' && this.isDefined(token)) reject(`the value of '${token.text}' is not known`, token);
      const { type, text } = token.type === 'name' ? number(token, false) : token;
      // A condition computes in the widest types.
      return {
        ...token,
        type,
        text: type === 'number' && /^(0x[\da-f]+|0b[01]+|\d+)u?$/i.test(text) ? `${text}l` : text,
      };
    });
    return this.holds(expression, directive);
  }

  private isDefined(name: Token): boolean {
    if (this.macros.has(name.text)) return true;
    if (COMPILER_MACRO.test(name.text)) {
      this.warn('compiler-macro', `'${name.text}' is taken to be undefined; define it if your compiler does`, name);
    }
    return false;
  }

  private obey(directive: Token, rest: readonly Token[], path: string, depth: number): void {
    const words = rest.map(({ text }) => text).join(' ');
    if (directive.text === 'define') this.macros.define(nameAfter(directive, rest), rest.slice(1));
    else if (directive.text === 'undef') this.macros.remove(nameAfter(directive, rest).text);
    else if (directive.text === 'include') this.include(directive, rest, path, depth);
    else if (directive.text === 'error') reject(`#error ${words}`, directive);
    else if (directive.text === 'warning') this.warn('directive', `#warning ${words}`, directive);
    else if (directive.text === 'pragma') this.pragma(rest, words, path);
    else if (directive.text !== 'line' && directive.type !== 'number') {
      reject(`unknown directive '#${directive.text}'`, directive);
    }
  }

  private pragma(rest: readonly Token[], words: string, path: string): void {
    if (words === 'once') this.includedOnce.add(path);
    else if (/^(pack|ms_struct|options)\b/.test(words)) this.isPacked = true;
    else if (/^(push_macro|pop_macro|weak|redefine_extname)\b/.test(words)) {
      reject(`'#pragma ${rest[0].text}' is not supported`, rest[0]);
    } else if (REARRANGING.test(words)) {
      reject(`'#pragma ${words}' changes the arithmetic, and is not supported`, rest[0]);
    } else if (rest[0]?.text === 'roundproof') {
      this.pragmas.push([this.tokens.length, afterPragma(this.settingsAt(Infinity), rest)]);
    } else if (/^(STDC|GCC (optimize|target)|clang fp|float_control|omp)/.test(words)) {
      this.warn('ignored-pragma', `'#pragma ${words}' is ignored, though it may change the arithmetic`, rest[0]);
    }
  }

  private include(directive: Token, rest: readonly Token[], from: string, depth: number): void {
    const words = rest[0]?.type === 'name' ? this.macros.expand(rest) : rest;
    const [, opening, name] = /^(["<])(.+)[">]$/.exec(words.map(({ text }) => text).join('')) ?? [];
    if (!name) reject('expected "file" or <file> after #include', directive);
    if (depth === INCLUDE_DEPTH_LIMIT) reject(`headers are nested past the limit of ${depth} deep`, directive);
    const path = besides(from, name);
    const local = opening === '"' ? this.readHeader(path) : undefined;
    const key = local === undefined ? `<${name}>` : path;
    const text = local ?? STANDARD_HEADERS.get(name);
    if (text === undefined) {
      if (name === 'tgmath.h') reject('<tgmath.h> is not supported: call sqrtf, sqrtl and their kin by name', rest[0]);
      if (opening === '"') reject(`cannot read the header "${name}"`, rest[0]);
      this.warn('unknown-header', `${key} is not known, and is read as empty`, rest[0]);
    } else if (!this.includedOnce.has(key)) {
      if (local === undefined) this.includedOnce.add(key);
      this.readFile(this.scanner.scan(text, directive, key), key, depth + 1);
    }
  }

  private warn(code: string, message: string, token: Token): void {
    this.warnings.push({ code, message, position: positionOf(token) });
  }
}

function nameAfter(directive: Token, [name]: readonly Token[]): Token {
  return name?.type === 'name' ? name : reject(`expected a name after '${directive.text}'`, name ?? directive);
}

/** The path of a file that another one names, without `.` and `x/..`, so that one file has one path. */
function besides(from: string, name: string): string {
  if (name.startsWith('/')) return name;
  const parts = from.split('/').slice(0, -1);
  for (const part of name.split('/')) {
    if (part === '..' && parts.length > 0 && parts.at(-1) !== '..') parts.pop();
    else if (part !== '.') parts.push(part);
  }
  return parts.join('/');
}
