/** Writes a bound as a multiple of a power of the unit round-off, as papers on multi-word arithmetic do. */
import { type Subject, termsOf } from '../expression/property.js';
import { withoutBars } from '../expression/shape.js';
import type { Term } from '../expression/term.js';
import { fillIn } from '../expression/traversal.js';
import { type Interval, largestMagnitude } from '../number/interval.js';
import { approximate, scale } from '../number/rational.js';
import { isFixedPoint } from '../number/rounding.js';

const POWERS = ['u', 'u²', 'u³', 'u⁴', 'u⁵', 'u⁶', 'u⁷', 'u⁸'];
/** With fewer bits, every number is near some power of u. */
const FEWEST_BITS = 8;
const MOST_PRECISIONS = 8;
const SMALLEST_MULTIPLE = 1 / 8;
const LARGEST_MULTIPLE = 999;

function isRatio({ kind, term }: Subject): boolean {
  return kind === 'REL' || kind === 'LIN' || withoutBars(term).op === 'div';
}

/** For each term, the precisions of the roundings in it. A problem's goals share one table. */
export type Precisions = Map<Term, readonly number[]>;

function precisionsIn(root: Term, known: Precisions): readonly number[] {
  const enter = (term: Term) => {
    const own = term.op === 'round' && !isFixedPoint(term.rounding) ? [term.rounding.precision] : [];
    known.set(term, [...term.operands.map((operand) => known.get(operand) ?? []), own].reduce(union));
  };
  fillIn(known, root, ({ operands }) => operands, enter);
  return known.get(root) ?? [];
}

function union(some: readonly number[], others: readonly number[]): readonly number[] {
  if (some.length >= MOST_PRECISIONS || others.every((bits) => some.includes(bits))) return some;
  return some.length === 0 ? others : [...new Set([...some, ...others])];
}

/** Such as `5·u² (u = 2^-53)`. The first power is only for ratios: any small range is some multiple of u. */
export function roundOffText(subject: Subject, range: Interval, known: Precisions = new Map()): string | undefined {
  const size = largestMagnitude(range);
  if (!size?.sign || size.magnitude >= 0) return undefined;
  const precisions = termsOf(subject).flatMap((term) => precisionsIn(term, known));
  for (const bits of [...new Set(precisions)].filter((p) => p >= FEWEST_BITS).sort((p, q) => q - p)) {
    for (const [i, power] of POWERS.entries()) {
      const multiple = approximate(scale(size, (i + 1) * bits));
      const isNear = multiple >= SMALLEST_MULTIPLE && multiple <= Math.min(LARGEST_MULTIPLE, 2 ** (bits - 4));
      if (isNear && (i > 0 || isRatio(subject))) return `${Number(multiple.toPrecision(3))}·${power} (u = 2^-${bits})`;
    }
  }
  return undefined;
}
