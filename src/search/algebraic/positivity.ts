/**
 * Proves that a polynomial of one variable is not negative on a range, even where it touches zero. It is a square, times
 * powers of the distances to the ends, times a factor that Sturm's theorem shows to be positive. On small enough pieces,
 * that factor is a sum of positive multiples of such powers (Bernstein).
 */

import type { Term } from '../../expression/term.js';
import { isZero, negate, sign } from '../../number/algebraic.js';
import { interval, isEmpty } from '../../number/interval.js';
import * as Q from '../../number/rational.js';
import {
  aboutEnds,
  countRoots,
  divided,
  plus,
  signAt,
  sturmSequence,
  type Univariate,
  valueAt,
  withoutSquares,
} from '../../number/sturm.js';
import type { Fact } from '../../proof/proof.js';
import { rangeIn, termOf } from '../../proof/proof.js';
import { hornerTerm } from '../identity/ring.js';
import type { Vocabulary } from '../linear/vocabulary.js';
import type { Radicals } from './radicals.js';

const DEEPEST_PIECE = 200;
const SMALLEST_MARGIN = -8192;

export class Positivity {
  constructor(
    private readonly algebra: Vocabulary,
    private readonly radicals: Radicals,
    private readonly variable: Term,
    /** The step count at which to give up. */
    private readonly limit: number,
  ) {}

  /** A range of the term, whose polynomial is p, that is not negative; it is open where that can be. */
  prove(term: Term, p: Univariate, known: Fact | undefined): Fact | undefined {
    const { algebra } = this;
    const { lower, upper } = known ? rangeIn(known) : interval(undefined, undefined);
    const factors: (Fact | undefined)[] = [];
    let rest = p;
    for (const [end, side] of [
      [lower, 1],
      [upper, -1],
    ] as const) {
      while (end && known && isZero(valueAt(rest, end))) {
        rest = divided(rest, side > 0 ? [Q.negate(end), Q.ONE] : [end, Q.negate(Q.ONE)]).quotient;
        factors.push(this.distanceToEnd(known, side));
      }
    }
    if (signAt(rest, lower, -1) < 0 || signAt(rest, upper, 1) < 0) return undefined;
    algebra.work.meter.spend(rest.length ** 4);
    if (countRoots(sturmSequence(rest), lower, upper) > 0) {
      const { base, rest: simple } = withoutSquares(rest);
      if (base.length === 1 || countRoots(sturmSequence(simple), lower, upper) > 0) return undefined;
      factors.push(algebra.by('square_is_nonnegative', [], { a: this.termOf(base) }));
      rest = simple;
    }
    const product = [this.positive(rest, known), ...factors].reduce((a, b) =>
      algebra.attempt('product_bounds', [a, b]),
    );
    return this.passedTo(term, product);
  }

  /** For a polynomial that has no root in the closed range. */
  private positive(p: Univariate, known: Fact | undefined): Fact | undefined {
    const { algebra } = this;
    if (known && isEmpty(rangeIn(known))) return known;
    if (!algebra.work.meter.isBefore(this.limit) || algebra.depth > DEEPEST_PIECE) return undefined;
    const { lower, upper } = known ? rangeIn(known) : interval(undefined, undefined);
    algebra.work.meter.spend(20 * p.length ** 2);
    if (
      known &&
      (lower || upper) &&
      aboutEnds(p, lower, upper).every((c) => sign(c) > 0 || (isZero(c) && !(lower && upper)))
    ) {
      return this.positivePiece(p, known);
    }
    const outward = (end: Q.Rational) => Q.max(Q.abs(end), Q.ONE);
    let cut = Q.ZERO;
    if (lower) cut = upper ? Q.scale(Q.add(lower, upper), -1) : Q.add(lower, outward(lower));
    else if (upper) cut = Q.subtract(upper, outward(upper));
    return algebra.byCases(this.variable, interval(undefined, cut), (half) =>
      this.positive(p, known ? algebra.meet(known, half) : half),
    );
  }

  private positivePiece(p: Univariate, range: Fact): Fact | undefined {
    const { algebra, radicals } = this;
    const { lower, upper } = rangeIn(range);
    const [above, below] = [lower && this.distanceToEnd(range, 1), upper && this.distanceToEnd(range, -1)];
    for (let exponent = -1; exponent >= SMALLEST_MARGIN; exponent *= 2) {
      const margin = Q.powerOfTwo(exponent);
      const lowered = plus(p, [negate(margin)]);
      const coefficients = aboutEnds(lowered, lower, upper);
      if (coefficients.some((c) => sign(c) < 0)) continue;
      const summands = coefficients.flatMap((c, k) => {
        const powers: Fact[] = [
          ...Array(k).fill(above ?? below),
          ...Array(above && below ? lowered.length - 1 - k : 0).fill(below),
        ];
        const times = (total: Fact | undefined, power: Fact) => algebra.attempt('product_bounds', [total, power]);
        return isZero(c) ? [] : [powers.reduce(times, radicals.signOf(radicals.termOf(c)))];
      });
      const total = summands.reduce((a, b) => algebra.attempt('sum_bounds', [a, b]), algebra.literal(margin));
      return this.passedTo(this.termOf(p), total);
    }
    return undefined;
  }

  private distanceToEnd(range: Fact, side: 1 | -1): Fact {
    const { lower, upper } = rangeIn(range);
    const end = this.algebra.literal((side > 0 ? lower : upper) as Q.Rational);
    return this.algebra.by('difference_bounds', side > 0 ? [range, end] : [end, range]);
  }

  /** Gives a range to a term that differs from its own only in how the roots are written. */
  private passedTo(term: Term, range: Fact | undefined): Fact | undefined {
    const { algebra } = this;
    const zero = range && this.radicals.vanishing(algebra.terms.sub(term, termOf(range)));
    return algebra.restate(algebra.attempt('sum_bounds', [range, zero]), term);
  }

  private termOf(p: Univariate): Term {
    const coefficients = p.map((c) => this.radicals.termOf(c));
    return hornerTerm(this.algebra.terms, coefficients, this.variable);
  }
}
