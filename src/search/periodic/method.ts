/**
 * A sine or cosine of a large argument x, against code that counts its quarter turns in an integer k.
 * In each case of k mod 4, the call is restated at x − k·π/2 plus a constant, where the other methods can follow it.
 */

import { bounded } from '../../expression/property.js';
import { withoutBars } from '../../expression/shape.js';
import type { Term } from '../../expression/term.js';
import { interval, isNonnegative, isNonpositive, onlyMember, symmetric } from '../../number/interval.js';
import { integer, ZERO } from '../../number/rational.js';
import type { Fact } from '../../proof/proof.js';
import { propertyIn } from '../../proof/proof.js';
import { Algebra, isUnfoldable } from '../exact/algebra.js';
import { equate } from '../identity/equate.js';
import type { Task } from '../meter.js';
import { byCases } from '../splitting/cases.js';
import { claimedRange, isDenied, isMet, type Method, openTargets, type Solver, type Target } from '../target.js';
import { methodErrors } from '../taylor/method.js';
import type { Workspace } from '../workspace.js';
import { polynomialPart, type Reduction, reductionIn } from './count.js';
import { checkRemainders } from './remainders.js';
import { callIn, symmetries } from './symmetries.js';

const FLOOR = { precision: Infinity, leastExponent: 0, direction: 'dn' } as const;

function* solveRestated(
  work: Workspace,
  target: Target,
  { error, call }: Reduction,
  chain: readonly Fact[],
  solve: Solver,
): Task {
  const { terms } = work;
  const last = callIn(chain[chain.length - 1]);
  const signs = chain.filter((fact) => propertyIn(fact).other !== callIn(fact)).length;
  const images = new Map<Term, Term>([[call, signs % 2 === 0 ? last : terms.neg(last)]]);
  for (const term of polynomialPart(error).filter(isUnfoldable)) {
    images.set(
      term,
      terms.withOperands(
        term,
        term.operands.map((operand) => images.get(operand) ?? operand),
      ),
    );
  }
  const subject = { kind: 'BND', term: images.get(error) as Term } as const;
  const wanted = claimedRange(target);
  work.graph.relations.addWritten(subject.term);
  work.want(subject);
  work.saturate();
  const range = wanted && (wanted.term === error ? wanted.value : wanted.value.upper && symmetric(wanted.value.upper));
  const restated: Target = range
    ? { kind: 'claim', statement: bounded(subject.term, range) }
    : { kind: 'hole', subject };
  yield* methodErrors.run(work, [restated], solve);
  work.saturate();
  if (!isMet(work, restated)) yield* solve([restated]);
  const rewriting = new Algebra(work);
  for (const equality of chain.toReversed()) rewriting.define(equality);
  const found = work.contradiction ? undefined : rewriting.restate(work.known(subject), error);
  if (found) work.learn(found);
  work.saturate();
}

function* byQuadrants(work: Workspace, target: Target, reduction: Reduction, solve: Solver): Task {
  const { terms } = work;
  const { call, angle, quarters } = reduction;
  const [argument] = call.operands;
  const four = terms.integer(4);
  const turns = terms.round(FLOOR, terms.div(quarters, four));
  const remainder = terms.sub(quarters, terms.mul(four, turns));
  equate(work, remainder, terms.neg(terms.mul(four, terms.sub(turns, terms.div(quarters, four)))));
  work.want({ kind: 'BND', term: remainder });
  work.want({ kind: 'FIX', term: turns });
  work.saturate();
  let hasFailed = false;
  function* inQuadrant(quadrant: number): Task {
    if (hasFailed || !onlyMember(work.rangeOf(remainder))) return;
    checkRemainders(work, quarters, turns);
    function* explore(): Task {
      const chain = symmetries(work, reduction, turns, quadrant);
      if (chain) yield* solveRestated(work, target, reduction, chain, solve);
    }
    if (work.contradiction) return;
    const range = work.rangeOf(argument);
    if (angle === argument || isNonnegative(range) || isNonpositive(range)) yield* explore();
    else yield* byCases(work, bounded(argument, interval(ZERO, undefined)), explore);
    hasFailed ||= !isMet(work, target);
  }
  function* from(quadrant: number): Task {
    const last = bounded(remainder, interval(undefined, integer(quadrant)));
    if (quadrant === 3) yield* inQuadrant(quadrant);
    else yield* byCases(work, last, () => (work.holds(last) ? inQuadrant(quadrant) : from(quadrant + 1)));
  }
  yield* from(0);
}

export const quadrants: Method = {
  name: 'trying quadrants',
  refines: true,
  isQuick: true,
  *run(work, targets, solve) {
    const finished: Target[] = [];
    for (const target of targets) {
      const { kind, term } = (target.kind === 'hole' ? target.subject : claimedRange(target)) ?? {};
      const isWanted = kind === 'BND' && term && openTargets(work, [target]).length > 0;
      const reduction = isWanted && reductionIn(work, withoutBars(term));
      if (!reduction) continue;
      // The quick methods know nothing of the period, and are spared.
      if (!isDenied(work, target)) yield* byQuadrants(work, target, reduction, solve);
      if (isDenied(work, target) || isMet(work, target)) finished.push(target);
    }
    return finished;
  },
};
