/** What the hypotheses say of single terms: their ranges, and the formats of variables. */
import { termsOf } from '../../expression/property.js';
import { isInput } from '../../expression/shape.js';
import type { Term } from '../../expression/term.js';
import {
  type Interval,
  intersect,
  interval,
  largestMagnitude,
  ONLY_ZERO,
  opposite,
  WHOLE_LINE,
  without,
} from '../../number/interval.js';
import { negate } from '../../number/rational.js';
import type { Format, Rounding } from '../../number/rounding.js';
import { isJunction, type Statement } from '../../proof/statement.js';
import { commonFormat } from './coordinate.js';

/** The rounded variable, in `x = rnd(x_)`, or the term itself. */
export function carrierOf(term: Term): Term {
  return term.op === 'round' && isInput(term) ? term.operands[0] : term;
}

/** A range that the statement puts a term in. */
export function rangeIn(statement: Statement): [Term, Interval] | undefined {
  if (isJunction(statement)) return undefined;
  const property = statement.kind === 'not' ? statement.property : statement;
  if (statement.kind === 'not' && property.kind === 'NZR') return [property.term, ONLY_ZERO];
  if (property.kind !== 'BND' && property.kind !== 'ABS') return undefined;
  const range = statement.kind === 'not' ? without(WHOLE_LINE, property.value) : property.value;
  const { term } = property;
  if (property.kind === 'BND' && term.op === 'neg') return [term.operands[0], opposite(range)];
  if (property.kind === 'BND' && term.op !== 'abs') return [term, range];
  const { upper, upperOpen } = range;
  return [
    property.kind === 'ABS' ? term : (term.operands[0] as Term),
    interval(upper && negate(upper), upper, upperOpen, upperOpen),
  ];
}

export class Domains {
  readonly ranges = new Map<Term, Interval>();
  /** The formats that variables must belong to. */
  readonly formats = new Map<Term, Format>();
  /** The finest rounding that is applied to each variable. */
  readonly roundings = new Map<Term, Rounding>();
  /** The variables whose exact value is used, and not only one rounding of it. */
  readonly bare = new Set<Term>();

  /** `written` are all the terms of the conjuncts and of the quantities to be measured, which are the `roots`. */
  constructor(conjuncts: readonly Statement[], written: readonly Term[], roots: readonly Term[]) {
    for (const conjunct of conjuncts) this.read(conjunct);
    for (const root of roots) this.bare.add(root);
    for (const term of written) {
      const variable = carrierOf(term);
      if (term.op !== 'round' || variable === term) {
        for (const operand of term.operands) this.bare.add(operand);
        continue;
      }
      const known = this.roundings.get(variable);
      if (known) this.bare.add(variable);
      if (!known || known.precision < term.rounding.precision) this.roundings.set(variable, term.rounding);
    }
  }

  rangeOf(term: Term): Interval {
    return this.ranges.get(term) ?? WHOLE_LINE;
  }

  /** Whether nothing narrower than a type's limits bounds the term. */
  isWide(term: Term): boolean {
    return (largestMagnitude(this.rangeOf(term))?.magnitude ?? Infinity) > 100;
  }

  private read(conjunct: Statement): void {
    const [term, range] = rangeIn(conjunct) ?? [];
    if (term && range) this.ranges.set(carrierOf(term), intersect(this.rangeOf(carrierOf(term)), range));
    if (conjunct.kind === 'FIX') this.restrict(conjunct.term, { precision: Infinity, leastExponent: conjunct.value });
    if (conjunct.kind === 'FLT') this.restrict(conjunct.term, { precision: conjunct.value, leastExponent: -Infinity });
    if (conjunct.kind !== 'EQL') return;
    for (const side of termsOf(conjunct)) {
      if (side.op === 'round' && termsOf(conjunct).includes(side.operands[0]))
        this.restrict(side.operands[0], side.rounding);
    }
  }

  private restrict(term: Term, format: Format): void {
    const variable = carrierOf(term);
    if (format.precision >= 1) this.formats.set(variable, commonFormat(this.formats.get(variable) ?? format, format));
  }
}
