import type { Rational } from '../number/rational.js';
import type { Format, Rounding } from '../number/rounding.js';

export type UnaryOperator = 'neg' | 'abs' | 'sqrt';
export type BinaryOperator = 'add' | 'sub' | 'mul' | 'div';

/** The real functions beyond the field operations, with the number of their arguments. */
export const FUNCTION_ARITIES = {
  pi: 0,
  ...{ exp: 1, exp2: 1, expm1: 1, log: 1, log2: 1, log10: 1, log1p: 1, cbrt: 1 },
  ...{ sin: 1, cos: 1, tan: 1, asin: 1, acos: 1, atan: 1, sinh: 1, cosh: 1, tanh: 1 },
  ...{ atan2: 2, pow: 2, hypot: 2, min: 2, max: 2 },
} as const;
export type FunctionName = keyof typeof FUNCTION_ARITIES;

/**
 * `add_rel` and its kin: some function whose relative error is at most 2^−precision
 * wherever the exact result exceeds 2^leastExponent in magnitude (everywhere, if that is −∞).
 */
export interface InexactOperator {
  readonly operation: 'add' | 'sub' | 'mul' | 'fma';
  readonly precision: number;
  readonly leastExponent: number;
}

export type TermShape =
  | { readonly op: 'variable'; readonly operands: readonly []; readonly name: string }
  | { readonly op: 'constant'; readonly operands: readonly []; readonly value: Rational }
  | { readonly op: UnaryOperator; readonly operands: readonly [Term] }
  | { readonly op: BinaryOperator; readonly operands: readonly [Term, Term] }
  | { readonly op: 'round'; readonly operands: readonly [Term]; readonly rounding: Rounding }
  | { readonly op: 'ulp'; readonly operands: readonly [Term]; readonly format: Format }
  | { readonly op: 'call'; readonly operands: readonly Term[]; readonly callee: FunctionName }
  | {
      readonly op: 'inexact';
      readonly operands: readonly Term[];
      readonly operator: InexactOperator;
      /** The same operation without error. */
      readonly exact: Term;
    };

/**
 * A real-valued expression: a node of a `TermStore`'s DAG. Equal terms of one store are the same object.
 * `x / 0`, `sqrt(-1)` and the like denote some real about which nothing may be assumed.
 */
export type Term = TermShape & {
  /** The order of creation, so larger than that of any subterm. */
  readonly id: number;
  /** The length of the longest path down to a leaf. */
  readonly height: number;
  /** Whether its value is the same in every valuation: no variable and no inexact operator occurs in it. */
  readonly isClosed: boolean;
};

/** Once one in so many ids is taken, an array over all of them is cheaper than a set. */
const SPARSEST_SWEEP = 64;

/** Every term under the roots, operands first. It uses no recursion, since terms can be very deep. */
export function subterms(roots: Iterable<Term>): Term[] {
  const seen = new Set(roots);
  let last = 0;
  for (const { id } of seen) last = Math.max(last, id);
  for (const term of seen) {
    if (seen.size * SPARSEST_SWEEP > last) return sweep(seen, last);
    for (const operand of term.operands) seen.add(operand);
    if (term.op === 'inexact') seen.add(term.exact);
  }
  return [...seen].sort((a, b) => a.id - b.id);
}

/** Operands have smaller ids, so one pass down the ids finds them all, in order. */
function sweep(roots: Iterable<Term>, last: number): Term[] {
  const byId = new Array<Term | undefined>(last + 1);
  for (const term of roots) byId[term.id] = term;
  const found: Term[] = [];
  for (let id = last; id >= 0; id--) {
    const term = byId[id];
    if (!term) continue;
    found.push(term);
    for (const operand of term.operands) byId[operand.id] = operand;
    if (term.op === 'inexact') byId[term.exact.id] = term.exact;
  }
  return found.reverse();
}
