import { integer, type Rational, withOddMantissa } from '../number/rational.js';
import type { Format, Rounding } from '../number/rounding.js';
import type { BinaryOperator, FunctionName, InexactOperator, Term, UnaryOperator } from './term.js';
import { TripleIndex } from './triple-index.js';

const MOST_TERMS = 2 ** 26;
const NO_OPERANDS: readonly Term[] = [];
/** The roundings of a store are numbered after these. */
const OPERATOR_CODES = { neg: 0, abs: 1, sqrt: 2, add: 3, sub: 4, mul: 5, div: 6 } as const;
const FIRST_ROUNDING_CODE = 7;

/** One layout for every `TermShape`, so that reading a term's operator needs no dispatch. */
class StoredTerm {
  constructor(
    readonly op: Term['op'],
    readonly operands: readonly Term[],
    /** The one field that the shape has besides; for an inexact operation, its two. */
    private readonly detail: unknown,
    readonly id: number,
    readonly height: number,
    readonly isClosed: boolean,
  ) {}

  get name(): unknown {
    return this.detail;
  }

  get value(): unknown {
    return this.detail;
  }

  get rounding(): unknown {
    return this.detail;
  }

  get format(): unknown {
    return this.detail;
  }

  get callee(): unknown {
    return this.detail;
  }

  get operator(): InexactOperator {
    return (this.detail as InexactDetail).operator;
  }

  get exact(): Term {
    return (this.detail as InexactDetail).exact;
  }
}

interface InexactDetail {
  readonly operator: InexactOperator;
  readonly exact: Term;
}

/** Builds the terms of one problem, each only once. It never simplifies: a term means what was written. */
export class TermStore {
  private readonly all: Term[] = [];
  private readonly described = new Map<string, Term>();
  private readonly variables = new Map<string, Term>();
  private readonly roundings = new Map<string, Rounding>();
  private readonly roundingCodes = new Map<Rounding, number>();
  private readonly byOperands = new TripleIndex();

  get size(): number {
    return this.all.length;
  }

  variable(name: string): Term {
    let term = this.variables.get(name);
    if (!term) {
      term = this.create('variable', NO_OPERANDS, name);
      this.variables.set(name, term);
    }
    return term;
  }

  constant(number: Rational): Term {
    const value = withOddMantissa(number);
    const key = `${value.mantissa.toString(32)} ${value.exponent} ${value.denominator.toString(32)}`;
    return this.describe(key, 'constant', NO_OPERANDS, value);
  }

  integer(n: number | bigint): Term {
    return this.constant(integer(n));
  }

  unary(op: UnaryOperator, operand: Term): Term {
    return this.operation(op, OPERATOR_CODES[op], operand, undefined, undefined);
  }

  binary(op: BinaryOperator, left: Term, right: Term): Term {
    return this.operation(op, OPERATOR_CODES[op], left, right, undefined);
  }

  neg(a: Term): Term {
    return this.unary('neg', a);
  }

  abs(a: Term): Term {
    return this.unary('abs', a);
  }

  sqrt(a: Term): Term {
    return this.unary('sqrt', a);
  }

  add(a: Term, b: Term): Term {
    return this.binary('add', a, b);
  }

  sub(a: Term, b: Term): Term {
    return this.binary('sub', a, b);
  }

  mul(a: Term, b: Term): Term {
    return this.binary('mul', a, b);
  }

  div(a: Term, b: Term): Term {
    return this.binary('div', a, b);
  }

  /** Equal roundings of one store's terms are the same object. */
  round(wanted: Rounding, operand: Term): Term {
    const code = this.roundingCodes.get(wanted);
    if (code === undefined) return this.round(this.sharedRounding(wanted), operand);
    return this.operation('round', code, operand, undefined, wanted);
  }

  ulp({ precision, leastExponent }: Format, operand: Term): Term {
    const key = `ulp ${precision} ${leastExponent} ${operand.id}`;
    return this.describe(key, 'ulp', [operand], { precision, leastExponent });
  }

  call(callee: FunctionName, operands: readonly Term[]): Term {
    return this.describe(`call ${callee} ${operands.map(({ id }) => id)}`, 'call', operands, callee);
  }

  inexact(operator: InexactOperator, operands: readonly Term[]): Term {
    const { operation, precision, leastExponent } = operator;
    const [a, b, c] = operands;
    const exact = operation === 'fma' ? this.add(this.mul(a, b), c) : this.binary(operation, a, b);
    const key = `inexact ${operation} ${precision} ${leastExponent} ${operands.map(({ id }) => id)}`;
    return this.describe(key, 'inexact', operands, { operator, exact });
  }

  /** The same operator on other operands. */
  withOperands(term: Term, operands: readonly Term[]): Term {
    switch (term.op) {
      case 'variable':
      case 'constant':
        return term;
      case 'neg':
      case 'abs':
      case 'sqrt':
        return this.unary(term.op, operands[0]);
      case 'round':
        return this.round(term.rounding, operands[0]);
      case 'ulp':
        return this.ulp(term.format, operands[0]);
      case 'call':
        return this.call(term.callee, operands);
      case 'inexact':
        return this.inexact(term.operator, operands);
      default:
        return this.binary(term.op, operands[0], operands[1]);
    }
  }

  private sharedRounding({ precision, leastExponent, direction }: Rounding): Rounding {
    const key = `${precision} ${leastExponent} ${direction}`;
    const rounding = this.roundings.get(key) ?? { precision, leastExponent, direction };
    if (!this.roundings.has(key)) this.roundingCodes.set(rounding, FIRST_ROUNDING_CODE + this.roundings.size);
    this.roundings.set(key, rounding);
    return rounding;
  }

  private operation(op: Term['op'], code: number, first: Term, second: Term | undefined, detail: unknown): Term {
    const secondId = second ? second.id : -1;
    const id = this.byOperands.get(code, first.id, secondId);
    if (id >= 0) return this.all[id];
    const term = this.create(op, second ? [first, second] : [first], detail);
    this.byOperands.add(code, first.id, secondId, term.id);
    return term;
  }

  private describe(key: string, op: Term['op'], operands: readonly Term[], detail: unknown): Term {
    let term = this.described.get(key);
    if (!term) {
      term = this.create(op, operands, detail);
      this.described.set(key, term);
    }
    return term;
  }

  private create(op: Term['op'], operands: readonly Term[], detail: unknown): Term {
    if (this.size === MOST_TERMS) throw new RangeError(`a problem has at most ${MOST_TERMS} terms`);
    let height = op === 'inexact' ? (detail as InexactDetail).exact.height + 1 : 0;
    let isClosed = op !== 'variable' && op !== 'inexact';
    for (const operand of operands) {
      height = Math.max(height, operand.height + 1);
      isClosed &&= operand.isClosed;
    }
    const term = new StoredTerm(op, operands, detail, this.size, height, isClosed) as unknown as Term;
    this.all.push(term);
    return term;
  }
}
