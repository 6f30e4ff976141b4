/** Evaluates terms at one pseudo-random point modulo a prime. It only steers the search: nothing is proved by it. */
import type { Term } from '../../expression/term.js';

const PRIME = 2n ** 61n - 1n;

/** A numerator and a denominator, which spares the modular inverses. */
type Residue = readonly [bigint, bigint];

function arbitraryResidue({ id }: Term): Residue {
  let mixed = BigInt(id + 1) * 0x9e3779b97f4a7c15n;
  for (let round = 0; round < 3; round++) mixed = BigInt.asUintN(64, (mixed ^ (mixed >> 29n)) * 0xbf58476d1ce4e5b9n);
  return [mixed % PRIME, 1n];
}

function residueOf(term: Term, operands: readonly Residue[]): Residue {
  if (term.op === 'constant') {
    // 2^61 is 1 modulo the prime.
    const { mantissa, exponent, denominator } = term.value;
    return [(mantissa << BigInt(((exponent % 61) + 61) % 61)) % PRIME, denominator % PRIME];
  }
  if (term.op === 'neg') return [-operands[0][0], operands[0][1]];
  if (term.op !== 'add' && term.op !== 'sub' && term.op !== 'mul' && term.op !== 'div') return arbitraryResidue(term);
  const [[a, b], [c, d]] = operands;
  if (term.op === 'mul') return [(a * c) % PRIME, (b * d) % PRIME];
  if (term.op === 'div') return c === 0n ? arbitraryResidue(term) : [(a * d) % PRIME, (b * c) % PRIME];
  return [(term.op === 'add' ? a * d + c * b : a * d - c * b) % PRIME, (b * d) % PRIME];
}

/**
 * Whether two terms are very likely the same rational function, when the opaque terms count as unknowns.
 * `ordered` lists their subterms, operands first.
 */
export function looksIdentical(left: Term, right: Term, ordered: readonly Term[], opaque: ReadonlySet<Term>): boolean {
  const residues = new Map<Term, Residue>();
  const lookUp = (term: Term) => residues.get(term) as Residue;
  for (const term of ordered) {
    residues.set(term, opaque.has(term) ? arbitraryResidue(term) : residueOf(term, term.operands.map(lookUp)));
  }
  const [[a, b], [c, d]] = [lookUp(left), lookUp(right)];
  return (a * d - c * b) % PRIME === 0n;
}

/** By Fermat's little theorem. */
function inverseOf(residue: bigint): bigint {
  let [inverse, square] = [1n, residue];
  for (let exponent = PRIME - 2n; exponent > 0n; exponent >>= 1n) {
    if (exponent & 1n) inverse = (inverse * square) % PRIME;
    square = (square * square) % PRIME;
  }
  return inverse;
}

/** Terms with the same fingerprint are very likely equal once their roundings are erased. Operands come first. */
export function idealFingerprints(ordered: readonly Term[]): Map<Term, bigint> {
  const fingerprints = new Map<Term, bigint>();
  const inverses = new Map([[1n, 1n]]);
  for (const term of ordered) {
    const operands = term.operands.map((operand): Residue => [fingerprints.get(operand) as bigint, 1n]);
    const [numerator, denominator] = term.op === 'round' ? operands[0] : residueOf(term, operands);
    if (!inverses.has(denominator)) inverses.set(denominator, inverseOf(denominator));
    fingerprints.set(term, (((numerator * (inverses.get(denominator) as bigint)) % PRIME) + PRIME) % PRIME);
  }
  return fingerprints;
}
