/** The answer to one problem as plain data. `--json` prints it as it is, and the library returns it. */
import type { InputError } from '../expression/input-error.js';
import { formulaText, propertyText } from '../expression/print.js';
import type { Position, Problem, Warning } from '../expression/problem.js';
import { type Interval, isBounded, largestMagnitude, WHOLE_LINE } from '../number/interval.js';
import { abs, approximate, divide, exactText } from '../number/rational.js';
import { reportedGoals } from '../proof/obligations.js';
import { type Assumption, boundOf, type GoalOutcome, type Outcome } from '../proof/outcome.js';
import { type Explanation, explanationOf } from './explanation.js';

import { type Precisions, roundOffText } from './round-off.js';

export interface GoalAnswer {
  /** `bound` for a hole and `claim` for a claim. Formats other than Gappa's name their own kinds. */
  readonly kind: string;
  readonly text: string;
  readonly line: number;
  /** In C, the branches that lead to the obligation. */
  readonly path?: string;
  readonly status: 'proved' | 'refuted' | 'unknown';
  /**
   * The bounds of a hole, or the best ones found for a claim about one range.
   * Numbers are exact: `12`, `-3b-27` (−3·2⁻²⁷), `1/10`, `inf`, `-inf`.
   */
  readonly lower?: string;
  readonly upper?: string;
  /** The size of those bounds, for people, if it is near a power of the unit round-off: `5·u² (u = 2^-53)`. */
  readonly about?: string;
  /** For an unknown claim, the best that is known of the expressions in it. */
  readonly best?: readonly string[];
  /** Why the goal is not proved, where that is known. */
  readonly reason?: string;
  /** The value of largest magnitude that an input was found to give. For the `…-error` kinds it has no sign. */
  readonly attained?: string;
  /** About how many times that the bound is. */
  readonly ratio?: number;
  /** Every input was tried, so `attained` is the worst case. */
  readonly exhaustive?: true;
  /** That input, or the one that refutes the goal: a value for each free variable. */
  readonly witness?: Readonly<Record<string, string>>;
  /** On request: where the error comes from, or where the bound was lost. */
  readonly explanation?: Explanation;
}

export interface Answer {
  readonly file: string;
  readonly name: string;
  /** `proved` when every claim is proved and every hole has finite bounds. */
  readonly status: 'proved' | 'refuted' | 'unknown' | 'error';
  readonly seconds: number;
  /** What the results take on trust. */
  readonly assumptions: readonly string[];
  readonly warnings: readonly string[];
  /** In source order. */
  readonly goals: readonly GoalAnswer[];
  /** Why the search ended early or did not start. */
  readonly reason?: string;
  readonly error?: { readonly line: number; readonly column: number; readonly message: string };
}

export function located(message: string, position: Position | undefined): string {
  return position ? `line ${position.line}: ${message}` : message;
}

export function boundsOf({ lower, upper }: Interval): { lower: string; upper: string } {
  return { lower: lower ? exactText(lower) : '-inf', upper: upper ? exactText(upper) : 'inf' };
}

export function goalAnswer(outcome: GoalOutcome, problem: Problem, precisions?: Precisions): GoalAnswer {
  const { goal, reason, attained, witness, isExhaustive } = outcome;
  const [, range] = (outcome.status === 'proved' && boundOf(outcome)) || [];
  const bound = range && largestMagnitude(range);
  const explanation = explanationOf(outcome, problem);
  const about = goal.kind === 'hole' && outcome.range && roundOffText(goal.subject, outcome.range, precisions);
  return {
    ...verdictOf(outcome, problem),
    ...(about && { about }),
    ...(reason && { reason }),
    ...(attained && { attained: exactText(goal.role.endsWith('-error') ? abs(attained) : attained) }),
    ...(bound && attained?.sign ? { ratio: Number(approximate(divide(bound, abs(attained))).toPrecision(4)) } : {}),
    ...(isExhaustive && { exhaustive: true }),
    ...(witness && { witness: Object.fromEntries([...witness].map(([name, value]) => [name, exactText(value)])) }),
    ...(explanation && { explanation }),
  };
}

function verdictOf({ goal, status, range, best }: GoalOutcome, { names }: Problem): GoalAnswer {
  const label = {
    kind: goal.role,
    text: goal.text,
    line: goal.position.line,
    ...(goal.kind === 'assertion' && goal.path && { path: goal.path }),
  };
  if (goal.kind === 'hole') {
    const found = range ?? WHOLE_LINE;
    return { ...label, status: isBounded(found) ? status : 'unknown', ...boundsOf(found) };
  }
  if (status !== 'unknown') return { ...label, status };
  const known = best?.map((property) => propertyText(property, names)).filter((text) => !text.endsWith('?'));
  return { ...label, status, ...(range && boundsOf(range)), ...(known?.length ? { best: known } : {}) };
}

export function statusOf(goals: readonly GoalAnswer[]): Answer['status'] {
  if (goals.some(({ status }) => status === 'refuted')) return 'refuted';
  return goals.every(({ status }) => status === 'proved') ? 'proved' : 'unknown';
}

const REASONS = { timeout: 'the time ran out', cancelled: 'the search was cancelled' } as const;

export function answerOf(file: string, problem: Problem, outcome: Outcome, seconds: number): Answer {
  const precisions: Precisions = new Map();
  const goals = reportedGoals(problem, outcome).map((goal) => goalAnswer(goal, problem, precisions));
  const warningText = ({ message, position }: Warning) => located(message, position);
  const assumptionText = ({ formula, position }: Assumption) => located(formulaText(formula, problem.names), position);
  return {
    file,
    name: problem.name,
    status: statusOf(goals),
    seconds: Math.round(seconds * 1000) / 1000,
    assumptions: [...new Set([...(problem.code?.assumptions ?? []), ...outcome.assumptions.map(assumptionText)])],
    warnings: [...new Set([...problem.warnings, ...outcome.warnings].map(warningText))],
    goals,
    ...(outcome.interruption && { reason: REASONS[outcome.interruption] }),
  };
}

export function withoutExplanations(answer: Answer): Answer {
  return { ...answer, goals: answer.goals.map(({ explanation, ...goal }) => goal) };
}

export function unknownAnswer(file: string, name: string, reason: string): Answer {
  return { file, name, status: 'unknown', seconds: 0, assumptions: [], warnings: [], goals: [], reason };
}

export function errorAnswer(file: string, name: string, cause: Pick<InputError, keyof Position | 'message'>): Answer {
  const error = { line: cause.line, column: cause.column, message: cause.message };
  return { file, name, status: 'error', seconds: 0, assumptions: [], warnings: [], goals: [], error };
}
