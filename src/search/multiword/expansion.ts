/**
 * Writes a computed term as a polynomial in the inputs, their reciprocals and the rounding errors. What the code
 * compensates cancels there, and the terms that it neglects remain. Nothing here is trusted: each form is then proved.
 */
import {
  addPolynomials,
  atomPolynomial,
  constantPolynomial,
  fromMonomials,
  type Monomial,
  multiplyPolynomials,
  type Polynomial,
  subtractPolynomials,
} from '../../expression/polynomial.js';
import type { Term } from '../../expression/term.js';
import type { TermStore } from '../../expression/term-store.js';
import { postorder } from '../../expression/traversal.js';
import { divide, ONE, scale } from '../../number/rational.js';
import { cancelReciprocals } from '../expansion/reciprocals.js';
import { productWithin, ringOperation } from '../identity/ring.js';

/** Enough for the error of a double-word quotient to be all in the explicit terms of the series. */
const SERIES_TERMS = 3;

export interface ExpansionPolicy {
  /** A term that would have more monomials stays an atom. */
  readonly longest: number;
  readonly atoms: ReadonlySet<Term>;
  /** The atoms that are tiny against others. */
  readonly lowerWords: ReadonlySet<Term>;
  /** A term that has the same value. */
  equalTo(term: Term): Term | undefined;
  /** A term that has the same value but for a rounding error. */
  roundedFrom(term: Term): Term | undefined;
}

export class ErrorExpansion {
  private readonly forms = new Map<Term, Polynomial>();
  private readonly orders = new Map<Term, number>();
  /** For each atom 1 / x, the atom x. */
  private readonly inverted = new Map<Term, Term>();

  constructor(
    private readonly terms: TermStore,
    private readonly policy: ExpansionPolicy,
  ) {}

  of(root: Term): Polynomial {
    const { policy, forms } = this;
    const next = (term: Term) => {
      if (forms.has(term) || policy.atoms.has(term)) return [];
      const near = policy.equalTo(term) ?? policy.roundedFrom(term);
      return near ? [near] : term.operands;
    };
    for (const term of postorder([root], next)) {
      if (!forms.has(term))
        forms.set(term, (policy.atoms.has(term) ? undefined : this.open(term)) ?? atomPolynomial(term));
    }
    return this.known(root);
  }

  /** How many rounding errors deep the term lies: 0 for a leading word, 1 for its error, and so on. */
  order(term: Term): number {
    return this.orderOf(this.of(term));
  }

  /** Whether the operands of a sum have a monomial in common, so that intervals would overestimate it. */
  overlaps(term: Term): boolean {
    if (term.op !== 'add' && term.op !== 'sub') return false;
    const [a, b] = term.operands.map((operand) => this.of(operand));
    return this.of(term).size < a.size + b.size && [...a.keys()].some((key) => b.has(key));
  }

  /** Whether such a monomial vanishes. */
  cancels(term: Term): boolean {
    if (!this.overlaps(term)) return false;
    const form = this.of(term);
    return [...this.of(term.operands[0] as Term).keys()].some((key) => !form.has(key));
  }

  /** Whether a sum is of a smaller order than its operands. */
  collapses(term: Term): boolean {
    return this.overlaps(term) && term.operands.some((operand) => this.order(operand) < this.order(term));
  }

  private known(term: Term): Polynomial {
    return this.forms.get(term) ?? atomPolynomial(term);
  }

  private open(term: Term): Polynomial | undefined {
    const { policy } = this;
    const same = policy.equalTo(term);
    if (same) return this.known(same);
    const exact = policy.roundedFrom(term);
    if (exact) return addPolynomials(this.known(exact), this.smallAtom(this.terms.sub(term, exact), exact));
    const form = ringOperation(term, (operand) => this.known(operand), policy.longest);
    if (form) return term.op === 'mul' ? this.simplified(form) : form;
    if (term.op === 'sqrt') return this.root(term, term.operands[0]);
    return term.op === 'div' ? this.times(this.known(term.operands[0]), this.reciprocal(term.operands[1])) : undefined;
  }

  /** An atom that is one order below the term. */
  private smallAtom(atom: Term, term: Term): Polynomial {
    this.orders.set(atom, this.orderOf(this.known(term)) + 1);
    return atomPolynomial(atom);
  }

  private orderOf(p: Polynomial): number {
    return Math.min(...[...p.values()].map((monomial) => this.orderOfMonomial(monomial)));
  }

  private orderOfMonomial({ factors }: Monomial): number {
    return factors.reduce((sum, atom) => sum + (this.orders.get(atom) ?? Number(this.policy.lowerWords.has(atom))), 0);
  }

  /** The one monomial that outweighs all the others. */
  private leading(p: Polynomial): Monomial | undefined {
    const largest = [...p.values()].filter((monomial) => this.orderOfMonomial(monomial) === 0);
    return largest.length === 1 ? largest[0] : undefined;
  }

  private times(p: Polynomial | undefined, q: Polynomial | undefined): Polynomial | undefined {
    const whole = p && q && productWithin(p, q, this.policy.longest);
    const product = whole && this.simplified(whole);
    return product && product.size <= this.policy.longest ? product : undefined;
  }

  /** Without the pairs x · (1 / x). */
  private simplified(p: Polynomial): Polynomial {
    return this.inverted.size === 0 ? p : cancelReciprocals(p);
  }

  private inverseOf(atom: Term): Polynomial {
    const inverse = this.inverted.get(atom) ?? this.terms.div(this.terms.integer(1), atom);
    if (!this.inverted.has(atom)) this.inverted.set(inverse, atom);
    return atomPolynomial(inverse);
  }

  /** For d = m · (1 − x) with a tiny x: 1 / d = (1 + x + … + xⁿ⁻¹) / m + xⁿ / d. */
  private reciprocal(divisor: Term): Polynomial | undefined {
    const form = this.known(divisor);
    const lead = this.leading(form);
    if (!lead) return this.inverseOf(divisor);
    const first = lead.factors
      .map((atom) => this.inverseOf(atom))
      .reduce(multiplyPolynomials, constantPolynomial(divide(ONE, lead.coefficient)));
    if (form.size === 1) return first;
    const ratio = this.times(first, subtractPolynomials(fromMonomials([lead]), form));
    let series: Polynomial | undefined = this.inverseOf(divisor);
    for (let n = 0; n < SERIES_TERMS && series; n++) {
      const rest = this.times(ratio, series);
      series = rest && addPolynomials(first, rest);
    }
    return series;
  }

  /** For w = √d near v = √m: w = v + (d − m) / 2v − (w − v)² / 2v + (w² − d) / 2v, if m expands to v². */
  private root(root: Term, radicand: Term): Polynomial | undefined {
    const { terms } = this;
    const form = this.known(radicand);
    const lead = this.leading(form);
    const [base, again, ...others] = lead?.factors ?? [];
    if (!lead || base !== again || others.length > 0 || base?.op !== 'sqrt') return undefined;
    if (base === root) return atomPolynomial(root);
    const gap = this.smallAtom(terms.sub(root, base), radicand);
    const nothing = this.smallAtom(terms.sub(terms.mul(root, root), radicand), radicand);
    const square = multiplyPolynomials(atomPolynomial(base), atomPolynomial(base));
    const excess = [square, multiplyPolynomials(gap, gap)].reduce(subtractPolynomials, addPolynomials(form, nothing));
    const step = this.times(excess, this.inverseOf(base));
    return step && addPolynomials(atomPolynomial(base), step, scale(ONE, -1));
  }
}
