/**
 * Decides by linear programming, and lets each model show what the relaxation lacks: a product, a square, a lemma whose
 * conditions follow already, or last of all a split on such a condition.
 */
import { addPolynomials, constantPolynomial, type Polynomial, scalePolynomial } from '../../expression/polynomial.js';
import type { Term } from '../../expression/term.js';
import { interval, isWithin } from '../../number/interval.js';
import { divide, equals, negate, ONE, powerOfTwo, type Rational, ZERO } from '../../number/rational.js';
import type { Fact } from '../../proof/proof.js';
import { rangeIn, termOf } from '../../proof/proof.js';
import { isAbsurd } from '../../proof/statement.js';
import { type Inequality, inequalitiesOf } from './inequality.js';
import type { Condition, Lemma } from './lemma.js';
import { Model } from './model.js';
import { Products } from './products.js';
import { type Certificate, Relaxation, weightedFacts } from './relaxation.js';
import { RoundingLemmas } from './rounding-lemmas.js';
import { absoluteValueLemmas, integerLemmas, operationLemmas, productLemmas } from './sign-lemmas.js';
import { Squares } from './squares.js';
import type { System } from './system.js';

const DEEPEST_CASE = 48;
/** How many violated lemmas are tried for one whose conditions need no split. */
const LEMMAS_TRIED = 10;
/** Tangents can approach a curve for ever. */
const TANGENT_ROUNDS = 24;
/** How many refinements in a row may leave a bound where it is. */
const PATIENCE = 6;
/** An objective that can fall below minus this is taken to be unbounded. */
const FAR = powerOfTwo(1200);

/** An inequality that is tried out, and never part of a proof. */
function trial(polynomial: Polynomial, relation: Inequality['relation']): Inequality {
  const proof = () => {
    throw new Error('a trial inequality has no proof');
  };
  return { polynomial, relation, proof };
}

function halfLineOf({ isStrict }: Condition) {
  return interval(ZERO, undefined, isStrict);
}

export class LinearSolver {
  private readonly root: Relaxation;
  private readonly products: Products;
  private readonly squares: Squares;
  private readonly roundings: RoundingLemmas;

  constructor(readonly system: System) {
    this.root = Relaxation.of(system);
    this.products = new Products(system);
    this.squares = new Squares(system);
    this.roundings = new RoundingLemmas(system);
  }

  /** A contradiction in the system. */
  refute(): Fact | undefined {
    return this.explore(this.root.copy());
  }

  /** That the condition holds, because its failure is refuted; or a contradiction. */
  prove(condition: Condition): Fact | undefined {
    const explore = (range: Fact, holds: boolean) =>
      holds ? range : this.exploreWith(this.root.copy(), [this.snapped(range)]);
    return this.system.algebra.byCases(condition.term, halfLineOf(condition), explore);
  }

  /** That the term is in [0, 0]. */
  proveZero(term: Term): Fact | undefined {
    const { algebra } = this.system;
    const rangeOf = (side: Term) => {
      const range = this.prove({ term: side });
      return range && !isAbsurd(range.statement) ? range : undefined;
    };
    const above = rangeOf(term);
    const below =
      above && algebra.restate(algebra.attempt('opposite_bounds', [rangeOf(algebra.terms.neg(term))]), term);
    return below && algebra.meet(above, below);
  }

  /** Inequalities whose sum is objective − λ·unit, for the greatest λ that is found without a split. */
  bound(objective: Term, unit?: Term): Certificate | undefined {
    const { algebra } = this.system;
    const [polynomial, divisor] = [
      algebra.polynomialOf(objective),
      unit ? algebra.polynomialOf(unit) : constantPolynomial(ONE),
    ];
    if (!(this.root.solve() instanceof Model)) return undefined;
    const relaxation = unit ? Relaxation.relativeTo(this.system, divisor) : this.root.copy();
    const floor = trial(addPolynomials(polynomial, divisor, FAR), '>=');
    relaxation.load(floor);
    let best: Certificate | undefined;
    let reached: Rational | undefined;
    let idleRounds = 0;
    for (let least = relaxation.minimise(polynomial); least; least = relaxation.minimise(polynomial)) {
      const { model, certificate } = least;
      if (!certificate.some(([, inequality]) => inequality === floor)) best = certificate;
      const value = model.ofPolynomial(polynomial);
      idleRounds = reached && equals(value, reached) ? idleRounds + 1 : 0;
      reached = value;
      if (idleRounds === PATIENCE) break;
      if (this.squares.loadTangents(relaxation, model, 'mixed') || this.strengthen(relaxation, model)) continue;
      const facts = this.consequences(this.root, this.violatedLemmas(relaxation, model));
      for (const fact of facts ?? []) this.system.take(fact);
      if (!facts && !this.products.loadViolated(relaxation, model, 'open')) break;
    }
    return best;
  }

  private explore(relaxation: Relaxation): Fact | undefined {
    for (let tangentRounds = 0; ; ) {
      const model = relaxation.solve();
      if (!(model instanceof Model)) return model && this.absurdity(model);
      const [ofSign] = absoluteValueLemmas(relaxation, model, 'written');
      if (ofSign) return this.split(relaxation, ofSign, []);
      if (this.strengthen(relaxation, model)) continue;
      const lemmas = this.violatedLemmas(relaxation, model);
      const facts = this.consequences(relaxation, lemmas);
      const contradiction = facts && this.assume(relaxation, facts);
      if (contradiction) return contradiction;
      if (facts) continue;
      if (lemmas.length > 0) return this.split(relaxation, lemmas[0], []);
      if (this.products.loadViolated(relaxation, model, 'open')) continue;
      if (tangentRounds++ < TANGENT_ROUNDS && this.squares.loadTangents(relaxation, model, 'all')) continue;
      const [fractional] = integerLemmas(relaxation, model);
      return fractional && this.split(relaxation, fractional, []);
    }
  }

  /** Adds what holds without conditions and is violated. Returns whether there was any. */
  private strengthen(relaxation: Relaxation, model: Model): boolean {
    return (
      this.squares.loadCompletions(relaxation, model) ||
      this.products.loadViolated(relaxation, model, 'closed') ||
      this.system.mobilise(model)
    );
  }

  private violatedLemmas(relaxation: Relaxation, model: Model): Lemma[] {
    const sources = [
      this.roundings.violatedBy(model),
      operationLemmas(this.system, model),
      productLemmas(relaxation, model),
      absoluteValueLemmas(relaxation, model, 'others'),
    ];
    return sources.flatMap((source) => {
      const lemmas: Lemma[] = [];
      for (const lemma of source) if (lemmas.push(lemma) === LEMMAS_TRIED) break;
      return lemmas;
    });
  }

  /** The conclusions of the lemmas whose conditions follow linearly, if there are any. */
  private consequences(relaxation: Relaxation, lemmas: readonly Lemma[]): Fact[] | undefined {
    const facts = lemmas.flatMap(({ conditions, conclude }) => {
      const ranges: Fact[] = [];
      for (const condition of conditions) {
        const range = this.implied(relaxation, condition);
        if (!range) return [];
        ranges.push(range);
      }
      return conclude(ranges).filter((fact) => fact !== undefined);
    });
    return facts.length > 0 ? facts : undefined;
  }

  private implied(relaxation: Relaxation, condition: Condition): Fact | undefined {
    const { algebra } = this.system;
    const denial = trial(
      scalePolynomial(algebra.polynomialOf(condition.term), negate(ONE)),
      condition.isStrict ? '>=' : '>',
    );
    const denied = relaxation.copy();
    denied.load(denial);
    const certificate = denied.solve();
    if (!certificate || certificate instanceof Model) return undefined;
    const [weight] = certificate.find(([, inequality]) => inequality === denial) ?? [];
    const others = weight && certificate.filter(([, inequality]) => inequality !== denial);
    const parts = others && weightedFacts(others.map(([other, inequality]) => [divide(other, weight), inequality]));
    const range = parts && algebra.combine(condition.term, parts);
    return range && isWithin(rangeIn(range), halfLineOf(condition)) ? range : undefined;
  }

  /** `ranges` are those of the lemma's first conditions. */
  private split(relaxation: Relaxation, lemma: Lemma, ranges: readonly Fact[]): Fact | undefined {
    const condition = lemma.conditions[ranges.length];
    if (!condition) {
      const facts = lemma.conclude(ranges).filter((fact) => fact !== undefined);
      return facts.length > 0 ? this.exploreWith(relaxation, facts) : undefined;
    }
    const implied = lemma.conditions.length > 1 && this.implied(relaxation, condition);
    if (implied) return this.split(relaxation, lemma, [...ranges, implied]);
    if (this.system.algebra.depth >= DEEPEST_CASE) return undefined;
    return this.system.algebra.byCases(condition.term, halfLineOf(condition), (range, holds) => {
      const inner = relaxation.copy();
      const contradiction = this.assume(inner, [this.snapped(range)]);
      return contradiction ?? (holds ? this.split(inner, lemma, [...ranges, range]) : this.explore(inner));
    });
  }

  /** A strict inequality between integers is a weak one with their successor. */
  private snapped(range: Fact): Fact {
    const { algebra } = this.system;
    const grid = algebra.formats.of('FIX', termOf(range));
    return (grid && algebra.formats.isCoarse(grid) && algebra.attempt('bounds_on_grid', [range, grid])) || range;
  }

  /** Returns a fact that is absurd by itself, if there is one. */
  private assume(relaxation: Relaxation, facts: readonly Fact[]): Fact | undefined {
    const absurd = facts.find(({ statement }) => isAbsurd(statement));
    if (!absurd) relaxation.suppose(facts.flatMap((fact) => inequalitiesOf(this.system.algebra, fact)));
    return absurd;
  }

  private exploreWith(relaxation: Relaxation, facts: readonly Fact[]): Fact | undefined {
    return this.assume(relaxation, facts) ?? this.explore(relaxation);
  }

  /** The combination puts zero above itself. */
  private absurdity(certificate: Certificate): Fact | undefined {
    const { algebra } = this.system;
    return algebra.absurdity(algebra.combine(algebra.terms.integer(0), weightedFacts(certificate)));
  }
}
