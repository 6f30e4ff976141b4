/** The operators that take parameters: `float<ieee_64,ne>`, `add_rel<53>`, `ulp<24>`… */

import { checkPrecision } from '../../expression/limits.js';
import { fail, literalOf, positionOf, quoted, type Token } from '../../expression/syntax.js';
import type { FunctionName, InexactOperator } from '../../expression/term.js';
import { EXPONENT_LIMIT, literalValue } from '../../number/literal.js';
import { approximate, isInteger, type Rational } from '../../number/rational.js';
import { DIRECTIONS, type Direction, type Format, MACHINE_FORMATS, type Rounding } from '../../number/rounding.js';

export type Operator =
  | { readonly kind: 'round'; readonly rounding: Rounding }
  | { readonly kind: 'inexact'; readonly operator: InexactOperator }
  | { readonly kind: 'ulp'; readonly format: Format }
  | { readonly kind: 'call'; readonly callee: FunctionName }
  | { readonly kind: 'sqrt' | 'fma' };

const FORMS: Readonly<Record<string, string>> = {
  float: 'float<FORMAT, DIRECTION>, float<PRECISION, DIRECTION> or float<PRECISION, LEAST_EXPONENT, DIRECTION>',
  fixed: 'fixed<EXPONENT, DIRECTION>',
  int: 'int<DIRECTION>',
  ulp: 'ulp<FORMAT>, ulp<PRECISION> or ulp<PRECISION, LEAST_EXPONENT>',
  sqrt: 'sqrt(x)',
  fma: 'fma(a, b, c)',
};

export function builtinOperator(name: Token, parameters: readonly Token[]): Operator {
  const { text } = name;
  const expectCount = (least: number, most = least) => {
    if (parameters.length >= least && parameters.length <= most) return;
    const form = FORMS[text] ?? `${text}<PRECISION> or ${text}<PRECISION, LEAST_EXPONENT>`;
    fail(`invalid parameters for '${text}': write ${form}`, name);
  };
  switch (text) {
    case 'sqrt':
    case 'fma':
      expectCount(0);
      return { kind: text };
    case 'float':
      expectCount(2, 3);
      return roundingTo(formatOf(parameters.slice(0, -1)), parameters);
    case 'fixed':
      expectCount(2);
      return roundingTo({ precision: Infinity, leastExponent: exponentIn(parameters[0]) }, parameters);
    case 'int':
      expectCount(1);
      return roundingTo({ precision: Infinity, leastExponent: 0 }, parameters);
    case 'ulp':
      expectCount(1, 2);
      return { kind: 'ulp', format: formatOf(parameters) };
    default: {
      expectCount(1, 2);
      const operation = text.slice(0, 3) as InexactOperator['operation'];
      return { kind: 'inexact', operator: { operation, ...numericFormat(parameters) } };
    }
  }
}

function roundingTo(format: Format, parameters: readonly Token[]): Operator {
  const last = parameters[parameters.length - 1];
  const direction = last.text as Direction;
  if (!DIRECTIONS.includes(direction)) {
    fail(`${quoted(last.text)} is not a rounding direction: choose from ${DIRECTIONS.join(', ')}`, last);
  }
  return { kind: 'round', rounding: { ...format, direction } };
}

function formatOf(parameters: readonly Token[]): Format {
  const [first] = parameters;
  if (first.type !== 'name' || parameters.length > 1) return numericFormat(parameters);
  if (!Object.hasOwn(MACHINE_FORMATS, first.text)) {
    fail(`${quoted(first.text)} is not a format: choose from ${Object.keys(MACHINE_FORMATS).join(', ')}`, first);
  }
  const { precision, leastExponent } = MACHINE_FORMATS[first.text as keyof typeof MACHINE_FORMATS];
  return { precision, leastExponent };
}

function numericFormat([bits, exponent]: readonly Token[]): Format {
  const precision = integerIn(bits);
  checkPrecision(precision, positionOf(bits));
  return { precision, leastExponent: exponent ? exponentIn(exponent) : -Infinity };
}

export function integerIn(token: Token): number {
  return integerOf(token.type === 'number' ? literalValue(literalOf(token)) : undefined, token);
}

/** Inexact, or infinite, only far beyond every limit. */
export function integerOf(value: Rational | undefined, token: Token): number {
  return value && isInteger(value) ? approximate(value) : fail('expected an integer', token);
}

function exponentIn(token: Token): number {
  return checkedExponent(integerIn(token), token);
}

export function checkedExponent(exponent: number, token: Token): number {
  return Math.abs(exponent) <= EXPONENT_LIMIT
    ? exponent
    : fail('this exponent is past the limit of ±10,000,000', token);
}
