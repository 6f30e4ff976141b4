/** Looks for an input that meets a claim's hypotheses and breaks its conclusion. */
import type { Formula } from '../../expression/formula.js';
import type { Assertion, Problem } from '../../expression/problem.js';
import type { Term } from '../../expression/term.js';
import type { TermStore } from '../../expression/term-store.js';
import { isBounded, onlyMember } from '../../number/interval.js';
import { approximate, equals, negate } from '../../number/rational.js';
import { boundOf, type GoalOutcome } from '../../proof/outcome.js';
import { conjunctsOf, type Statement, statementOf, TRUE } from '../../proof/statement.js';
import type { Meter, Task } from '../meter.js';
import { Climb, climbPrecisely } from './climb.js';
import { confirmed, confirmedValue, type Valuation, valuationAt, witnessOf } from './confirm.js';
import { marginOf, quantityOf } from './margin.js';
import { FastProbe, type Point, preciseProbe } from './probe.js';
import { Space } from './space.js';

export type CounterExample = Pick<GoalOutcome, 'witness' | 'attained'>;

/** A probe that was wrong this often does not see finely enough. */
const FALSE_ALARMS = 6;
const MOST_SHORTENED = 100;

/** The statement holds where the quantity, or its magnitude, is past `enough`. */
interface Excess {
  readonly quantity: Term;
  readonly isTwoSided: boolean;
  readonly enough: number;
}

/** Leaving a symmetric range is measured from zero, so that a bound far away does not hide the slope. */
function excessOf(terms: TermStore, denial: Statement): Excess {
  const claimed = denial.kind === 'not' ? denial.property : undefined;
  if (claimed && typeof claimed.value === 'object' && !onlyMember(claimed.value)) {
    const [quantity, range] = [quantityOf(terms, claimed), claimed.value];
    const limit = range.upper ? approximate(range.upper) : NaN;
    if (quantity.op === 'abs' && (range.lower?.sign ?? 0) <= 0 && limit > 0) {
      return { quantity: quantity.operands[0], isTwoSided: true, enough: limit };
    }
    if (isBounded(range) && equals(range.lower, negate(range.upper)))
      return { quantity, isTwoSided: true, enough: limit };
  }
  return { quantity: marginOf(terms, denial), isTwoSided: false, enough: 0 };
}

/** A counter-example is easier to follow with short numbers. */
function plainest({ coordinates }: Space, found: Point, isBreaking: (point: Point) => boolean): Point {
  const point = found.slice();
  for (const [i, coordinate] of coordinates.slice(0, MOST_SHORTENED).entries()) {
    const shorter = [1, 2, 3, 5, 8, 12, 24].map((bits) => coordinate.shorten(found[i], bits));
    for (const value of [coordinate.snap(0), coordinate.snap(1), ...shorter, found[i]]) {
      point[i] = value;
      if (isBreaking(point)) break;
    }
  }
  return point;
}

/** Climbs toward the excess, and returns the first point on the way that `isConfirmed`, in its plainest form. */
function* hunt(
  space: Space,
  isFast: boolean,
  excess: Excess,
  isConfirmed: (valuation: Valuation) => boolean,
  meter: Meter,
  steps: number,
): Task<Valuation | undefined> {
  const { isTwoSided, enough } = excess;
  const quantity = space.express(excess.quantity);
  const probe = isFast ? new FastProbe(space, quantity) : preciseProbe(space, quantity);
  let found: Valuation | undefined;
  let alarms = 0;
  const confirm = (point: Point) => [valuationAt(space, point)].find(isConfirmed);
  const isBreaking = (point: Point) => {
    const value = probe.evaluate(point);
    return probe.violation === 0 && (isTwoSided ? Math.abs(value) > enough : value >= enough);
  };
  const consider = (point: Point, score: number) => {
    if (score < enough || (score === enough && isTwoSided && alarms > FALSE_ALARMS / 2)) return false;
    found = confirm(point);
    found &&= confirm(plainest(space, point, isBreaking)) ?? found;
    return found !== undefined || ++alarms > FALSE_ALARMS;
  };
  meter.spend(space.solutions.visits);
  const aim = { isTwoSided, enough, consider };
  yield* isFast ? new Climb(space, probe, aim, meter).run(steps) : climbPrecisely(space, quantity, aim, meter, steps);
  return found;
}

export function* counterExample(
  problem: Problem,
  hypotheses: readonly Formula[],
  goal: Assertion,
  meter: Meter,
  steps: number,
): Task<CounterExample | undefined> {
  const { formula } = goal;
  const denials = conjunctsOf(statementOf(formula, false));
  const given = [...conjunctsOf(statementOf({ kind: 'and', parts: hypotheses }, true)), ...denials.slice(0, -1)];
  const last = denials.at(-1) ?? TRUE;
  const isConfirmed = (valuation: Valuation) =>
    confirmed(problem, hypotheses, valuation, (evaluation) => evaluation.holds(formula)) === false;
  // The last denial is climbed within the constraints, or as one of them, which leads to the edges of a narrow gap.
  // Each attempt has a share of the steps that are left.
  const attempts = [
    { share: 0.3, isFast: true, conjuncts: given, wished: last },
    { share: 0.25, isFast: true, conjuncts: [...given, last], wished: TRUE },
    { share: 0.15, isFast: true, conjuncts: given, wished: last, hasLongReals: true },
    { share: 1, isFast: false, conjuncts: given, wished: last },
  ];
  const end = meter.steps + steps;
  for (const { share, isFast, conjuncts, wished, hasLongReals } of attempts) {
    if (meter.steps >= end) break;
    const excess = excessOf(problem.terms, wished);
    const space = new Space(problem, conjuncts, {
      quantities: [excess.quantity],
      wished,
      seeksEdges: true,
      hasLongReals,
    });
    const valuation = yield* hunt(space, isFast, excess, isConfirmed, meter, share * (end - meter.steps));
    if (!valuation) continue;
    const isOneRange = goal.role === 'claim' && formula.kind === 'atom' && !formula.isComparison;
    const [subject] = (isOneRange && boundOf({ goal })) || [];
    const attained = subject && confirmedValue(problem, hypotheses, valuation, subject);
    return { witness: witnessOf(problem, valuation), attained };
  }
  return undefined;
}
