/** What the rules of `grammar/acsl.ne` build. Each takes the values of its rule's symbols. */
import type { Token } from '../source/token.js';
import { literalExpression } from './constants.js';
import type { Binder, Clause, Expression } from './tree.js';
import { basicType, pointerTo, type Type } from './types.js';

/** A word of a type. The names of the user's types, and of the logic's, come with their meaning. */
export type TypeToken = Token & { readonly meaning?: Type };

type Based = Binder & { readonly base: Type };

export function namedType([tokens]: [TypeToken[]]): Type {
  const words = tokens.map(({ text }) => text).filter((word) => word !== 'const');
  const named = tokens.find(({ meaning }) => meaning)?.meaning;
  return named ?? basicType(words) ?? { kind: 'foreign', name: `the type '${words.join(' ')}'` };
}

function starred(base: Type, stars: readonly Token[]): Type {
  return stars.reduce<Type>(pointerTo, base);
}

export function declared([base, stars, name, brackets]: [Type, Token[], Token, unknown]): Based {
  const type = starred(base, stars);
  return { name: name.text, type: brackets ? { kind: 'array', element: type, length: undefined } : type, base };
}

export function furtherBinder([list, , stars, name]: [Based[], Token, Token[], Token]): Based[] {
  return [...list, declared([list[list.length - 1].base, stars, name, null])];
}

export function coverage([[first], [last], names]: [[Token], [Token], string[] | null]): Clause {
  return { kind: first.text === 'complete' ? 'complete' : 'disjoint', names: names ?? [], first, last };
}

type Label = string | undefined;

export function logic([, { name, type }, label, parameters, , body]: [
  Token,
  Binder,
  Label,
  Binder[],
  Token,
  Expression,
]) {
  return { kind: 'definition', name, type, label, parameters, body } satisfies Clause;
}

export function predicate([, name, label, parameters, , body]: [Token, Token, Label, Binder[], Token, Expression]) {
  return { kind: 'definition', name: name.text, type: undefined, label, parameters, body } satisfies Clause;
}

export function lemma([, name, label, , body]: [Token, Token, Label, Token, Expression]): Clause {
  return { kind: 'lemma', name: name.text, type: undefined, label, parameters: [], body };
}

export function setModel(target: Expression, value: Expression): Clause {
  return { kind: 'set model', target, value };
}

export function locations([list]: [Expression[]]): Expression[] {
  return list.filter((item) => item.kind !== 'name' || (item.name !== '\\nothing' && item.name !== '\\result'));
}

export function conditional(parts: [Expression, Token, Expression, Token, Expression]): Expression {
  const [condition, , consequence, , alternative] = parts;
  return { kind: 'conditional', condition, consequence, alternative, first: condition.first, last: alternative.last };
}

export function binary([left, { text }, right]: [Expression, Token, Expression]): Expression {
  return { kind: 'binary', operator: text, left, right, first: left.first, last: right.last };
}

export function unary([[first], operand]: [[Token], Expression]): Expression {
  return { kind: 'unary', operator: first.text, operand, first, last: operand.last };
}

export function quantifier([[first], binders, , body]: [[Token], Binder[], Token, Expression]): Expression {
  const kind = first.text === '\\forall' ? 'forall' : first.text === '\\exists' ? 'exists' : 'lambda';
  return { kind, binders, body, first, last: body.last };
}

export function binding([first, name, , value, , body]: [Token, Token, Token, Expression, Token, Expression]) {
  return { kind: 'let', name: name.text, value, body, first, last: body.last } satisfies Expression;
}

export function chain([left, links]: [Expression, [[Token], Expression][]]): Expression {
  const operands = [left, ...links.map(([, operand]) => operand)];
  const operators = links.map(([[{ text }]]) => text);
  return { kind: 'chain', operands, operators, first: left.first, last: operands[operators.length].last };
}

export function cast([first, base, stars, , operand]: [Token, Type, Token[], Token, Expression]): Expression {
  return { kind: 'cast', type: starred(base, stars), operand, first, last: operand.last };
}

export function index([base, , subscript, last]: [Expression, Token, Expression, Token]): Expression {
  return { kind: 'index', base, index: subscript, first: base.first, last };
}

export function member([operand, [{ text }], last]: [Expression, [Token], Token]): Expression {
  const { first } = operand;
  const base: Expression = text === '.' ? operand : { kind: 'unary', operator: '*', operand, first, last };
  return { kind: 'member', base, field: last.text, first, last };
}

export function range([from, dots, to]: [Expression | null, Token, Expression | null]): Expression {
  return { kind: 'range', from: from ?? undefined, to: to ?? undefined, first: dots, last: dots };
}

export function literal([[token]]: [[Token]]): Expression {
  return literalExpression(token);
}

export function variable([token]: [Token]): Expression {
  return { kind: 'name', name: token.text, first: token, last: token };
}

export function call([[first], label, , operands, last]: [[Token], Label, Token, Expression[], Token]): Expression {
  return { kind: 'call', callee: first.text, operands, label, first, last };
}
