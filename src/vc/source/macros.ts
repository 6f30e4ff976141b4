/** Macro definition and expansion, with the standard's rule that a macro does not expand inside itself. */
import { reject, type Scanner, type Token } from './token.js';

interface Macro {
  /** Undefined when it takes no argument list. */
  readonly parameters: readonly string[] | undefined;
  readonly body: readonly Token[];
}

const REST = '__VA_ARGS__';
const TOKEN_LIMIT = 2_000_000;

export class Macros {
  private readonly definitions = new Map<string, Macro>();
  private produced = 0;

  constructor(private readonly scanner: Scanner) {}

  has(name: string): boolean {
    return this.definitions.has(name);
  }

  remove(name: string): void {
    this.definitions.delete(name);
  }

  define(name: Token, rest: readonly Token[]): void {
    const takesArguments = rest[0]?.text === '(' && !rest[0].followsSpace;
    const close = takesArguments ? rest.findIndex(({ text }) => text === ')') : -1;
    if (takesArguments && close < 0) reject("expected ')' after the macro's parameters", rest[0]);
    const written = rest.slice(1, close).map(({ text }) => text);
    // In gcc's `args...`, the name stands for the rest of the arguments.
    const restName = takesArguments && written.at(-1) === '...' && written.at(-2) !== ',' ? written.at(-2) : undefined;
    const parameters = written.flatMap((text) =>
      text === ',' || text === restName ? [] : text === '...' ? REST : text,
    );
    this.definitions.set(name.text, {
      parameters: takesArguments ? parameters : undefined,
      body: rest.slice(close + 1).map((token) => (token.text === restName ? { ...token, text: REST } : token)),
    });
  }

  expand(tokens: readonly Token[]): Token[] {
    const expanded: Token[] = [];
    const pending = tokens.toReversed();
    for (let token = pending.pop(); token; token = pending.pop()) {
      const macro = token.hidden?.has(token.text) ? undefined : this.definitions.get(token.text);
      if (token.inner) expanded.push({ ...token, inner: this.expand(token.inner) });
      else if (!macro || (macro.parameters && pending.at(-1)?.text !== '(')) expanded.push(token);
      else for (const replacement of this.use(token, macro, pending).reverse()) pending.push(replacement);
    }
    return expanded;
  }

  private use(name: Token, { parameters, body }: Macro, pending: Token[]): Token[] {
    const [given, last] = parameters ? takeArguments(name, parameters, pending) : [new Map<string, Token[]>(), name];
    const result: Token[] = [];
    let leftOfPaste: readonly Token[] = [];
    for (let index = 0; index < body.length; index++) {
      const token = body[index];
      if (token.text === '##') continue;
      const isPasted = body[index - 1]?.text === '##';
      const argument = given.get(token.text);
      let piece = !argument ? [token] : isPasted || body[index + 1]?.text === '##' ? argument : this.expand(argument);
      if (token.text === '#' && given.has(body[index + 1]?.text)) {
        const words = given.get(body[++index].text)?.map(({ text }) => text);
        piece = [{ ...token, type: 'string', text: JSON.stringify(words?.join(' ')) }];
      }
      if (isPasted && leftOfPaste.length > 0 && piece.length > 0) {
        piece = [...this.scanner.scan(`${result.pop()?.text}${piece[0].text}`), ...piece.slice(1)];
      }
      if (!isPasted || piece.length > 0) leftOfPaste = piece;
      for (const part of piece) result.push(part);
    }
    const kept = new Set(result.flatMap(({ inner, text }) => (inner ? text : [])));
    const lost = [...given.values()].flat().find(({ inner, text }) => inner && !kept.has(text));
    if (lost) reject(`the macro '${name.text}' drops this annotation`, lost);
    this.produced += result.length + 1;
    if (this.produced > TOKEN_LIMIT) reject('macros expand past the limit of 2,000,000 tokens', name);
    const { line, col, source, start, header } = name;
    const place = { line, col, source, start, end: Math.max(name.end, last.end), header };
    const hidden = new Set([...(name.hidden ?? []), name.text]);
    return result.map((token) => ({
      ...token,
      ...place,
      hidden: token.hidden ? new Set([...token.hidden, ...hidden]) : hidden,
    }));
  }
}

/** Pops an argument list. Returns the tokens given for each parameter, and the closing bracket. */
function takeArguments(name: Token, parameters: readonly string[], pending: Token[]): [Map<string, Token[]>, Token] {
  const lists: Token[][] = [[]];
  pending.pop();
  for (let depth = 0; ; ) {
    const token = pending.pop() ?? reject(`the arguments of '${name.text}' are never closed`, name);
    if (token.text === ')' && depth === 0) {
      const count = parameters.length === 0 && lists[0].length === 0 ? 0 : lists.length;
      if (count !== parameters.length && parameters[count] !== REST) {
        reject(`the macro '${name.text}' takes ${parameters.length} arguments, not ${count}`, name);
      }
      return [new Map(parameters.map((parameter, index) => [parameter, lists[index] ?? []])), token];
    }
    depth += token.text === '(' ? 1 : token.text === ')' ? -1 : 0;
    if (token.text === ',' && depth === 0 && parameters[lists.length - 1] !== REST) lists.push([]);
    else lists[lists.length - 1].push(token);
  }
}
