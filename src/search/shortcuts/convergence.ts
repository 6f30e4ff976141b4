/** The hints that an expert would write about a step of an iteration. */
import { equal, nonzero, type Subject } from '../../expression/property.js';
import { termsDownTo } from '../../expression/shape.js';
import type { Term } from '../../expression/term.js';
import { type Interval, isNonnegative } from '../../number/interval.js';
import { type Rational, ZERO } from '../../number/rational.js';
import type { Univariate } from '../../number/sturm.js';
import { Derivation } from '../exact/derivation.js';
import { hornerTerm } from '../identity/ring.js';
import { Unfolding } from '../identity/unfolding.js';
import type { Workspace } from '../workspace.js';
import type { Step } from './iterations.js';

/** A rational identity in the atoms, once x is replaced by root · root. Returns whether the sides are equal. */
function equateOver(
  work: Workspace,
  from: Term,
  to: Term,
  atoms: readonly Term[],
  x: Term,
  root: Term | undefined,
): boolean {
  const isAtom = (term: Term) => atoms.includes(term);
  // A premise is a divisor that is not zero, or else the equality about x.
  const unfolding = new Unfolding<Term | 'square'>(from, to);
  for (const term of termsDownTo([from, to], isAtom).reverse()) {
    if (isAtom(term)) continue;
    work.meter.spend(unfolding.remainder.size);
    if (unfolding.open(term)) continue;
    if (term.op !== 'div') return false;
    unfolding.clear(term, term.operands[1]);
  }
  if (root) {
    const square = work.terms.mul(root, root);
    unfolding.replace(x, square, 'square');
    unfolding.open(square);
  }
  const { remainder, expansions, premises } = unfolding;
  if (remainder.size > 0) return false;
  const subjects = premises.map(
    (premise): Subject => (premise === 'square' ? { kind: 'BND', term: x } : nonzero(premise)),
  );
  work.graph.relations.addRewriting(from, to);
  work.graph.addInference(equal(from, to), subjects, {
    compute: (values) => !root || isNonnegative(values.at(-1) as Interval) || undefined,
    justify(statement, facts) {
      const proofs = new Derivation(work);
      const square = root && proofs.by('equal_both_ways', [proofs.by('root_times_itself', facts.slice(-1))]);
      return work.derive(statement, { kind: 'identity', expansions }, square ? facts.with(-1, square) : facts);
    },
  });
  return true;
}

/** Ties the estimates on both sides of the step to its limit. */
export function hintConvergence(work: Workspace, step: Step): void {
  const { before, after, exact, operand: x, order, top, bottom } = step;
  const { terms, graph } = work;
  const one = terms.integer(1);
  const errorOf = (estimate: Term, limit: Term) => terms.div(terms.sub(estimate, limit), limit);
  const root = terms.sqrt(x);
  for (const limit of [terms.div(one, x), root, terms.div(one, root)]) {
    const usedRoot = limit.operands[1] === x ? undefined : root;
    const equates = (from: Term, to: Term, estimate: Term) =>
      equateOver(work, from, to, [estimate, x, root], x, usedRoot);
    const e = errorOf(before, limit);
    const horner = (p: Univariate) =>
      hornerTerm(
        terms,
        (p.length > 0 ? p : [ZERO]).map((c) => terms.constant(c as Rational)),
        e,
      );
    const power = Array.from({ length: order }, () => e).reduce((a, b) => terms.mul(a, b));
    if (!equates(errorOf(exact, limit), terms.mul(power, terms.div(horner(top), horner(bottom))), before)) continue;
    graph.relations.addModel(exact, limit);
    graph.relations.addModel(after, exact);
    // Such as x · estimate², which stays near 1 however wide the range of x is.
    for (const [part, value] of step.parts) {
      const isScaleFree = equates(value.exact, terms.div(horner(value.top), horner(value.bottom)), before);
      if (isScaleFree && part !== value.exact) graph.relations.addModel(part, value.exact);
    }
    for (const estimate of [before, after]) {
      graph.relations.addModel(estimate, limit);
      // Such as x · estimate, which is as near to √x as the estimate is to 1/√x.
      for (const product of graph.relations.after('operand', estimate).filter(({ op }) => op === 'mul')) {
        if (!product.operands.some((factor) => factor === x || factor === root)) continue;
        const error = errorOf(estimate, limit);
        const value = [one, root, x].find((candidate) => equates(errorOf(product, candidate), error, estimate));
        if (value && equates(error, errorOf(product, value), estimate)) graph.relations.addModel(product, value);
      }
    }
    return;
  }
}
