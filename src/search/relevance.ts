import { termsOf } from '../expression/property.js';
import { subterms, type Term } from '../expression/term.js';
import { conjunctsOf, literalsOf, propertyOf, type Statement } from '../proof/statement.js';
import { type Target, termsOfTargets } from './target.js';
import type { Workspace } from './workspace.js';

export function termsOfStatement(statement: Statement): Term[] {
  return literalsOf(statement).map(propertyOf).flatMap(termsOf);
}

/** The hypotheses in force, with their conjunctions taken apart. */
export function hypothesesOf(work: Workspace): Statement[] {
  return work.suppositions.flatMap(({ statement }) => conjunctsOf(statement));
}

/**
 * How many hypotheses lie between the targets and each term that they are tied to by shared variables.
 * A term that is not listed has no bearing on them, short of a contradiction.
 */
export function distancesFrom(work: Workspace, targets: readonly Target[]): Map<Term, number> {
  const distances = new Map<Term, number>();
  const groups = hypothesesOf(work).map(termsOfStatement);
  for (const hint of work.context.problem.hints) if (hint.kind === 'rewrite') groups.push([hint.from, hint.to]);
  let pending = groups.map((terms) => subterms(terms).filter(({ isClosed }) => !isClosed));
  let reached = subterms(termsOfTargets(targets));
  for (let distance = 0; reached.length > 0; distance++) {
    for (const term of reached) if (!term.isClosed && !distances.has(term)) distances.set(term, distance);
    const isTied = pending.map((terms) => terms.some((term) => distances.has(term)));
    work.meter.spend(pending.length);
    reached = pending.filter((_, i) => isTied[i]).flat();
    pending = pending.filter((_, i) => !isTied[i]);
  }
  return distances;
}
