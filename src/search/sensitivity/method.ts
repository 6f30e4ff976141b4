import type { Subject } from '../../expression/property.js';
import type { Term } from '../../expression/term.js';
import { excludesZero, interval, opposite } from '../../number/interval.js';
import { ZERO } from '../../number/rational.js';
import type { Task } from '../meter.js';
import { affordableTargets, claimedRange, isMet, type Method, subjectsOf, type Target } from '../target.js';
import type { Workspace } from '../workspace.js';
import { analyse, NO_VALUE } from './analysis.js';

const SECONDS_PER_HOLE = 0.5;
const SECONDS_PER_MINOR_HOLE = 0.02;
const SECONDS_PER_CLAIM = 2;
const POSITIVE = interval(ZERO, undefined, true);

/** The term whose range answers the subject. */
function* measuredTerm(work: Workspace, { kind, term, other }: Subject): Task<Term | undefined> {
  if (term.isClosed) return undefined;
  if (kind === 'BND') return term;
  if (kind !== 'REL' || !other) return undefined;
  for (const wanted of [POSITIVE, opposite(POSITIVE)]) {
    if (!excludesZero(work.rangeOf(other))) yield* analyse(work, other, { wanted, seconds: SECONDS_PER_MINOR_HOLE });
  }
  if (!excludesZero(work.rangeOf(other))) return undefined;
  const quotient = work.terms.div(work.terms.sub(term, other), other);
  work.graph.relations.addWritten(quotient);
  return quotient;
}

/** A claim that is not one range is worked on where it is denied, and the denial's ranges rule out box after box. */
function* attack(work: Workspace, target: Target): Task {
  const claim = claimedRange(target);
  const term = claim && (yield* measuredTerm(work, claim));
  if (claim) {
    if (term) yield* analyse(work, term, { wanted: claim.value, seconds: SECONDS_PER_CLAIM });
    return;
  }
  const denied = subjectsOf(target).filter(({ kind, term }) => (kind === 'BND' || kind === 'NZR') && !term.isClosed);
  const constraints = denied.map(({ term }) => term);
  if (constraints.length > 0)
    yield* analyse(work, constraints[0], { wanted: NO_VALUE, constraints, seconds: SECONDS_PER_CLAIM });
}

/** Returns the holes that need no more work. */
export function* analyseHoles(work: Workspace, targets: readonly Target[]): Task<Target[]> {
  const finished: Target[] = [];
  for (const target of affordableTargets(work, targets)) {
    if (target.kind !== 'hole' || work.contradiction) continue;
    const term = yield* measuredTerm(work, target.subject);
    const seconds = target.isMinor ? SECONDS_PER_MINOR_HOLE : SECONDS_PER_HOLE;
    const isFinal = term && (yield* analyse(work, term, { seconds, isMinor: target.isMinor }));
    // Under a hint, saturation may see more on a small range than on the whole.
    if (isFinal && work.context.problem.hints.length === 0) finished.push(target);
  }
  return finished;
}

export const sensitivityAnalysis: Method = {
  name: 'weighing roundings',
  refines: true,
  scales: true,
  isQuick: false,
  *run(work, targets) {
    for (const target of affordableTargets(work, targets)) {
      if (target.kind === 'claim' && !isMet(work, target)) yield* attack(work, target);
    }
    return yield* analyseHoles(work, targets);
  },
};
