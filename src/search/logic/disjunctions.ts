/** Reasons by cases on the disjunctions that are in force, and on the two sides of a denied range. */
import { hasRange, type Property, property } from '../../expression/property.js';
import type { Term } from '../../expression/term.js';
import { interval, isWithin } from '../../number/interval.js';
import type { Fact } from '../../proof/proof.js';
import { literalsOf, propertyOf } from '../../proof/statement.js';
import { nested, type Task } from '../meter.js';
import { distancesFrom, termsOfStatement } from '../relevance.js';
import { gain } from '../saturation/significance.js';
import { learnFindings, mergeCases, splitOn } from '../splitting/cases.js';
import { isMet, knownRange, type Method, openTargets, type Solver, type Target } from '../target.js';
import type { Findings, Workspace } from '../workspace.js';

/** For the whole tree of cases under one set of hypotheses. */
const SECONDS_FOR_CASES = 5;
const WORTHWHILE_GAIN = 0.01;

/** The property whose truth settles the fact's first alternative. */
function decidingProperty(work: Workspace, { statement }: Fact): Property | undefined {
  const first = propertyOf(literalsOf(statement)[0]);
  if (statement.kind === 'any') return first;
  if (!hasRange(first) || first.other) return undefined;
  const { upper, lower, upperOpen } = first.value;
  const isStraddled = lower && upper && isWithin(first.value, knownRange(work, first));
  return isStraddled ? property(first, interval(undefined, upper, true, upperOpen)) : undefined;
}

/** Nearest to the targets first. One that is not tied to them can only help by being contradictory. */
function candidates(work: Workspace, targets: readonly Target[]): Property[] {
  const { disjunctions, denials } = work.logic.state;
  const choices = [...disjunctions, ...denials].filter((fact) => decidingProperty(work, fact));
  if (choices.length === 0) return [];
  const distances = distancesFrom(work, targets);
  const distanceOf = ({ statement }: Fact) => {
    const terms = termsOfStatement(statement);
    const own = (term: Term) => distances.get(term) ?? (term.isClosed ? distances.size : Infinity);
    return terms.reduce((least, term) => Math.min(least, own(term)), Infinity);
  };
  return choices
    .map((fact) => ({ fact, distance: distanceOf(fact) }))
    .filter(({ distance }) => distance < Infinity)
    .sort((a, b) => a.distance - b.distance)
    .flatMap(({ fact }) => decidingProperty(work, fact) ?? []);
}

function narrowsHole(work: Workspace, targets: readonly Target[], { facts }: Findings): boolean {
  return targets.some((target) => {
    const node = target.kind === 'hole' ? work.want(target.subject) : undefined;
    const found = node && (facts.get(node)?.statement as Property | undefined);
    return found && gain(node?.value, found.value) >= WORTHWHILE_GAIN;
  });
}

/**
 * Tries each split alone, and learns what holds in both its cases. This settles a long sequence of branches that join
 * again in linear time. Returns the splits that made a difference to some hole.
 */
function* probe(
  work: Workspace,
  targets: readonly Target[],
  splits: readonly Property[],
  limit: number,
): Task<Property[]> {
  const telling: Property[] = [];
  for (const deciding of splits) {
    if (!work.meter.isBefore(limit) || openTargets(work, targets).length === 0) break;
    if (work.holds(deciding) || work.holds({ kind: 'not', property: deciding })) continue;
    const split = splitOn(work.scope, deciding);
    const first = yield* work.visit(split.scopes[0]);
    const second = yield* work.visit(split.scopes[1]);
    if ([first, second].some((findings) => narrowsHole(work, targets, findings))) telling.push(deciding);
    learnFindings(work, mergeCases(work, split, first, second));
    yield 'trying cases';
  }
  return telling;
}

function* solveByCases(work: Workspace, targets: readonly Target[], deciding: Property, solve: Solver): Task {
  const split = splitOn(work.scope, deciding);
  // A claim that fails in the first case cannot be saved by the second.
  let hopeful = targets;
  const first = yield* work.visit(split.scopes[0], function* () {
    yield* solve(targets);
    hopeful = targets.filter((target) => isMet(work, target));
  });
  const second = yield* work.visit(split.scopes[1], () => solve(hopeful));
  learnFindings(work, mergeCases(work, split, first, second));
}

/** Keeps the limit of its outermost call, so make one for each solver. */
export function disjunctionCases(): Method {
  let limit: number | undefined;
  return {
    name: 'trying cases',
    refines: false,
    isQuick: true,
    *run(work, targets, solve) {
      const isOutermost = limit === undefined;
      limit ??= work.meter.limitAfter(SECONDS_FOR_CASES);
      const splits = work.meter.isBefore(limit) ? candidates(work, targets) : [];
      const hasHole = targets.some(({ kind }) => kind === 'hole');
      // The far ones first, since facts flow from them toward the targets.
      const telling = isOutermost || hasHole ? yield* probe(work, targets, splits.toReversed(), limit) : [];
      const open = openTargets(work, targets);
      const remaining = open.length > 0 && splits.length > 0 ? candidates(work, open) : [];
      const isNeeded = open.some((target) => !isMet(work, target));
      const deciding = remaining.find((split) => isNeeded || telling.includes(split));
      if (!deciding || !work.meter.isBefore(limit)) return false;
      yield* nested(solveByCases(work, open, deciding, solve));
      return true;
    },
  };
}
