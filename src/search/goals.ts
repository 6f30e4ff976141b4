import type { Goal } from '../expression/problem.js';
import type { Scope } from '../proof/proof.js';
import { Attempts, attemptAt } from './attempts.js';
import { lossOf } from './explain/loss.js';
import type { RewritingHints } from './hints/rewriting.js';
import type { Task } from './meter.js';
import { prepare } from './prepare.js';
import { warnOfRanges } from './slips.js';
import { termsOfTargets } from './target.js';
import { abandoned, assertionVerdict, holeVerdict, type Verdict } from './verdicts.js';
import { warn } from './warn.js';
import type { Context } from './workspace.js';

/** `scopes` lead from the proof's root to the goals' hypotheses. */
export function* proveGoals(
  context: Context,
  hints: RewritingHints,
  scopes: readonly Scope[],
  goals: readonly Goal[],
): Task<Verdict[]> {
  const { conditions, options } = context;
  if (goals.every((goal) => conditions.isMoot(goal))) {
    return goals.map(abandoned);
  }
  const attempts = goals.map(attemptAt);
  const targets = attempts.map(({ target }) => target);
  const work = yield* prepare(context, hints, scopes, targets);
  yield* new Attempts(work, hints, attempts).run();

  hints.review(work);
  // No input need take a given path of a program.
  if (work.contradiction && !goals[0].path && !(scopes.length > 2 && conditions.concern(goals[0]))) {
    warn(context, 'contradiction', 'the hypotheses contradict each other, so anything follows', goals[0].position);
  }
  context.statistics.subjects += work.graph.nodes.length;
  context.statistics.instances += work.graph.instances.length;
  const verdicts = attempts.map((attempt) =>
    attempt.goal.kind === 'hole' ? holeVerdict(work, attempt.goal) : assertionVerdict(work, attempt.goal, attempt),
  );
  if (goals[0].role === 'claim' || goals[0].role === 'bound') warnOfRanges(work, termsOfTargets(targets));
  for (const [i, { outcome, argument }] of options.explains ? verdicts.entries() : []) {
    if (outcome.status !== 'unknown' || (conditions.concern(goals[i]) && !conditions.hasFailed(goals[i]))) continue;
    verdicts[i] = { outcome: { ...outcome, loss: yield* lossOf(work, goals[i]) }, argument };
  }
  return verdicts;
}
