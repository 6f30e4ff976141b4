/** Finds the integer in which code counts the quarter turns of an angle. */

import { roundsToInteger, termsDownTo } from '../../expression/shape.js';
import { subterms, type Term } from '../../expression/term.js';
import { isBounded } from '../../number/interval.js';
import { approximate, subtract } from '../../number/rational.js';
import { isUnfoldable } from '../exact/algebra.js';
import type { Workspace } from '../workspace.js';

/** By how much the range of a count may differ from that of its angle: branches on it trim both ends. */
const COUNT_SLACK = 7;

export interface Reduction {
  /** The term to bound, a polynomial in the call. */
  readonly error: Term;
  readonly call: Term & { readonly op: 'call' };
  /** The call's argument, or its absolute value. */
  readonly angle: Term;
  /** An integer near the angle over π/2. */
  readonly quarters: Term;
}

/** The terms that the root is a polynomial in, and those on the way. */
export function polynomialPart(root: Term): Term[] {
  return termsDownTo([root], (term) => !isUnfoldable(term));
}

function widthOf(work: Workspace, term: Term): number {
  const range = work.rangeOf(term);
  return isBounded(range) ? approximate(subtract(range.upper, range.lower)) : Number.NaN;
}

export function reductionIn(work: Workspace, error: Term): Reduction | undefined {
  const { terms } = work;
  for (const call of polynomialPart(error)) {
    if (call.op !== 'call' || (call.callee !== 'sin' && call.callee !== 'cos')) continue;
    const [argument] = call.operands;
    const inArgument = new Set(subterms([argument]));
    if ([...inArgument].some(roundsToInteger)) continue;
    for (const count of subterms([error]).filter(roundsToInteger)) {
      const below = subterms([count]);
      const angle = [terms.abs(argument), argument].find((term) => below.includes(term));
      if (!angle) continue;
      // The count may be of quarter, half or whole turns.
      const covered = widthOf(work, angle) / (Math.PI / 2);
      const misfit = (n: number) => Math.abs(covered / n - widthOf(work, count));
      const [step] = [1, 2, 4].sort((m, n) => misfit(m) - misfit(n));
      if (misfit(step) <= COUNT_SLACK)
        return { error, call, angle, quarters: step === 1 ? count : terms.mul(terms.integer(step), count) };
    }
  }
  return undefined;
}
