/**
 * Rounding error plus method error. Taylor models add up the sizes of rounding errors in one variable, so they miss
 * that an iteration corrects its own, and what further variables do. Sensitivity analysis sees both, when it compares
 * the program with itself without roundings.
 */
import { bounded, type Subject } from '../../expression/property.js';
import { roundsToInteger } from '../../expression/shape.js';
import type { Term } from '../../expression/term.js';
import { excludesZero, largestMagnitude, opposite } from '../../number/interval.js';
import { scale as scaledBy } from '../../number/rational.js';
import { rangeSubject } from '../functions/inference.js';
import { equate } from '../identity/equate.js';
import type { Task } from '../meter.js';
import { analyse } from '../sensitivity/analysis.js';
import { byCases } from '../splitting/cases.js';
import { middleCut, upTo } from '../splitting/cuts.js';
import { knownRange } from '../target.js';
import type { Workspace } from '../workspace.js';
import { type Budget, boundByModels, boundConstant, type Coverage, type Plan } from './bound.js';
import { collect, productOf } from './collection.js';
import { allowing, type Goal, isReached } from './goals.js';
import { sidesOf } from './sides.js';

/** How often the range is halved, where the two errors are largest in different places. */
const JOINT_SPLITS = 4;
const SECONDS_PER_ANALYSIS = 0.15;

/** The program without the roundings that the reference lacks, and whether it uses any rounding error twice. */
function withoutRoundings({ terms }: Workspace, { shape, variable }: Plan, computed: Term, reference: Term) {
  const shared = new Set([variable, ...shape.below([reference]), ...shape.fixedTerms([computed])]);
  const erased = new Map<Term, Term>();
  const uses = shape.uses([computed]);
  let reusesError = false;
  for (const term of shape.below([computed], (other) => shared.has(other)).filter((other) => !shared.has(other))) {
    const children = shape.childrenOf(term).map((child) => erased.get(child) ?? child);
    const isInput = term.op === 'round' && children[0].op === 'variable' && !shared.has(children[0]);
    const isErased = shape.bases.has(term) || (term.op === 'round' && !roundsToInteger(term) && !isInput);
    erased.set(term, isErased ? children[0] : terms.withOperands(term, children));
    reusesError ||= erased.get(term) !== term && (uses.get(term) ?? 0) > 1;
  }
  return { ideal: erased.get(computed) ?? computed, reusesError };
}

/** The subjects in one variable that settle the method error, for which saturation is given the identities. */
function methodSubjects(work: Workspace, plan: Plan, method: Subject): Subject[] {
  const [ideal, reference] = sidesOf(method) as readonly [Term, Term];
  const error = work.terms.sub(ideal, reference);
  const summands = collect(work, plan, error);
  if (summands.every(({ factors }) => factors.length === 0)) return [method];
  const [left, right] = [ideal, reference].map((side) => collect(work, plan, side));
  const subjects = summands.map(({ coefficient }) => rangeSubject(coefficient));
  equate(
    work,
    error,
    summands.map((s) => productOf(work, s)).reduce((total, part) => work.terms.add(total, part)),
  );
  if (!method.other || summands.length > 1) return subjects;
  equate(work, ideal, productOf(work, left[0]));
  equate(work, reference, productOf(work, right[0]));
  return [{ kind: 'REL', term: left[0].coefficient, other: right[0].coefficient }];
}

/** The rounding error and the method error, measured as the subject is. Saturation learns to add them up. */
function errorsOf(work: Workspace, subject: Subject, [computed, ideal, reference]: readonly Term[]): Subject[] {
  const { terms } = work;
  const pairs = [
    [computed, ideal],
    [ideal, reference],
  ];
  work.graph.relations.addModel(computed, ideal);
  if (subject.other) return pairs.map(([term, other]) => ({ kind: 'REL', term, other }));
  const errors = pairs.map(([term, other]) => terms.sub(term, other));
  if (subject.term.op !== 'div') return errors.map(rangeSubject);
  const unit = subject.term.operands[1];
  const [first, second] = errors.map((error) => terms.div(error, unit));
  equate(work, subject.term, terms.add(first, second));
  return [first, second].map(rangeSubject);
}

function* boundRoundingError(work: Workspace, { term, other }: Subject, wanted: Goal['wanted']): Task {
  if (other && !excludesZero(work.rangeOf(other))) return;
  const measured = other ? work.terms.div(work.terms.sub(term, other), other) : term;
  work.graph.relations.addWritten(measured);
  yield* analyse(work, measured, { seconds: SECONDS_PER_ANALYSIS, wanted });
}

export function* boundByDecomposition(
  work: Workspace,
  goal: Goal,
  plan: Plan,
  budget: Budget,
  coverage: Coverage,
): Task {
  const sides = sidesOf(goal.subject);
  if (!sides) return;
  const { ideal, reusesError } = withoutRoundings(work, plan, ...sides);
  if (ideal === sides[1] || (coverage === 'complete' && !reusesError)) return;
  const [rounding, method] = errorsOf(work, goal.subject, [sides[0], ideal, sides[1]]);
  const subjects = methodSubjects(work, plan, method);
  for (const subject of [rounding, method]) work.want(subject);
  const once = { ...budget, tolerances: budget.tolerances.slice(0, 1) };
  const total = goal.wanted ?? (coverage === 'complete' ? knownRange(work, goal.subject) : undefined);
  const size = total && largestMagnitude(total);
  const scale = size && scaledBy(size, -3);
  let hasFailed = false;
  function* attempt(splits: number): Task {
    for (const subject of subjects) {
      if (!subject.other && subject.term.isClosed) boundConstant(work, subject.term);
      else yield* boundByModels(work, { subject, scale: subject === method ? scale : undefined }, plan, once);
    }
    work.saturate();
    if (ideal !== sides?.[0])
      yield* boundRoundingError(work, rounding, allowing(goal.wanted, opposite(knownRange(work, method)), work));
    if (!goal.wanted || budget.isEnough() || isReached(work, goal)) return;
    const cut = splits > 0 && work.meter.isBefore(budget.limit) ? middleCut(work.rangeOf(plan.variable)) : undefined;
    hasFailed ||= !cut;
    if (!cut) return;
    yield* byCases(work, bounded(plan.variable, upTo(cut)), function* () {
      if (!hasFailed) yield* attempt(splits - 1);
    });
  }
  yield* attempt(JOINT_SPLITS);
}
