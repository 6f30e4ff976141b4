/** Claims about ratios and relative errors, in the words of inequalities and the other way round. */
import { rationalValue } from '../../expression/constant.js';
import { property, type RangeProperty } from '../../expression/property.js';
import type { Term } from '../../expression/term.js';
import { isBounded, isNonnegative, isNonpositive, symmetric } from '../../number/interval.js';
import { abs, add, divide, multiply, ONE, type Rational, scale, subtract, ZERO } from '../../number/rational.js';
import type { Fact } from '../../proof/proof.js';
import { termOf } from '../../proof/proof.js';
import type { LinearSolver } from './solver.js';

/** A term without its sign, bars and constant factors, and the size of those factors if they are rational. */
export function coreOf(root: Term): { core: Term; size: Rational | undefined } {
  let [core, size]: [Term, Rational | undefined] = [root, ONE];
  for (;;) {
    const [a, b] = core.operands as readonly Term[];
    const isScaled = (core.op === 'mul' || core.op === 'div') && (b.isClosed || (core.op === 'mul' && a.isClosed));
    if (!isScaled && core.op !== 'neg' && core.op !== 'abs') return { core, size };
    const [rest, number] = isScaled && !b.isClosed ? [b, a] : [a, b];
    const value = isScaled ? rationalValue(number) : ONE;
    size = size && value?.sign ? (core.op === 'div' ? divide : multiply)(size, abs(value)) : undefined;
    core = rest;
  }
}

/** Two terms whose ratio a comparison may bound. */
export interface Proportion {
  readonly term: Term;
  readonly other: Term;
  /** Whether the first is to be read as an approximation of the second. */
  readonly isError: boolean;
}

/** Reads `a - 2 * b`, `a / b`, `|a - b| - c * |b|`, `|a - b| / b` and the like. */
export function proportionIn(root: Term): Proportion | undefined {
  let compared = coreOf(root).core;
  const varying = compared.operands.filter(({ isClosed }) => !isClosed);
  if (compared.op === 'sub' && varying.length === 1) compared = coreOf(varying[0]).core;
  if (compared.op !== 'add' && compared.op !== 'sub' && compared.op !== 'div') return undefined;
  const [left, right] = compared.operands.map((operand) => coreOf(operand).core);
  if (left.isClosed || right.isClosed || left === right) return undefined;
  for (const [error, reference] of [
    [left, right],
    [right, left],
  ]) {
    const parts = error.op === 'sub' || error.op === 'add' ? error.operands.map((operand) => coreOf(operand).core) : [];
    const term = parts.includes(reference) && parts.find((part) => part !== reference && !part.isClosed);
    if (term) return { term, other: reference, isError: true };
  }
  return { term: left, other: right, isError: false };
}

/** The `REL` that a claim such as `|a - b| <= c * |b|` or `|a - b| / b <= c` most likely amounts to. */
export function relativeErrorIn({ kind, term, value }: RangeProperty): RangeProperty | undefined {
  const pair = kind === 'BND' && (term.op === 'sub' || term.op === 'div') ? proportionIn(term) : undefined;
  const sides = pair?.isError ? term.operands.map(coreOf) : [];
  const [reference, error] = sides[0]?.core === pair?.other ? sides : sides.toReversed();
  const limit = term.op === 'sub' ? ONE : value.upper;
  if (!pair || reference?.core !== pair.other || !reference.size || !error.size || limit?.sign !== 1) return undefined;
  const radius = multiply(limit, divide(reference.size, error.size));
  return property({ kind: 'REL', term: pair.term, other: pair.other }, symmetric(radius)) as RangeProperty;
}

/** Proves a claimed `LIN` or `REL` through the inequalities that it stands for. The result may be a contradiction. */
export function proveRatio(solver: LinearSolver, { kind, term: a, other, value }: RangeProperty): Fact | undefined {
  if (!other || !isBounded(value)) return undefined;
  const { algebra, work } = solver.system;
  const { terms } = algebra;
  const [lower, upper] = [value.lower, value.upper].map((end) => add(end, kind === 'REL' ? ONE : ZERO));
  const times = (factor: Rational, term: Term) => terms.mul(terms.constant(factor), term);
  const signs = work.rangeOf(other);
  const isSigned = isNonnegative(signs) || isNonpositive(signs);
  const [l, h] = isNonnegative(signs) ? [lower, upper] : [upper, lower];
  const [middle, radius] = [add(upper, lower), subtract(upper, lower)].map((x) => scale(x, -1));
  const conditions = isSigned
    ? [terms.sub(a, times(l, other)), terms.sub(times(h, other), a)]
    : [terms.sub(times(radius, terms.abs(other)), terms.abs(terms.sub(a, times(middle, other))))];
  const ranges: Fact[] = [];
  for (const term of conditions) {
    const range = solver.prove({ term });
    if (!range || termOf(range) !== term) return range;
    ranges.push(range);
  }
  const ratio = algebra.attempt(isSigned ? 'ratio_between_multiples' : 'ratio_from_distance', ranges);
  return kind === 'REL' ? algebra.attempt('relative_error_from_ratio', [ratio]) : ratio;
}
