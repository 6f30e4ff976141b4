/** Between a term and its polynomial, as long as that stays affordable. */
import {
  addPolynomials,
  multiplyPolynomials,
  type Polynomial,
  scalePolynomial,
  subtractPolynomials,
  unfold,
} from '../../expression/polynomial.js';
import type { Term } from '../../expression/term.js';
import type { TermStore } from '../../expression/term-store.js';

/** Undefined when the term is no ring operation, or the result would have more than `longest` monomials. */
export function ringOperation(
  term: Term,
  of: (operand: Term) => Polynomial,
  longest = Infinity,
): Polynomial | undefined {
  const [a, b] = term.operands as readonly Term[];
  let result: Polynomial | undefined;
  if (term.op === 'mul') result = productWithin(of(a), of(b), longest);
  else if (term.op === 'add') result = addPolynomials(of(a), of(b));
  else if (term.op === 'sub') result = subtractPolynomials(of(a), of(b));
  else {
    // What else unfolds is a literal, or a multiple of its first operand.
    result = unfold(term);
    if (result && a) result = scalePolynomial(of(a), [...result.values()][0].coefficient);
  }
  return result && result.size <= longest ? result : undefined;
}

/** Undefined, without multiplying, when the product would be far longer than `longest`. */
export function productWithin(p: Polynomial, q: Polynomial, longest: number): Polynomial | undefined {
  return p.size * q.size > 4 * longest ? undefined : multiplyPolynomials(p, q);
}

/** Σ coefficients[k] · x^k, in Horner's form. There must be a coefficient. */
export function hornerTerm(terms: TermStore, coefficients: readonly Term[], x: Term): Term {
  return coefficients.reduceRight((total, coefficient) => terms.add(terms.mul(total, x), coefficient));
}
