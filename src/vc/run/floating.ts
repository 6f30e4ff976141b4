/** Floating-point operations, as each compiler target evaluates them. */
import { domainOf } from '../../expression/safety.js';
import { positionOf } from '../../expression/syntax.js';
import type { Term } from '../../expression/term.js';
import { type Interval, isWithin, symmetric } from '../../number/interval.js';
import { add, ONE, powerOfTwo, type Rational } from '../../number/rational.js';
import type { Direction } from '../../number/rounding.js';
import { isZeroTerm } from '../model/algebra.js';
import { TRUE } from '../model/proposition.js';
import { lift, type Scalar, uniform } from '../model/value.js';
import type { Span } from '../source/token.js';
import { type FloatType, LONG_DOUBLE, rangeOfType } from '../syntax/types.js';
import { ensureSafe, labelAt, type Path, type Site } from './run.js';

export const OPERATIONS = { '+': 'add', '-': 'sub', '*': 'mul', '/': 'div' } as const;
export type Operator = keyof typeof OPERATIONS;

export function isOperator(text: string): text is Operator {
  return text in OPERATIONS;
}

/** A format has no largest number, so later obligations mean the same whether or not this one holds. */
export function checkFinite(site: Site, { context }: Path, term: Term, type: FloatType, span: Span): void {
  const goal = site.run.logic.within(term, rangeOfType(type) as Interval);
  if (goal !== TRUE) site.run.obligations.push({ ...labelAt(site, 'overflow', span), context, goal });
  if (!site.run.positions.has(term)) site.run.positions.set(term, positionOf(span.first));
}

export function checkDomain(site: Site, path: Path, term: Term, span: Span, role = 'domain'): void {
  const domain = domainOf(site.run.algebra.terms, term);
  if (domain) ensureSafe(site, path, role, span, site.run.logic.fromFormula(domain.formula));
}

/** Rounded once, to its type. */
function roundedOnce(site: Site, path: Path, value: Scalar, type: FloatType, span: Span): Scalar {
  const computed = site.run.algebra.round({ ...type.format, direction: site.settings.direction }, value.computed);
  checkFinite(site, path, computed, type, span);
  return { kind: 'scalar', type, computed, exact: value.exact, model: value.model };
}

/**
 * Stands for x unrounded, rounded to 64 bits, to the type, or to both in turn: x + θ·(round(x) − x).
 * Rounding twice differs from rounding once only within g = 2^(p − 64) half-spacings of a midpoint.
 * There the two errors are at most 1 + g and at least 1 − g half-spacings, so |θ| ≤ (1 + g) / (1 − g) ≤ 1 + 2g + 4g².
 */
export function roundedAnyhow({ run }: Site, term: Term, type: FloatType, direction: Direction): Term {
  const { algebra, symbols } = run;
  const error = algebra.sub(algebra.round({ ...type.format, direction }, term), term);
  if (isZeroTerm(error)) return term;
  const gap = type.format.precision - LONG_DOUBLE.format.precision + 1;
  const reach = type === LONG_DOUBLE ? ONE : add(ONE, add(powerOfTwo(gap), powerOfTwo(2 * gap)));
  const result = algebra.add(term, algebra.mul(symbols.variable('theta', symmetric(reach)), error));
  run.looseRoundings.set(result, { term, type, direction });
  return result;
}

/** The result of an operation, or a literal, whose true value is `value.computed`. */
function evaluated(site: Site, path: Path, value: Scalar, type: FloatType, span: Span): Scalar {
  const { target, direction } = site.settings;
  if (target === 'x87')
    return { ...roundedOnce(site, path, value, LONG_DOUBLE, span), type, isWide: type !== LONG_DOUBLE };
  if (target !== 'any') return roundedOnce(site, path, value, type, span);
  const computed = roundedAnyhow(site, value.computed, type, direction);
  checkFinite(site, path, computed, type, span);
  return { kind: 'scalar', type, computed, exact: value.exact, model: value.model };
}

/** The compiler converts a literal, to nearest whatever the direction is when the program runs. */
export function floatLiteral(site: Site, path: Path, value: Rational, type: FloatType, span: Span): Scalar {
  const atTranslation: Site = { ...site, settings: { ...site.settings, direction: 'ne' } };
  return evaluated(atTranslation, path, uniform(type, site.run.algebra.terms.constant(value)), type, span);
}

/** The conversion of a cast, an assignment, an argument or a result; with `isOperand`, that of an operand. */
export function toFloat(site: Site, path: Path, value: Scalar, type: FloatType, span: Span, isOperand = false): Scalar {
  const from = value.type;
  if (isOperand && from === type) return value;
  const product = from === type && value.product ? { ...value.product, isCertain: false } : undefined;
  const unchanged = { ...value, type, product };
  if (from.kind === 'float' && from.bytes <= type.bytes) {
    const mustRound = value.isWide && !isOperand && type !== LONG_DOUBLE;
    return mustRound
      ? roundedOnce(site, path, value, type, span)
      : { ...unchanged, isWide: value.isWide && type !== LONG_DOUBLE };
  }
  if (from.kind === 'integer') {
    const { precision } = type.format;
    if (from.bits <= precision || isWithin(path.context.rangeOf(value.computed), symmetric(powerOfTwo(precision)))) {
      return unchanged;
    }
    if (isOperand && site.settings.target === 'x87') return { ...unchanged, isWide: true };
  }
  return narrowed(site, path, value, type, span);
}

/** Rounded to its type, except that under `any` the extra bits may stay. */
export function narrowed(site: Site, path: Path, value: Scalar, type: FloatType, span: Span): Scalar {
  return (site.settings.target === 'any' ? evaluated : roundedOnce)(site, path, value, type, span);
}

/** The operands have the type already. There are several results when the compiler may fuse in several ways. */
export function floatOperation(
  site: Site,
  path: Path,
  operator: Operator,
  a: Scalar,
  b: Scalar,
  span: Span,
): [Path, Scalar][] {
  const { algebra } = site.run;
  const type = a.type as FloatType;
  const operate = (x: Term, y: Term) => algebra[OPERATIONS[operator]](x, y);
  if (operator === '/') checkDomain(site, path, algebra.terms.div(a.computed, b.computed), span, 'division-by-zero');
  const unrounded = lift(type, [a, b], operate);
  if (operator === '*' && site.settings.target === 'fma') {
    const product = { term: unrounded.computed, isCertain: type !== LONG_DOUBLE };
    return [[path, { ...evaluated(site, path, unrounded, type, span), product }]];
  }
  const ways = new Map<Term, string>();
  const isSum = operator === '+' || operator === '-';
  if (isSum && a.product) ways.set(operate(a.product.term, b.computed), 'fuses its first product');
  if (isSum && b.product) ways.set(operate(a.computed, b.product.term), 'fuses its second product');
  if (!isSum || !(a.product?.isCertain || b.product?.isCertain)) ways.set(unrounded.computed, 'does not fuse');
  return [...ways].map(([computed, way]) => {
    const taken =
      ways.size === 1 ? path : { ...path, context: path.context.with(TRUE, `line ${span.first.line} ${way}`) };
    return [taken, evaluated(site, taken, { ...unrounded, computed }, type, span)];
  });
}

export function floatOpposite({ run: { algebra } }: Site, value: Scalar): Scalar {
  const product = value.product && { term: algebra.neg(value.product.term), isCertain: false };
  return { ...value, ...lift(value.type, [value], (term) => algebra.neg(term)), product };
}
