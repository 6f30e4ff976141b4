/** Reads a comparison of two magnitudes, such as |lo| ≤ 2⁻⁵³·|hi|, as a bound on their ratio. */
import { bounded, equal, type Property } from '../../expression/property.js';
import { withoutBars } from '../../expression/shape.js';
import type { Term } from '../../expression/term.js';
import type { TermStore } from '../../expression/term-store.js';
import { isNonnegative, isNonpositive, NONNEGATIVE, opposite } from '../../number/interval.js';
import { divide, negate, type Rational } from '../../number/rational.js';
import type { Fact } from '../../proof/proof.js';
import { byRule, learnIfAny } from '../exact/apply.js';
import type { Equalities } from '../identity/equalities.js';
import type { Task } from '../meter.js';
import { learnFindings, mergeCases, splitOn } from '../splitting/cases.js';
import type { Workspace } from '../workspace.js';

/** |small| ≤ factor · |large|. */
export interface Comparison {
  readonly small: Term;
  readonly large: Term;
  readonly factor: Rational;
  /** The property's term is this multiple of the `margin`. */
  readonly weight: Rational;
  /** EQL(|x|, x) for each side that is written without bars. */
  readonly signs: readonly (Fact | undefined)[];
}

/** |small| − factor · |large|, as the rules word it. */
export function marginOf(terms: TermStore, { small, large, factor }: Omit<Comparison, 'weight' | 'signs'>): Term {
  return terms.sub(terms.abs(small), terms.mul(terms.constant(factor), terms.abs(large)));
}

export function comparisonIn(equalities: Equalities, stated: Property): Comparison | undefined {
  if (stated.kind !== 'BND' || stated.term.op !== 'sub') return undefined;
  const { work } = equalities;
  const sign = isNonpositive(stated.value) ? 1 : isNonnegative(stated.value) ? -1 : 0;
  const monomials = [...equalities.reduced(stated.term).values()];
  const isMagnitude = ([term, ...more]: readonly Term[]) =>
    term && more.length === 0 && (term.op === 'abs' || isNonnegative(work.rangeOf(term)));
  const [lesser, greater] = [sign, -sign].map((wanted) =>
    monomials.find(({ coefficient, factors }) => coefficient.sign === wanted && isMagnitude(factors)),
  );
  if (monomials.length !== 2 || !lesser || !greater) return undefined;
  const sides = [lesser.factors[0], greater.factors[0]];
  const [small, large] = sides.map((side) => withoutBars(side));
  const signs = sides
    .filter(({ op }) => op !== 'abs')
    .map((side) => byRule(work, 'absolute_value_of_nonnegative', equal(work.terms.abs(side), side)));
  const weight = lesser.coefficient;
  return { small, large, factor: negate(divide(greater.coefficient, weight)), weight, signs };
}

/** Explores the case where the comparison holds and the one where it fails, each with the ratio that it bounds. */
export function* byComparison(
  work: Workspace,
  sizes: Omit<Comparison, 'weight' | 'signs'>,
  ifSmaller: () => Task,
  ifLarger: () => Task,
): Task {
  const { small, large, factor } = sizes;
  const margin = marginOf(work.terms, sizes);
  work.want({ kind: 'BND', term: margin });
  const split = splitOn(work.scope, bounded(margin, opposite(NONNEGATIVE)));
  const knowing = (rule: string, term: Term, other: Term, explore: () => Task) => () => {
    learnIfAny(work, byRule(work, rule, { kind: 'LIN', term, other }, { chosen: { c: work.terms.constant(factor) } }));
    work.graph.relations.add('proportional', term, other);
    return explore();
  };
  const smaller = yield* work.visit(split.scopes[0], knowing('ratio_from_order', small, large, ifSmaller));
  const larger = yield* work.visit(split.scopes[1], knowing('ratio_from_reverse_order', large, small, ifLarger));
  learnFindings(work, mergeCases(work, split, smaller, larger));
}
