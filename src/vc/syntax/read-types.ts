/** Types and declarators, from tree-sitter's nodes. */
import type { Node } from 'web-tree-sitter';
import { Unsupported } from '../source/token.js';
import { childrenOf, field } from './c-tree.js';
import { constantValue } from './constants.js';
import { readExpression } from './read-expression.js';
import type { Reader } from './read-program.js';
import type { Binder, Declaration, Expression } from './tree.js';
import { basicType, decayed, type Field, INT, LOGIC_TYPES, pointerTo, type Type, UNSIGNED } from './types.js';

export interface Declarator extends Binder {
  readonly length: Expression | undefined;
  readonly isPointer: boolean;
  /** The parameter list, if a function is declared. `type` is then that of its result. */
  readonly parameters: Node | undefined;
}

const EFFECTS = ['assignment_expression', 'update_expression', 'call_expression'];

export function foreign(name: string): Type {
  return { kind: 'foreign', name };
}

export function hasWord(node: Node, word: string): boolean {
  return childrenOf(node).some(({ type, text }) => /_(qualifier|specifier)$/.test(type) && text === word);
}

/** The type that a declaration starts with. */
export function readBaseType(reader: Reader, owner: Node): Type {
  const node = field(owner, 'type');
  const qualifier = ['volatile', '_Atomic'].find((word) => hasWord(owner, word) || hasWord(node, word));
  const attribute = reader.tree.attributeIn(owner);
  if (attribute) return foreign(attribute.name);
  return qualifier ? foreign(`'${qualifier}'`) : readTypeSpecifier(reader, node);
}

export function readTypeSpecifier(reader: Reader, node: Node): Type {
  const hasBody = node.childForFieldName('body') !== null;
  if (hasBody && reader.isGhost) throw new Unsupported('a ghost type', reader.tree.spanOf(node));
  if (node.type === 'struct_specifier') return readStruct(reader, node);
  if (node.type === 'enum_specifier') return readEnum(reader, node);
  if (node.type === 'union_specifier') return foreign('a union');
  if (reader.types.has(node.text) && reader.locals.has(node.text)) return foreign('a variable named like a type');
  const words = node.text.split(' ').filter((word) => word !== 'const');
  const named = reader.types.get(node.text) ?? (reader.isGhost ? LOGIC_TYPES.get(node.text) : undefined);
  return named ?? basicType(words) ?? foreign(`the type '${node.text}'`);
}

function readStruct(reader: Reader, node: Node): Type {
  const [tag, body] = [node.childForFieldName('name'), node.childForFieldName('body')];
  const known = tag ? reader.types.get(`struct ${tag.text}`) : undefined;
  if (known && !body) return known;
  // A definition in a block makes a new type, and leaves one of the same name outside it incomplete.
  const fields: Field[] = known?.kind === 'struct' && known.fields.length === 0 && !reader.isLocal ? known.fields : [];
  const { isPacked } = reader.program;
  const type: Type = known?.kind === 'struct' && known.fields === fields ? known : { kind: 'struct', fields, isPacked };
  if (tag) reader.types.set(`struct ${tag.text}`, type);
  const members = (body ? childrenOf(body) : []).flatMap((member) => {
    const isBitField = childrenOf(member).some((child) => child.type === 'bitfield_clause');
    const base = isBitField ? foreign('a bit-field') : readBaseType(reader, member);
    const declarators = member.childrenForFieldName('declarator');
    if (declarators.length === 0) return [{ name: '', type: foreign('an unnamed member') }];
    return declarators.map((declarator) => objectOf(readDeclarator(reader, base, declarator)));
  });
  const isUnsized = ({ type: inner }: Field) =>
    inner === type || (inner.kind === 'array' && inner.length === undefined);
  fields.push(
    ...members.map((member) => (isUnsized(member) ? { ...member, type: foreign('an unsized member') } : member)),
  );
  return type;
}

/** As in gcc, an enumeration with no negative member is unsigned. */
function readEnum(reader: Reader, node: Node): Type {
  const [tag, body] = [`enum ${node.childForFieldName('name')?.text}`, node.childForFieldName('body')];
  if (!body) return reader.types.get(tag) ?? foreign(`the type '${tag}'`);
  let [type, next] = [UNSIGNED, 0n];
  for (const enumerator of childrenOf(body)) {
    const [name, written] = [field(enumerator, 'name').text, enumerator.childForFieldName('value')];
    const value = written ? constantValue(readExpression(reader, written), reader.program.enumerators) : next;
    if (value === undefined || BigInt.asIntN(32, value) !== value || reader.isLocal) {
      throw new Unsupported(`the enumerator '${name}'`, reader.tree.spanOf(enumerator));
    }
    reader.program.enumerators.set(name, value);
    if (value < 0n) type = INT;
    next = value + 1n;
  }
  const oddity = node.childForFieldName('underlying_type')
    ? 'an enumeration with a fixed type'
    : reader.tree.attributeIn(node)?.name;
  reader.types.set(tag, oddity ? foreign(oddity) : type);
  return reader.types.get(tag) as Type;
}

export function readDeclarator(reader: Reader, base: Type, outermost: Node | null): Declarator {
  let declared: Declarator = { name: '', type: base, length: undefined, isPointer: false, parameters: undefined };
  for (let node = outermost; node; ) {
    const kind = node.type.replace('abstract_', '');
    if (!kind.endsWith('_declarator')) return { ...declared, name: node.text };
    const isUnsized = declared.type.kind === 'array' && declared.type.length === undefined;
    const inner = declared.parameters ? foreign('a pointer to a function') : declared.type;
    const element = isUnsized ? foreign('an inner dimension of variable length') : inner;
    const plain = { ...declared, length: undefined, parameters: undefined };
    if (kind === 'pointer_declarator') {
      const type = hasWord(node, 'volatile') ? foreign("'volatile'") : pointerTo(element);
      declared = { ...plain, type, isPointer: true };
    } else if (kind === 'function_declarator') declared = { ...plain, parameters: field(node, 'parameters') };
    else if (kind === 'array_declarator') {
      const size = node.childForFieldName('size');
      if (size?.descendantsOfType(EFFECTS).length) {
        throw new Unsupported('a call or an assignment in the length of an array', reader.tree.spanOf(size));
      }
      const written = size ? readExpression(reader, size) : undefined;
      const value = written && constantValue(written, reader.unshadowed());
      const length = value !== undefined && value > 0n ? Number(value) : undefined;
      declared = { ...plain, type: { kind: 'array', element, length }, length: length ? undefined : written };
    }
    const isBracket: boolean = kind === 'parenthesized_declarator' || kind === 'attributed_declarator';
    node = isBracket ? node.namedChild(0) : node.childForFieldName('declarator');
  }
  return declared;
}

/** The name and type of anything but a function. */
export function objectOf({ name, type, parameters }: Declarator): Binder {
  return { name, type: parameters ? foreign('a function type') : type };
}

export function readTypeName(reader: Reader, node: Node): Type {
  return objectOf(readDeclarator(reader, readBaseType(reader, node), node.childForFieldName('declarator'))).type;
}

export function readParameters(reader: Reader, list: Node): Binder[] {
  const parameters = childrenOf(list).map((node): Binder => {
    if (node.type !== 'parameter_declaration') return { name: '', type: foreign(`the parameter '${node.text}'`) };
    const declarator = readDeclarator(reader, readBaseType(reader, node), node.childForFieldName('declarator'));
    const { name, type } = objectOf(declarator);
    reader.locals.add(name);
    return { name, type: decayed(type) };
  });
  return parameters.length === 1 && parameters[0].type.kind === 'void' ? [] : parameters;
}

export function readTypedef(reader: Reader, node: Node): void {
  if (reader.isGhost) throw new Unsupported('a ghost type', reader.tree.spanOf(node));
  const base = readBaseType(reader, node);
  for (const declarator of node.childrenForFieldName('declarator')) {
    const { name, type } = objectOf(readDeclarator(reader, base, declarator));
    reader.types.set(name, type);
  }
}

/** One declarator of a declaration, which is not a function's. */
export function readVariable(reader: Reader, owner: Node, node: Node, declarator: Declarator): Declaration {
  const { name, type, length, isPointer } = declarator;
  const value = node.childForFieldName('value');
  if (reader.isLocal) reader.locals.add(name);
  return {
    name,
    type,
    length,
    initialiser: value ? readExpression(reader, value) : undefined,
    isConstant: !isPointer && (hasWord(owner, 'const') || hasWord(field(owner, 'type'), 'const')),
    isStatic: !reader.isLocal || hasWord(owner, 'static'),
    isGhost: reader.isGhost,
    ...reader.tree.spanOf(node),
  };
}
