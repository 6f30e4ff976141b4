import {
  atomPolynomial,
  clearQuotient,
  type Polynomial,
  substitute,
  subtractPolynomials,
  unfold,
} from '../../expression/polynomial.js';
import type { Term } from '../../expression/term.js';
import type { Expansion } from '../../proof/proof.js';

/**
 * An `identity` step in the making. Each move is recorded, and done to the difference of the two sides as the checker
 * will do it. The sides are equal once nothing remains. The caller chooses the moves, and how to stand for a premise.
 */
export class Unfolding<Premise> {
  remainder: Polynomial;
  readonly expansions: Expansion[] = [];
  readonly premises: Premise[] = [];

  constructor(left: Term, right: Term) {
    this.remainder = subtractPolynomials(atomPolynomial(left), atomPolynomial(right));
  }

  /** Replaces the term by its operation on its operands. Returns whether that is a polynomial. */
  open(term: Term): boolean {
    const operation = unfold(term);
    if (operation) this.move(substitute(this.remainder, term, operation), { term });
    return operation !== undefined;
  }

  /** The premise is EQL(term, other). */
  replace(term: Term, other: Term, premise: Premise): void {
    this.move(substitute(this.remainder, term, atomPolynomial(other)), { term, premise: this.cite(premise) });
  }

  /** The premise is that the quotient's divisor is not zero. */
  clear(quotient: Term, premise: Premise): void {
    const [dividend, divisor] = quotient.operands as readonly Term[];
    const cleared = clearQuotient(this.remainder, quotient, dividend, divisor);
    this.move(cleared, { term: quotient, premise: this.cite(premise) });
  }

  private move(remainder: Polynomial, expansion: Expansion): void {
    this.remainder = remainder;
    this.expansions.push(expansion);
  }

  private cite(premise: Premise): number {
    const index = this.premises.indexOf(premise);
    return index < 0 ? this.premises.push(premise) - 1 : index;
  }
}
