/** In one quadrant, the code's own tests of its count, such as k % 2 or k & 3, have known outcomes. */

import { rationalValue } from '../../expression/constant.js';
import { roundsToInteger } from '../../expression/shape.js';
import { subterms, type Term } from '../../expression/term.js';
import { divide, integer, multiply, ONE } from '../../number/rational.js';
import type { Fact } from '../../proof/proof.js';
import { literalsOf, propertyOf } from '../../proof/statement.js';
import { Algebra, type Weighted } from '../exact/algebra.js';
import { hypothesesOf } from '../relevance.js';
import type { Workspace } from '../workspace.js';

/** `quarters` is a count or a multiple of one, and the range of `quarters − 4·turns` is known. */
export function checkRemainders(work: Workspace, quarters: Term, turns: Term): void {
  const { terms } = work;
  const [factor, count] = quarters.op === 'mul' ? quarters.operands : [undefined, quarters];
  const step = factor?.op === 'constant' ? factor.value : ONE;
  const algebra = new Algebra(work);
  const remainder = algebra.range(terms.sub(quarters, terms.mul(terms.integer(4), turns))) as Fact;
  const tested = hypothesesOf(work).flatMap((hypothesis) =>
    literalsOf(hypothesis).map((part) => propertyOf(part).term),
  );
  // Up to multiples of the turns, the count is the remainder, and each quotient of it is a small integer.
  const parts = new Map<Term, Weighted>([[count, [divide(ONE, step), remainder]]]);
  for (const quotient of subterms(tested).filter((term) => roundsToInteger(term) && term !== turns)) {
    const [ratio] = quotient.operands as readonly Term[];
    const divisor = ratio.op === 'div' && ratio.operands[0] === count ? rationalValue(ratio.operands[1]) : undefined;
    if (!divisor?.sign) continue;
    const share = divide(ONE, multiply(step, divisor));
    const offset = terms.sub(quotient, terms.mul(terms.constant(multiply(integer(4), share)), turns));
    const [slip, grid] = [
      work.want({ kind: 'BND', term: terms.sub(quotient, ratio) }),
      work.want({ kind: 'FIX', term: offset }),
    ];
    work.saturate();
    if (work.contradiction) return;
    const range =
      slip.fact &&
      algebra.combine(offset, [
        [ONE, slip.fact],
        [share, remainder],
      ]);
    const whole = algebra.attempt('bounds_on_grid', [range, grid.fact]);
    if (whole) parts.set(quotient, [ONE, whole]);
  }
  for (const term of tested) {
    const monomials = [...algebra.polynomialOf(term).values()].filter(({ factors }) => factors.length > 0);
    const weighted = monomials.flatMap(({ coefficient, factors }): Weighted[] => {
      const part = factors.length === 1 ? parts.get(factors[0]) : undefined;
      return part ? [[multiply(coefficient, part[0]), part[1]]] : [];
    });
    const range = weighted.length > 1 && weighted.length === monomials.length && algebra.combine(term, weighted);
    if (range && !work.contradiction) work.learn(range);
  }
  work.saturate();
}
