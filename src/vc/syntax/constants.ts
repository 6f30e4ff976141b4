/** Literals, and the integer expressions that are evaluated before the program runs. */
import { literalOf } from '../../expression/syntax.js';
import { contains, type Interval } from '../../number/interval.js';
import { literalValue } from '../../number/literal.js';
import { integer } from '../../number/rational.js';
import { wholeNumber } from '../model/linear.js';
import { reject, type Span, type Token, Unsupported } from '../source/token.js';
import type { Expression } from './tree.js';
import {
  commonType,
  DOUBLE,
  FLOAT,
  INT,
  INTEGER,
  type IntegerType,
  LONG,
  LONG_DOUBLE,
  type NumberType,
  rangeOfType,
  UNSIGNED,
  UNSIGNED_LONG,
} from './types.js';

const WHOLE = /^(0x[\da-f]+|0b[01]+|0[0-7]*|[1-9]\d*)(u?l{0,2}|l{1,2}u)$/i;
const FLOATING = /^(0x[\da-f.]+p[-+]?\d+|\d*\.\d*(?:e[-+]?\d+)?|\d+e[-+]?\d+)([fl]?)$/i;
const ESCAPES: Readonly<Record<string, number>> = { 0: 0, t: 9, n: 10, r: 13, "'": 39, '"': 34, '\\': 92 };

export function numberAt(value: bigint | number, type: NumberType, { first, last }: Span): Expression {
  return { kind: 'number', value: integer(value), type, first, last };
}

export function literalExpression(token: Token): Expression {
  const span = { first: token, last: token };
  if (token.type === 'character') {
    const [, escaped, plain] = /^'(?:\\(.)|([ -~]))'$/.exec(token.text) ?? [];
    const code = plain ? plain.charCodeAt(0) : ESCAPES[escaped];
    if (code === undefined) throw new Unsupported(`the character ${token.text}`, span);
    return numberAt(code, INT, span);
  }
  const [, digits, suffix] = WHOLE.exec(token.text) ?? [];
  if (digits) {
    const value = BigInt(digits.replace(/^0(?=\d)/, '0o'));
    const isUnsigned = /u/i.test(suffix);
    const fitting = [INT, UNSIGNED, LONG, UNSIGNED_LONG].find(
      (type) =>
        (type.isSigned ? !isUnsigned : isUnsigned || digits[0] === '0') &&
        (type.bits === 64 || !/l/i.test(suffix)) &&
        contains(rangeOfType(type) as Interval, integer(value)),
    );
    return numberAt(value, fitting ?? INTEGER, span);
  }
  const [, text, size] = FLOATING.exec(token.text) ?? reject(`'${token.text}' is not a number`, token);
  const type = size === '' ? DOUBLE : /f/i.test(size) ? FLOAT : LONG_DOUBLE;
  return { kind: 'number', value: literalValue(literalOf(token, text)), type, ...span };
}

const SHIFT_LIMIT = 1024n;

/** C's operators on unbounded integers; undefined where there is no result. */
export function applyInteger(operator: string, a: bigint, b: bigint): bigint | undefined {
  const shifts = b >= 0n && b < SHIFT_LIMIT;
  const results: Readonly<Record<string, () => bigint | boolean | undefined>> = {
    ...{ '+': () => a + b, '-': () => a - b, '*': () => a * b, '&': () => a & b, '|': () => a | b, '^': () => a ^ b },
    ...{ '/': () => (b ? a / b : undefined), '%': () => (b ? a % b : undefined) },
    ...{ '<<': () => (shifts ? a << b : undefined), '>>': () => (shifts ? a >> b : undefined) },
    ...{ '<': () => a < b, '<=': () => a <= b, '>': () => a > b, '>=': () => a >= b },
    ...{ '==': () => a === b, '!=': () => a !== b, '&&': () => !!a && !!b, '||': () => !!a || !!b },
  };
  const result = results[operator]?.();
  return result === undefined ? undefined : BigInt(result);
}

/** The value is missing where C leaves it undefined, which is no fault in an operand that is not evaluated. */
type Constant = readonly [value: bigint | undefined, type: IntegerType];

function converted(value: bigint | undefined, { bits, isSigned }: IntegerType): bigint | undefined {
  if (value === undefined) return undefined;
  return bits === 1 ? BigInt(value !== 0n) : isSigned ? BigInt.asIntN(bits, value) : BigInt.asUintN(bits, value);
}

/** An unsigned result wraps, and a signed one must fit. */
function resulting(value: bigint | undefined, type: IntegerType): Constant {
  const wrapped = converted(value, type);
  return [type.isSigned && wrapped !== value ? undefined : wrapped, type];
}

function binaryConstant(operator: string, [a, left]: Constant, [b, right]: Constant): Constant {
  if ((operator === '&&' && a === 0n) || (operator === '||' && a)) return [a ? 1n : 0n, INT];
  const isShift = operator === '<<' || operator === '>>';
  const type = commonType(left, isShift ? left : right) as IntegerType;
  const [x, y] = [converted(a, type), isShift ? b : converted(b, type)];
  const isDefined = x !== undefined && y !== undefined && !(isShift && y >= type.bits);
  const isTest = /^([<>]=?|[=!]=|&&|\|\|)$/.test(operator);
  return resulting(isDefined ? applyInteger(operator, x, y) : undefined, isTest ? INT : type);
}

/** The value of an integer constant expression, and undefined for any other. */
export function constantValue(root: Expression, enumerators: ReadonlyMap<string, bigint>): bigint | undefined {
  let isConstant = true;
  const evaluate = (expression: Expression): Constant => {
    const { kind } = expression;
    if ((kind === 'number' || kind === 'cast') && expression.type.kind === 'integer' && expression.type !== INTEGER) {
      const value = kind === 'number' ? wholeNumber(expression.value) : evaluate(expression.operand)[0];
      return [converted(value, expression.type), expression.type];
    }
    if (kind === 'name' && enumerators.has(expression.name)) return [enumerators.get(expression.name), INT];
    if (kind === 'unary') {
      const { operator, operand } = expression;
      if (operator === '!') return binaryConstant('==', [0n, INT], evaluate(operand));
      if (operator === '~') return binaryConstant('^', [-1n, INT], evaluate(operand));
      if (operator === '-' || operator === '+') return binaryConstant(operator, [0n, INT], evaluate(operand));
    }
    if (kind === 'binary')
      return binaryConstant(expression.operator, evaluate(expression.left), evaluate(expression.right));
    if (kind === 'chain' && expression.operators.length === 1) {
      return binaryConstant(
        expression.operators[0],
        evaluate(expression.operands[0]),
        evaluate(expression.operands[1]),
      );
    }
    if (kind === 'conditional') {
      const [[test], yes, no] = [expression.condition, expression.consequence, expression.alternative].map(evaluate);
      const type = commonType(yes[1], no[1]) as IntegerType;
      return [test === undefined ? test : converted((test ? yes : no)[0], type), type];
    }
    isConstant = false;
    return [undefined, INT];
  };
  const [value] = evaluate(root);
  return isConstant ? value : undefined;
}
