/** Reads each goal's outcome, and its argument, off a workspace. */
import { atom, type Formula, propertiesOf } from '../expression/formula.js';
import type { Assertion, Goal, Hole } from '../expression/problem.js';
import { hasRange, type Property, property } from '../expression/property.js';
import { bitLength } from '../number/bits.js';
import { settle } from '../number/directed.js';
import { type Interval, interval, isBounded, ONLY_ZERO } from '../number/interval.js';
import { isDyadic, type Rational } from '../number/rational.js';
import type { GoalOutcome } from '../proof/outcome.js';
import { type Argument, innerScope, suppositionOf } from '../proof/proof.js';
import { isAbsurd, statementOf } from '../proof/statement.js';
import type { Attempt } from './attempts.js';
import { roughDistance } from './saturation/significance.js';
import { claimedRange, knownRange } from './target.js';
import { DEFAULT_PRECISION, type Workspace } from './workspace.js';

export interface Verdict {
  readonly outcome: GoalOutcome;
  readonly argument: Argument | undefined;
}

/** The argument for a formula that the facts already decide. */
function directArgument(work: Workspace, formula: Formula): Argument | undefined {
  const scope = innerScope(work.scope, statementOf(formula, false));
  const contradiction = work.contradiction ?? { ...work.logic.simplified(suppositionOf(scope)), scope };
  return isAbsurd(contradiction.statement) ? { kind: 'goal', formula, scope, contradiction } : undefined;
}

const MOST_BITS_SHOWN = 400_000;

/** A decimal such as 1e-9999999 is exact, but takes many seconds to print. */
function isUnwieldy(x: Rational): boolean {
  return bitLength(x.mantissa) + (isDyadic(x) ? 0 : bitLength(x.denominator) + Math.abs(x.exponent)) > MOST_BITS_SHOWN;
}

/** Closed, and without the digits that say nothing against its width. */
function presentable({ lower, upper }: Interval, work: Workspace): Interval {
  const least = work.context.problem.tuning.precision ?? DEFAULT_PRECISION;
  const cut = (end: Rational | undefined, up: boolean) =>
    end && isUnwieldy(end) ? settle(end, up, { precision: least, keepsFractions: false }) : end;
  const range = interval(cut(lower, false), cut(upper, true));
  const width = isBounded(range) ? roughDistance(range.upper, range.lower) : undefined;
  const shorten = (end: Rational | undefined, up: boolean) => {
    if (!end?.sign || !isDyadic(end) || width?.sign === 0) return end;
    const precision = Math.max(least, width ? end.magnitude - width.magnitude + 20 : 0);
    return settle(end, up, { precision, keepsFractions: false });
  };
  return interval(shorten(range.lower, false), shorten(range.upper, true));
}

export function abandoned(goal: Goal): Verdict {
  return { outcome: { goal, status: 'unknown' }, argument: undefined };
}

export function holeVerdict(work: Workspace, goal: Hole): Verdict {
  if (work.context.conditions.isMoot(goal)) return abandoned(goal);
  const isVacuous = work.contradiction !== undefined;
  const range = isVacuous ? ONLY_ZERO : presentable(knownRange(work, goal.subject), work);
  const argument = isBounded(range) ? directArgument(work, atom(property(goal.subject, range))) : undefined;
  return { outcome: { goal, status: argument ? 'proved' : 'unknown', range, isVacuous }, argument };
}

export function assertionVerdict(
  work: Workspace,
  goal: Assertion,
  { target, argument: found, counterExample }: Attempt,
): Verdict {
  const argument = directArgument(work, goal.formula) ?? found;
  if (argument) return { outcome: { goal, status: 'proved', isVacuous: work.contradiction !== undefined }, argument };
  const best = propertiesOf(goal.formula).flatMap((asked) => (work.known(asked)?.statement as Property) ?? []);
  const range = claimedRange(target) && best[0] && hasRange(best[0]) ? best[0].value : undefined;
  return {
    outcome: { goal, status: counterExample ? 'refuted' : 'unknown', range, best, ...counterExample },
    argument,
  };
}
