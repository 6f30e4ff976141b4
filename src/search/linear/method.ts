/** Order and linear reasoning, as methods of the search. */
import { degreeOf } from '../../expression/polynomial.js';
import { bounded, hasRange } from '../../expression/property.js';
import { isInput, withoutBars } from '../../expression/shape.js';
import { interval, isBounded } from '../../number/interval.js';
import type { Task } from '../meter.js';
import { byCases } from '../splitting/cases.js';
import {
  claimedRange,
  isDenied,
  isMet,
  type Method,
  openTargets,
  subjectsOf,
  type Target,
  termsOfTargets,
} from '../target.js';
import type { Workspace } from '../workspace.js';
import { readRatios } from './ratio-hypotheses.js';
import { type Region, regionAround, regionUnder } from './region.js';
import { proportionIn, proveRatio, relativeErrorIn } from './relative-claims.js';
import { LinearSolver } from './solver.js';
import { type Effort, System } from './system.js';
import { Tightening } from './tightening.js';

const QUICK: Effort = { seconds: 0.08, isThorough: false };
const BRIEF: Effort = { seconds: 0.02, isThorough: false };
const DEEPER: Effort = { seconds: 0.12, isThorough: true };
const THOROUGH: Effort = { seconds: 1.5, isThorough: true };
const SECONDS_FOR_ALL_CASES = 1.5;
const MOST_ROUNDINGS_OF_SHORT_TERM = 8;
const TIGHTENING_ROUNDS = 3;
/** A larger target is only optimised where the hypotheses tie terms together. */
const MOST_TERMS_OF_FREE_TARGET = 40;

function linearSolver(work: Workspace, targets: readonly Target[], effort: Effort): LinearSolver {
  return new LinearSolver(new System(work, regionAround(work, termsOfTargets(targets)), effort));
}

/** Whether a hypothesis ties terms together in a way that intervals cannot follow. */
function hasRelations({ algebra }: System, denied: readonly Target[]): boolean {
  const claimed = termsOfTargets(denied);
  return algebra.region.mentioned.some((mentioned) => {
    const term = withoutBars(mentioned.term);
    if (!hasRange(mentioned) || term.isClosed || claimed.includes(mentioned.term)) return false;
    const polynomial = algebra.polynomialOf(term);
    const isCompound = term.op === 'div' || degreeOf(polynomial) > 1 || polynomial.size > (polynomial.has('') ? 2 : 1);
    return mentioned.other !== undefined || isCompound;
  });
}

/** Returns whether saturation has learnt anything. */
function tighten(solver: LinearSolver, targets: readonly Target[], isRefuting: boolean): boolean {
  const { system } = solver;
  const { limit, work, algebra } = system;
  const tightening = new Tightening(solver);
  const isTied = hasRelations(system, isRefuting ? targets : []);
  const isWorthOptimising = !isRefuting && (isTied || algebra.region.terms.size <= MOST_TERMS_OF_FREE_TARGET);
  const tasks = (isWorthOptimising ? targets.flatMap(subjectsOf) : []).map(({ kind, term, other }) => () => {
    if (kind === 'BND') tightening.range(withoutBars(term));
    if (other && kind !== 'EQL') tightening.ratio({ term, other, isError: kind === 'REL' });
  });
  if (isTied) {
    for (const term of tightening.criticalTerms()) tasks.push(() => tightening.range(term));
    const quotients = system.operations.filter(({ op }) => op === 'div');
    for (const pair of quotients.flatMap((term) => proportionIn(term) ?? [])) tasks.push(() => tightening.ratio(pair));
  }
  // No one bound may take all the time.
  for (const [i, task] of tasks.entries()) {
    if (!work.meter.isBefore(limit) || work.contradiction) break;
    system.limit = work.meter.steps + (limit - work.meter.steps) / Math.min(3, tasks.length - i);
    task();
  }
  work.saturate();
  return tightening.hasLearnt;
}

/** For a claim that is denied, or that is about a ratio, whose denial would say nothing linear. */
function decide(work: Workspace, target: Target, effort: Effort): void {
  const solver = linearSolver(work, [target], effort);
  const claimed = claimedRange(target);
  const fact = claimed?.other ? proveRatio(solver, claimed) : solver.refute();
  if (fact) work.learn(fact);
  work.saturate();
}

/** Whether the targets only ask for ranges of a long computation, which is a job for error analysis and bisection. */
function isErrorAnalysis(targets: readonly Target[]): boolean {
  const isPlainRange = (target: Target) => {
    const { value } = claimedRange(target) ?? {};
    return (
      target.kind === 'hole' ||
      (value !== undefined && isBounded(value)) ||
      Boolean(value?.lower?.sign || value?.upper?.sign)
    );
  };
  const roundings = [...regionUnder(termsOfTargets(targets)).terms].filter(
    (term) => term.op === 'round' && !isInput(term),
  );
  return roundings.length > MOST_ROUNDINGS_OF_SHORT_TERM && targets.every(isPlainRange);
}

/** A short claim about reals is often attained, and then halving ranges would never settle it. */
function isShortAndExact(target: Target): boolean {
  const { terms } = regionUnder(termsOfTargets([target]));
  return terms.size <= MOST_TERMS_OF_FREE_TARGET && ![...terms].some(({ op }) => op === 'round' || op === 'call');
}

function* reason(work: Workspace, targets: readonly Target[]): Task {
  const denied = targets.find((target) => isDenied(work, target));
  readRatios(work, termsOfTargets(targets));
  const isLong = isErrorAnalysis(targets);
  if (isLong && denied) return;
  for (let round = 0; round < TIGHTENING_ROUNDS; round++) {
    if (denied && !isMet(work, denied)) decide(work, denied, QUICK);
    if (denied && round === 0 && !isMet(work, denied) && isShortAndExact(denied)) decide(work, denied, DEEPER);
    const open = openTargets(work, targets);
    const effort = isLong || open.every((target) => isMet(work, target)) ? BRIEF : QUICK;
    if (open.length === 0 || !tighten(linearSolver(work, open, effort), open, denied !== undefined)) return;
    yield 'reasoning linearly';
  }
}

/** Keeps one limit for all the cases that it is run in, so make one for each solver. */
export function linearReasoning(): Method {
  let steps = 0;
  return {
    name: 'reasoning linearly',
    refines: true,
    isQuick: true,
    *run(work, targets) {
      const { meter } = work;
      const start = meter.steps;
      if (start + steps < meter.limitAfter(SECONDS_FOR_ALL_CASES)) yield* reason(work, targets);
      steps += meter.steps - start;
    },
  };
}

/** Runs the action where the claim fails: on each side of its range in turn, unless that is supposed already. */
function* whereItFails(work: Workspace, target: Target, action: () => void): Task {
  const claimed = claimedRange(target);
  if (claimed?.kind !== 'BND' || isDenied(work, target)) return action();
  const { lower, upper, lowerOpen, upperOpen } = claimed.value;
  for (const half of [
    lower && interval(lower, undefined, lowerOpen),
    upper && interval(undefined, upper, true, upperOpen),
  ]) {
    const side = half && bounded(claimed.term, half);
    if (!side || work.holds(side)) continue;
    yield* byCases(work, side, function* () {
      if (!work.holds(side)) action();
      yield 'reasoning linearly';
    });
  }
}

/** Tries to refute the claim's failure within a region of the caller's choice. */
export function refuteWhereItFails(work: Workspace, target: Target, regionOf: () => Region): Task {
  return whereItFails(work, target, () => {
    const contradiction = new LinearSolver(new System(work, regionOf(), THOROUGH)).refute();
    if (contradiction) work.learn(contradiction);
  });
}

/** Turns an inequality that bounds a relative error into a `REL`, which the methods of error analysis understand. */
export const relativeClaims: Method = {
  name: 'rewording claims',
  refines: true,
  isQuick: true,
  *run(work, targets, solve) {
    for (const target of targets) {
      const claimed = claimedRange(target);
      const statement = claimed && !isMet(work, target) && relativeErrorIn(claimed);
      if (!statement) continue;
      work.graph.relations.addModel(statement.term, statement.other as typeof statement.term);
      work.want(statement);
      work.saturate();
      if (!isDenied(work, target)) yield* solve([{ kind: 'claim', statement }]);
      if (work.holds(statement)) yield* whereItFails(work, target, () => decide(work, target, QUICK));
    }
  },
};

/** A last, longer try at each claim, with products of a higher degree. */
export const thoroughLinearReasoning: Method = {
  name: 'reasoning linearly',
  refines: true,
  isQuick: false,
  *run(work, targets) {
    for (const target of targets) {
      const isOpen = target.kind === 'claim' && !isMet(work, target);
      if (isOpen) yield* whereItFails(work, target, () => decide(work, target, THOROUGH));
    }
  },
};
