/** Chooses the powers of two to divide by. */
import { bounded, nonzero } from '../../expression/property.js';
import type { Term } from '../../expression/term.js';
import { isNonnegative, isNonpositive, isZero, NONNEGATIVE } from '../../number/interval.js';
import { mirror, type Rounding } from '../../number/rounding.js';
import { ask } from '../exact/apply.js';
import type { Task } from '../meter.js';
import { byCases } from '../splitting/cases.js';
import type { Workspace } from '../workspace.js';
import { isPowerOf } from './words.js';

/** Takes a number to the first power of two that is as large, of the same sign. */
const TO_POWER: Rounding = { precision: 1, leastExponent: -Infinity, direction: 'aw' };

/** A negative scale would exchange the roundings up and down. */
export function needsPositiveScales(program: readonly Term[]): boolean {
  return program.some((term) => term.op === 'round' && mirror(term.rounding) !== term.rounding);
}

/** A power of two within a factor of two of the base. Any will do for a base that is zero. */
function scaleOf(work: Workspace, base: Term, isPositive: boolean): Term {
  const { terms, graph } = work;
  if (!work.known(nonzero(base))) return terms.integer(1);
  const size = isPositive && isNonpositive(work.rangeOf(base)) ? terms.neg(base) : base;
  // The script may state its hypotheses against a power of two of its own.
  const scale = graph.relations.after('operand', size).find(isPowerOf) ?? terms.round(TO_POWER, size);
  graph.relations.add('proportional', base, size);
  graph.relations.add('proportional', size, scale);
  graph.relations.addWritten(scale);
  return scale;
}

/** Explores each case in which every base is zero or is not, with their scales, and learns what holds in all. */
export function* withScales(
  work: Workspace,
  bases: readonly Term[],
  isPositive: boolean,
  explore: (scales: readonly Term[]) => Task,
): Task {
  const again = () => withScales(work, bases, isPositive, explore);
  for (const base of bases) {
    work.graph.relations.addConstrained(base);
    ask(work, { kind: 'BND', term: base });
    const range = work.rangeOf(base);
    if (work.contradiction || work.meter.interruption) return;
    if (isZero(range)) continue;
    if (!ask(work, nonzero(base))) return yield* byCases(work, nonzero(base), again);
    const hasSign = isNonnegative(range) || isNonpositive(range);
    if (isPositive && !hasSign) return yield* byCases(work, bounded(base, NONNEGATIVE), again);
  }
  yield* explore(bases.map((base) => scaleOf(work, base, isPositive)));
}
