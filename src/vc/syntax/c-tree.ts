/** Runs tree-sitter's C grammar on preprocessed tokens, and leads from its nodes back to them. */
import { Language, type Node, Parser, type Tree } from 'web-tree-sitter';
import { quoted } from '../../expression/syntax.js';
import { attributeAt } from '../source/attributes.js';
import { reject, type Span, type Token, Unsupported } from '../source/token.js';
import { basicType } from './types.js';

/** Where `web-tree-sitter.wasm` and `tree-sitter-c.wasm` are. */
export interface ParserModules {
  readonly runtime: URL;
  readonly grammar: URL;
}

export async function loadParser({ runtime, grammar }: ParserModules): Promise<Parser> {
  await Parser.init({ locateFile: () => runtime.href });
  return new Parser().setLanguage(await Language.load(grammar));
}

export function childrenOf(node: Node): Node[] {
  return node.namedChildren;
}

/** A child that the grammar requires. */
export function field(node: Node, name: string): Node {
  return node.childForFieldName(name) as Node;
}

/** Whether the name stands as in `(a) * b`, which could also be a cast. */
function isBracketedOperand(tokens: readonly Token[], index: number): boolean {
  const [{ type, text }, before] = [tokens[index], tokens[index - 2]];
  if (type !== 'name' || tokens[index - 1]?.text !== '(' || tokens[index + 1]?.text !== ')') return false;
  const startsOperand = before?.type !== 'name' || before.text === 'return';
  return startsOperand && /^([-+*&]|\+\+|--)$/.test(tokens[index + 2]?.text) && !basicType([text]);
}

export class CTree {
  /** Whether an attribute sets packing or alignment. */
  readonly isPacked: boolean = false;
  private readonly tree: Tree;
  /** The attributes that are not modelled, each with the index of the token after it. */
  private readonly attributes: { index: number; name: string; first: Token }[] = [];
  /** For each offset at which a token starts or ends, its index. */
  private readonly indices = new Map<number, number>();
  /** The annotations not yet taken, by the index of the token after them. */
  private readonly annotations = new Map<number, Token[]>();

  /** tree-sitter does not know which names are types, so `(name)` is given a `const` where it is a cast, and brackets where not. */
  constructor(
    parser: Parser,
    private readonly tokens: readonly Token[],
    isTypeName: (name: string) => boolean,
  ) {
    let text = '';
    let waiting: Token[] = [];
    const unplaced: { name: string; first: Token }[] = [];
    for (let index = 0; index < tokens.length; index++) {
      const token = tokens[index];
      const attribute = attributeAt(tokens, index);
      if (attribute) {
        const { effect, name, end } = attribute;
        this.isPacked ||= effect === 'layout';
        if (effect === 'foreign') unplaced.push({ name, first: token });
        index = end - 1;
        continue;
      }
      if (token.inner) {
        if (token.inner.length > 0) waiting.push(token);
        continue;
      }
      if (waiting.length > 0) this.annotations.set(index, waiting);
      waiting = [];
      for (const each of unplaced.splice(0)) this.attributes.push({ ...each, index });
      this.indices.set(text.length, index);
      if (isTypeName(token.text) && tokens[index - 1]?.text === '(') text += 'const ';
      this.indices.set(text.length, index);
      text += isBracketedOperand(tokens, index) && !isTypeName(token.text) ? `(${token.text})` : token.text;
      this.indices.set(text.length, index);
      text += ' ';
    }
    this.annotations.set(tokens.length, waiting);
    this.tree = parser.parse(text) as Tree;
  }

  get root(): Node {
    return this.tree.rootNode;
  }

  indexAt(offset: number): number {
    for (let at = offset; at >= 0; at--) {
      const index = this.indices.get(at);
      if (index !== undefined) return index;
    }
    return 0;
  }

  spanOf({ startIndex, endIndex }: Node): Span {
    return { first: this.tokens[this.indexAt(startIndex)], last: this.tokens[this.indexAt(endIndex)] };
  }

  /** The first attribute that is not modelled, in the node or between it and its semicolon. */
  attributeIn({ startIndex, endIndex, type }: Node): { name: string; failure: Unsupported } | undefined {
    const first = this.indexAt(startIndex);
    const last = this.indexAt(type.endsWith('_specifier') ? endIndex + 1 : endIndex);
    const found = this.attributes.find(({ index }) => first <= index && index <= last);
    const name = `the attribute '${found?.name}'`;
    return found && { name, failure: new Unsupported(name, found) };
  }

  /** Whether the comma stands between two digits, with no space. */
  isDecimalComma(comma: Node): boolean {
    const index = this.indexAt(comma.startIndex);
    const [before, token, after] = this.tokens.slice(index - 1, index + 2);
    return /^\d+$/.test(before.text) && /^\d/.test(after.text) && !token.followsSpace && !after.followsSpace;
  }

  /** Takes the annotations just before the node, or without one, those at the end of the text. */
  takeBefore(node: Node | undefined): Token[] {
    return this.take(node ? this.indexAt(node.startIndex) : this.tokens.length);
  }

  /** Takes the annotations inside the node that nothing else has taken. */
  takeInside(node: Node): Token[] {
    const [first, last] = [this.indexAt(node.startIndex), this.indexAt(node.endIndex)];
    return [...this.annotations.keys()].flatMap((index) => (first < index && index <= last ? this.take(index) : []));
  }

  /** Throws at the first syntax error in the node. */
  checkSyntax(root: Node): void {
    if (!root.hasError) return;
    let node = root;
    for (let inner: Node | undefined = root; inner; inner = inner.children.find((child) => child.hasError))
      node = inner;
    const { first } = this.spanOf(node);
    if (!node.isMissing) reject(`syntax error at ${quoted(first.text)}`, first);
    reject(`expected ${node.isNamed ? 'more' : `'${node.type}'`} after ${quoted(first.text)}`, first);
  }

  /** The tree lives in WebAssembly's memory, which is not collected. */
  release(): void {
    this.tree.delete();
  }

  private take(index: number): Token[] {
    const found = this.annotations.get(index) ?? [];
    this.annotations.delete(index);
    return found;
  }
}
