/**
 * Decides whether two terms are the same rational function. It unfolds the newest atom of their difference until
 * nothing is left, so the subterms that both sides share are never opened.
 */
import { degreeOf, type Polynomial } from '../../expression/polynomial.js';
import { subterms, type Term } from '../../expression/term.js';
import type { Expansion } from '../../proof/proof.js';
import type { Meter } from '../meter.js';
import { looksIdentical } from './fingerprint.js';
import { Unfolding } from './unfolding.js';

/** The data of an `identity` step, whose premises are `NZR` of the divisors. */
export interface Identity {
  readonly expansions: readonly Expansion[];
  readonly divisors: readonly Term[];
}

/** What is left of the difference, with its divisors cleared; missing when it grew too large. */
export interface Mismatch {
  readonly remainder: Polynomial | undefined;
}

const HIGHEST_DEGREE = 250;
const MONOMIALS_OF_IDENTITY = 200_000;
/** A difference that will not vanish is only worth expanding for a message. */
const MONOMIALS_OF_MISMATCH = 300;

function newestAtom(p: Polynomial, below: number): Term | undefined {
  let newest: Term | undefined;
  for (const { factors } of p.values()) {
    const factor = factors.findLast(({ id }) => id < below);
    if (factor && (!newest || factor.id > newest.id)) newest = factor;
  }
  return newest;
}

export function findIdentity(left: Term, right: Term, meter: Meter): Identity | Mismatch {
  const ordered = subterms([left, right]);
  const opaque = new Set<Term>();
  const isLikely = looksIdentical(left, right, ordered, opaque);
  const unfolding = new Unfolding<Term>(left, right);
  for (let term = newestAtom(unfolding.remainder, Infinity); term; term = newestAtom(unfolding.remainder, term.id)) {
    const { remainder } = unfolding;
    meter.spend(remainder.size);
    const isTooLarge = remainder.size > (isLikely ? MONOMIALS_OF_IDENTITY : MONOMIALS_OF_MISMATCH);
    if (isTooLarge || degreeOf(remainder) > HIGHEST_DEGREE || meter.interruption) return { remainder: undefined };
    if (unfolding.open(term) || term.op !== 'div') continue;
    // A quotient that can stay closed asks nothing of its divisor.
    if (isLikely && looksIdentical(left, right, ordered, opaque.add(term))) continue;
    opaque.delete(term);
    unfolding.clear(term, term.operands[1]);
  }
  const { remainder, expansions, premises: divisors } = unfolding;
  return remainder.size === 0 ? { expansions, divisors } : { remainder };
}
