/** Statements of C and the annotations between them, from tree-sitter's nodes. */
import type { Node } from 'web-tree-sitter';
import { reject, type Token, Unsupported } from '../source/token.js';
import { ghostCode } from './annotations.js';
import { childrenOf, field } from './c-tree.js';
import { readExpression, unsupportedNode } from './read-expression.js';
import type { Reader } from './read-program.js';
import { hasWord, readBaseType, readDeclarator, readTypedef, readVariable } from './read-types.js';
import type { Clause, Loop, Statement, StatementShape, SwitchCase } from './tree.js';

const LOOPS = new Set(['for_statement', 'while_statement', 'do_statement']);

/** One statement, with its annotations, where the grammar has room for only one. */
export function readStatement(reader: Reader, node: Node): Statement {
  const statements = readStatements(reader, [node]);
  return statements.length === 1 ? statements[0] : { kind: 'block', statements, ...reader.tree.spanOf(node) };
}

/** A node without a name, such as a closing brace, gives only the annotations before it. */
function readStatements(reader: Reader, nodes: readonly Node[]): Statement[] {
  return nodes.flatMap((node) => {
    const loopClauses: Clause[] = [];
    const annotations = reader.tree.takeBefore(node);
    const before = annotations.flatMap((annotation) => readAnnotation(reader, annotation, loopClauses));
    if (loopClauses.length > 0 && !LOOPS.has(node.type)) reject('a loop must follow these clauses', annotations[0]);
    const span = reader.tree.spanOf(node);
    const shapes = node.isNamed ? shapesOf(reader, node, loopClauses) : [];
    return [...before, ...shapes.map((shape): Statement => ({ ...span, ...shape }))];
  });
}

function readAnnotation(reader: Reader, annotation: Token, loopClauses: Clause[]): Statement[] {
  const span = { first: annotation, last: annotation };
  const code = ghostCode(annotation);
  if (code) {
    const word = (text: string): Token => ({ ...code[code.length - 1], text });
    const wrapped = [...['void', 'ghost', '(', ')', '{'].map(word), ...code, word('}')];
    const statements = reader.withGhost(wrapped, (inner, root) => {
      const [wrapper, extra] = childrenOf(root);
      if (extra) reject('ghost code must close only the blocks that it opens', annotation);
      return readStatements(inner, childrenOf(field(wrapper, 'body')));
    });
    return statements.map((statement) => ({ kind: 'ghost', statement, ...span }));
  }
  return reader.clausesOf(annotation).flatMap((clause): Statement[] => {
    if (clause.kind === 'assert' || clause.kind === 'check' || clause.kind === 'set model') {
      return [{ ...clause, ...span }];
    }
    if (clause.kind !== 'invariant' && clause.kind !== 'variant' && clause.kind !== 'loop assigns') {
      throw new Unsupported(`'${clause.kind}' on a statement`, span);
    }
    loopClauses.push(clause);
    return [];
  });
}

function shapesOf(reader: Reader, node: Node, loopClauses: readonly Clause[]): StatementShape[] {
  const children = childrenOf(node);
  const expression = (child: Node | null | undefined) => (child ? readExpression(reader, child) : undefined);
  switch (node.type) {
    case 'compound_statement':
      return [{ kind: 'block', statements: readStatements(reader.nested(), node.children.slice(1)) }];
    case 'expression_statement':
      return children.map((child) => ({ kind: 'expression', expression: readExpression(reader, child) }));
    case 'declaration':
      return readDeclarations(reader, node);
    case 'type_definition':
      readTypedef(reader, node);
      return [];
    case 'if_statement': {
      const alternative = node.childForFieldName('alternative');
      const condition = readExpression(reader, childrenOf(field(node, 'condition'))[0]);
      const consequence = readStatement(reader, field(node, 'consequence'));
      const otherwise = alternative ? readStatement(reader, childrenOf(alternative)[0]) : undefined;
      return [{ kind: 'if', condition, consequence, alternative: otherwise }];
    }
    case 'switch_statement': {
      const subject = readExpression(reader, childrenOf(field(node, 'condition'))[0]);
      return [{ kind: 'switch', subject, cases: readCases(reader.nested(), field(node, 'body')) }];
    }
    case 'for_statement':
    case 'while_statement':
    case 'do_statement':
      return [readLoop(reader.nested(), node, loopClauses)];
    case 'break_statement':
      return [{ kind: 'break' }];
    case 'continue_statement':
      return [{ kind: 'continue' }];
    case 'return_statement':
      return [{ kind: 'return', value: expression(children[0]) }];
    case 'labeled_statement':
      return [{ kind: 'label', name: children[0].text }, ...readStatements(reader, children.slice(1))];
    default:
      throw unsupportedNode(reader, node);
  }
}

function readDeclarations(reader: Reader, node: Node): StatementShape[] {
  const base = readBaseType(reader, node);
  if (hasWord(node, 'extern')) throw new Unsupported("'extern' inside a function", reader.tree.spanOf(node));
  return node.childrenForFieldName('declarator').flatMap((child): StatementShape[] => {
    const declarator = readDeclarator(reader, base, child);
    // Where `a` is no type, `a * f(x);` only looks like a declaration.
    if (declarator.parameters && base.kind === 'foreign') throw new Unsupported(base.name, reader.tree.spanOf(node));
    if (declarator.parameters) return [];
    return [{ kind: 'declaration', declaration: readVariable(reader, node, child, declarator) }];
  });
}

function readCases(reader: Reader, body: Node): SwitchCase[] {
  const nodes = body.children.slice(1);
  return nodes.slice(0, -1).map((node, index) => {
    if (node.type !== 'case_statement') throw new Unsupported('a statement before any case', reader.tree.spanOf(node));
    const value = node.childForFieldName('value');
    // What stands before the next label belongs to this case.
    const nextLabel = nodes[index + 1].firstChild ?? nodes[index + 1];
    const statements = readStatements(reader, [...childrenOf(node).slice(value ? 1 : 0), nextLabel]);
    return { label: value ? readExpression(reader, value) : undefined, statements };
  });
}

function readLoop(reader: Reader, node: Node, clauses: readonly Clause[]): StatementShape {
  const span = reader.tree.spanOf(node);
  const [start, test, update] = ['initializer', 'condition', 'update'].map((name) => node.childForFieldName(name));
  const opening: StatementShape[] = [];
  if (start?.type === 'declaration') opening.push(...readDeclarations(reader, start));
  else if (start) opening.push({ kind: 'expression', expression: readExpression(reader, start) });
  const bodiesOf = (kind: string) =>
    clauses.flatMap((clause) => (clause.kind === kind && 'body' in clause ? clause.body : []));
  const assigns = clauses.flatMap((clause) => (clause.kind === 'loop assigns' ? [clause.locations] : []));
  const [variant, secondVariant] = bodiesOf('variant');
  if (secondVariant) reject('a loop has at most one variant', secondVariant.first);
  const loop: Loop = {
    kind: 'loop',
    condition: test ? readExpression(reader, test) : undefined,
    update: update ? readExpression(reader, update) : undefined,
    body: readStatement(reader, field(node, 'body')),
    testsFirst: node.type !== 'do_statement',
    invariants: bodiesOf('invariant'),
    variant,
    assigns: assigns.length > 0 ? assigns.flat() : undefined,
  };
  return { kind: 'block', statements: [...opening, loop].map((shape) => ({ ...shape, ...span })) };
}
