/** Shares out one problem's search for inputs among its goals. */
import type { Formula } from '../../expression/formula.js';
import { type Premises, premisesOf } from '../../expression/premises.js';
import type { Assertion, Goal, Problem } from '../../expression/problem.js';
import type { Subject } from '../../expression/property.js';
import { type Interval, largestMagnitude } from '../../number/interval.js';
import { approximate, ZERO } from '../../number/rational.js';
import { measureOf, reportedOutcomes } from '../../proof/measures.js';
import { boundOf, type GoalOutcome } from '../../proof/outcome.js';
import { breakdownOf } from '../explain/breakdown.js';
import type { Meter, Task } from '../meter.js';
import { type CounterExample, counterExample } from './refute.js';
import { worstCase } from './worst-case.js';

/** Seconds' worth of steps for one claim, and for all of a problem's. */
const ALLOWANCES = { glance: [0.025, 0.4], thorough: [1, 2.5] } as const;
/** What is left of that where a failure needs no explanation, and the search only saves time. */
const HASTY_SHARE = 0.15;
/** A claim that has resisted much work is likelier to be false, and the methods still to come cost more again. */
const LEAST_SHARE_OF_WORK = 0.1;
const SECONDS_FOR_WORST_CASES = 0.6;
const LEAST_SECONDS_PER_WORST_CASE = 0.02;
const SECONDS_PER_BREAKDOWN = 0.06;
const MOST_BREAKDOWNS = 40;
/** The weights of a machine program's lesser figures. */
const WEIGHTS: ReadonlyMap<string, number> = new Map([
  ['range', 0.03],
  ['relative-error', 0.15],
]);

/** The outcomes that bound a quantity, and that go into the report. */
function boundsAmong(outcomes: readonly GoalOutcome[]): GoalOutcome[] {
  const shown = new Set(
    reportedOutcomes(outcomes).flatMap(({ goal, reason }) => (reason ? [] : [measureOf(goal) ?? goal])),
  );
  return outcomes.filter((o) => shown.has(measureOf(o.goal) ?? o.goal) && boundOf(o) && !o.isVacuous);
}

export class Inquiry {
  private premises: Premises | undefined;
  private readonly spent = { glance: 0, thorough: 0 };
  private readonly searched = { glance: new Set<Goal>(), thorough: new Set<Goal>() };

  constructor(
    private readonly problem: Problem,
    private readonly meter: Meter,
    private readonly isHasty: boolean,
  ) {}

  hypothesesOf(goal: Goal): readonly Formula[] {
    this.premises ??= premisesOf(this.problem.claim);
    return this.premises.get(goal) ?? [];
  }

  *refute(goal: Assertion, depth: keyof typeof ALLOWANCES): Task<CounterExample | undefined> {
    const { meter } = this;
    const [each, total] = ALLOWANCES[depth].map((seconds) =>
      Math.max(this.stepsOf(seconds) * (this.isHasty ? HASTY_SHARE : 1), LEAST_SHARE_OF_WORK * meter.steps),
    );
    if (this.spent[depth] >= total || this.searched[depth].has(goal) || meter.interruption) return undefined;
    this.searched[depth].add(goal);
    const start = meter.steps;
    const found = yield* counterExample(this.problem, this.hypothesesOf(goal), goal, meter, each);
    this.spent[depth] += meter.steps - start;
    return found;
  }

  /** Adds a breakdown to each reported error. Of a program's paths, the one with the largest bound speaks for all. */
  *withBreakdowns(outcomes: readonly GoalOutcome[]): Task<GoalOutcome[]> {
    const sizeOf = ({ range }: GoalOutcome) => approximate((range && largestMagnitude(range)) ?? ZERO);
    const widest = new Map<object, GoalOutcome>();
    for (const outcome of boundsAmong(outcomes).filter(({ goal }) => goal.role !== 'range')) {
      const figure = measureOf(outcome.goal) ?? outcome.goal;
      if (!(sizeOf(widest.get(figure) ?? outcome) > sizeOf(outcome))) widest.set(figure, outcome);
    }
    const found = new Map<GoalOutcome, GoalOutcome>();
    for (const outcome of [...widest.values()].slice(0, MOST_BREAKDOWNS)) {
      const [subject] = boundOf(outcome) as [Subject, unknown];
      const [hypotheses, steps] = [this.hypothesesOf(outcome.goal), this.stepsOf(SECONDS_PER_BREAKDOWN)];
      const breakdown = yield* breakdownOf(this.problem, hypotheses, subject, this.meter, steps);
      found.set(outcome, { ...outcome, breakdown });
    }
    return outcomes.map((outcome) => found.get(outcome) ?? outcome);
  }

  /** Adds the worst input found to each reported bound. */
  *withWorstCases(outcomes: readonly GoalOutcome[]): Task<GoalOutcome[]> {
    const wanted = boundsAmong(outcomes).filter(({ status }) => status !== 'refuted');
    const weightOf = ({ goal }: GoalOutcome) => WEIGHTS.get(goal.role) ?? 1;
    const total = wanted.reduce((sum, outcome) => sum + weightOf(outcome), 0);
    const found = new Map<GoalOutcome, GoalOutcome>();
    for (const outcome of wanted) {
      if (this.meter.interruption) break;
      const [subject, range] = boundOf(outcome) as [Subject, Interval | undefined];
      const seconds = Math.max((SECONDS_FOR_WORST_CASES * weightOf(outcome)) / total, LEAST_SECONDS_PER_WORST_CASE);
      const largest = range && largestMagnitude(range);
      const limits = { steps: this.stepsOf(seconds), bound: largest ? approximate(largest) : Infinity };
      const worst = yield* worstCase(this.problem, this.hypothesesOf(outcome.goal), subject, this.meter, limits);
      found.set(outcome, { ...outcome, ...worst });
    }
    return outcomes.map((outcome) => found.get(outcome) ?? outcome);
  }

  stepsOf(seconds: number): number {
    return this.meter.limitAfter(seconds) - this.meter.steps;
  }
}
