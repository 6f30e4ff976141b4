/** Which ranges are worth a Taylor model, and how narrow each has to be. */
import { hasRange, type Subject, termsOf } from '../../expression/property.js';
import { subterms, type Term } from '../../expression/term.js';
import { Calculator } from '../../number/elementary/calculator.js';
import {
  type Interval,
  interval,
  isBounded,
  isWithin,
  onlyMember,
  opposite,
  point,
  symmetric,
} from '../../number/interval.js';
import { isProperty, literalsOf } from '../../proof/statement.js';
import { rangeSubject } from '../functions/inference.js';
import { HALF_AN_ULP, UNDER_HALF_AN_ULP, ulpsBeforeRounding, ulpsForFaithfulness } from '../functions/ulps.js';
import { equate } from '../identity/equate.js';
import { knownRange, subjectsOf, type Target } from '../target.js';
import type { Workspace } from '../workspace.js';
import { functionsIn, hasMethodError, sidesOf } from './sides.js';
import type { Aim } from './subdivision.js';
import { toleranceOf } from './tolerance.js';

export interface Goal extends Aim {
  /** A `BND` or a `REL`. */
  readonly subject: Subject;
  /** For a hole: once the subject is within this range, the goals after it can add nothing. */
  readonly suffices?: Interval;
}

const MOST_NODES_SCANNED = 3000;

/** The largest range that stays inside `wanted` whichever member of `shift` is subtracted. */
export function allowing(wanted: Interval | undefined, shift: Interval, work: Workspace): Interval | undefined {
  if (!wanted || !isBounded(shift)) return undefined;
  const c = new Calculator(work.arithmetic.precision - 8);
  const lower = wanted.lower && c.add(point(wanted.lower), shift).upper;
  return interval(lower, wanted.upper && c.add(point(wanted.upper), shift).lower, wanted.lowerOpen, wanted.upperOpen);
}

function withinSizes(sizes: Interval | undefined): Interval | undefined {
  const isCeiling = sizes?.upper && (!sizes.lower || sizes.lower.sign <= 0);
  return isCeiling ? { ...symmetric(sizes.upper), lowerOpen: sizes.upperOpen, upperOpen: sizes.upperOpen } : undefined;
}

function countRoundings(root: Term): number {
  return subterms([root]).filter(({ op }) => op === 'round').length;
}

/** Whether the term is f − y, or that over something, where y is a program that approximates f. */
function isProgramSecond(term: Term): boolean {
  const sides = sidesOf(rangeSubject(term));
  return (
    sides !== undefined && countRoundings(sides[1]) > countRoundings(sides[0]) && hasMethodError(rangeSubject(term))
  );
}

/** Its opposite, with y first. */
function reversed(work: Workspace, term: Term): Term {
  const { terms } = work;
  const [reference, computed] = sidesOf(rangeSubject(term)) as readonly [Term, Term];
  const error = terms.sub(computed, reference);
  const mirrored = term.op === 'div' ? terms.div(error, term.operands[1]) : error;
  equate(work, term, terms.neg(mirrored));
  return mirrored;
}

/** Looks through bars, signs and constant terms, and before a last rounding where a theorem covers it. */
function goalsOfRange(work: Workspace, root: Term, claimed: Interval | undefined): Goal[] {
  let [term, wanted] = [root, claimed];
  const isConstant = (other: Term) => other.isClosed || onlyMember(work.rangeOf(other)) !== undefined;
  for (;;) {
    const [a, b] = term.operands;
    if (term.op === 'abs') [term, wanted] = [a, withinSizes(wanted)];
    else if (term.op === 'neg') [term, wanted] = [a, wanted && opposite(wanted)];
    else if (term.op === 'div' && a.op === 'abs' && b.op === 'ulp')
      [term, wanted] = [work.terms.div(a.operands[0], b), withinSizes(wanted)];
    else if (isProgramSecond(term)) [term, wanted] = [reversed(work, term), wanted && opposite(wanted)];
    else if (term.op === 'sub' && a.op === 'abs' && isConstant(b))
      [term, wanted] = [a, allowing(wanted, work.rangeOf(b), work)];
    else break;
  }
  const tolerance = toleranceOf(work, term);
  if (tolerance) {
    const { lower: factor } = work.rangeOf(tolerance.factor);
    return goalsOfSubject(work, tolerance.subject, wanted && factor && symmetric(factor));
  }
  const deciding = ulpsForFaithfulness(work.terms, term);
  if (deciding) return [{ subject: rangeSubject(deciding), wanted: UNDER_HALF_AN_ULP }];
  const before = ulpsBeforeRounding(work.terms, term);
  const earlier = before
    ? [{ subject: rangeSubject(before), wanted: allowing(wanted, HALF_AN_ULP, work), suffices: HALF_AN_ULP }]
    : [];
  return [...earlier, { subject: rangeSubject(term), wanted }];
}

function goalsOfSubject(work: Workspace, { kind, term, other }: Subject, claimed: Interval | undefined): Goal[] {
  if (kind === 'REL') return [{ subject: { kind, term, other }, wanted: claimed }];
  if (kind !== 'BND' && kind !== 'ABS') return [];
  return goalsOfRange(work, term, kind === 'ABS' ? withinSizes(claimed) : claimed);
}

/** The goals that the target states itself. */
export function statedGoals(work: Workspace, target: Target): Goal[] {
  if (target.kind === 'hole') return goalsOfSubject(work, target.subject, undefined);
  const open = literalsOf(target.statement).filter((literal) => !work.holds(literal));
  return open.flatMap((p) => (isProperty(p) && hasRange(p) ? goalsOfSubject(work, p, p.value) : []));
}

export function isReached(work: Workspace, { subject, wanted }: Goal): boolean {
  return wanted !== undefined && isWithin(knownRange(work, subject), wanted);
}

/** The method errors that saturation would use for the target, the nearest first. */
export function* underlyingGoals(work: Workspace, target: Target): Generator<Goal> {
  const known = new Map<Term, number>();
  const subjects = subjectsOf(target);
  if (subjects.flatMap(termsOf).every((term) => functionsIn(term, known) === 0)) return;
  const nodes = new Set(subjects.map((subject) => work.want(subject)));
  for (const node of nodes) {
    if (nodes.size > MOST_NODES_SCANNED) return;
    const isWritten = sidesOf(node)?.every((side) => work.graph.relations.isMarked('written', side));
    if (isWritten && hasMethodError(node, known)) yield { subject: node };
    for (const premise of work.graph.instances.premisesUnder(node)) nodes.add(premise);
  }
}
