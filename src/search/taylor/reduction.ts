/**
 * Argument reduction. A kernel is a polynomial in a computed r ≈ x − k·c, and is compared with a function of the exact
 * x − k·c. Both become functions of r once that exact argument is known to be r plus a small error.
 */
import { termsOf } from '../../expression/property.js';
import { operandsFirst } from '../../expression/shape.js';
import type { Term } from '../../expression/term.js';
import { isBounded } from '../../number/interval.js';
import { ZERO } from '../../number/rational.js';
import { rangeSubject } from '../functions/inference.js';
import { equate } from '../identity/equate.js';
import type { Task } from '../meter.js';
import { roughDistance } from '../saturation/significance.js';
import type { Workspace } from '../workspace.js';
import { boundByModels, boundConstant, bySides, type Plan, plainPlan } from './bound.js';
import type { Goal } from './goals.js';
import { Shape } from './shape.js';
import { sidesOf } from './sides.js';

const MOST_CANDIDATES = 40;
const SECONDS_PER_RANGE = 0.03;
/** The error of a reduced argument lies at least this many bits below the argument's width. */
const LEAST_ACCURACY = 6;

/** A sum of terms with closed coefficients. */
interface LinearForm {
  readonly atoms: Map<Term, Term>;
  /** The coefficient of the error of each rounding on the way. */
  readonly roundings: Map<Term, Term>;
}

/** It looks through roundings, except those that the exact side has too, such as the one that makes k an integer. */
function linearForm({ terms }: Workspace, shape: Shape, root: Term, shared: ReadonlySet<Term>): LinearForm {
  const form: LinearForm = { atoms: new Map([[root, terms.integer(1)]]), roundings: new Map() };
  const collect = (term: Term, weight: Term) => {
    const earlier = form.atoms.get(term);
    form.atoms.set(term, earlier ? terms.add(earlier, weight) : weight);
  };
  for (const term of shape.below([root]).reverse()) {
    const weight = form.atoms.get(term);
    if (!weight || term.isClosed) continue;
    const [a, b] = term.operands;
    if (term.op === 'add' || term.op === 'sub') {
      collect(a, weight);
      collect(b, term.op === 'add' ? weight : terms.neg(weight));
    } else if (term.op === 'neg') collect(a, terms.neg(weight));
    else if (term.op === 'mul' && a.isClosed) collect(b, terms.mul(weight, a));
    else if ((term.op === 'mul' || term.op === 'div') && b.isClosed) collect(a, terms.binary(term.op, weight, b));
    else if ((term.op === 'round' || shape.bases.has(term)) && !shared.has(term)) {
      form.roundings.set(term, weight);
      collect(shape.childrenOf(term)[0], weight);
    } else continue;
    form.atoms.delete(term);
  }
  return form;
}

function varyingAtoms(form: LinearForm): Term[] {
  return operandsFirst(form.atoms.keys()).filter((atom) => !atom.isClosed);
}

/** Bounds a term whose parts cancel, such as x − k·c for k near x / c. */
function* boundCancelling(work: Workspace, term: Term): Task {
  const goal = { subject: rangeSubject(term) };
  const plan = plainPlan(work, goal);
  const budget = { limit: work.meter.limitAfter(SECONDS_PER_RANGE), tolerances: [0.05], isEnough: () => true };
  if (plan) yield* boundByModels(work, goal, plan, budget);
}

function* boundReductionError(work: Workspace, shape: Shape, error: Term, form: LinearForm): Task {
  const { terms } = work;
  const baseOf = (term: Term) => shape.childrenOf(term)[0];
  const slips = [...form.roundings].map(([term, weight]) => terms.mul(weight, terms.sub(term, baseOf(term))));
  const parts = [...[...form.atoms].map(([atom, weight]) => terms.mul(weight, atom)), ...slips];
  const total = parts.reduce((sum, part) => terms.add(sum, part));
  equate(work, error, total);
  work.want(rangeSubject(error));
  for (const weight of form.atoms.values()) boundConstant(work, weight);
  const steps = [...[...form.roundings.keys()].reverse().map(baseOf), error.operands[1] as Term];
  for (const step of steps) if (step.op !== 'round') yield* boundCancelling(work, step);
  // The subtraction of k·c is exact for a reason that depends on the sign of k, the last atom to be computed.
  yield* bySides(work, varyingAtoms(form).at(-1) as Term, ZERO);
}

function widthMagnitude(work: Workspace, term: Term): number {
  const range = work.rangeOf(term);
  return isBounded(range) ? roughDistance(range.upper, range.lower).magnitude : Infinity;
}

/** A plan that expands in the reduced argument, if the goal has one. */
export function* reducedPlan(work: Workspace, goal: Goal): Task<Plan | undefined> {
  const shape = new Shape(work);
  const sides = sidesOf(goal.subject);
  if (!sides || !shape.link(termsOf(goal.subject))) return undefined;
  for (const [kernel, reference] of [sides, sides.toReversed()]) {
    const shared = new Set(shape.below([reference]));
    const formOf = (term: Term) => linearForm(work, shape, term, shared);
    const exactArguments = [...shared].flatMap((term) => (term.op === 'call' && !term.isClosed ? term.operands : []));
    const candidates = shape.reused([kernel]).filter((term) => !shared.has(term));
    for (const variable of candidates.slice(0, MOST_CANDIDATES)) {
      const atoms = varyingAtoms(formOf(variable));
      const exact = exactArguments.find((argument) => {
        const others = varyingAtoms(formOf(argument));
        return atoms.length > 1 && others.length === atoms.length && others.every((atom, i) => atom === atoms[i]);
      });
      if (!exact) continue;
      const error = work.terms.sub(exact, variable);
      yield* boundReductionError(work, shape, error, formOf(error));
      if (widthMagnitude(work, error) >= widthMagnitude(work, variable) - LEAST_ACCURACY) continue;
      shape.bases.set(exact, variable);
      return { shape, variable };
    }
  }
  return undefined;
}
