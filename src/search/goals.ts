/** Works on goals that share their hypotheses. */
import { atom, type Formula, propertiesOf } from '../expression/formula.js';
import type { Assertion, Goal, Hole } from '../expression/problem.js';
import { hasRange, type Property, property } from '../expression/property.js';
import { settle } from '../number/directed.js';
import { type Interval, interval, isBounded, ONLY_ZERO, WHOLE_LINE, without } from '../number/interval.js';
import { isDyadic, type Rational } from '../number/rational.js';
import { measureOf } from '../proof/measures.js';
import type { GoalOutcome } from '../proof/outcome.js';
import { type Argument, type Fact, innerScope, type Scope } from '../proof/proof.js';
import { isAbsurd, statementOf } from '../proof/statement.js';
import { lossOf } from './explain/loss.js';
import type { RewritingHints } from './hints/rewriting.js';
import type { Task } from './meter.js';
import { solverFor } from './methods.js';
import { prepare, widen } from './prepare.js';
import { raisePrecision } from './saturation/precision.js';
import { roughDistance } from './saturation/significance.js';
import { analyseHoles } from './sensitivity/method.js';
import { warnOfRanges } from './slips.js';
import { claimedRange, isMet, knownRange, openTargets, type Target, termsOfTargets } from './target.js';
import { warn } from './warn.js';
import type { CounterExample } from './witness/refute.js';
import { type Context, DEFAULT_PRECISION, type Workspace } from './workspace.js';

export interface Verdict {
  readonly outcome: GoalOutcome;
  readonly argument: Argument | undefined;
}

function targetOf(goal: Goal): Target {
  if (goal.kind === 'hole') {
    return { kind: 'hole', subject: goal.subject, isMinor: goal.role === 'range' || goal.role === 'relative-error' };
  }
  const statement = statementOf(goal.formula, true);
  // `not x <= c` is the range x > c.
  const denied = statement.kind === 'not' ? statement.property : undefined;
  const isHalfLine = denied?.kind === 'BND' && !denied.value.lower !== !denied.value.upper;
  return { kind: 'claim', statement: isHalfLine ? property(denied, without(WHOLE_LINE, denied.value)) : statement };
}

/** The argument for a formula that the facts already decide. */
function directArgument(work: Workspace, formula: Formula): Argument | undefined {
  const scope = innerScope(work.scope, statementOf(formula, false));
  const denial: Fact = { statement: scope.supposition, step: { kind: 'supposed' }, premises: [], scope };
  const contradiction = work.contradiction ?? { ...work.logic.simplified(denial), scope };
  return isAbsurd(contradiction.statement) ? { kind: 'goal', formula, scope, contradiction } : undefined;
}

function* refute(
  work: Workspace,
  { formula }: Assertion,
  target: Target,
  methods: 'quick' | 'all',
): Task<Argument | undefined> {
  const scope = innerScope(work.scope, statementOf(formula, false));
  // A denied range or disjunction bounds its terms; a denied equation or relative error suggests nothing.
  for (const { kind, term } of propertiesOf(formula)) if (kind === 'BND') work.graph.relations.addConstrained(term);
  if (scope.supposition.kind === 'all') work.noteHypothesis(scope.supposition);
  const { contradiction } = yield* work.visit(scope, () => solverFor(work, methods)([target]));
  return contradiction && { kind: 'goal', formula, scope, contradiction };
}

/** A test that is stable up to its very edge leaves a sliver of inputs that no splitting of boxes rules out. */
function* excludeDivergence(work: Workspace, hints: RewritingHints, goal: Goal): Task {
  if (goal.kind !== 'hole' || !goal.divergence || work.context.options.effort === 0) return;
  const agreement: Target = { kind: 'claim', statement: statementOf(goal.divergence, false) };
  yield* widen(work, hints, [agreement]);
  yield* solverFor(work, 'quick')([agreement]);
}

/** Closed, and without the digits that say nothing against its width. */
function presentable(range: Interval, work: Workspace): Interval {
  const width = isBounded(range) ? roughDistance(range.upper, range.lower) : undefined;
  const shorten = (end: Rational | undefined, up: boolean) => {
    if (!end?.sign || !isDyadic(end) || width?.sign === 0) return end;
    const least = work.context.problem.tuning.precision ?? DEFAULT_PRECISION;
    const precision = Math.max(least, width ? end.magnitude - width.magnitude + 20 : 0);
    return settle(end, up, { precision, keepsFractions: false });
  };
  return interval(shorten(range.lower, false), shorten(range.upper, true));
}

function abandoned(goal: Goal): Verdict {
  return { outcome: { goal, status: 'unknown' }, argument: undefined };
}

function holeVerdict(work: Workspace, goal: Hole): Verdict {
  if (work.context.conditions.isMoot(goal)) return abandoned(goal);
  const isVacuous = work.contradiction !== undefined;
  const range = isVacuous ? ONLY_ZERO : presentable(knownRange(work, goal.subject), work);
  const argument = isBounded(range) ? directArgument(work, atom(property(goal.subject, range))) : undefined;
  return { outcome: { goal, status: argument ? 'proved' : 'unknown', range, isVacuous }, argument };
}

function assertionVerdict(
  work: Workspace,
  goal: Assertion,
  target: Target,
  refutation: Argument | undefined,
  counterExample: CounterExample | undefined,
): Verdict {
  const argument = directArgument(work, goal.formula) ?? refutation;
  if (argument) return { outcome: { goal, status: 'proved', isVacuous: work.contradiction !== undefined }, argument };
  const best = propertiesOf(goal.formula).flatMap((asked) => (work.known(asked)?.statement as Property) ?? []);
  const range = claimedRange(target) && best[0] && hasRange(best[0]) ? best[0].value : undefined;
  return {
    outcome: { goal, status: counterExample ? 'refuted' : 'unknown', range, best, ...counterExample },
    argument,
  };
}

/** `scopes` lead from the proof's root to the goals' hypotheses. */
export function* proveGoals(
  context: Context,
  hints: RewritingHints,
  scopes: readonly Scope[],
  goals: readonly Goal[],
): Task<Verdict[]> {
  const { conditions, inquiry, options } = context;
  if (goals.every((goal) => conditions.isMoot(goal))) {
    return goals.map(abandoned);
  }
  const targets = goals.map(targetOf);
  const work = yield* prepare(context, hints, scopes, targets);
  // The sensitivity analysis usually settles a machine program's figures by itself, far sooner than the wide rules.
  const isFigure = (i: number) => options.effort > 0 && options.tightensHoles && measureOf(goals[i]) !== undefined;
  let isWide = targets.some((target, i) => !isFigure(i) && openTargets(work, [target]).length > 0);
  if (isWide)
    yield* widen(
      work,
      hints,
      targets.filter((_, i) => !isFigure(i)),
    );
  yield* excludeDivergence(work, hints, goals[0]);
  const refutations: (Argument | undefined)[] = [];
  const isForward = (target: Target) => target.kind === 'hole' || claimedRange(target) !== undefined;
  const witnesses: (CounterExample | undefined)[] = [];
  const isOpen = (i: number) => !refutations[i] && !witnesses[i] && !isMet(work, targets[i]);
  function* settle(indices: readonly number[]): Task {
    function* forOpenClaims(attempt: (goal: Assertion, i: number) => Task): Task {
      for (const i of indices) if (goals[i].kind === 'assertion' && isOpen(i)) yield* attempt(goals[i], i);
    }
    yield* forOpenClaims(function* (goal, i) {
      refutations[i] = yield* refute(work, goal, targets[i], 'quick');
      if (!refutations[i]) witnesses[i] = yield* inquiry.refute(goal, 'glance');
    });
    const finished = yield* analyseHoles(
      work,
      indices.filter(isFigure).map((i) => targets[i]),
    );
    const pending = indices
      .filter((i) => !refutations[i] && !witnesses[i] && !finished.includes(targets[i]))
      .map((i) => targets[i]);
    if (!isWide && openTargets(work, pending).length > 0) {
      isWide = true;
      yield* widen(work, hints, pending);
    }
    yield* raisePrecision(work, pending);
    // Ranges are sought without denying the claim, so that they share their splits and a failure leaves a true bound.
    yield* solverFor(work, 'all')(pending.filter(isForward));
    yield* forOpenClaims(function* (goal, i) {
      if (!isForward(targets[i])) refutations[i] = yield* refute(work, goal, targets[i], 'all');
    });
    if (options.effort > 0 && options.refutesThoroughly) {
      yield* forOpenClaims(function* (goal, i) {
        witnesses[i] = yield* inquiry.refute(goal, 'thorough');
      });
    }
    for (const i of indices) if (!refutations[i] && !isMet(work, targets[i])) conditions.fail(goals[i]);
  }
  // One condition that is plainly false saves the work on all the others.
  for (const [i, goal] of goals.entries()) {
    if (goal.kind !== 'assertion' || !conditions.concern(goal) || conditions.isMoot(goal) || !isOpen(i)) continue;
    witnesses[i] = yield* inquiry.refute(goal, 'glance');
    if (witnesses[i]) conditions.fail(goal);
  }
  for (const stage of conditions.stages(work, goals, isOpen)) {
    if (stage.length === 0) continue;
    work.meter.share = conditions.shareOf(goals[stage[stage.length - 1]]);
    yield* settle(stage);
    work.meter.share = 1;
  }

  hints.review(work);
  // No input need take a given path of a program.
  if (work.contradiction && !goals[0].path && !(scopes.length > 2 && conditions.concern(goals[0]))) {
    warn(context, 'contradiction', 'the hypotheses contradict each other, so anything follows', goals[0].position);
  }
  context.statistics.subjects += work.graph.nodes.length;
  context.statistics.instances += work.graph.instances.length;
  const verdicts = goals.map((goal, i) =>
    goal.kind === 'hole'
      ? holeVerdict(work, goal)
      : assertionVerdict(work, goal, targets[i], refutations[i], witnesses[i]),
  );
  if (goals[0].role === 'claim' || goals[0].role === 'bound') warnOfRanges(work, termsOfTargets(targets));
  for (const [i, { outcome, argument }] of options.explains ? verdicts.entries() : []) {
    if (outcome.status !== 'unknown' || (conditions.concern(goals[i]) && !conditions.hasFailed(goals[i]))) continue;
    verdicts[i] = { outcome: { ...outcome, loss: yield* lossOf(work, goals[i]) }, argument };
  }
  return verdicts;
}
