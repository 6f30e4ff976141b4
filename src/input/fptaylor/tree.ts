/** The syntax tree of an FPTaylor file, and the grammar's actions that build it. */
import type { Position } from '../../expression/problem.js';
import { fail, literalOf, positionOf, type Token } from '../../expression/syntax.js';
import { literalValue } from '../../number/literal.js';
import type { Rational } from '../../number/rational.js';
import type { Relation } from '../machine/relation.js';
import { type Chain, itemsOf } from '../machine/tokens.js';

/** `rnd64`, `rnd<11, 5>`, or `rnd[64, ne, 1.5]` with its parameters, where a format may stand for the first. */
export interface RoundingOperator {
  readonly name: string;
  readonly format: Token | undefined;
  readonly parameters: readonly Expression[];
  readonly position: Position;
}

export type Expression = { readonly position: Position } & (
  | { readonly kind: 'number'; readonly value: Rational }
  | { readonly kind: 'name'; readonly name: string }
  | { readonly kind: 'call'; readonly name: string; readonly operands: readonly Expression[] }
  | { readonly kind: 'rounded'; readonly operator: RoundingOperator; readonly operand: Expression }
);

export interface Definition {
  readonly kind: 'constant' | 'definition' | 'result';
  /** Only a result may have none. */
  readonly name: string | undefined;
  readonly operator: RoundingOperator | undefined;
  readonly body: Expression;
  readonly position: Position;
}

export interface Variable {
  readonly kind: 'variable';
  readonly name: string;
  readonly type: Token | undefined;
  /** The `<11, 5>` of `float<11, 5>`. */
  readonly format: Token | undefined;
  readonly ends: readonly [Expression, Expression];
  readonly uncertainty: Expression | undefined;
  readonly position: Position;
}

export interface Constraint {
  readonly kind: 'constraint';
  readonly sides: readonly [Expression, Expression];
  readonly relation: Relation;
}

export type Item = Definition | Variable | Constraint;

type Skipped = unknown;

function call(token: Token, operands: readonly Expression[], name = token.text): Expression {
  return { kind: 'call', name, operands, position: positionOf(token) };
}

/** `0.1f` is `rnd32(0.1)`, and `0.1d` is `rnd64(0.1)`. */
function number([token]: [Token]): Expression {
  const position = positionOf(token);
  const suffix = /^0x[^p]*$/i.test(token.text) ? undefined : /[fd]$/.exec(token.text)?.[0];
  const value = literalValue(literalOf(token, suffix ? token.text.slice(0, -1) : token.text));
  const operand: Expression = { kind: 'number', value, position };
  const operator = { name: suffix === 'f' ? 'rnd32' : 'rnd64', format: undefined, parameters: [], position };
  return suffix ? { kind: 'rounded', operator, operand, position } : operand;
}

export const build = {
  variable: ([type, name, , , lower, , upper, , uncertainty]: [
    [Token, Token | null] | null,
    Token,
    Skipped,
    Skipped,
    Expression,
    Skipped,
    Expression,
    Skipped,
    [Skipped, Expression] | null,
  ]): Variable => ({
    kind: 'variable',
    name: name.text,
    type: type?.[0],
    format: type?.[1] ?? undefined,
    ends: [lower, upper],
    uncertainty: uncertainty?.[1],
    position: positionOf(name),
  }),
  definition: ([name, operator, , body]: [Token, RoundingOperator | null, Skipped, Expression]): Definition => ({
    kind: 'definition',
    name: name.text,
    operator: operator ?? undefined,
    body,
    position: positionOf(name),
  }),
  result: ([body]: [Expression]): Definition => ({
    kind: 'result',
    name: undefined,
    operator: undefined,
    body,
    position: body.position,
  }),
  constraint: ([left, [{ text }], right]: [Expression, [Token], Expression]): Constraint => ({
    kind: 'constraint',
    sides: [left, right],
    relation: text === '=' ? '==' : (text as Relation),
  }),
  binary: ([left, [operator], right]: [Expression, [Token], Expression]) => call(operator, [left, right]),
  negation: ([minus, operand]: [Token, Expression]) => call(minus, [operand], 'unary -'),
  exponential: ([e, , exponent]: [Token, Skipped, Expression]) => call(e, [exponent], 'exp'),
  separator: ([token]: [Token]) =>
    token.type === 'tightComma' ? fail('this comma ends an item; for a decimal comma, write a point', token) : token,
  number,
  name: ([token]: [Token]): Expression => ({ kind: 'name', name: token.text, position: positionOf(token) }),
  call: ([name, , operands]: [Token, Skipped, Chain<Expression>]) => call(name, itemsOf(operands)),
  rounded: ([operator, , operand]: [RoundingOperator, Skipped, Expression]): Expression => ({
    kind: 'rounded',
    operator,
    operand,
    position: operator.position,
  }),
  rounding: (token: Token, format: Token | null, parameters: Chain<Expression> | null): RoundingOperator => ({
    name: token.text,
    format: format ?? undefined,
    parameters: itemsOf(parameters),
    position: positionOf(token),
  }),
};
