/** Finds the error that a goal is about, and the ideal of each term in it. */

import { isInput, useCounts } from '../../expression/shape.js';
import { subterms, type Term } from '../../expression/term.js';
import type { TermStore } from '../../expression/term-store.js';

export interface Pairing {
  /** The terms that differ from their ideals. */
  readonly ideals: ReadonlyMap<Term, Term>;
  /** Terms whose structure is ignored, each with the term that it is known to be close to. */
  readonly partners: ReadonlyMap<Term, Term>;
  /** Sums whose second operand is a perturbation. */
  readonly noisy: ReadonlySet<Term>;
  /** The term whose error is swept. */
  readonly main: Term;
  /** The goal's subterm that is exactly the main term's error, if there is one. */
  readonly error?: Term;
}

/** How far into a goal to look for a difference. */
const OUTER_TERMS = 12;

function outerDifferences(goal: Term): Term[] {
  const outer = [goal];
  for (let i = 0; i < outer.length && i < OUTER_TERMS; i++) {
    if (outer[i].op !== 'round' && outer[i].op !== 'inexact') outer.push(...outer[i].operands);
  }
  return outer.slice(0, OUTER_TERMS).filter(({ op }) => op === 'sub');
}

/**
 * Erases the roundings of the terms, which come operands first, except in the held ones.
 * With `findsNoise`, a summand that is a multiple of a variable that is not held is erased too.
 */
function erase(
  terms: TermStore,
  ordered: readonly Term[],
  held: ReadonlySet<Term>,
  partnerOf: (term: Term) => Term | undefined,
  findsNoise: boolean,
): Omit<Pairing, 'main'> {
  const [ideals, partners] = [new Map<Term, Term>(), new Map<Term, Term>()];
  const [noise, noisy] = [new Set<Term>(), new Set<Term>()];
  const idealOf = (term: Term) => ideals.get(term) ?? term;
  for (const term of ordered) {
    if (held.has(term)) continue;
    const [a, b] = term.operands as readonly Term[];
    const partner = partnerOf(term) ?? (term.op === 'inexact' ? term.exact : undefined);
    if (partner) {
      partners.set(term, partner);
      ideals.set(term, idealOf(partner));
    } else if (findsNoise && (term.op === 'variable' || (term.op === 'mul' && (noise.has(a) || noise.has(b))))) {
      noise.add(term);
    } else if (term.op === 'round' || (term.op === 'add' && noise.has(b))) {
      if (term.op === 'add') noisy.add(term);
      ideals.set(term, idealOf(a));
    } else if (term.operands.some((operand) => ideals.has(operand))) {
      ideals.set(term, terms.withOperands(term, term.operands.map(idealOf)));
    }
  }
  return { ideals, partners, noisy };
}

/** `neighbours` gives the terms that hypotheses put close to a term. */
export function pair(terms: TermStore, goal: Term, neighbours: (term: Term) => readonly Term[]): Pairing {
  const differences = outerDifferences(goal);
  const partnerIn = (reference: ReadonlySet<Term>) => (term: Term) =>
    neighbours(term).find((other) => reference.has(other) && !(term.op === 'round' && term.operands[0] === other));
  for (const error of differences) {
    const sides = error.operands.map((side) => subterms([side]));
    for (const i of [0, 1]) {
      const reference = new Set(sides[1 - i]);
      const erased = erase(terms, sides[i], reference, partnerIn(reference), true);
      const main = error.operands[i];
      if (erased.ideals.get(main) === error.operands[1 - i]) return { ...erased, main, error };
    }
  }
  // The ideals of the two sides do not cancel by their shape: the difference has an ideal of its own.
  const ordered = subterms([goal]);
  const main = differences[0] ?? goal;
  const [left, right] = differences.length > 0 ? main.operands.map((side) => new Set(subterms([side]))) : [];
  const held = heldInputs(ordered);
  for (const term of left ?? []) if (right.has(term)) held.add(term);
  const isRounded = (term: Term) => (term.op === 'round' || term.op === 'inexact') && !held.has(term);
  const isReference = right !== undefined && ![...right].some(isRounded);
  const partnerOf = (term: Term) => (isReference && !right.has(term) ? partnerIn(right)(term) : undefined);
  return { ...erase(terms, ordered, held, partnerOf, false), main };
}

/** The `rnd(x)` that only say that an input is in a format: x has no other use. */
function heldInputs(ordered: readonly Term[]): Set<Term> {
  const uses = useCounts([], ordered);
  return new Set(ordered.filter((term) => term.op === 'round' && isInput(term) && uses.get(term.operands[0]) === 1));
}
