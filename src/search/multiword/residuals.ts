/**
 * Recognises what a rounding leaves over, however the code words it. Each rounding offers the left-overs of
 * error-free.rules, and a term is one of them when the two are the same polynomial up to a sign or a power of two.
 */
import { equal } from '../../expression/property.js';
import type { Term } from '../../expression/term.js';
import type { TermStore } from '../../expression/term-store.js';
import { divide, equals, isPowerOfTwo, ONE, type Rational } from '../../number/rational.js';
import { withoutUnderflow } from '../../number/rounding.js';
import type { Fact } from '../../proof/proof.js';
import { ask, byRule, link, reversed } from '../exact/apply.js';
import { directionOf, type Equalities } from '../identity/equalities.js';

export type Rounded = Extract<Term, { op: 'round' }>;

/** A rounding in the code, and the one that a rule has in its place. They are equal, or opposite. */
interface Twins {
  readonly actual: Rounded;
  readonly ideal: Rounded;
  readonly isOpposite: boolean;
}

interface Residual {
  /** In the wording of a rule. */
  readonly term: Term;
  readonly weight: Rational;
  /** The roundings in it, innermost first. */
  readonly twins: readonly Twins[];
  /** If it is the part of b that went into a + b: that b. */
  readonly absorbed?: Term;
}

/** The same rounding with no least exponent, on another operand. */
export function idealised(terms: TermStore, { rounding }: Rounded, operand: Term): Rounded | undefined {
  const unbounded = withoutUnderflow(rounding);
  return unbounded && (terms.round(unbounded, operand) as Rounded);
}

export class Residuals {
  private readonly offered = new Map<string, Residual[]>();

  constructor(private readonly equalities: Equalities) {}

  /** Offers the left-overs of a rounding that may be inexact. `matches` are those that its own operand is. */
  offer(actual: Rounded, matches: readonly Residual[]): void {
    const { terms } = this.equalities.work;
    let [exact] = actual.operands;
    let isOpposite = false;
    for (; exact.op === 'neg'; exact = exact.operands[0]) isOpposite = !isOpposite;
    const offerFor = (operand: Term, shape: (rounded: Term) => Term, absorbed?: Term) => {
      const ideal = idealised(terms, actual, operand);
      if (ideal) this.add([{ actual, ideal, isOpposite }], shape, absorbed);
    };
    if (exact.op === 'add' || exact.op === 'sub') {
      const [x, y] = [exact.operands[0], exact.op === 'add' ? exact.operands[1] : terms.neg(exact.operands[1])];
      offerFor(terms.add(x, y), (sum) => terms.sub(sum, terms.add(x, y)));
      offerFor(terms.add(x, y), (sum) => terms.sub(sum, x), y);
      offerFor(terms.add(y, x), (sum) => terms.sub(sum, y), x);
    }
    const [a, b] = exact.operands as readonly Term[];
    if (exact.op === 'mul') offerFor(exact, (product) => terms.sub(product, exact));
    if (exact.op === 'div') offerFor(exact, (quotient) => terms.sub(a, terms.mul(quotient, b)));
    if (exact.op === 'sqrt') offerFor(exact, (root) => terms.sub(a, terms.mul(root, root)));

    const { weight } = directionOf(this.equalities.reduced(actual.operands[0]));
    for (const { term, twins, absorbed, ...match } of matches) {
      const ideal = idealised(terms, actual, term);
      if (!absorbed || !ideal) continue;
      const both = [twins[0], { actual, ideal, isOpposite: match.weight.sign !== weight.sign }];
      this.add(both, (sum, part) => terms.sub(sum, part));
      this.add(both, (_, part) => terms.sub(absorbed, part));
    }
  }

  /** Lets the term have the bits of each left-over that it is, and returns those. */
  recognise(term: Term): readonly Residual[] {
    const { equalities } = this;
    const { work } = equalities;
    const { key, weight } = directionOf(equalities.reduced(term));
    const matches = (this.offered.get(key) ?? []).filter((match) => isPowerOfTwo(divide(weight, match.weight)));
    for (const match of matches) {
      const factor = divide(weight, match.weight);
      const multiple = equals(factor, ONE) ? match.term : work.terms.mul(match.term, work.terms.constant(factor));
      const given: (Fact | undefined)[] = [];
      for (const twins of match.twins) given.push(...this.identify(twins, given));
      link(work, equalities.prove(term, multiple, given), ['FLT']);
    }
    return matches;
  }

  /** Equalities that lead from the ideal rounding to the actual one. */
  identify({ actual, ideal, isOpposite }: Twins, given: readonly (Fact | undefined)[]): (Fact | undefined)[] {
    const { equalities } = this;
    const { work } = equalities;
    const { terms } = work;
    const [exact] = actual.operands;
    const plain = terms.round(ideal.rounding, exact);
    const signed = isOpposite ? terms.round(ideal.rounding, terms.neg(exact)) : plain;
    const sameOperands = equalities.prove(ideal.operands[0], signed.operands[0] as Term, given);
    if (!sameOperands) return [];
    return [
      ideal === signed ? undefined : byRule(work, 'equal_roundings', equal(ideal, signed), { given: [sameOperands] }),
      isOpposite ? byRule(work, 'rounding_of_opposite', equal(signed, terms.neg(plain))) : undefined,
      plain === actual ? undefined : reversed(work, ask(work, equal(actual, plain))),
    ];
  }

  private add(twins: readonly Twins[], shape: (...roundings: Term[]) => Term, absorbed?: Term): void {
    const { terms } = this.equalities.work;
    const inCode = shape(...twins.map(({ actual, isOpposite }) => (isOpposite ? terms.neg(actual) : actual)));
    const { key, weight } = directionOf(this.equalities.reduced(inCode));
    const term = shape(...twins.map(({ ideal }) => ideal));
    this.offered.set(key, [...(this.offered.get(key) ?? []), { term, weight, twins, absorbed }]);
  }
}
