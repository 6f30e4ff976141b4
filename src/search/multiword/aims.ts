/** What the targets ask, in the terms of this method. */
import type { Property, Subject } from '../../expression/property.js';
import { withoutBars } from '../../expression/shape.js';
import type { Term } from '../../expression/term.js';
import { type Interval, isZero, symmetric } from '../../number/interval.js';
import { isProperty, literalsOf, propertyOf } from '../../proof/statement.js';
import { keepApplying, link } from '../exact/apply.js';
import { Equalities } from '../identity/equalities.js';
import { isMet, type Target } from '../target.js';
import type { Workspace } from '../workspace.js';
import { comparisonIn, marginOf } from './comparison.js';
import type { Inlining } from './inlining.js';

/** A ratio does not change with the scale. */
export interface Ratio {
  readonly term: Term;
  readonly reference: Term;
  /** The range that would do, if the target is a claim. */
  readonly wanted: Interval | undefined;
}

export interface Aim {
  readonly target: Target;
  readonly subject: Subject;
  /** The terms to analyse. */
  readonly roots: readonly Term[];
  readonly ratio: Ratio | undefined;
}

function ratioIn(work: Workspace, subject: Subject, claimed: Property | undefined): Ratio | undefined {
  const { kind, term, other } = subject;
  const wanted = typeof claimed?.value === 'object' ? claimed.value : undefined;
  if (other && kind === 'REL') return { term: work.terms.sub(term, other), reference: other, wanted };
  if (other && kind === 'LIN') return { term, reference: other, wanted };
  if (kind !== 'BND') return undefined;
  const quotient = withoutBars(term);
  if (quotient.op === 'div' && !quotient.operands[1].isClosed) {
    const [dividend, divisor] = quotient.operands;
    return {
      term: dividend,
      reference: divisor,
      wanted: term === quotient ? wanted : wanted?.upper && symmetric(wanted.upper),
    };
  }
  const comparison = claimed && comparisonIn(new Equalities(work, new Set()), claimed);
  return comparison && { term: comparison.small, reference: comparison.large, wanted: symmetric(comparison.factor) };
}

export function aimsOf(work: Workspace, targets: readonly Target[]): Aim[] {
  return targets.flatMap((target) => {
    const literals = target.kind === 'claim' ? literalsOf(target.statement) : [undefined];
    return literals.map((literal) => {
      const subject = target.kind === 'hole' ? target.subject : propertyOf(literal as Property);
      const ratio = ratioIn(work, subject, literal && isProperty(literal) ? literal : undefined);
      const { term, other } = subject;
      const roots = ratio ? [ratio.term, ratio.reference] : [other ? work.terms.sub(term, other) : term];
      return { target, subject, roots, ratio };
    });
  });
}

/** Lets the aim's subject follow from its ratio. */
export function connect(work: Workspace, { subject, ratio }: Aim): void {
  if (!ratio) return;
  const { terms } = work;
  work.want({ kind: 'LIN', term: ratio.term, other: ratio.reference });
  if (subject.kind === 'REL') keepApplying(work, 'relative_error_from_ratio_of_error', subject);
  const equalities = new Equalities(work, new Set());
  const comparison = 'value' in subject ? comparisonIn(equalities, subject as Property) : undefined;
  if (!comparison) return;
  const margin = marginOf(terms, comparison);
  keepApplying(work, 'order_from_ratio', { kind: 'BND', term: margin });
  link(work, equalities.prove(subject.term, terms.mul(margin, terms.constant(comparison.weight)), comparison.signs), [
    'BND',
  ]);
}

/** The aim on the code that its variables stand for. */
export function inlinedAim(inlining: Inlining, aim: Aim): Aim {
  const roots = aim.roots.map((root) => inlining.inlined(root));
  return { ...aim, roots, ratio: aim.ratio && { ...aim.ratio, term: roots[0], reference: roots[1] } };
}

/** Lets the aim follow from its `inlinedAim`. */
export function connectInlined(work: Workspace, inlining: Inlining, { roots, ratio }: Aim): void {
  const given = roots.map((root) => inlining.justify(root));
  const [top, bottom] = roots.map((root) => inlining.inlined(root));
  link(work, given[0], ['BND', 'FIX', 'FLT']);
  if (!ratio) return;
  const { term, reference } = ratio;
  const inherit = (rule: string, other: Term, b: Term) =>
    keepApplying(work, rule, { kind: 'LIN', term, other }, { chosen: { b }, given });
  if (top !== term) inherit('ratio_of_equal', bottom, top);
  if (bottom !== reference) inherit('ratio_to_equal', reference, bottom);
}

/** A hole stays open unless there is no error at all. */
export function isOpen(work: Workspace, { target, roots }: Aim): boolean {
  if (work.contradiction || work.meter.interruption) return false;
  return target.kind === 'claim' ? !isMet(work, target) : !isZero(work.rangeOf(roots[0]));
}
