import { isTooLarge, shortageOf } from '../expression/exhaustion.js';
import { type Claim, type Goal, goalsOf, type Problem } from '../expression/problem.js';
import { leavesOf } from '../expression/traversal.js';
import type { GoalOutcome, Outcome } from '../proof/outcome.js';
import { type Argument, innerScope, type Scope } from '../proof/proof.js';
import { statementOf, TRUE } from '../proof/statement.js';
import { complete } from './complete.js';
import { Conditions } from './conditions.js';
import { proveGoals } from './goals.js';
import { RewritingHints } from './hints/rewriting.js';
import { Meter, nested, type Task } from './meter.js';
import type { SearchOptions } from './options.js';
import { warnOfText } from './slips.js';
import type { Verdict } from './verdicts.js';
import { Inquiry } from './witness/inquiry.js';
import type { Context } from './workspace.js';

/** The goals and the `suppose`s directly under the same hypotheses. */
function membersOf(claim: Claim): Exclude<Claim, { kind: 'each' }>[] {
  return leavesOf([claim], (part) => (part.kind === 'each' ? part.parts : undefined)) as Exclude<
    Claim,
    { kind: 'each' }
  >[];
}

/** From the proof's root to this one. */
function scopesAround(innermost: Scope): Scope[] {
  const scopes: Scope[] = [];
  for (let scope: Scope | undefined = innermost; scope; scope = scope.parent) scopes.push(scope);
  return scopes.reverse();
}

class ClaimSearch {
  /** A goal that was not reached in time has none. */
  readonly outcomes = new Map<Goal, GoalOutcome>();
  readonly hints: RewritingHints;

  constructor(private readonly context: Context) {
    this.hints = new RewritingHints(context);
  }

  /** The argument for as much of the claim as can be proved. */
  *prove(claim: Claim, outer: Scope): Task<Argument | undefined> {
    const members = membersOf(claim);
    const goals = members.filter((member) => member.kind !== 'suppose');
    const proved = new Map<Claim, Argument | undefined>();
    for (const { outcome, argument } of goals.length > 0 ? yield* this.verdictsOn(goals, outer) : []) {
      this.outcomes.set(outcome.goal, outcome);
      proved.set(outcome.goal, argument);
    }
    for (const member of members) {
      if (member.kind !== 'suppose' || this.context.meter.interruption) continue;
      const { hypotheses } = member;
      const scope = innerScope(outer, statementOf({ kind: 'and', parts: hypotheses }, true));
      const conclusion = yield* nested(this.prove(member.conclusion, scope));
      proved.set(member, conclusion && { kind: 'suppose', hypotheses, scope, conclusion });
    }
    const parts = members.flatMap((member) => proved.get(member) ?? []);
    return parts.length > 1 ? { kind: 'each', parts } : parts[0];
  }

  private *verdictsOn(goals: readonly Goal[], scope: Scope): Task<Verdict[]> {
    const { meter } = this.context;
    try {
      return yield* proveGoals(this.context, this.hints, scopesAround(scope), goals);
    } catch (error) {
      if (!isTooLarge(error)) throw error;
      meter.share = 1;
      return goals.map((goal) => ({
        outcome: { goal, status: 'unknown', reason: shortageOf(error) },
        argument: undefined,
      }));
    }
  }
}

export function contextFor(problem: Problem, options: SearchOptions): Context {
  const meter = new Meter(options);
  const statistics = { subjects: 0, instances: 0 };
  const [conditions, inquiry] = [new Conditions(problem), new Inquiry(problem, meter, !options.refutesThoroughly)];
  return { problem, options, meter, conditions, inquiry, assumptions: [], warnings: [], statistics };
}

/** Proves what it can of the problem's goals, and bounds its holes. */
export async function search(problem: Problem, options: SearchOptions): Promise<Outcome> {
  const context = contextFor(problem, options);
  const { meter, inquiry, statistics } = context;
  const claims = new ClaimSearch(context);
  const scope = innerScope(undefined, TRUE);
  let argument: Argument | undefined;
  let goals: GoalOutcome[] | undefined;
  // If the work is broken off, no argument is left for the goals that were proved.
  const isUsable = ({ status }: GoalOutcome) => status !== 'proved' || argument || !options.keepsProof;
  const outcomesSoFar = () =>
    goalsOf(problem.claim).map((goal): GoalOutcome => {
      const outcome = claims.outcomes.get(goal);
      return outcome && isUsable(outcome) ? outcome : { goal, status: 'unknown' };
    });
  function* work(): Task {
    argument = yield* claims.prove(problem.claim, scope);
    if (!meter.interruption) claims.hints.warnOfDropped();
    warnOfText(context);
    goals = outcomesSoFar();
    if (options.explains) goals = yield* inquiry.withBreakdowns(goals);
    if (options.seeksWorstCases) goals = yield* inquiry.withWorstCases(goals);
  }
  await complete(work(), meter, options);
  return {
    goals: goals ?? outcomesSoFar(),
    assumptions: context.assumptions,
    warnings: context.warnings,
    interruption: meter.interruption,
    proof: options.keepsProof && argument ? { scope, argument } : undefined,
    statistics: { ...statistics, steps: meter.steps },
  };
}
