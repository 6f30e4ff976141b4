/** What a model can get wrong about an operation or a product, given only some signs. */
import { keyOf } from '../../expression/polynomial.js';
import type { Term } from '../../expression/term.js';
import { abs, add, equals, multiply, type Rational, subtract } from '../../number/rational.js';
import { roundToGrid } from '../../number/rounding.js';
import type { Fact } from '../../proof/proof.js';
import { propertyIn, termOf } from '../../proof/proof.js';
import type { Condition, Lemma } from './lemma.js';
import type { Model } from './model.js';
import { factsOfRoot } from './operations.js';
import { factorisations, monomialsOf, termOfMonomial, timesFactors } from './products.js';
import type { Relaxation } from './relaxation.js';
import type { System } from './system.js';

/** The term or its opposite, whichever the model does not make negative. */
function signCondition({ algebra }: System, model: Model, term: Term, isStrict = false): Condition {
  return { term: model.of(term).sign < 0 ? algebra.terms.neg(term) : term, isStrict };
}

/** The range of a term, from that of the term or of its opposite. */
function rangeOf({ algebra }: System, term: Term, range: Fact): Fact | undefined {
  return termOf(range) === term ? range : algebra.restate(algebra.by('opposite_bounds', [range]), term);
}

/** Whether the premises would still hold if the model gave the atom its right value. */
function isHarmless(relaxation: Relaxation, model: Model, atom: Term, value: Rational): boolean {
  const key = keyOf([atom]);
  const shift = subtract(value, model.of(atom));
  const isLinear = [...monomialsOf(relaxation).values()].every(
    (factors) => factors.length < 2 || !factors.includes(atom),
  );
  const isOperand = relaxation.system.operations.some(({ operands }) =>
    operands.some((operand) => relaxation.system.algebra.polynomialOf(operand).has(key)),
  );
  return (
    isLinear &&
    !isOperand &&
    relaxation.system.algebra.polynomialOf(atom).has(key) &&
    relaxation.premises.every(({ polynomial, relation }) => {
      const rate = polynomial.get(key)?.coefficient;
      return !rate || add(model.ofPolynomial(polynomial), multiply(rate, shift)).sign >= (relation === '>' ? 1 : 0);
    })
  );
}

/** For the absolute values that the problem has, or for those that lemmas have brought in. */
export function* absoluteValueLemmas(
  relaxation: Relaxation,
  model: Model,
  which: 'written' | 'others',
): Iterable<Lemma> {
  const { system } = relaxation;
  const { algebra } = system;
  for (const term of system.operations.toReversed()) {
    if (term.op !== 'abs' || algebra.region.terms.has(term) !== (which === 'written')) continue;
    const [a] = term.operands;
    const size = abs(model.of(a));
    if (equals(model.of(term), size) || isHarmless(relaxation, model, term, size)) continue;
    const condition = signCondition(system, model, a);
    const equality = (range: Fact) =>
      condition.term === a
        ? algebra.attempt('absolute_value_of_nonnegative', [range])
        : algebra.absoluteValueOfNegative(a, range);
    yield { conditions: [condition], conclude: (ranges) => ranges.map(equality) };
  }
}

export function* operationLemmas(system: System, model: Model): Iterable<Lemma> {
  const { algebra } = system;
  const { terms } = algebra;
  for (const term of system.operations.toReversed()) {
    const [a, b] = term.operands as readonly Term[];

    if (term.op === 'div' && model.of(b).sign !== 0 && !equals(model.of(terms.mul(term, b)), model.of(a))) {
      yield {
        conditions: [signCondition(system, model, b, true)],
        conclude: ([range]) => [
          algebra.attempt('quotient_times_divisor', [algebra.nonzero(rangeOf(system, b, range))], { a }),
        ],
      };
    }
    if (term.op === 'sqrt' && model.of(a).sign >= 0) {
      if (model.of(term).sign >= 0 && equals(model.of(terms.mul(term, term)), model.of(a))) continue;
      yield { conditions: [{ term: a }], conclude: ([range]) => factsOfRoot(algebra, range) };
    }
  }
  for (const fact of system.disequations) {
    const term = termOf(fact);
    if (model.of(term).sign !== 0) continue;
    yield {
      conditions: [{ term }, { term: terms.neg(term) }],
      conclude([above, below]) {
        const size = algebra.attempt('magnitude_from_bounds', [
          algebra.meet(above, rangeOf(system, term, below) ?? above),
        ]);
        return [size && algebra.meet(size, algebra.by('magnitude_of_nonzero', [fact]))];
      },
    };
  }
}

/** Pairs whose product has no new monomial: the parts of a monomial, x ∓ 1 or x − y with a cofactor, x − y with x + y. */
function* factorPairs(relaxation: Relaxation): Iterable<readonly [Term, Term]> {
  const { system } = relaxation;
  const { terms } = system.algebra;
  const byCofactor = new Map<string, Term[]>();
  const squared: Term[] = [];
  for (const factors of monomialsOf(relaxation).values()) {
    if (factors.length === 2 && factors[0] === factors[1]) {
      for (const other of squared) yield [terms.sub(factors[0], other), terms.add(factors[0], other)];
      squared.push(factors[0]);
    }
    const splits = factorisations(factors);
    for (const [left, right] of factors.length === 2 ? [splits[0], [splits[0][1], splits[0][0]]] : splits) {
      const [x, cofactor] = [left, right].map((part) => termOfMonomial(system, part));
      const others = byCofactor.get(keyOf(right)) ?? [];
      yield [x, cofactor];
      for (const other of others) yield [terms.sub(x, other), cofactor];
      byCofactor.set(keyOf(right), [...others, x]);
    }
  }
}

/** A premise times an atom of unknown sign, where that has no new monomial. */
function* premisePairs(relaxation: Relaxation): Iterable<readonly [Term, Term]> {
  const known = monomialsOf(relaxation);
  const atoms = new Set([...known.values()].filter(({ length }) => length > 1).flat());
  for (const { polynomial, relation, proof } of relaxation.premises) {
    if (relation === '=' || polynomial.size < 2) continue;
    relaxation.system.work.meter.spend(atoms.size);
    for (const atom of atoms) {
      const isKnown = (factors: readonly Term[]) => known.has(keyOf(timesFactors(factors, [atom])));
      if ([...polynomial.values()].every(({ factors }) => factors.length === 0 || isKnown(factors)))
        yield [termOf(proof()), atom];
    }
  }
}

export function* productLemmas(relaxation: Relaxation, model: Model): Iterable<Lemma> {
  const { system } = relaxation;
  const { algebra } = system;
  for (const pairs of [premisePairs, factorPairs]) {
    for (const [f, g] of pairs(relaxation)) {
      if (!system.hasTime) return;
      system.work.meter.spend(2);
      const [actual, expected] = [model.of(algebra.terms.mul(f, g)).sign, multiply(model.of(f), model.of(g)).sign];
      if (actual === expected) continue;
      const conditions = [f, g].map((factor) => signCondition(system, model, factor, actual === 0));
      if (expected === 0) {
        // A factor that is zero may be given the sign that contradicts the product's.
        const zero = model.of(f).sign === 0 ? 0 : 1;
        const otherSign = model.of([g, f][zero]).sign < 0 ? -1 : 1;
        if (actual === otherSign) conditions[zero] = { term: algebra.terms.neg([f, g][zero]) };
      }
      yield { conditions, conclude: (ranges) => [algebra.by('product_bounds', ranges)] };
    }
  }
}

/** Branch and bound: an integer cannot lie strictly between two neighbours. */
export function* integerLemmas(relaxation: Relaxation, model: Model): Iterable<Lemma> {
  const { algebra } = relaxation.system;
  for (const [atom, ...rest] of relaxation.monomials.values()) {
    const grid = atom && rest.length === 0 ? algebra.formats.of('FIX', atom) : undefined;
    if (!grid || !algebra.formats.isCoarse(grid)) continue;
    const below = roundToGrid(model.of(atom), propertyIn(grid).value as number, 'dn');
    if (equals(model.of(atom), below)) continue;
    const term = algebra.terms.sub(atom, algebra.terms.constant(below));
    const conclude = ([range]: readonly Fact[]) => [
      algebra.attempt('bounds_on_grid', [range, algebra.formats.of('FIX', term)]),
    ];
    yield { conditions: [{ term, isStrict: true }], conclude };
  }
}
