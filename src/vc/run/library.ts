/** The functions of `math.h`. Those that IEEE 754 defines are exact or rounded once; the others are within one ulp. */
import { subterms, type Term } from '../../expression/term.js';
import { interval, symmetric } from '../../number/interval.js';
import { integer, ONE, powerOfTwo } from '../../number/rational.js';
import type { Direction } from '../../number/rounding.js';
import { toInteger } from '../model/algebra.js';
import { REAL_FUNCTIONS, type RealFunction } from '../model/functions.js';
import { asPointer, asScalar } from '../model/pointers.js';
import { all, some, TRUE } from '../model/proposition.js';
import { lift, type Scalar, uniform, type Value } from '../model/value.js';
import { type Span, textOf } from '../source/token.js';
import type { CFunction } from '../syntax/tree.js';
import {
  DOUBLE,
  FLOAT,
  type FloatType,
  INT,
  type IntegerType,
  isSameType,
  LONG,
  LONG_DOUBLE,
  pointerTo,
  type Type,
} from '../syntax/types.js';
import { convertNumber, integerResult } from './arithmetic.js';
import { split } from './expressions.js';
import { checkDomain, checkFinite, narrowed, toFloat } from './floating.js';
import type { Path, Result, Site } from './run.js';
import { assign } from './variables.js';

export interface LibraryFunction {
  /** A macro's parameter has no type. */
  readonly parameters: readonly (Type | undefined)[];
  readonly result: Type;
  /** The arguments have the types of the parameters. */
  readonly apply: (site: Site, path: Path, values: readonly Value[], span: Span) => Result[];
}

type Computation = (site: Site, path: Path, operands: Scalar[], span: Span) => Scalar;

/** The direction in which each rounds to an integer; `current` is that of the pragma. */
const INTEGRAL = new Map<string, Direction | 'current'>(
  Object.entries({
    floor: 'dn',
    ceil: 'up',
    trunc: 'zr',
    round: 'na',
    roundeven: 'ne',
    rint: 'current',
    nearbyint: 'current',
  } as const),
);
const SUFFIXES = [
  ['', DOUBLE],
  ['f', FLOAT],
  ['l', LONG_DOUBLE],
] as const;
const CLASSES = new Map(Object.entries({ isfinite: 1, isnan: 0, isinf: 0 }));

function simple(parameters: LibraryFunction['parameters'], result: Type, compute: Computation): LibraryFunction {
  return {
    parameters,
    result,
    apply: (site, path, values, span) => [[path, compute(site, path, values.map(asScalar), span)]],
  };
}

/** A function that is declared with other types is the user's own. */
export function libraryFunction(name: string, declared?: CFunction): LibraryFunction | undefined {
  const found = standardFunction(name);
  if (!found || !declared) return found;
  const types = [found.result, ...found.parameters];
  const written = [declared.result, ...declared.parameters.map(({ type }) => type)];
  return written.every((type, index) => index < types.length && isSameType(type, types[index] ?? type))
    ? found
    : undefined;
}

function standardFunction(name: string): LibraryFunction | undefined {
  const answer = CLASSES.get(name);
  if (answer !== undefined) return classification(answer);
  if (/^l{0,2}abs$/.test(name)) return absoluteInteger(name === 'abs' ? INT : LONG);
  for (const [suffix, type] of SUFFIXES) {
    const found = name.endsWith(suffix) && floatFunction(name.slice(0, name.length - suffix.length), type, name);
    if (found) return found;
  }
  return undefined;
}

/** Every value is finite, but one in an x87 register is first converted to its type, where it may overflow. */
function classification(answer: number): LibraryFunction {
  const compute: Computation = (site, path, [x], span) => {
    if (x.type.kind === 'float') toFloat(site, path, x, x.type, span);
    return uniform(INT, site.run.algebra.integer(answer));
  };
  return simple([undefined], INT, compute);
}

function absoluteInteger(type: IntegerType): LibraryFunction {
  return simple([type], type, (site, path, [n], span) =>
    integerResult(site, path, site.run.algebra.abs(n.computed), type, span),
  );
}

function integral({ run, settings }: Site, x: Scalar, direction: Direction | 'current'): Scalar {
  const rounding = toInteger(direction === 'current' ? settings.direction : direction);
  return lift(x.type, [x], (term) => run.algebra.round(rounding, term));
}

function floatFunction(stem: string, type: FloatType, name: string): LibraryFunction | undefined {
  const exact = (arity: number, compute: Computation) => simple(Array(arity).fill(type), type, compute);
  const rounded = (parameters: Type[], compute: Computation) =>
    simple(parameters, type, (site, path, operands, span) =>
      narrowed(site, path, compute(site, path, operands, span), type, span),
    );
  const direction = INTEGRAL.get(stem.replace(/^l{1,2}(?=rint$|round$)/, ''));
  if (direction && stem[0] !== 'l') return exact(1, (site, _, [x]) => integral(site, x, direction));
  if (direction) {
    return simple([type], LONG, (site, path, [x], span) =>
      convertNumber(site, path, integral(site, x, direction), LONG, span),
    );
  }
  switch (stem) {
    case 'fabs':
      return exact(1, ({ run }, _, operands) => lift(type, operands, (x) => run.algebra.abs(x)));
    case 'fmin':
    case 'fmax':
      return exact(2, ({ run }, _, operands) =>
        lift(type, operands, (x, y) => run.algebra.call(stem === 'fmin' ? 'min' : 'max', [x, y])),
      );
    case 'fmod':
    case 'remainder':
      return exact(2, (site, path, operands, span) =>
        remainder(site, path, operands, stem === 'fmod' ? 'zr' : 'ne', span),
      );
    case 'sqrt':
      return rounded([type], (site, path, operands, span) => {
        checkDomain(site, path, site.run.algebra.terms.sqrt(operands[0].computed), span);
        return lift(type, operands, (x) => site.run.algebra.sqrt(x));
      });
    case 'fma':
      return rounded([type, type, type], ({ run: { algebra } }, _, operands) =>
        lift(type, operands, (x, y, z) => algebra.add(algebra.mul(x, y), z)),
      );
    case 'fdim':
      return rounded([type, type], ({ run: { algebra } }, _, operands) =>
        lift(type, operands, (x, y) => algebra.call('max', [algebra.sub(x, y), algebra.zero])),
      );
    case 'ldexp':
    case 'scalbn':
      return rounded([type, INT], ({ run: { algebra } }, _, operands) =>
        lift(type, operands, (x, n) => algebra.mul(x, algebra.call('exp2', [n]))),
      );
    case 'copysign':
      return { parameters: [type, type], result: type, apply: copySign };
    case 'modf':
      return { parameters: [type, pointerTo(type)], result: type, apply: splitAtPoint };
    case 'frexp':
      return { parameters: [type, pointerTo(INT)], result: type, apply: splitExponent };
    default: {
      const real = /^(pi|abs|min|max)$/.test(stem) ? undefined : REAL_FUNCTIONS.get(stem);
      return (
        real && exact(real.arity, (site, path, operands, span) => withinOneUlp(site, path, real, operands, name, span))
      );
    }
  }
}

function remainder(site: Site, path: Path, operands: Scalar[], direction: Direction, span: Span): Scalar {
  const { algebra, logic } = site.run;
  const [x, y] = operands;
  checkDomain(site, path, algebra.terms.div(x.computed, y.computed), span);
  const result = lift(x.type, operands, (a, b) =>
    algebra.sub(a, algebra.mul(b, algebra.round(toInteger(direction), algebra.div(a, b)))),
  );
  const limit = algebra.div(algebra.abs(y.computed), algebra.integer(direction === 'zr' ? 1 : 2));
  path.context = path.context.with(logic.compare(algebra.abs(result.computed), direction === 'zr' ? '<' : '<=', limit));
  return result;
}

/** Zero has either sign, so it takes both paths. */
function copySign(site: Site, path: Path, values: readonly Value[], span: Span): Result[] {
  const { algebra, logic } = site.run;
  const [x, y] = values.map(asScalar);
  return ['>=', '<='].flatMap((operator): Result[] => {
    const sign = `${textOf(span)} is ${operator === '>=' ? 'positive' : 'negative'}`;
    const [paths] = split(site, { ...path }, logic.compare(y.computed, operator, algebra.zero), sign);
    const value = lift(x.type, [x], (term) => (operator === '>=' ? algebra.abs(term) : algebra.neg(algebra.abs(term))));
    return paths.map((next) => [next, value]);
  });
}

function splitAtPoint(site: Site, path: Path, [value, place]: readonly Value[], span: Span): Result[] {
  const x = asScalar(value);
  const whole = integral(site, x, 'zr');
  assign(site, path, asPointer(place), whole, span);
  return [[path, lift(x.type, [x, whole], (a, b) => site.run.algebra.sub(a, b))]];
}

function splitExponent(site: Site, path: Path, [value, place]: readonly Value[], span: Span): Result[] {
  const { symbols, algebra, logic } = site.run;
  const x = asScalar(value);
  const { leastExponent, overflowExponent } = (x.type as FloatType).format;
  const exponent = symbols.unknown(INT, 'exponent');
  const fraction = lift(x.type, [x, exponent], (a, n) => algebra.mul(a, algebra.call('exp2', [algebra.neg(n)])));
  const isNormalised = logic.within(algebra.abs(fraction.computed), interval(powerOfTwo(-1), ONE, false, true));
  const isZero = all([x, exponent].map(({ computed }) => logic.compare(computed, '==', algebra.zero)));
  const isInRange = site.run.storesFloats
    ? logic.within(exponent.computed, interval(integer(leastExponent), integer(overflowExponent)))
    : TRUE;
  path.context = path.context.with(all([isInRange, some([isZero, isNormalised])]));
  assign(site, path, asPointer(place), exponent, span);
  return [[path, fraction]];
}

/** f(x) + e · ulp(f(x)) with |e| ≤ 1. Equal arguments give equal results. */
function withinOneUlp(
  site: Site,
  path: Path,
  real: RealFunction,
  operands: Scalar[],
  name: string,
  span: Span,
): Scalar {
  const { algebra, symbols, assumptions, libraryResults } = site.run;
  const type = operands[0].type as FloatType;
  const ideal = lift(type, operands, (...terms: Term[]) => real.apply(algebra, terms));
  const given = new Set(subterms(operands.map(({ computed }) => computed)));
  if (!name.startsWith('asinh'))
    for (const term of subterms([ideal.computed])) if (!given.has(term)) checkDomain(site, path, term, span);
  assumptions.add(`${name} is accurate to one ulp`);
  const key = `${name} ${site.settings.direction} ${operands.map(({ computed }) => computed.id)}`;
  let computed = libraryResults.get(key);
  if (!computed) {
    const error = symbols.variable(`${name}_error`, symmetric(ONE));
    computed = algebra.add(ideal.computed, algebra.mul(error, algebra.terms.ulp(type.format, ideal.computed)));
    libraryResults.set(key, computed);
    symbols.realisations.set(computed, algebra.round({ ...type.format, direction: 'ne' }, ideal.computed));
    symbols.declareStored(computed, type);
  }
  checkFinite(site, path, computed, type, span);
  return { ...ideal, computed };
}
