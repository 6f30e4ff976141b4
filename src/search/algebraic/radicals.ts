/** Closed terms with square roots as exact numbers, and proofs of their signs. */
import {
  addPolynomials,
  atomPolynomial,
  atomsOf,
  coefficientsIn,
  fromMonomials,
  multiplyPolynomials,
  type Polynomial,
  polynomialTerm,
  subtractPolynomials,
} from '../../expression/polynomial.js';
import type { Term } from '../../expression/term.js';
import {
  type Algebraic,
  add,
  divide,
  isRational,
  isZero,
  multiply,
  type Root,
  sign,
  Tower,
} from '../../number/algebraic.js';
import { excludesZero } from '../../number/interval.js';
import { ONE, ZERO } from '../../number/rational.js';
import type { Fact } from '../../proof/proof.js';
import { rangeIn } from '../../proof/proof.js';
import type { Vocabulary } from '../linear/vocabulary.js';

/** Each root doubles the size of every number. */
const MOST_ROOTS = 6;
const HIGHEST_PRECISION = 20_000;
const MOST_ELIMINATIONS = 60;

const BOUNDING_RULES: Partial<Record<Term['op'], string>> = {
  neg: 'opposite_bounds',
  add: 'sum_bounds',
  sub: 'difference_bounds',
  mul: 'product_bounds',
  div: 'quotient_bounds',
  sqrt: 'root_bounds',
};

function newest(atoms: readonly Term[]): Term {
  return atoms.reduce((a, b) => (b.id > a.id ? b : a));
}

export class Radicals {
  private readonly tower = new Tower();
  private readonly values = new Map<Term, Algebraic>();
  private readonly rootTerms = new Map<Root, Term>();

  constructor(private readonly algebra: Vocabulary) {
    for (const term of algebra.operations) {
      const value = (term.op === 'sqrt' || term.op === 'div') && this.evaluate(term);
      if (value) this.values.set(term, value);
    }
  }

  isNumber(atom: Term): boolean {
    return this.values.has(atom);
  }

  numberOf(polynomial: Polynomial): Algebraic | undefined {
    if (!atomsOf(polynomial).every((atom) => this.isNumber(atom))) return undefined;
    this.algebra.work.meter.spend(polynomial.size << this.tower.roots.length);
    const products = [...polynomial.values()].map(({ coefficient, factors }) =>
      factors.map((atom) => this.values.get(atom) as Algebraic).reduce(multiply, coefficient),
    );
    return products.reduce(add, ZERO);
  }

  termOf(x: Algebraic): Term {
    const { terms } = this.algebra;
    if (isRational(x)) return terms.constant(x);
    return terms.add(this.termOf(x.a), terms.mul(this.termOf(x.b), this.rootTerms.get(x.root) as Term));
  }

  /** A range that shows the sign of a closed term which is not zero. */
  signOf(term: Term): Fact | undefined {
    for (let precision = 64; precision <= HIGHEST_PRECISION; precision *= 4) {
      const range = this.enclose(term, precision);
      if (range && excludesZero(rangeIn(range))) return range;
    }
    return undefined;
  }

  /** Puts in [0, 0] a term whose polynomial in the atoms that are not numbers has only coefficients that are zero. */
  vanishing(term: Term, eliminations = MOST_ELIMINATIONS): Fact | undefined {
    const { algebra } = this;
    const polynomial = algebra.polynomialOf(term);
    if (polynomial.size === 0) return algebra.combine(term, []);
    const atoms = atomsOf(polynomial);
    if (atoms.length === 0 || eliminations === 0 || algebra.work.meter.interruption) return undefined;
    const zero = (p: Polynomial) => this.vanishing(this.termWith(p), eliminations - 1);
    const unknown = atoms.find((atom) => !this.isNumber(atom));
    if (unknown) {
      const power = (k: number) => fromMonomials([{ coefficient: ONE, factors: Array(k).fill(unknown) }]);
      return this.sumOfZeros(
        term,
        coefficientsIn(polynomial, unknown).map((p, k) => [zero(p), power(k)]),
      );
    }
    const atom = newest(atoms);
    return atom.op === 'sqrt' ? this.withoutRoot(term, atom, zero) : this.withoutQuotient(term, atom, zero);
  }

  /** Modulo root² = radicand the term is a + b·root, and times its conjugate it has no such root. */
  private withoutRoot(term: Term, root: Term, zero: (p: Polynomial) => Fact | undefined): Fact | undefined {
    const { algebra } = this;
    const [radicand] = root.operands as readonly Term[];
    const [s, r] = [atomPolynomial(root), algebra.polynomialOf(radicand)];
    const parts = coefficientsIn(algebra.polynomialOf(term), root);
    let cofactor: Polynomial = new Map();
    for (let k = parts.length - 1; k >= 2; k--) {
      cofactor = addPolynomials(multiplyPolynomials(cofactor, s), parts[k]);
      parts[k - 2] = addPolynomials(parts[k - 2], multiplyPolynomials(parts[k], r));
    }
    const [a, b] = parts;
    const relation = this.zeroOf(
      algebra.attempt('root_times_itself', [this.signOf(radicand) ?? algebra.range(radicand)]),
    );
    const one = algebra.polynomialOf(algebra.terms.integer(1));
    if (isZero(this.numberOf(b) as Algebraic))
      return this.sumOfZeros(term, [
        [zero(a), one],
        [zero(b), s],
        [relation, cofactor],
      ]);
    const conjugate = this.termWith(subtractPolynomials(a, multiplyPolynomials(b, s)));
    const square = multiplyPolynomials(b, b);
    const norm = zero(subtractPolynomials(multiplyPolynomials(a, a), multiplyPolynomials(square, r)));
    const weight = subtractPolynomials(multiplyPolynomials(cofactor, algebra.polynomialOf(conjugate)), square);
    const product = this.sumOfZeros(algebra.terms.mul(term, conjugate), [
      [norm, one],
      [relation, weight],
    ]);
    return algebra.attempt('left_factor', [product, this.signOf(conjugate)]);
  }

  /** Times the divisor, and modulo quotient · divisor = dividend, the term has a lower degree in the quotient. */
  private withoutQuotient(term: Term, quotient: Term, zero: (p: Polynomial) => Fact | undefined): Fact | undefined {
    const { algebra } = this;
    const [a, divisor] = quotient.operands as readonly Term[];
    const range = this.signOf(divisor);
    const relation = this.zeroOf(algebra.attempt('quotient_times_divisor', [algebra.nonzero(range)], { a }));
    const [, ...parts] = coefficientsIn(algebra.polynomialOf(term), quotient);
    const weight = parts.reduceRight((total, part) =>
      addPolynomials(multiplyPolynomials(total, atomPolynomial(quotient)), part),
    );
    const product = algebra.terms.mul(term, divisor);
    const cleared = algebra.polynomialOf(algebra.terms.sub(algebra.terms.mul(quotient, divisor), a));
    const rest = zero(subtractPolynomials(algebra.polynomialOf(product), multiplyPolynomials(weight, cleared)));
    const one = algebra.polynomialOf(algebra.terms.integer(1));
    return algebra.attempt('left_factor', [
      this.sumOfZeros(product, [
        [rest, one],
        [relation, weight],
      ]),
      range,
    ]);
  }

  private zeroOf(equality: Fact | undefined): Fact | undefined {
    return this.algebra.attempt('difference_of_equals', [equality]);
  }

  private termWith(polynomial: Polynomial): Term {
    return polynomialTerm(polynomial, this.algebra.terms);
  }

  /** The term is the sum of some that are zero, each times a polynomial. */
  private sumOfZeros(term: Term, parts: readonly (readonly [Fact | undefined, Polynomial])[]): Fact | undefined {
    const multiples = parts.map(([zero, factor]) =>
      this.algebra.attempt('zero_times_anything', [zero], { b: this.termWith(factor) }),
    );
    const total = multiples.reduce((left, right) => this.algebra.attempt('sum_bounds', [left, right]));
    return this.algebra.restate(total, term);
  }

  private evaluate(term: Term): Algebraic | undefined {
    const [a, b] = term.operands.map((operand) => this.numberOf(this.algebra.polynomialOf(operand)));
    if (term.op === 'div') return a && b && !isZero(b) ? divide(a, b) : undefined;
    if (!a || sign(a) <= 0 || this.tower.roots.length === MOST_ROOTS) return undefined;
    const value = this.tower.squareRoot(a);
    for (const root of this.tower.roots) if (!this.rootTerms.has(root)) this.rootTerms.set(root, term);
    return value;
  }

  /** Interval arithmetic at the precision. The region bounds the recursion. */
  private enclose(term: Term, precision: number, found = new Map<Term, Fact | undefined>()): Fact | undefined {
    const { algebra } = this;
    if (found.has(term)) return found.get(term);
    const rule = algebra.isOpaque(term) ? undefined : BOUNDING_RULES[term.op];
    const operands = rule ? term.operands.map((operand) => this.enclose(operand, precision, found)) : [];
    const range =
      (rule && algebra.attempt(rule, operands, {}, { precision, keepsFractions: false })) || algebra.range(term);
    found.set(term, range);
    return range;
  }
}
