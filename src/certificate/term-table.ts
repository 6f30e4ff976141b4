import type { FunctionName, Term } from '../expression/term.js';
import type { TermStore } from '../expression/term-store.js';
import { DIRECTIONS, type Format, hasLeastExponent, isFixedPoint } from '../number/rounding.js';
import type { Datum } from '../proof/datum.js';
import type { Item, WordWriter } from './words.js';

/** These orders belong to the certificate format. */
const UNARY = ['neg', 'abs', 'sqrt'];
const BINARY = ['add', 'sub', 'mul', 'div'];
const FUNCTIONS: readonly FunctionName[] = [
  ...(['pi', 'exp', 'exp2', 'expm1', 'log', 'log2', 'log10', 'log1p', 'cbrt', 'sin', 'cos', 'tan'] as const),
  ...(['asin', 'acos', 'atan', 'sinh', 'cosh', 'tanh', 'atan2', 'pow', 'hypot', 'min', 'max'] as const),
];

function formatDatum(format: Format): Datum {
  if (isFixedPoint(format)) return [0, format.leastExponent];
  return hasLeastExponent(format) ? [format.precision, format.leastExponent] : [format.precision];
}

/**
 * Gives each term that a certificate mentions a place, counting from 1, after those of its operands.
 * The terms must exist before the table does.
 */
export class TermTable {
  private readonly placed: Term[] = [];
  /** By a term's id. Zero is no place. */
  private readonly places: Int32Array;
  private readonly zero: Term;

  constructor(terms: TermStore) {
    this.zero = terms.integer(0);
    this.places = new Int32Array(terms.size);
    this.placeOf(this.zero);
  }

  placeOf(root: Term): number {
    const { places, placed } = this;
    const pending = [root];
    while (places[root.id] === 0) {
      const term = pending[pending.length - 1];
      const missing = term.op === 'inexact' ? undefined : term.operands.find((operand) => places[operand.id] === 0);
      if (missing) pending.push(missing);
      else places[term.id] = placed.push(pending.pop() as Term);
    }
    return places[root.id];
  }

  write(writer: WordWriter, datum: Datum): Item {
    if (typeof datum !== 'object') return writer.integer(Number(datum));
    if ('op' in datum) return writer.integer(this.placeOf(datum));
    if ('mantissa' in datum) return writer.number(datum);
    return writer.group(datum.map((part) => this.write(writer, part)));
  }

  /** The nodes of all the terms placed so far. */
  writeNodes(writer: WordWriter): Item {
    return writer.group(this.placed.map((term) => this.write(writer, this.nodeOf(term))));
  }

  private nodeOf(term: Term): Datum {
    switch (term.op) {
      case 'variable':
      case 'inexact':
        return 0;
      case 'constant':
        return term.value;
      case 'round':
        return [[formatDatum(term.rounding), DIRECTIONS.indexOf(term.rounding.direction)], ...term.operands];
      case 'ulp':
        return [[formatDatum(term.format)], ...term.operands];
      case 'call':
        return [[FUNCTIONS.indexOf(term.callee)], term.operands[0] ?? this.zero, term.operands[1] ?? this.zero];
      default:
        return [(term.operands.length === 1 ? UNARY : BINARY).indexOf(term.op), ...term.operands];
    }
  }
}
