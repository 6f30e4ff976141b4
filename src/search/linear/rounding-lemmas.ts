/** What a model can get wrong about roundings, given only the order of their operands. */

import { isInput } from '../../expression/shape.js';
import type { Term } from '../../expression/term.js';
import { abs, compare, equals, integer, scale, subtract } from '../../number/rational.js';
import { isFixedPoint, isNearest, type Rounding } from '../../number/rounding.js';
import type { Fact } from '../../proof/proof.js';
import type { Lemma } from './lemma.js';
import type { Model } from './model.js';
import { errorIn, type RoundedTerm } from './operations.js';
import type { System } from './system.js';

const MOST_NUMBERS = 80;

export class RoundingLemmas {
  private readonly numbers = new Map<Rounding, Term[]>();

  constructor(private readonly system: System) {}

  /** The last roundings first, since they are nearest to the claim. */
  *violatedBy(model: Model): Iterable<Lemma> {
    const roundings = this.system.operations.filter((term): term is RoundedTerm => term.op === 'round').reverse();
    for (const [i, term] of roundings.entries()) {
      if (!equals(model.of(term), model.of(term.operands[0]))) yield* this.onError(model, term);
      const alike = roundings.slice(i + 1).filter(({ rounding }) => rounding === term.rounding);
      this.system.work.meter.spend((alike.length + this.numbersOf(term.rounding).length) >> 1);
      for (const other of alike) yield* this.onOrder(model, term, other.operands[0], other);
      for (const number of this.numbersOf(term.rounding))
        if (number !== term) yield* this.onOrder(model, term, number, number);
    }
  }

  /** The terms that the rounding leaves alone, with their opposites and doubles. */
  private numbersOf(rounding: Rounding): readonly Term[] {
    const { algebra } = this.system;
    let numbers = this.numbers.get(rounding);
    if (!numbers) {
      const candidates = new Set([algebra.terms.integer(0), algebra.terms.integer(1), ...algebra.region.terms]);
      const exact = [...candidates].filter((term) => algebra.formats.exactness(rounding, term)).slice(0, MOST_NUMBERS);
      const doubles = exact.filter(isInput).map((term) => algebra.terms.mul(algebra.terms.integer(2), term));
      numbers = [
        ...exact,
        ...doubles,
        ...exact.filter(({ op }) => op !== 'neg').map((term) => algebra.terms.neg(term)),
      ];
      this.numbers.set(rounding, numbers);
    }
    return numbers;
  }

  /** `rounded` has the value of rnd(b). */
  private *onOrder(model: Model, term: RoundedTerm, b: Term, rounded: Term): Iterable<Lemma> {
    const { algebra } = this.system;
    const {
      rounding: rnd,
      operands: [a],
    } = term;
    const [before, after] = [compare(model.of(a), model.of(b)), compare(model.of(term), model.of(rounded))];
    if (after === 0 || after * before > 0) return;
    const difference = after < 0 ? algebra.terms.sub(a, b) : algebra.terms.sub(b, a);
    yield {
      conditions: [{ term: difference }],
      conclude: (ranges) => [algebra.attempt('rounding_keeps_order', ranges, { rnd })],
    };
  }

  private *onError(model: Model, term: RoundedTerm): Iterable<Lemma> {
    const { algebra } = this.system;
    const {
      rounding: rnd,
      operands: [a],
    } = term;
    if ((a.op === 'add' || a.op === 'sub') && !isFixedPoint(rnd) && !algebra.isOpaque(a))
      yield* this.onSum(model, term);
    const { sign } = model.of(a);
    const side = subtract(model.of(term), model.of(a)).sign;
    const isWrongWay = rnd.direction === 'zr' ? side * sign >= 0 : rnd.direction === 'aw' && side * sign <= 0;
    if (!isWrongWay) return;
    const isNegative = sign < 0 || (sign === 0 && side < 0 === (rnd.direction === 'zr'));
    yield {
      conditions: [{ term: isNegative ? algebra.terms.neg(a) : a }],
      conclude([range]) {
        const ofOperand = isNegative ? algebra.restate(algebra.by('opposite_bounds', [range]), a) : range;
        const error = algebra.attempt('rounding_error', [ofOperand], { rnd });
        return [algebra.attempt('rounding_error_on_grid', [error, algebra.formats.of('FIX', a)]) ?? error];
      },
    };
  }

  private *onSum(model: Model, term: RoundedTerm): Iterable<Lemma> {
    const { algebra } = this.system;
    const { formats, terms } = algebra;
    const {
      rounding: rnd,
      operands: [a],
    } = term;
    const [x, y] = a.operands as readonly Term[];
    for (const b of isNearest(rnd.direction) ? [x, a.op === 'add' ? y : terms.neg(y)] : []) {
      if (compare(errorIn(model, term), abs(subtract(model.of(b), model.of(a)))) <= 0 || !formats.exactness(rnd, b))
        continue;
      const excess = terms.sub(terms.abs(terms.sub(b, a)), terms.abs(terms.sub(term, a)));
      if (algebra.has(excess) && model.of(excess).sign >= 0) continue;
      yield {
        conditions: [],
        conclude: () => [algebra.restate(algebra.by('nearest_is_closest', [], { rnd, a, b }), excess)],
      };
    }
    // Sterbenz's lemma.
    const [u, v] = [model.of(x), model.of(y)];
    const isClose = compare(scale(abs(u), 1), abs(v)) >= 0 && compare(scale(abs(v), 1), abs(u)) >= 0;
    const cancels = u.sign === (a.op === 'sub' ? v.sign : -v.sign);
    if (!isClose || !cancels || !formats.exactness(rnd, x) || !formats.exactness(rnd, y)) return;
    const ends = [-1, 1].map((exponent) => terms.constant(scale(integer(a.op === 'sub' ? 1 : -1), exponent)));
    const [l, h] = u.sign < 0 ? ends.toReversed() : ends;
    const conclude = (ranges: readonly Fact[]) => {
      const premises = [formats.of('FLT', x), formats.of('FLT', y), algebra.attempt('ratio_between_multiples', ranges)];
      return [
        formats.exactness(rnd, a, algebra.attempt(a.op === 'sub' ? 'sterbenz_difference' : 'sterbenz_sum', premises)),
      ];
    };
    yield { conditions: [{ term: terms.sub(x, terms.mul(l, y)) }, { term: terms.sub(terms.mul(h, y), x) }], conclude };
  }
}
