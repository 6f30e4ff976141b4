/** Gives saturation the ranges and ratios that linear programming finds, however the hypotheses word them. */
import { addPolynomials, degreeOf } from '../../expression/polynomial.js';
import type { Subject } from '../../expression/property.js';
import { isInput, operandsFirst } from '../../expression/shape.js';
import type { Term } from '../../expression/term.js';
import { isNegative, isNonnegative, isNonpositive, isPositive, onlyMember, WHOLE_LINE } from '../../number/interval.js';
import { divide, negate, ONE, type Rational, ZERO } from '../../number/rational.js';
import type { Fact } from '../../proof/proof.js';
import { propertyIn, rangeIn } from '../../proof/proof.js';
import { rangeGain } from '../saturation/significance.js';
import { knownRange } from '../target.js';
import type { Proportion } from './relative-claims.js';
import { weightedFacts } from './relaxation.js';
import type { LinearSolver } from './solver.js';

const WORTHWHILE_GAIN = 0.01;

export class Tightening {
  hasLearnt = false;

  constructor(private readonly solver: LinearSolver) {}

  range(term: Term): void {
    const { algebra, work } = this.solver.system;
    if (onlyMember(work.rangeOf(term))) return;
    for (const sign of [ONE, negate(ONE)]) {
      const certificate = this.solver.bound(sign === ONE ? term : algebra.terms.neg(term));
      const parts =
        certificate && weightedFacts(certificate).map(([w, fact]) => [sign === ONE ? w : negate(w), fact] as const);
      this.offer(parts && algebra.combine(term, parts), WORTHWHILE_GAIN);
    }
  }

  ratio({ term, other, isError }: Proportion): void {
    const { algebra, work } = this.solver.system;
    if (degreeOf(algebra.polynomialOf(other)) === 0) return;
    const facts = this.factsOfRatio(term, other, isError);
    for (const fact of facts) this.offer(fact, Number.MIN_VALUE);
    if (!facts.some((fact) => fact !== undefined)) return;
    work.graph.relations.add('proportional', term, other);
    if (isError) work.graph.relations.addModel(term, other);
  }

  /** What rounding errors and domains hang on: the inputs, and the operands of what is not a polynomial. */
  criticalTerms(): Term[] {
    const { algebra, operations } = this.solver.system;
    const operands = operations.flatMap((term) => (term.op === 'div' ? [term.operands[1]] : term.operands));
    const critical = new Set([...[...algebra.region.terms].filter(isInput), ...operands]);
    const isWritten = (term: Term) => algebra.region.terms.has(term) && !term.isClosed;
    return operandsFirst(critical).filter((term) => isWritten(term) && !this.solver.system.isPlaceholder(term));
  }

  private factsOfRatio(a: Term, b: Term, isError: boolean): (Fact | undefined)[] {
    const { algebra } = this.solver.system;
    const { terms } = algebra;
    const reference = algebra.range(b);
    const signs = reference ? rangeIn(reference) : WHOLE_LINE;
    if (!isNonnegative(signs) && !isNonpositive(signs)) {
      const m = terms.constant(isError ? ONE : ZERO);
      const [size, distance] = [terms.abs(b), terms.abs(terms.sub(a, terms.mul(m, b)))];
      const found = this.greatestMultiple(terms.neg(distance), size);
      const excess = found && terms.sub(terms.mul(terms.constant(negate(found.factor)), size), distance);
      return [algebra.attempt('ratio_from_distance', [excess && algebra.restate(found.fact, excess)])];
    }
    const sign = isNonnegative(signs) ? (x: Rational) => x : negate;
    const unit = isNonnegative(signs) ? b : terms.neg(b);
    const [below, above] = [a, terms.neg(a)].map((side) => this.greatestMultiple(side, unit));
    const multiple = (factor: Rational) => terms.mul(terms.constant(sign(factor)), b);
    const lower = below && algebra.restate(below.fact, terms.sub(a, multiple(below.factor)));
    const upper = above && algebra.restate(above.fact, terms.sub(multiple(negate(above.factor)), a));
    if ((lower && upper) || !(isPositive(signs) || isNegative(signs)))
      return [algebra.attempt('ratio_between_multiples', [lower, upper])];
    const opposite =
      upper && algebra.restate(algebra.by('opposite_bounds', [upper]), terms.sub(a, multiple(negate(above.factor))));
    return [algebra.attempt('ratio_from_inequality', [lower ?? opposite, reference])];
  }

  /** The greatest λ found with objective − λ·unit ≥ 0, and that fact. */
  private greatestMultiple(objective: Term, unit: Term): { factor: Rational; fact: Fact | undefined } | undefined {
    const { system } = this.solver;
    const { algebra } = system;
    const [polynomial, divisor] = [objective, unit].map((term) => algebra.polynomialOf(term));
    system.catchUp();
    const certificate = this.solver.bound(objective, unit);
    if (!certificate) return undefined;
    const rest = certificate.reduce(
      (p, [weight, { polynomial }]) => addPolynomials(p, polynomial, negate(weight)),
      polynomial,
    );
    const [[key, { coefficient }]] = divisor;
    const factor = divide(rest.get(key)?.coefficient ?? ZERO, coefficient);
    const excess = algebra.terms.sub(objective, algebra.terms.mul(algebra.terms.constant(factor), unit));
    return { factor, fact: algebra.combine(excess, weightedFacts(certificate)) };
  }

  private offer(fact: Fact | undefined, leastGain: number): void {
    if (!fact) return;
    const { system } = this.solver;
    const subject: Subject = propertyIn(fact);
    const before = knownRange(system.work, subject);
    system.work.learn(fact);
    if (rangeGain(before, knownRange(system.work, subject)) >= leastGain || system.work.contradiction)
      this.hasLearnt = true;
  }
}
