import {
  addPolynomials,
  constantPolynomial,
  multiplyPolynomials,
  type Polynomial,
  scalePolynomial,
} from '../../expression/polynomial.js';
import type { Term } from '../../expression/term.js';
import { onlyMember } from '../../number/interval.js';
import { integer, negate, ONE, type Rational } from '../../number/rational.js';
import type { Fact } from '../../proof/proof.js';
import { propertyIn, rangeIn, termOf } from '../../proof/proof.js';
import { type Algebra, isManageable } from '../exact/algebra.js';

/** The polynomial is positive, or not negative, or zero. */
export interface Inequality {
  readonly polynomial: Polynomial;
  readonly relation: '>' | '>=' | '=';
  /** Says so of some term with that polynomial. Few inequalities end up in a proof, so it is built on demand. */
  readonly proof: () => Fact;
}

export function once<Result>(compute: () => Result): () => Result {
  let result: { readonly value: Result } | undefined;
  return () => {
    result ??= { value: compute() };
    return result.value;
  };
}

/** What a `BND` or an `EQL` says. An equation comes with its opposite. */
export function inequalitiesOf(algebra: Algebra, given: Fact): Inequality[] {
  const fact = propertyIn(given).kind === 'EQL' ? algebra.by('difference_of_equals', [given]) : given;
  const range = rangeIn(fact);
  const polynomial = algebra.polynomialOf(termOf(fact));
  const side = (end: Rational | undefined, isOpen: boolean, isLower: boolean): Inequality[] => {
    if (!end || !isManageable(end)) return [];
    const excess = addPolynomials(polynomial, constantPolynomial(negate(end)));
    const proof = once(() => {
      if (isLower && end.sign === 0) return fact;
      return algebra.by('difference_bounds', isLower ? [fact, algebra.literal(end)] : [algebra.literal(end), fact]);
    });
    const relation = isOpen ? '>' : onlyMember(range) ? '=' : '>=';
    return [{ polynomial: isLower ? excess : scalePolynomial(excess, negate(ONE)), relation, proof }];
  };
  const sides = [...side(range.lower, range.lowerOpen, true), ...side(range.upper, range.upperOpen, false)];
  // The bare sign of a monomial is a better factor than its bounds, which may be tiny or long.
  const sign =
    polynomial.size === 1 && range.lower?.sign === 1 ? 1 : polynomial.size === 1 && range.upper?.sign === -1 ? -1 : 0;
  if (sign === 0) return sides;
  const proof = once(() => (sign > 0 ? fact : algebra.by('opposite_bounds', [fact])));
  return [...sides, { polynomial: scalePolynomial(polynomial, integer(sign)), relation: '>', proof }];
}

export function productOf(algebra: Algebra, first: Inequality, second: Inequality): Inequality {
  algebra.work.meter.spend(2 * first.polynomial.size * second.polynomial.size);
  return {
    polynomial: multiplyPolynomials(first.polynomial, second.polynomial),
    relation: first.relation === '>' && second.relation === '>' ? '>' : '>=',
    proof: once(() => algebra.by('product_bounds', [first.proof(), second.proof()])),
  };
}

export function multipleOf(algebra: Algebra, equation: Inequality, factor: Term): Inequality {
  algebra.work.meter.spend(2 * equation.polynomial.size);
  return {
    polynomial: multiplyPolynomials(equation.polynomial, algebra.polynomialOf(factor)),
    relation: '=',
    proof: once(() => algebra.multipleOfZero(equation.proof(), factor)),
  };
}

export function squareOf(algebra: Algebra, base: Term): Inequality {
  return {
    polynomial: algebra.polynomialOf(algebra.terms.mul(base, base)),
    relation: '>=',
    proof: once(() => algebra.by('square_is_nonnegative', [], { a: base })),
  };
}
