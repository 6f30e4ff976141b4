/**
 * Writes a term as a polynomial in its inputs and errors, so that whatever cancels in exact arithmetic is gone,
 * however the two sides are shaped. It is the hint that an expert would write, and it is proved like one.
 */
import {
  addPolynomials,
  atomPolynomial,
  degreeOf,
  fromMonomials,
  mentions,
  type Polynomial,
  polynomialTerm,
  substitute,
} from '../../expression/polynomial.js';
import { isInput } from '../../expression/shape.js';
import type { Term } from '../../expression/term.js';
import { largestMagnitude } from '../../number/interval.js';
import { approximate } from '../../number/rational.js';
import { equate } from '../identity/equate.js';
import type { Workspace } from '../workspace.js';
import { Definitions } from './definitions.js';
import { findFixedPoint } from './fixed-point.js';
import { cancelReciprocals } from './reciprocals.js';

const MOST_TERMS = 1000;
const MOST_MONOMIALS = 300;
const HIGHEST_DEGREE = 32;
/** An expansion that is larger than the known bound may still improve one of its ends. */
const TOLERATED_LOSS = 2;

function isTooLarge(p: Polynomial): boolean {
  return p.size > MOST_MONOMIALS || degreeOf(p) > HIGHEST_DEGREE;
}

export class Expander {
  private readonly definitions: Definitions;
  private readonly expanded = new Set<Term>();

  constructor(private readonly work: Workspace) {
    this.definitions = new Definitions(work);
  }

  /** Lets saturation bound the term through its expansion. */
  improve(root: Term): void {
    const { work, definitions } = this;
    if (this.expanded.has(root) || root.isClosed) return;
    this.expanded.add(root);
    const order = definitions.orderUnder([root]);
    if (order.length > MOST_TERMS) return;
    // The roundings above a solved input need its range.
    for (const term of order.toReversed()) if (definitions.solved.has(term)) this.improve(term);
    for (const term of order) for (const wanted of [term, definitions.errorOf(term) ?? term]) this.want(wanted);
    for (const error of definitions.errors) this.want(error);
    work.saturate();

    const expansion = this.expand(root, order);
    if (!expansion || !(this.sizeOf(expansion) < TOLERATED_LOSS * this.sizeOf(atomPolynomial(root)))) return;
    equate(work, root, polynomialTerm(expansion, work.terms));
    work.saturate();
  }

  private want(term: Term): void {
    this.work.want({ kind: 'BND', term });
  }

  /** The sum of the monomials' largest absolute values. */
  private sizeOf(p: Polynomial): number {
    const { work } = this;
    const unseen = [...p.values()].flatMap(({ factors }) =>
      factors.filter((term) => !work.graph.find({ kind: 'BND', term })),
    );
    for (const term of unseen) this.want(term);
    if (unseen.length > 0) work.saturate();
    work.meter.spend(4 * p.size);
    let total = 0;
    for (const { coefficient, factors } of p.values()) {
      const sizes = factors.map((factor) => largestMagnitude(work.rangeOf(factor)));
      if (sizes.some((size) => size?.sign === 0)) continue;
      total += sizes.reduce(
        (product, size) => product * (size ? approximate(size) : Infinity),
        Math.abs(approximate(coefficient)),
      );
    }
    return total;
  }

  /**
   * The `exact` monomials hold no error, and are opened until they cancel. In the others a term is opened only if that
   * makes them smaller, since its range is known better than that of its parts.
   */
  private expand(root: Term, order: readonly Term[]): Polynomial | undefined {
    const { definitions, work } = this;
    let exact = atomPolynomial(root);
    let inexact: Polynomial = new Map();
    for (const [index, term] of order.entries()) {
      if (isTooLarge(exact) || isTooLarge(inexact) || work.meter.interruption) return undefined;
      if (!mentions(exact, term) && !mentions(inexact, term)) continue;
      let value = definitions.valueOf(term);
      const aroundLimit = term === root ? undefined : this.aroundFixedPoint(exact, term, order.slice(index + 1));
      if (aroundLimit) [exact, value] = aroundLimit;
      if (!value) continue;
      const opened = [...cancelReciprocals(substitute(exact, term, value)).values()];
      const hasError = opened.map(({ factors }) => factors.some((factor) => definitions.errors.has(factor)));
      const fresh = fromMonomials(opened.filter((_, i) => hasError[i]));
      exact = fromMonomials(opened.filter((_, i) => !hasError[i]));
      const kept = addPolynomials(inexact, fresh);
      const rewritten =
        mentions(inexact, term) && addPolynomials(cancelReciprocals(substitute(inexact, term, value)), fresh);
      inexact = rewritten && this.sizeOf(rewritten) < this.sizeOf(kept) ? rewritten : kept;
    }
    return addPolynomials(exact, inexact);
  }

  /** If the term is an iterate that the polynomial corrects: the polynomial, and the term as its limit plus an error. */
  private aroundFixedPoint(p: Polynomial, term: Term, rest: readonly Term[]): [Polynomial, Polynomial] | undefined {
    const { definitions, work } = this;
    const isSquared = [...p.values()].some(({ factors }) => factors.indexOf(term) < factors.lastIndexOf(term));
    if (!isSquared || !(isInput(term) || definitions.errorOf(term))) return undefined;
    let opened = p;
    for (const other of rest) {
      const isArithmetic = mentions(opened, other) && !isInput(other) && !definitions.errorOf(other);
      const value = isArithmetic ? definitions.valueOf(other) : undefined;
      if (value) opened = cancelReciprocals(substitute(opened, other, value));
      if (isTooLarge(opened)) return undefined;
    }
    const limit = findFixedPoint(work.terms, opened, term, (q) => this.sizeOf(q));
    if (!limit) return undefined;
    const distance = work.terms.sub(term, polynomialTerm(limit, work.terms));
    work.graph.relations.addErrorTerm(distance);
    this.improve(distance);
    definitions.errors.add(distance);
    return [opened, addPolynomials(limit, atomPolynomial(distance))];
  }
}
