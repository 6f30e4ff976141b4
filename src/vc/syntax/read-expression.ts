/** Expressions of C, from tree-sitter's nodes. */
import type { Node } from 'web-tree-sitter';
import { reject, Unsupported } from '../source/token.js';
import { childrenOf, field } from './c-tree.js';
import { constantValue, literalExpression, numberAt } from './constants.js';
import type { Reader } from './read-program.js';
import { readTypeName } from './read-types.js';
import type { Expression, ExpressionShape, ListItem } from './tree.js';
import { INT, sizeOf, UNSIGNED_LONG } from './types.js';

/** For a node that is not read: `goto_statement` becomes "a goto statement". */
export function unsupportedNode(reader: Reader, node: Node): Unsupported {
  const words = node.type.replaceAll('_', ' ');
  return new Unsupported(`${/^[aeiou]/.test(words) ? 'an' : 'a'} ${words}`, reader.tree.spanOf(node));
}

export function readExpression(reader: Reader, node: Node): Expression {
  return { ...shapeOf(reader, node), ...reader.tree.spanOf(node) };
}

function shapeOf(reader: Reader, node: Node): ExpressionShape {
  const span = reader.tree.spanOf(node);
  const part = (name: string) => {
    const child = node.childForFieldName(name);
    if (!child) throw unsupportedNode(reader, node);
    return readExpression(reader, child);
  };
  const operator = node.childForFieldName('operator')?.type ?? ',';
  switch (node.type) {
    case 'number_literal':
    case 'char_literal':
      return literalExpression(span.last);
    case 'null':
      return reader.isVariable(node.text) ? { kind: 'name', name: node.text } : numberAt(0, INT, span);
    case 'true':
    case 'false':
    case 'identifier':
      return { kind: 'name', name: node.text };
    case 'string_literal':
    case 'concatenated_string':
      return { kind: 'string' };
    case 'parenthesized_expression':
      return shapeOf(reader, childrenOf(node)[0]);
    case 'unary_expression':
    case 'pointer_expression':
      return { kind: 'unary', operator, operand: part('argument') };
    case 'binary_expression':
    case 'comma_expression':
      if (operator === ',' && reader.tree.isDecimalComma(node.children[1])) {
        reject(
          'this comma is an operator; for a decimal comma, write a point',
          reader.tree.spanOf(node.children[1]).first,
        );
      }
      return { kind: 'binary', operator, left: part('left'), right: part('right') };
    case 'conditional_expression':
      return {
        kind: 'conditional',
        condition: part('condition'),
        consequence: part('consequence'),
        alternative: part('alternative'),
      };
    case 'assignment_expression': {
      const [target, value] = [part('left'), part('right')];
      return { kind: 'assignment', operator: operator.slice(0, -1), target, value, isPostfix: false };
    }
    case 'update_expression': {
      const [target, isPostfix] = [part('argument'), node.firstChild?.type !== operator];
      return { kind: 'assignment', operator: operator[0], target, value: numberAt(1, INT, span), isPostfix };
    }
    case 'cast_expression':
    case 'compound_literal_expression':
      return { kind: 'cast', type: readTypeName(reader, field(node, 'type')), operand: part('value') };
    case 'subscript_expression':
      return { kind: 'index', base: part('argument'), index: part('index') };
    case 'field_expression': {
      const operand = part('argument');
      const base: Expression = operator === '.' ? operand : { kind: 'unary', operator: '*', operand, ...span };
      return { kind: 'member', base, field: field(node, 'field').text };
    }
    case 'call_expression': {
      const callee = part('function');
      if (callee.kind !== 'name') throw new Unsupported('a call through a pointer', span);
      reader.callees.add(callee.name);
      const operands = childrenOf(field(node, 'arguments')).map((operand) => readExpression(reader, operand));
      return { kind: 'call', callee: callee.name, operands };
    }
    case 'sizeof_expression': {
      const type = node.childForFieldName('type');
      if (!type) return { kind: 'sizeof', operand: part('value') };
      const size = sizeOf(readTypeName(reader, type));
      if (typeof size === 'string') throw new Unsupported(size, span);
      return numberAt(size, UNSIGNED_LONG, span);
    }
    case 'initializer_list':
      return { kind: 'list', items: childrenOf(node).map((item) => readItem(reader, item)) };
    default:
      throw unsupportedNode(reader, node);
  }
}

function readItem(reader: Reader, node: Node): ListItem {
  if (node.type !== 'initializer_pair') return { designators: [], value: readExpression(reader, node) };
  const designators = node.childrenForFieldName('designator').map((designator) => {
    const [inner] = childrenOf(designator);
    if (designator.type === 'field_designator') return inner.text;
    const isSubscript = designator.type === 'subscript_designator';
    const index = isSubscript ? constantValue(readExpression(reader, inner), reader.unshadowed()) : undefined;
    if (index === undefined) throw unsupportedNode(reader, designator);
    return Number(index);
  });
  return { designators, value: readExpression(reader, field(node, 'value')) };
}
