/** Turns a mathjs expression tree into FPCore. The trees are read by their shape, so mathjs itself is never loaded. */
import { InputError } from '../../expression/input-error.js';
import { FUNCTION_ARITIES } from '../../expression/term.js';
import { literalValue, readLiteral } from '../../number/literal.js';
import { withOddMantissa } from '../../number/rational.js';
import { type Constant, literal, type MachineFormat, machineFormat } from '../builder/expression.js';

/** What `math.parse` returns. */
export interface MathjsNode {
  readonly type: string;
}

export interface MathjsOptions {
  /** The range of each variable. The variables are numbers of the format. */
  readonly ranges: Readonly<Record<string, readonly [Constant, Constant]>>;
  /** Each literal and each operation is rounded to it, to nearest. The default is `ieee_64`. */
  readonly format?: MachineFormat;
}

interface Tree extends MathjsNode {
  readonly name?: string;
  readonly value?: unknown;
  readonly fn?: string | Tree;
  readonly args?: readonly Tree[];
  readonly content?: Tree;
}

type Part = string | Tree;

const CONSTANTS = new Map(Object.entries({ pi: 'PI', PI: 'PI', e: 'E', E: 'E', tau: '(* 2 PI)' }));

/** mathjs's name, then FPCore's and the number of operands. */
const OPERATIONS = new Map<string, readonly [string, number]>([
  ...Object.entries(FUNCTION_ARITIES).map(([name, arity]) => [name, [name, arity]] as const),
  ...Object.entries({
    add: ['+', 2],
    subtract: ['-', 2],
    multiply: ['*', 2],
    divide: ['/', 2],
    unaryMinus: ['-', 1],
    abs: ['fabs', 1],
    sqrt: ['sqrt', 1],
    min: ['fmin', 2],
    max: ['fmax', 2],
    floor: ['floor', 1],
    ceil: ['ceil', 1],
    fix: ['trunc', 1],
  } as const),
]);

function refuse(message: string): never {
  throw new InputError(message, { line: 1, column: 1 });
}

function numberText(text: string): string {
  const read = readLiteral(text) ?? refuse(`${text} is not a finite real number`);
  if (read.base === 10) return `${read.digits}e${read.exponent}`;
  const { mantissa, exponent } = withOddMantissa(literalValue(read));
  return `(digits ${mantissa} ${exponent} 2)`;
}

function partsOf(node: Tree, variables: ReadonlyMap<string, string>): readonly Part[] {
  const { type, name = '', fn, args = [] } = node;
  if (type === 'ParenthesisNode' && node.content) return [node.content];
  // mathjs keeps no literal's text, but a double prints as the shortest decimal that gives it.
  if (type === 'ConstantNode' && typeof node.value !== 'string') return [numberText(String(node.value))];
  if (type === 'SymbolNode') return [variables.get(name) ?? CONSTANTS.get(name) ?? refuse(`${name} has no range`)];
  if (type !== 'OperatorNode' && type !== 'FunctionNode') return refuse(`a ${type} is not supported`);
  const callee = typeof fn === 'string' ? fn : (fn?.name ?? '');
  if (callee === 'unaryPlus') return args;
  if (callee === 'square' && args.length === 1) return ['(pow ', args[0], ' 2)'];
  const [operator, arity] = OPERATIONS.get(callee) ?? refuse(`${callee} is not supported`);
  const isChain = arity === 2 && args.length > 2 && ['+', '*', 'fmin', 'fmax'].includes(operator);
  if (args.length !== arity && !isChain) refuse(`${callee} with ${args.length} operands is not supported`);
  if (!isChain) return [`(${operator}`, ...args.flatMap((operand) => [' ', operand]), ')'];
  return [`(${operator} `.repeat(args.length - 1), args[0], ...args.slice(1).flatMap((operand) => [' ', operand, ')'])];
}

/**
 * The program that evaluates the expression in floating point, as FPCore text for `prove`.
 * Its answer has the goals `range`, `absolute-error` and, away from zero, `relative-error`.
 * Throws an `InputError` for what has no such meaning, such as a matrix.
 */
export function fromMathjs(expression: MathjsNode, { ranges, format = 'ieee_64' }: MathjsOptions): string {
  // mathjs allows names that FPCore does not, and the other way round.
  const symbolOf = (name: string) => name.replace(/^[^a-z]|\W/g, (found) => `$${found.charCodeAt(0)}$`);
  const variables = new Map(Object.keys(ranges).map((name) => [name, symbolOf(name)]));
  let body = '';
  const pending: Part[] = [expression];
  for (let part = pending.pop(); part !== undefined; part = pending.pop()) {
    if (typeof part === 'string') body += part;
    else for (const inner of partsOf(part, variables).toReversed()) pending.push(inner);
  }
  const limits = Object.entries(ranges).map(([name, ends]) => {
    const [lower, upper] = ends.map((end) => numberText(literal(end)));
    return ` (<= ${lower} ${variables.get(name)} ${upper})`;
  });
  const { precision, overflowExponent } = machineFormat(format);
  const exponentBits = Math.log2(overflowExponent) + 1;
  const properties = `:precision (float ${exponentBits} ${exponentBits + precision}) :pre (and TRUE${limits.join('')})`;
  return `(FPCore (${[...variables.values()].join(' ')}) :name "expression" ${properties}\n  ${body})\n`;
}
