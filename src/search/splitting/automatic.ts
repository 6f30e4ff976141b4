import { isInput, withoutBars } from '../../expression/shape.js';
import type { Term } from '../../expression/term.js';
import { isBounded, onlyMember } from '../../number/interval.js';
import { isProperty } from '../../proof/statement.js';
import { distancesFrom, hypothesesOf } from '../relevance.js';
import { isMet, type Method, type Target } from '../target.js';
import type { Workspace } from '../workspace.js';
import { Bisection } from './bisection.js';

const SECONDS_PER_HOLE = 0.3;
const SECONDS_PER_CLAIM = 3;
/** Each cut tries every axis, and halving more than a few gains too little. */
const MOST_AXES = 8;

/** The terms worth halving: those that hypotheses bound and that bear on the target, the simplest first. */
export function axesFor(work: Workspace, target: Target): Term[] {
  const distances = distancesFrom(work, [target]);
  const bounded = hypothesesOf(work).flatMap((h) => (isProperty(h) && h.kind === 'BND' ? [h.term] : []));
  const inputs = [...new Set(bounded.map((term) => withoutBars(term)))];

  const rank = (term: Term) => (isInput(term) ? 0 : 2) + (isBounded(work.rangeOf(term)) ? 0 : 1);
  const divisible = inputs.filter((term) => !onlyMember(work.rangeOf(term)));
  const usable = divisible.filter((term) => distances.has(term));
  // A claim that no hypothesis bears on can still follow from their contradicting each other.
  if (usable.length === 0 && target.kind === 'claim') return divisible.slice(0, MOST_AXES);
  const simple = usable.filter(isInput);
  return (simple.length > 0 ? usable.filter((term) => isInput(term) || distances.get(term) === 0) : usable)
    .sort((a, b) => rank(a) - rank(b) || (distances.get(a) as number) - (distances.get(b) as number))
    .slice(0, MOST_AXES);
}

export const automaticBisection: Method = {
  name: 'bisecting',
  refines: true,
  isQuick: false,
  *run(work, targets) {
    if (work.context.problem.tuning.splitsAutomatically === false) return;
    for (const target of targets) {
      const isOpen = !isMet(work, target);
      const axes = work.contradiction || (target.kind === 'claim' && !isOpen) ? [] : axesFor(work, target);
      const limit = work.meter.limitAfter(target.kind === 'claim' ? SECONDS_PER_CLAIM : SECONDS_PER_HOLE);
      if (axes.length > 0) yield* new Bisection(work, target, axes, limit).run();
    }
  },
};
