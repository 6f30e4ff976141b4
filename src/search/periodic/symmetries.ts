/** Takes whole and quarter turns out of a sine or a cosine, by the rules of periodic.rules. */

import type { Term } from '../../expression/term.js';
import { isNonnegative } from '../../number/interval.js';
import { ONE } from '../../number/rational.js';
import type { Bindings } from '../../proof/application.js';
import type { Fact } from '../../proof/proof.js';
import { otherOf } from '../../proof/proof.js';
import { Algebra } from '../exact/algebra.js';
import type { Workspace } from '../workspace.js';
import type { Reduction } from './count.js';

/** `EQL(|x|, x)`, or when mirrored `EQL(|x|, −x)`. */
function sizeOf(algebra: Algebra, x: Term, isMirrored: boolean): Fact | undefined {
  const range = algebra.range(x);
  if (isMirrored) return algebra.absoluteValueOfNegative(x, algebra.attempt('opposite_bounds', [range]));
  return algebra.attempt('absolute_value_of_nonnegative', [range]);
}

/** The call that a side of one of the symmetries is, or is the opposite of. */
export function callIn(symmetry: Fact): Reduction['call'] {
  const side = otherOf(symmetry);
  return (side.op === 'neg' ? side.operands[0] : side) as Reduction['call'];
}

/** Equalities that lead from the call to one at `angle − quarters·π/2`, where `quarters` is `4·turns + quadrant`. */
export function symmetries(
  work: Workspace,
  { call, angle, quarters }: Reduction,
  turns: Term,
  quadrant: number,
): Fact[] | undefined {
  const { terms } = work;
  const [argument] = call.operands;
  const [plain, modulo] = [new Algebra(work), new Algebra(work)];
  const whole = terms.mul(terms.integer(4), turns);
  const remainder = plain.range(terms.sub(quarters, whole)) as Fact;
  const excess = plain.combine(terms.sub(quarters, terms.add(whole, terms.integer(quadrant))), [[ONE, remainder]]);
  const isMirrored = angle !== argument && !isNonnegative(work.rangeOf(argument));
  const known = [
    ...(angle === argument ? [] : [sizeOf(plain, argument, isMirrored)]),
    plain.attempt('equal_when_no_error', [excess]),
  ];
  if (!known.every((fact) => fact !== undefined)) return undefined;
  for (const equality of known) modulo.define(equality);

  const pi = terms.call('pi', []);
  const quarter = terms.div(pi, terms.integer(2));
  const stages = [terms.sub(angle, terms.mul(quarters, quarter))];
  while (stages.length <= quadrant) stages.unshift(terms.add(stages[0], quarter));
  const chain: Fact[] = [];
  const latest = () => (chain.length > 0 ? callIn(chain[chain.length - 1]) : call);
  const extend = (symmetry: string, premises: readonly (Fact | undefined)[], chosen: Bindings = {}) => {
    const fact = modulo.attempt(`${latest().callee === 'sin' ? 'sine' : 'cosine'}_${symmetry}`, premises, chosen);
    return fact !== undefined && chain.push(fact) > 0;
  };
  if (isMirrored && !extend('of_opposite', [modulo.identity(argument, terms.neg(angle))])) return undefined;
  const turned = modulo.identity(
    latest().operands[0],
    terms.add(stages[0], terms.mul(turns, terms.mul(terms.integer(2), pi))),
  );
  if (!extend('of_whole_turns', [turned, work.known({ kind: 'FIX', term: turns })])) return undefined;
  for (const a of stages.slice(1)) extend('past_a_quarter_turn', [], { a });
  return chain;
}
