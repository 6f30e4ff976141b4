/** The error of a sum of n floats, in any order, is at most (n − 1)·u·Σ|aᵢ| (Jeannerod and Rump). */
import type { Term } from '../../expression/term.js';
import { add, type Rational, ZERO } from '../../number/rational.js';
import { isNearest } from '../../number/rounding.js';
import type { Fact } from '../../proof/proof.js';
import { normalErrorBound, type RoundedTerm, unitRoundoff } from './operations.js';
import type { System } from './system.js';
import type { Vocabulary } from './vocabulary.js';

/** `computed` is within factor · size of `exact`, and |exact| ≤ size. */
export interface SumBound {
  readonly computed: Term;
  readonly exact: Term;
  readonly size: Term;
  readonly factor: Rational;
  readonly errorFact?: Fact;
  readonly sizeFact?: Fact;
}

function isRoundedSum(term: Term): term is RoundedTerm {
  return term.op === 'round' && (term.operands[0].op === 'add' || term.operands[0].op === 'sub');
}

/** The two facts, in the shape that the rule asks for. Those of a single summand are identities. */
function premisesFrom(algebra: Vocabulary, { computed, exact, size, factor, errorFact, sizeFact }: SumBound) {
  const { terms } = algebra;
  const error = terms.sub(terms.mul(terms.constant(factor), size), terms.abs(terms.sub(computed, exact)));
  const excess = terms.sub(size, terms.abs(exact));
  return [
    errorFact ? algebra.restate(errorFact, error) : algebra.combine(error, []),
    sizeFact ? algebra.restate(sizeFact, excess) : algebra.combine(excess, []),
  ];
}

function boundOfSum(system: System, term: RoundedTerm): SumBound | undefined {
  const { algebra, sumBounds } = system;
  const { terms } = algebra;
  const {
    rounding: rnd,
    operands: [sum],
  } = term;
  if (!isNearest(rnd.direction)) return undefined;
  const [left, right] = sum.operands.map((operand, i): SumBound => {
    const bound = sumBounds.get(operand) ?? {
      computed: operand,
      exact: operand,
      size: terms.abs(operand),
      factor: ZERO,
    };
    return i === 1 && sum.op === 'sub'
      ? { ...bound, computed: terms.neg(operand), exact: terms.neg(bound.exact) }
      : bound;
  });
  const [x, y] = [left.computed, right.computed];
  const unit = unitRoundoff(rnd);
  const relative = normalErrorBound(algebra, term, unit);
  if (!relative || ![x, y].every((operand) => algebra.formats.exactness(rnd, operand))) return undefined;
  const error = terms.abs(terms.sub(term, sum));
  const belowOperand = (operand: Term, b: Term) =>
    algebra.restate(algebra.by('nearest_is_closest', [], { rnd, a: sum, b }), terms.sub(terms.abs(operand), error));
  const scaled = algebra.restate(
    relative,
    terms.sub(terms.mul(terms.constant(unit), terms.abs(terms.add(x, y))), error),
  );
  const factor = add(add(left.factor, right.factor), unit);
  const [ofLeft, ofRight] = [left, right].map((bound) => premisesFrom(algebra, bound));
  const premises = [belowOperand(x, y), belowOperand(y, x), scaled, ...ofLeft, ...ofRight];
  const errorFact = algebra.attempt('sharp_step_of_sum', premises, { m: terms.constant(factor) });
  if (!errorFact) return undefined;
  const triangle = algebra.by('triangle_inequality', [], { a: left.exact, b: right.exact });
  const sizeFact = algebra.attempt('sum_bounds', [algebra.attempt('sum_bounds', [ofLeft[1], ofRight[1]]), triangle]);
  const [exact, size] = [terms.add(left.exact, right.exact), terms.add(left.size, right.size)];
  return { computed: term, exact, size, factor, errorFact, sizeFact };
}

/** For the last rounding of each sum of three numbers or more. */
export function reserveSumBound(system: System, term: RoundedTerm): void {
  if (!isRoundedSum(term) || !term.operands[0].operands.some(isRoundedSum)) return;
  const usersOf = (used: Term) =>
    system.work.graph.relations.after('operand', used).filter((user) => system.algebra.region.terms.has(user));
  if (usersOf(term).flatMap(usersOf).some(isRoundedSum) && usersOf(term).length === 1) return;
  system.reserves.add({
    isNeededFor: () => true,
    facts() {
      for (const sum of system.operations.filter(isRoundedSum)) {
        if (!system.sumBounds.has(sum)) system.sumBounds.set(sum, boundOfSum(system, sum));
      }
      return [system.sumBounds.get(term)?.errorFact];
    },
  });
}
