/** From the text of a C file to its functions, globals and logic. What cannot be read spoils only its own function. */
import type { Node, Parser } from 'web-tree-sitter';
import { isStackOverflow } from '../../expression/exhaustion.js';
import { InputError } from '../../expression/input-error.js';
import type { Warning } from '../../expression/problem.js';
import type { HeaderReader } from '../options.js';
import { Preprocessor } from '../source/preprocess.js';
import type { Settings } from '../source/settings.js';
import { checkBrackets, reject, type Span, type Token, Unsupported } from '../source/token.js';
import { contractOf, ghostCode, isGlobal, readClauses, readExpression } from './annotations.js';
import { CTree, childrenOf, field } from './c-tree.js';
import { constantValue } from './constants.js';
import { readStatement } from './read-statement.js';
import {
  type Declarator,
  hasWord,
  readBaseType,
  readDeclarator,
  readParameters,
  readTypedef,
  readTypeSpecifier,
  readVariable,
} from './read-types.js';
import type { Clause, Program } from './tree.js';
import { LOGIC_TYPES, type Type } from './types.js';

/** Where a node is read: its tree, and what the names around it mean. */
export class Reader {
  readonly types = new Map<string, Type>();
  /** The variables declared so far in the function. */
  readonly locals = new Set<string>();
  readonly callees = new Set<string>();
  readonly isGhost: boolean = false;
  readonly isLocal: boolean = false;

  constructor(
    readonly program: Program,
    readonly tree: CTree,
    private readonly parser: Parser,
  ) {}

  /** For a block, whose types end with it. */
  nested(): Reader {
    const fresh = this.isLocal ? {} : { locals: new Set<string>(), callees: new Set<string>() };
    return this.with({ types: new Map(this.types), isLocal: true, ...fresh });
  }

  /** The enumerators that no variable may hide. */
  unshadowed(): Map<string, bigint> {
    return new Map([...this.program.enumerators].filter(([name]) => !this.locals.has(name)));
  }

  isVariable(name: string): boolean {
    return this.locals.has(name) || this.program.globals.has(name);
  }

  clausesOf(annotation: Token): Clause[] {
    return readClauses(annotation, (name) => (this.locals.has(name) ? undefined : this.types.get(name)));
  }

  withGhost<Result>(code: readonly Token[], read: (inner: Reader, root: Node) => Result): Result {
    const tree = new CTree(this.parser, code, (name) => this.types.has(name) || LOGIC_TYPES.has(name));
    try {
      tree.checkSyntax(tree.root);
      return read(this.with({ tree, isGhost: true }), tree.root);
    } finally {
      tree.release();
    }
  }

  private with(changes: Partial<Reader>): Reader {
    return Object.assign(new Reader(this.program, this.tree, this.parser), this, changes);
  }
}

/** The result, or what stood in its way. */
export function attempt<Result>(work: () => Result, span: Pick<Span, 'first'>): Result | InputError | Unsupported {
  try {
    return work();
  } catch (error) {
    if (error instanceof InputError || error instanceof Unsupported) return error;
    // The commands try again on a larger stack.
    if (error instanceof RangeError && !isStackOverflow(error)) return new Unsupported('code of this size', span);
    throw error;
  }
}

export function readProgram(parser: Parser, text: string, readHeader: HeaderReader): [Program, Warning[]] {
  const source = new Preprocessor(text, readHeader, (tokens, directive) => {
    checkBrackets(tokens);
    const value = attempt(() => constantValue(readExpression(tokens, directive), new Map()), { first: directive });
    if (value instanceof InputError) throw value;
    return typeof value === 'bigint' ? value !== 0n : reject('cannot evaluate this condition', directive);
  });
  checkBrackets(source.tokens);
  const typeNames = typedefNames(source.tokens);
  const tree = new CTree(parser, source.tokens, (name) => typeNames.has(name));
  const [functions, globals, enumerators, definitions] = [new Map(), new Map(), new Map(), new Map()];
  const isPacked = source.isPacked || tree.isPacked;
  const program = { functions, globals, enumerators, definitions, lemmas: [], isPacked, failures: [] };
  const reader = new Reader(program, tree, parser);
  const settingsOf = (node: Node) => {
    const [settings, atEnd] = [node.startIndex, node.endIndex].map((at) => source.settingsAt(tree.indexAt(at)));
    if (settings === atEnd) return settings;
    return reject("'#pragma roundproof' must stand before this definition, not inside it", tree.spanOf(node).first);
  };
  try {
    readTopLevel(reader, tree.root, (node) => (node ? settingsOf(node) : source.settingsAt(Infinity)));
    return [reader.program, source.warnings];
  } finally {
    tree.release();
  }
}

/** The names that end a `typedef`. */
function typedefNames(tokens: readonly Token[]): Set<string> {
  const names = new Set<string>();
  let depth: number | undefined;
  for (const [index, { text }] of tokens.entries()) {
    if (text === 'typedef') depth = 0;
    if (depth === undefined) continue;
    if (depth === 0 && ';,['.includes(text) && tokens[index - 1].type === 'name') names.add(tokens[index - 1].text);
    depth += text === '{' || text === '(' ? 1 : text === '}' || text === ')' ? -1 : 0;
    if (depth === 0 && text === ';') depth = undefined;
  }
  return names;
}

function readTopLevel(reader: Reader, root: Node, settingsAt: (node: Node | undefined) => Settings): void {
  const isolated = (work: () => void, first: Token) => {
    const failure = attempt(work, { first });
    if (failure) reader.program.failures.push(failure);
  };
  if (root.isError) reader.tree.checkSyntax(root);
  for (const node of [...childrenOf(root), undefined]) {
    const contract: Token[] = [];
    for (const annotation of reader.tree.takeBefore(node)) {
      const code = ghostCode(annotation);
      const readGhosts = (inner: Reader, top: Node) => readTopLevel(inner, top, () => settingsAt(node));
      if (code) isolated(() => reader.withGhost(code, readGhosts), annotation);
      else if (isGlobal(annotation)) isolated(() => define(reader, annotation), annotation);
      else contract.push(annotation);
    }
    if (node) isolated(() => readExternal(reader, node, contract, settingsAt(node)), reader.tree.spanOf(node).first);
    for (const stray of [...contract, ...(node ? reader.tree.takeInside(node) : [])]) {
      reader.program.failures.push(new Unsupported('an annotation in this place', { first: stray }));
    }
  }
}

function define(reader: Reader, annotation: Token): void {
  const { definitions, lemmas } = reader.program;
  for (const clause of reader.clausesOf(annotation)) {
    if (clause.kind === 'lemma') lemmas.push(clause);
    else if (clause.kind !== 'definition') reject('a contract must have a comment of its own', annotation);
    else if (!definitions.has(clause.name)) definitions.set(clause.name, clause);
    else {
      definitions.delete(clause.name);
      throw new Unsupported(`a second definition of '${clause.name}'`, clause.body);
    }
  }
}

/** A function takes the annotations out of `contract`. */
function readExternal(reader: Reader, node: Node, contract: Token[], settings: Settings): void {
  const body = node.type === 'function_definition' ? field(node, 'body') : undefined;
  for (const part of body ? node.children.slice(0, -1) : [node]) reader.tree.checkSyntax(part);
  if (node.type === 'type_definition') readTypedef(reader, node);
  else if (node.type.endsWith('_specifier')) readTypeSpecifier(reader, node);
  else if (body || node.type === 'declaration') {
    const base = readBaseType(reader, node);
    for (const child of node.childrenForFieldName('declarator')) {
      const declarator = readDeclarator(reader, base, child);
      const { globals } = reader.program;
      const earlier = globals.get(declarator.name);
      if (earlier && earlier.isGhost !== reader.isGhost) {
        reject(`'${declarator.name}' names both a ghost variable and a real one`, reader.tree.spanOf(child).first);
      }
      if (declarator.parameters) readFunction(reader.nested(), node, declarator, contract.splice(0), settings);
      else if (earlier?.type.kind !== 'foreign' && (!earlier?.initialiser || base.kind === 'foreign')) {
        globals.set(declarator.name, { ...readVariable(reader, node, child, declarator), target: settings.target });
      }
    }
  } else if (!/^(;|_Static_assert|static_assert)/.test(node.text)) {
    reject('expected a declaration or a function', reader.tree.spanOf(node).first);
  }
}

function readFunction(reader: Reader, node: Node, declarator: Declarator, annotations: Token[], settings: Settings) {
  const { name } = declarator;
  const span = reader.tree.spanOf(node);
  const earlier = reader.program.functions.get(name);
  const bodyNode = node.childForFieldName('body');
  const parameters = readParameters(reader, declarator.parameters as Node);
  if (reader.isGhost) throw new Unsupported('a ghost function', span);
  if (bodyNode && earlier?.body) reject(`'${name}' is defined twice`, span.first);
  const readContract = () => {
    if (earlier?.contract) throw new Unsupported('a second contract', { first: annotations[0] });
    return contractOf(
      annotations.map((annotation) => reader.clausesOf(annotation)),
      parameters.map((parameter) => parameter.name),
      annotations[0],
    );
  };
  const written = annotations.length > 0 ? attempt(readContract, span) : earlier?.contract;
  const contract = reader.tree.attributeIn(node)?.failure ?? written;
  const readBody = (block: Node) => {
    reader.tree.checkSyntax(block);
    const statement = readStatement(reader, block);
    const [stray] = reader.tree.takeInside(node);
    if (stray) throw new Unsupported('an annotation in this place', { first: stray });
    return statement;
  };
  const body = bodyNode ? attempt(() => readBody(bodyNode), span) : undefined;
  if (bodyNode) reader.tree.takeInside(node);
  const isStatic = hasWord(node, 'static') || earlier?.isStatic === true;
  const read = {
    name,
    result: declarator.type,
    parameters,
    isStatic,
    settings,
    body,
    callees: reader.callees,
    ...span,
  };
  reader.program.functions.set(name, { ...(earlier?.body ? earlier : read), contract });
}
