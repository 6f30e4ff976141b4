/** Pairs a computed product with an exact one that has the same factors in another arrangement. */

import { isInput } from '../../expression/shape.js';
import type { Term } from '../../expression/term.js';
import { divide, exactText, multiply, negate, ONE, type Rational } from '../../number/rational.js';
import { equate } from '../identity/equate.js';
import type { Workspace } from '../workspace.js';

const MOST_FACTORS = 24;

/** An approximation, what it stands for, and whether it multiplies (1) or divides (−1). */
type Perturbation = readonly [approximate: Term, exact: Term, exponent: number];

/** The term is coefficient · Π baseᵉˣᵖᵒⁿᵉⁿᵗ · Π (approximate / exact)^±1. */
interface Product {
  readonly term: Term;
  readonly coefficient: Rational;
  readonly exponents: ReadonlyMap<Term, number>;
  readonly perturbations: readonly Perturbation[];
  /** The term without its perturbations. */
  readonly shape: Term;
  readonly size: number;
}

function factor(term: Term): Product {
  const isNumber = term.op === 'constant' && term.value.sign !== 0;
  const exponents = new Map(isNumber ? [] : [[term, 1]]);
  return { term, coefficient: isNumber ? term.value : ONE, exponents, perturbations: [], shape: term, size: 1 };
}

function combined(work: Workspace, term: Term, [left, right]: readonly Product[]): Product {
  const shape = work.terms.withOperands(term, right ? [left.shape, right.shape] : [left.shape]);
  if (!right) return { ...left, term, shape, coefficient: negate(left.coefficient) };
  const sign = term.op === 'mul' ? 1 : -1;
  const exponents = new Map(left.exponents);
  for (const [base, exponent] of right.exponents) exponents.set(base, (exponents.get(base) ?? 0) + sign * exponent);
  const coefficient = (sign > 0 ? multiply : divide)(left.coefficient, right.coefficient);
  const perturbations = [
    ...left.perturbations,
    ...right.perturbations.map(([a, b, e]): Perturbation => [a, b, sign * e]),
  ];
  return { term, coefficient, exponents, perturbations, shape, size: left.size + right.size };
}

function keyOf({ coefficient, exponents }: Product): string {
  const powers = [...exponents].filter(([, exponent]) => exponent !== 0).sort(([a], [b]) => a.id - b.id);
  return `${exactText(coefficient)} ${powers.map(([base, exponent]) => `${base.id}^${exponent}`)}`;
}

/** `ordered` has operands first. */
function productsOf(work: Workspace, ordered: readonly Term[]): Product[] {
  const products = new Map<Term, Product>();
  const productOf = (term: Term) => products.get(term) ?? factor(term);
  for (const term of ordered) {
    const [a] = term.operands as readonly Term[];

    const [exact] = isInput(term)
      ? work.graph.relations.after('models', term).filter((t) => t.height <= 1)
      : term.op === 'round'
        ? [a]
        : [];
    if (exact) {
      const inner = isInput(term) ? factor(exact) : productOf(exact);
      products.set(term, {
        ...inner,
        term,
        perturbations: [...inner.perturbations, [term, exact, 1]],
        size: inner.size + 1,
      });
    } else if (term.op === 'mul' || term.op === 'div' || term.op === 'neg') {
      const product = combined(work, term, term.operands.map(productOf));
      if (product.size <= MOST_FACTORS) products.set(term, product);
    }
  }
  return [...products.values()].filter(({ term }) => (term.op === 'mul' || term.op === 'div') && !term.isClosed);
}

/** Gives the relative error of one product against the other in terms of those of their factors. */
function relate(work: Workspace, computed: Product, exact: Product): void {
  const { terms } = work;
  const one = terms.integer(1);
  const errorOf = (a: Term, b: Term) => terms.div(terms.sub(a, b), b);
  const inverted = exact.perturbations.map(([a, b, exponent]): Perturbation => [a, b, -exponent]);
  // (1 + e)·(1 + f) − 1 and (1 + e) / (1 + f) − 1, in forms that keep a small error from vanishing beside 1.
  const error = [...computed.perturbations, ...inverted].reduce((e, [a, b, exponent]) => {
    const f = errorOf(a, b);
    return exponent > 0 ? terms.add(terms.add(e, f), terms.mul(e, f)) : terms.div(terms.sub(e, f), terms.add(one, f));
  }, terms.integer(0));
  if (equate(work, errorOf(computed.term, exact.term), error)) work.graph.relations.addModel(computed.term, exact.term);
}

/** `ordered` has operands first. */
export function pairProducts(work: Workspace, ordered: readonly Term[]): void {
  const { relations } = work.graph;
  const products = productsOf(work, ordered);
  const isExact = ({ perturbations }: Product) => perturbations.every(([term]) => term.height <= 1);
  const exact = new Map(products.filter(isExact).map((product) => [keyOf(product), product]));
  for (const computed of products) {
    const partner = isExact(computed) ? undefined : exact.get(keyOf(computed));
    const isNew = partner && !relations.after('models', computed.term).includes(partner.term);
    if (isNew && partner.shape !== computed.shape) relate(work, computed, partner);
  }
}
