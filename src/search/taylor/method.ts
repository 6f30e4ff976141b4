/** Taylor models as a method: for the distance between a program and the function that it approximates. */
import { isSameSubject, type Subject, termsOf } from '../../expression/property.js';
import { isInput } from '../../expression/shape.js';
import { subterms } from '../../expression/term.js';
import { isWithin } from '../../number/interval.js';
import { factorOutScales } from '../functions/scaling.js';
import type { Task } from '../meter.js';
import { isMet, knownRange, type Method, type Target } from '../target.js';
import type { Workspace } from '../workspace.js';
import { type Budget, boundByModels, type Coverage, plainPlan } from './bound.js';
import { boundByDecomposition } from './decomposition.js';
import { type Goal, isReached, statedGoals, underlyingGoals } from './goals.js';
import { reducedPlan } from './reduction.js';
import { hasMethodError, sidesOf } from './sides.js';

const SECONDS_PER_HOLE = 1.5;
const SECONDS_PER_CLAIM = 3;
const SECONDS_PER_LAST_TRY = 0.5;
const HOLE_TOLERANCE = 0.003;
/** Coq takes a hundred times as long over a piece as the search does. */
const CERTIFIED_TOLERANCE = 0.015;
const CLAIM_TOLERANCES = [0.02, 1e-3, 1e-6];
const MOST_UNDERLYING_GOALS = 6;

function budgetFor(work: Workspace, target: Target, seconds: number): Budget {
  const isClaim = target.kind === 'claim';
  return {
    limit: work.meter.limitAfter(seconds),
    tolerances: isClaim ? CLAIM_TOLERANCES : [work.context.options.keepsProof ? CERTIFIED_TOLERANCE : HOLE_TOLERANCE],
    isEnough: () => work.contradiction !== undefined || (isClaim && isMet(work, target)),
  };
}

function* pursue(work: Workspace, goal: Goal, budget: Budget): Task<Coverage> {
  work.want(goal.subject);
  const plan = (yield* reducedPlan(work, goal)) ?? plainPlan(work, goal);
  if (!plan) return 'partial';
  const coverage = yield* boundByModels(work, goal, plan, budget);
  const isOver = budget.isEnough() || isReached(work, goal) || !work.meter.isBefore(budget.limit);
  if (!isOver) yield* boundByDecomposition(work, goal, plan, budget, coverage);
  return coverage;
}

/** Without roundings, a term with a call can only be about the function itself. */
function isAboutFunctions(subject: Subject): boolean {
  const varying = subterms(termsOf(subject)).filter((term) => !term.isClosed);
  const isExact = varying.every((term) => term.op !== 'round' || isInput(term));
  return hasMethodError(subject) || (isExact && varying.some(({ op }) => op === 'call'));
}

/** Returns whether splitting ranges in any other way would be in vain. */
function* boundMethodErrors(work: Workspace, target: Target): Task<boolean> {
  const budget = budgetFor(work, target, target.kind === 'claim' ? SECONDS_PER_CLAIM : SECONDS_PER_HOLE);
  const goals = statedGoals(work, target).filter(({ subject }) => isAboutFunctions(subject));
  if (target.kind === 'hole' && goals.length === 0) return false;
  let isSettled = goals.length > 0;
  for (const goal of goals) {
    if (budget.isEnough() || isReached(work, goal)) continue;
    const sides = sidesOf(goal.subject);
    const unscaled = sides && factorOutScales(work, ...sides)[0];
    const coverage = yield* pursue(work, unscaled ? { subject: unscaled } : goal, budget);
    isSettled &&= coverage === 'complete';
    if (!goal.wanted && goal.suffices && isWithin(knownRange(work, goal.subject), goal.suffices)) break;
  }
  if (isSettled) return true;
  const tried: Subject[] = goals.map(({ subject }) => subject);
  for (const goal of underlyingGoals(work, target)) {
    if (budget.isEnough() || !work.meter.isBefore(budget.limit) || tried.length > MOST_UNDERLYING_GOALS) break;
    if (tried.some((subject) => isSameSubject(subject, goal.subject))) continue;
    tried.push(goal.subject);
    yield* pursue(work, goal, budget);
  }
  return false;
}

export const methodErrors: Method = {
  name: 'Taylor models',
  refines: true,
  isQuick: false,
  *run(work, targets) {
    const finished: Target[] = [];
    for (const target of targets) {
      if (target.kind === 'hole' && target.isMinor) continue;
      const isSettled = yield* boundMethodErrors(work, target);
      if (isSettled && target.kind === 'hole' && isMet(work, target)) finished.push(target);
    }
    return finished;
  },
};

/** For the claims that remain. Their certificates would otherwise do without Coq's Interval library. */
export const otherTaylorModels: Method = {
  name: 'Taylor models',
  refines: true,
  isQuick: false,
  *run(work, targets) {
    for (const target of targets.filter(({ kind }) => kind === 'claim')) {
      const budget = budgetFor(work, target, SECONDS_PER_LAST_TRY);
      for (const goal of statedGoals(work, target).filter(({ subject }) => !isAboutFunctions(subject))) {
        const plan = budget.isEnough() ? undefined : plainPlan(work, goal);
        if (plan) yield* boundByModels(work, goal, plan, budget);
      }
    }
  },
};
