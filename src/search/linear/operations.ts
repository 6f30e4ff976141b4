/** What holds of a rounding, an absolute value, a quotient or a root whatever the signs of its operands. */
import { nonzero, type Property } from '../../expression/property.js';
import type { Term } from '../../expression/term.js';
import { isBounded, isNonnegative, isNonpositive } from '../../number/interval.js';
import {
  abs,
  add,
  compare,
  divide,
  multiply,
  ONE,
  powerOfTwo,
  type Rational,
  scale,
  subtract,
  ZERO,
} from '../../number/rational.js';
import { hasLeastExponent, isFixedPoint, isNearest, type Rounding } from '../../number/rounding.js';
import type { Fact } from '../../proof/proof.js';
import { rangeIn } from '../../proof/proof.js';
import { isManageable, isUnfoldable } from '../exact/algebra.js';
import type { Model } from './model.js';
import { reserveSumBound } from './summation.js';
import type { System } from './system.js';
import type { Vocabulary } from './vocabulary.js';

export type RoundedTerm = Term & { readonly op: 'round' };

/** The linear content of a `REL` or a `LIN`. */
export function factsOfRatio(algebra: Vocabulary, given: Fact): (Fact | undefined)[] {
  const { kind, other } = given.statement as Property & { other: Term };
  const ratio = kind === 'REL' ? algebra.by('ratio_from_relative_error', [given]) : given;
  const [range, reference] = [rangeIn(ratio), algebra.range(other)];
  const ends = [range.lower, range.upper].filter((end): end is Rational => end !== undefined && isManageable(end));
  const literal = (value: Rational) => algebra.terms.constant(value);
  if (reference && (isNonnegative(rangeIn(reference)) || isNonpositive(rangeIn(reference)))) {
    return ends.map((end) => algebra.attempt('inequality_from_ratio', [ratio, reference], { l: literal(end) }));
  }
  if (ends.length < 2 || !isBounded(range)) return [];
  const [m, r] = [add(range.upper, range.lower), subtract(range.upper, range.lower)].map((x) => literal(scale(x, -1)));
  return [algebra.attempt('distance_from_ratio', [ratio], { m, r })];
}

/** The bound on the relative error in the normal range, as a power of two. */
export function unitRoundoff({ precision, direction }: Rounding): Rational {
  return powerOfTwo((isNearest(direction) ? 0 : 1) - precision);
}

/** u·|a| − |rnd(a) − 1·a| ≥ 0, if underflow does no harm. */
export function normalErrorBound(algebra: Vocabulary, { rounding: rnd, operands: [a] }: RoundedTerm, unit: Rational) {
  const { formats, terms } = algebra;
  const candidates = [
    () => algebra.attempt('relative_rounding_error_on_grid', [formats.of('FIX', a)], { rnd }),
    () => algebra.attempt('relative_rounding_error_by_magnitude', [formats.magnitude(a)], { rnd }),
    () => algebra.attempt('relative_rounding_error_anywhere', [], { rnd, a }),
  ];
  for (const candidate of candidates) {
    const ratio = algebra.attempt('ratio_from_relative_error', [candidate()]);
    const bound = algebra.attempt('distance_from_ratio', [ratio], { m: terms.constant(ONE), r: terms.constant(unit) });
    if (bound) return bound;
  }
  return undefined;
}

function relativeErrorBound(algebra: Vocabulary, term: RoundedTerm, unit: Rational): Fact | undefined {
  const { rounding: rnd, operands } = term;
  const normal = normalErrorBound(algebra, term, unit);
  if (normal || !hasLeastExponent(rnd)) return normal;
  const threshold = powerOfTwo(rnd.leastExponent + rnd.precision - 1);
  const [u, e] = [unit, multiply(unitRoundoff(rnd), threshold)].map((value) => algebra.terms.constant(value));
  return algebra.attempt('error_with_underflow', [algebra.literal(threshold)], { rnd, a: operands[0], u, e });
}

export function errorIn(model: Model, term: RoundedTerm): Rational {
  return abs(subtract(model.of(term), model.of(term.operands[0])));
}

function describeRounding(system: System, term: RoundedTerm): void {
  const { algebra, work } = system;
  const {
    rounding: rnd,
    operands: [a],
  } = term;
  const range = algebra.range(a);
  const known = work.known({ kind: 'BND', term: work.terms.sub(term, a) });
  const direct =
    algebra.attempt('rounding_error', [range], { rnd }) ?? algebra.by('rounding_error_anywhere', [], { rnd, a });
  const error = known ? algebra.meet(known, direct) : direct;
  const onGrid = isFixedPoint(rnd)
    ? algebra.attempt('rounding_error_on_grid', [error, algebra.formats.of('FIX', a)])
    : undefined;
  system.take(onGrid ?? error);
  if (isFixedPoint(rnd)) return;

  const reserveRelativeBound = (unit: Rational, least: Rational) =>
    system.reserves.add({
      isNeededFor(model) {
        const [error, size] = [errorIn(model, term), abs(model.of(a))];
        return (
          compare(error, multiply(unit, size)) > 0 && (least.sign === 0 || compare(error, multiply(least, size)) <= 0)
        );
      },
      facts: () => [relativeErrorBound(algebra, term, unit)],
    });
  const unit = unitRoundoff(rnd);
  reserveRelativeBound(unit, ZERO);
  if (!isNearest(rnd.direction)) return;
  // Its denominator makes every later pivot dear, so it is left to the thorough search.
  if (system.isThorough) reserveRelativeBound(divide(unit, add(ONE, unit)), unit);
  reserveSumBound(system, term);
}

/** Upper bounds on |a|, from the absolute values of its parts. */
function triangleFacts(algebra: Vocabulary, a: Term): (Fact | undefined)[] {
  const { terms } = algebra;
  const [x, y] = a.operands as readonly Term[];
  const triangle = (left: Term, right: Term) => algebra.by('triangle_inequality', [], { a: left, b: right });
  const product = (left: Term, right: Term) => algebra.by('absolute_value_of_product', [], { a: left, b: right });
  if (a.op === 'add' || a.op === 'sub') return [triangle(x, a.op === 'add' ? y : terms.neg(y))];
  if (a.op === 'mul') return [product(x, y)];
  if (a.op === 'div' && isUnfoldable(a) && y.op === 'constant')
    return [product(x, terms.constant(divide(ONE, y.value)))];
  return a.op === 'neg' ? triangleFacts(algebra, x) : [];
}

function describeAbsoluteValue(system: System, term: Term, a: Term): void {
  const { algebra } = system;
  system.take(algebra.by('absolute_value_above_value', [], { a }));
  system.take(algebra.by('absolute_value_above_opposite', [], { a }));
  if (!algebra.region.terms.has(term))
    system.take(algebra.attempt('absolute_value_bounds', [algebra.formats.magnitude(a)]));
  system.reserves.add({
    isNeededFor: (model) => a.op === 'mul' || compare(model.of(term), abs(model.of(a))) > 0,
    facts() {
      if (a.op !== 'round' || !system.operations.includes(a))
        return algebra.isOpaque(a) ? [] : triangleFacts(algebra, a);
      const [exact] = a.operands;
      return [algebra.by('triangle_inequality', [], { a: exact, b: algebra.terms.sub(a, exact) })];
    },
  });
}

/** What a root is, given the range of its radicand. */
export function factsOfRoot(algebra: Vocabulary, radicand: Fact | undefined): (Fact | undefined)[] {
  const square = algebra.attempt('root_times_itself', [radicand]);
  return square ? [square, algebra.attempt('root_bounds', [radicand], {}, algebra.work.arithmetic)] : [];
}

export function describeOperation(system: System, term: Term): void {
  const { algebra, work } = system;
  const [a, b] = term.operands as readonly Term[];
  if (term.op === 'round') describeRounding(system, term);
  if (term.op === 'abs') describeAbsoluteValue(system, term, a);
  if (term.op === 'sqrt') system.take(factsOfRoot(algebra, algebra.range(a))[0]);
  if (term.op === 'div') {
    const divisor = work.known(nonzero(b)) ?? algebra.nonzero(algebra.range(b));
    system.take(algebra.attempt('quotient_times_divisor', [divisor], { a }));
  }
}
