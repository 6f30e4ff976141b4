import { FUNCTION_ARITIES } from '../../expression/term.js';
import { readLiteral } from '../../number/literal.js';
import { exactText, fromDouble } from '../../number/rational.js';
import { DIRECTIONS, type Direction, MACHINE_FORMATS } from '../../number/rounding.js';

/** A JavaScript number stands for its exact binary value. Write a decimal as a string: `'0.1'`, also `'3b-2'`. */
export type Constant = number | bigint | string;
export type Operand = Expression | Constant;

export type MachineFormat = keyof typeof MACHINE_FORMATS;

/** A machine format; floating point with so many bits; or fixed point with multiples of 2^leastExponent. */
export type NumberFormat =
  | MachineFormat
  | { readonly precision: number; readonly leastExponent?: number }
  | { readonly precision?: undefined; readonly leastExponent: number };

const ARITIES = { ...FUNCTION_ARITIES, sqrt: 1, fma: 3 };
export type RealFunction = keyof typeof ARITIES;

export function literal(value: Constant): string {
  if (typeof value === 'number') return exactText(fromDouble(value));
  if (!readLiteral(`${value}`)) throw new RangeError(`'${value}' is not a number`);
  return `${value}`.replace(/^\+/, '');
}

export function checkedName(name: string): string {
  if (!/^[a-z]\w*$/i.test(name))
    throw new RangeError(`'${name}' is not a name: use a letter, then letters, digits or _`);
  return name;
}

export function machineFormat(format: MachineFormat): (typeof MACHINE_FORMATS)[MachineFormat] {
  if (!Object.hasOwn(MACHINE_FORMATS, format)) throw new RangeError(`'${format}' is not a format`);
  return MACHINE_FORMATS[format];
}

function roundingOperator(format: NumberFormat, direction: Direction): string {
  if (!DIRECTIONS.includes(direction)) throw new RangeError(`'${direction}' is not a rounding direction`);
  const { precision, leastExponent } = typeof format === 'string' ? machineFormat(format) : format;
  const parameters = [precision, leastExponent].flatMap((value) => (value === undefined ? [] : [Number(value)]));
  return `${precision === undefined ? 'fixed' : 'float'}<${parameters},${direction}>`;
}

/** A real-valued expression. Its operations are exact: only `round` rounds. */
export class Expression {
  /** @internal The text is the pieces with the operands between them. */
  constructor(
    /** @internal */ readonly pieces: readonly string[],
    /** @internal */ readonly operands: readonly Expression[] = [],
    /** @internal */ readonly name?: string,
  ) {}

  static constant(value: Constant): Expression {
    return new Expression([literal(value)]);
  }

  /** `call('sqrt', x)`, `call('atan2', y, x)`, `call('pi')`. */
  static call(callee: RealFunction, ...operands: Operand[]): Expression {
    if (!Object.hasOwn(ARITIES, callee)) throw new RangeError(`'${callee}' is not a function`);
    if (operands.length !== ARITIES[callee]) throw new RangeError(`'${callee}' takes ${ARITIES[callee]} operands`);
    if (callee === 'pi') return new Expression(['@pi']);
    return composed([`${callee}(`, ...operands.slice(1).map(() => ', '), ')'], operands);
  }

  add(other: Operand): Expression {
    return composed(['(', ' + ', ')'], [this, other]);
  }

  sub(other: Operand): Expression {
    return composed(['(', ' - ', ')'], [this, other]);
  }

  mul(other: Operand): Expression {
    return composed(['(', ' * ', ')'], [this, other]);
  }

  div(other: Operand): Expression {
    return composed(['(', ' / ', ')'], [this, other]);
  }

  neg(): Expression {
    return composed(['(- ', ')'], [this]);
  }

  abs(): Expression {
    return composed(['|', '|'], [this]);
  }

  /** The default direction is to nearest, with ties to even. */
  round(format: NumberFormat, direction: Direction = 'ne'): Expression {
    return composed([`${roundingOperator(format, direction)}(`, ')'], [this]);
  }

  /** The same value, shown under this name in the answer and the certificate. */
  named(name: string): Expression {
    return new Expression(this.pieces, this.operands, checkedName(name));
  }
}

/** @internal */
export function composed(pieces: readonly string[], operands: readonly Operand[]): Expression {
  return new Expression(
    pieces,
    operands.map((operand) => (operand instanceof Expression ? operand : Expression.constant(operand))),
  );
}
