/** Terms as polynomials, modulo equalities that serve as definitions, and the proofs that follow from that view. */
import {
  areEqual,
  atomPolynomial,
  constantOf,
  degreeOf,
  type Polynomial,
  subtractPolynomials,
} from '../../expression/polynomial.js';
import { equal, type Property } from '../../expression/property.js';
import type { Term } from '../../expression/term.js';
import { fillIn, reach } from '../../expression/traversal.js';
import { bitLength } from '../../number/bits.js';
import { equals, ONE, type Rational } from '../../number/rational.js';
import type { Expansion, Fact } from '../../proof/proof.js';
import { termOf } from '../../proof/proof.js';
import { ringOperation } from '../identity/ring.js';
import { Derivation } from './derivation.js';

const LONGEST_NUMBER = 20_000;

/** Whether exact sums with this number stay affordable. */
export function isManageable({ mantissa, exponent, denominator }: Rational): boolean {
  return bitLength(mantissa) + bitLength(denominator) + Math.abs(exponent) <= LONGEST_NUMBER;
}

/** A fact about the range of a term, times a number. */
export type Weighted = readonly [weight: Rational, fact: Fact];

/** Beyond these, a term of the problem stays an atom. */
export interface SizeLimit {
  readonly monomials: number;
  readonly degree: number;
}

interface Entry {
  readonly polynomial: Polynomial;
  /** The terms that it is expanded into, all of which have a lower rank. An atom has none. */
  readonly parts: readonly Term[] | undefined;
  readonly definition?: Fact;
  readonly rank: number;
}

export class Algebra extends Derivation {
  private readonly entries = new Map<Term, Entry>();

  has(term: Term): boolean {
    return this.entries.has(term);
  }

  /** Keeps a term that has not been expanded yet as an atom. */
  hide(term: Term): void {
    this.enter(term, atomPolynomial(term), undefined);
  }

  /** Reads the left side of an equality, which has not been expanded yet, as its right side. */
  define(equality: Fact): void {
    const { term, other } = equality.statement as Property & { other: Term };
    this.enter(term, this.polynomialOf(other), [other], equality);
  }

  /** Expands a term whose operands have been, unless that would pass the limit. */
  admit(term: Term, limit: SizeLimit): void {
    const polynomial = this.expand(term, limit.monomials);
    const fits =
      polynomial &&
      degreeOf(polynomial) <= limit.degree &&
      [...polynomial.values()].every(({ coefficient }) => isManageable(coefficient));
    if (fits) this.enter(term, polynomial, term.operands);
    else this.hide(term);
  }

  polynomialOf(root: Term): Polynomial {
    if (!this.has(root)) {
      fillIn(
        this.entries,
        root,
        (term) => (isUnfoldable(term) ? term.operands : []),
        (term) => {
          const polynomial = this.expand(term);
          if (polynomial) this.enter(term, polynomial, term.operands);
          else this.hide(term);
        },
      );
    }
    return (this.entries.get(root) as Entry).polynomial;
  }

  /** `EQL` of two terms, if they have the same polynomial. A hidden term can keep equal ones apart. */
  identity(left: Term, right: Term): Fact | undefined {
    if (!areEqual(this.polynomialOf(left), this.polynomialOf(right))) return undefined;
    const entryOf = (term: Term) => this.entries.get(term) as Entry;
    const reached = reach([left, right], (term) => entryOf(term).parts ?? []);
    const premises: Fact[] = [];
    const expansions = [...reached]
      .filter((term) => entryOf(term).parts)
      .sort((a, b) => entryOf(b).rank - entryOf(a).rank)
      .map((term): Expansion => {
        const { definition } = entryOf(term);
        return definition ? { term, premise: premises.push(definition) - 1 } : { term };
      });
    return this.fact(equal(left, right), { kind: 'identity', expansions }, premises);
  }

  /** Passes a range to another term with the same polynomial. */
  restate(fact: Fact | undefined, term: Term): Fact | undefined {
    return !fact || termOf(fact) === term
      ? fact
      : this.attempt('bounds_of_equal', [this.identity(term, termOf(fact)), fact]);
  }

  weighted([weight, fact]: Weighted): Fact {
    return equals(weight, ONE) ? fact : this.by('product_bounds', [this.literal(weight), fact]);
  }

  /** The range of a term that is the weighted sum of the facts' terms, plus a constant. */
  combine(term: Term, parts: readonly Weighted[]): Fact | undefined {
    const facts = parts.map((part) => this.weighted(part));
    const rest = facts.reduce(
      (p, fact) => subtractPolynomials(p, this.polynomialOf(termOf(fact))),
      this.polynomialOf(term),
    );
    if (rest.size > 0 || facts.length === 0) facts.push(this.literal(constantOf(rest)));
    return this.restate(
      facts.reduce((total, fact) => this.by('sum_bounds', [total, fact])),
      term,
    );
  }

  /** `zero` puts a term in [0, 0], and so does the result with that term times the factor. */
  multipleOfZero(zero: Fact, factor: Term): Fact {
    return this.by('zero_times_anything', [zero], { b: factor });
  }

  private expand(term: Term, longest = Infinity): Polynomial | undefined {
    if (!isUnfoldable(term)) return undefined;
    const [a, b] = term.operands.map((operand) => this.polynomialOf(operand));
    const polynomial = ringOperation(term, (operand) => this.polynomialOf(operand), longest);
    if (polynomial) this.work.meter.spend(1 + (term.op === 'mul' ? 2 * a.size * b.size : (a?.size ?? 0)));
    return polynomial;
  }

  private enter(term: Term, polynomial: Polynomial, parts: readonly Term[] | undefined, definition?: Fact): void {
    if (!this.has(term)) this.entries.set(term, { polynomial, parts, definition, rank: this.entries.size });
  }
}

/** Whether the term is a polynomial in its operands. */
export function isUnfoldable(term: Term): boolean {
  if (term.op === 'constant') return isManageable(term.value);
  if (term.op !== 'div') return term.op === 'neg' || term.op === 'add' || term.op === 'sub' || term.op === 'mul';
  const divisor = term.operands[1];
  return divisor.op === 'constant' && divisor.value.sign !== 0 && isManageable(divisor.value);
}
