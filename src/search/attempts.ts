/** Takes goals through the methods and the search for counter-examples, the cheapest first. */
import { propertiesOf } from '../expression/formula.js';
import type { Assertion, Goal } from '../expression/problem.js';
import { property } from '../expression/property.js';
import { WHOLE_LINE, without } from '../number/interval.js';
import { measureOf } from '../proof/measures.js';
import { type Argument, innerScope } from '../proof/proof.js';
import { statementOf } from '../proof/statement.js';
import type { RewritingHints } from './hints/rewriting.js';
import type { Task } from './meter.js';
import { solverFor } from './methods.js';
import { widen } from './prepare.js';
import { raisePrecision } from './saturation/precision.js';
import { analyseHoles } from './sensitivity/method.js';
import { affordable, claimedRange, isMet, openTargets, type Target } from './target.js';
import type { CounterExample } from './witness/refute.js';
import type { Workspace } from './workspace.js';

/** How far a goal has come. */
export interface Attempt {
  readonly goal: Goal;
  readonly target: Target;
  /** From denying the claim. A goal that the workspace's own facts decide has none. */
  argument?: Argument;
  counterExample?: CounterExample;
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

export function attemptAt(goal: Goal): Attempt {
  return { goal, target: targetOf(goal) };
}

function targetsOf(attempts: readonly Attempt[]): Target[] {
  return attempts.map(({ target }) => target);
}

/** Ranges are sought without denying the claim, so that they share their splits and a failure leaves a true bound. */
function isForward(target: Target): boolean {
  return target.kind === 'hole' || claimedRange(target) !== undefined;
}

function* deny(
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

export class Attempts {
  private isWide = false;

  constructor(
    private readonly work: Workspace,
    private readonly hints: RewritingHints,
    private readonly all: readonly Attempt[],
  ) {}

  *run(): Task {
    const { work, all } = this;
    const { conditions, inquiry, meter } = work.context;
    yield* this.widenFor(targetsOf(all.filter((attempt) => !this.isFigure(attempt))));
    yield* excludeDivergence(work, this.hints, all[0].goal);
    // One condition that is plainly false saves the work on all the others.
    for (const [attempt, goal] of this.openClaims(all)) {
      if (!conditions.concern(goal) || conditions.isMoot(goal)) continue;
      attempt.counterExample = yield* inquiry.refute(goal, 'glance');
      if (attempt.counterExample) conditions.fail(goal);
    }
    const goals = all.map(({ goal }) => goal);
    for (const stage of conditions.stages(work, goals, (i) => this.isOpen(all[i]))) {
      if (stage.length === 0) continue;
      meter.share = conditions.shareOf(goals[stage[stage.length - 1]]);
      yield* this.settle(stage.map((i) => all[i]));
      meter.share = 1;
    }
  }

  private *settle(stage: readonly Attempt[]): Task {
    const { work } = this;
    const { conditions, inquiry, options } = work.context;
    for (const [attempt, goal] of this.openClaims(stage)) {
      attempt.argument = yield* deny(work, goal, attempt.target, 'quick');
      if (!attempt.argument) attempt.counterExample = yield* inquiry.refute(goal, 'glance');
    }
    const finished = new Set(yield* analyseHoles(work, targetsOf(stage.filter((attempt) => this.isFigure(attempt)))));
    const pending = targetsOf(stage.filter((a) => !a.argument && !a.counterExample && !finished.has(a.target)));
    yield* this.widenFor(pending);
    yield* raisePrecision(work, pending);
    yield* solverFor(work, 'all')(pending.filter(isForward));
    for (const [attempt, goal] of this.openClaims(stage)) {
      if (!isForward(attempt.target)) attempt.argument = yield* deny(work, goal, attempt.target, 'all');
    }
    for (const [attempt, goal] of options.effort > 0 && options.refutesThoroughly ? this.openClaims(stage) : []) {
      attempt.counterExample = yield* inquiry.refute(goal, 'thorough');
    }
    for (const { goal, target, argument } of stage) if (!argument && !isMet(work, target)) conditions.fail(goal);
  }

  /** The wide rules are brought in once, for the first targets that are open. */
  private *widenFor(targets: readonly Target[]): Task {
    if (this.isWide || openTargets(this.work, targets).length === 0) return;
    this.isWide = true;
    yield* widen(this.work, this.hints, targets);
  }

  /** The sensitivity analysis usually settles a machine program's figures by itself, far sooner than the wide rules. */
  private isFigure({ goal }: Attempt): boolean {
    const { effort, tightensHoles } = this.work.context.options;
    return effort > 0 && tightensHoles && measureOf(goal) !== undefined;
  }

  private isOpen({ target, argument, counterExample }: Attempt): boolean {
    return !argument && !counterExample && !isMet(this.work, target);
  }

  /** Each is looked at when its turn comes, since the work on one may settle the next. */
  private *openClaims(attempts: readonly Attempt[]): Generator<[Attempt, Assertion]> {
    for (const attempt of affordable(this.work, attempts, (one) => !this.isOpen(one))) {
      if (attempt.goal.kind === 'assertion' && this.isOpen(attempt)) yield [attempt, attempt.goal];
    }
  }
}
