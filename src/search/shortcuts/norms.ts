/**
 * A sum of squares of computed terms, such as the squared norm of a rotated vector. It differs from the exact sum by
 * about twice the product of two norms, that of the vector and that of its errors, which is far less than what the
 * largest value of each component gives.
 */

import { isInput } from '../../expression/shape.js';
import { subterms, type Term } from '../../expression/term.js';
import { sqrtDirected } from '../../number/directed.js';
import { largestMagnitude } from '../../number/interval.js';
import { add, divide, multiply, negate, ONE, ZERO } from '../../number/rational.js';
import { equate } from '../identity/equate.js';
import { refuteWhereItFails } from '../linear/method.js';
import { regionAround, regionUnder } from '../linear/region.js';
import { LinearSolver } from '../linear/solver.js';
import { System } from '../linear/system.js';
import { Tightening } from '../linear/tightening.js';
import { isMet, type Method, termsOfTargets } from '../target.js';
import type { Workspace } from '../workspace.js';

const MOST_SQUARES = 8;
const TALLEST_SUM = 30;
const MOST_PARTIAL_SUMS = 24;
const EFFORT = { seconds: 0.1, isThorough: false };
const ROUGH = { precision: 6, keepsFractions: false };

function basesOf(root: Term): Term[] | undefined {
  const bases: Term[] = [];
  const pending = [root];
  for (const { op, operands } of pending) {
    if (op === 'add' && pending.length < 2 * MOST_SQUARES) pending.push(...operands);
    else if (op === 'mul' && operands[0] === operands[1]) bases.push(operands[0]);
    else return undefined;
  }
  const isComputed = (base: Term) => base.op === 'round' && !isInput(base);
  return bases.length > 1 && root.height <= TALLEST_SUM && bases.every(isComputed) ? bases : undefined;
}

/** Each term under the root, without its roundings. */
function exactTerms(work: Workspace, root: Term): Map<Term, Term> {
  const exact = new Map<Term, Term>();
  for (const term of subterms([root])) {
    const operands = term.operands.map((operand) => exact.get(operand) as Term);
    exact.set(term, isInput(term) ? term : term.op === 'round' ? operands[0] : work.terms.withOperands(term, operands));
  }
  return exact;
}

/** The exact sums that get rounded are often inner products, which the norms of the inputs bound. */
function boundExactSums(work: Workspace, sum: Term, exact: ReadonlyMap<Term, Term>): void {
  const rounded = [...exact.keys()].flatMap((term) => (term.op === 'round' ? term.operands : []));
  const partial = rounded.filter(({ op }) => op === 'add' || op === 'sub').slice(-MOST_PARTIAL_SUMS);
  for (const term of [...partial, sum]) {
    const ideal = exact.get(term) as Term;
    work.graph.relations.addModel(term, ideal);
    work.want({ kind: 'BND', term: work.terms.sub(term, ideal) });
    work.want({ kind: 'BND', term: ideal });
    work.saturate();
    new Tightening(new LinearSolver(new System(work, regionAround(work, [ideal], [sum]), EFFORT))).range(ideal);
  }
  work.saturate();
}

/** With a = b + d, Σa² − Σb² = λ·Σb² + (1 + 1/λ)·Σd² − Σ(λb − d)²/λ, and the last sum has a known sign. */
function boundDifference(work: Workspace, sum: Term, bases: readonly Term[], exact: ReadonlyMap<Term, Term>): void {
  const { terms } = work;
  const ideal = exact.get(sum) as Term;
  const errors = bases.map((base) => terms.sub(base, exact.get(base) as Term));
  const sizes = errors.map((error) => largestMagnitude(work.rangeOf(error)));
  const size = work.rangeOf(ideal).upper;
  if (!size?.sign || !sizes.every((error) => error !== undefined)) return;
  const ratio = sqrtDirected(divide(sizes.map((error) => multiply(error, error)).reduce(add, ZERO), size), true, ROUGH);
  const squares = (parts: readonly Term[]) =>
    parts.map((part) => terms.mul(part, part)).reduce((a, b) => terms.add(a, b));
  for (const weight of ratio.sign > 0 ? [ratio, negate(ratio)] : []) {
    const [lambda, inverse] = [weight, divide(ONE, weight)].map((value) => terms.constant(value));
    const rest = squares(bases.map((base, i) => terms.sub(terms.mul(lambda, exact.get(base) as Term), errors[i])));
    const main = terms.add(terms.mul(lambda, ideal), terms.mul(terms.add(terms.integer(1), inverse), squares(errors)));
    equate(work, terms.sub(sum, ideal), terms.sub(main, terms.mul(inverse, rest)));
  }
  work.saturate();
}

export const sumsOfSquares: Method = {
  name: 'comparing norms',
  refines: true,
  isQuick: false,
  *run(work, targets) {
    for (const target of targets) {
      const roots = termsOfTargets([target]);
      const sum = [...regionUnder(roots).terms].find(basesOf);
      const bases = sum && basesOf(sum);
      if (!bases) continue;
      const exact = exactTerms(work, sum);
      boundExactSums(work, sum, exact);
      boundDifference(work, sum, bases, exact);
      const difference = work.terms.sub(sum, exact.get(sum) as Term);
      const regionOf = () => regionAround(work, [...roots, difference], [sum]);
      if (target.kind === 'claim' && !isMet(work, target)) yield* refuteWhereItFails(work, target, regionOf);
    }
  },
};
