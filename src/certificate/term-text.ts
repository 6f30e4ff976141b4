/** Terms in the words of Reals and Flocq. rules/coq/Wording.v gives the same words as their meaning. */
import type { FunctionName, InexactOperator, Term } from '../expression/term.js';
import { isDyadic, type Rational, withOddMantissa } from '../number/rational.js';
import { type Direction, type Format, hasLeastExponent, isFixedPoint } from '../number/rounding.js';

/** Text with the level of its outermost notation, as in Coq's grammar: a higher level binds less tightly. */
export interface Phrase {
  readonly text: string;
  readonly level: number;
}

const [ATOM, APPLICATION, OPPOSITE, PRODUCT, SUM] = [0, 10, 35, 40, 50];

export function atLevel(level: number, phrase: Phrase): string {
  return phrase.level <= level ? phrase.text : `(${phrase.text})`;
}

export function word(text: string): Phrase {
  return { text, level: ATOM };
}

export function applied(head: string, ...operands: readonly Phrase[]): Phrase {
  return { text: [head, ...operands.map((operand) => atLevel(ATOM, operand))].join(' '), level: APPLICATION };
}

export function infix(left: Phrase, operator: string, right: Phrase): Phrase {
  const level = operator === '*' || operator === '/' ? PRODUCT : SUM;
  const second = right.level === OPPOSITE ? `(${right.text})` : atLevel(level - 1, right);
  return { text: `${atLevel(level, left)} ${operator} ${second}`, level };
}

/** Coq reads a decimal numeral in quadratic time, and a hexadecimal one in linear time. */
const LARGEST_DECIMAL = 10n ** 400n;

export function integerPhrase(n: bigint | number): Phrase {
  const size = n < 0 ? -n : n;
  const digits = size > LARGEST_DECIMAL ? `0x${size.toString(16)}` : `${size}`;
  return n < 0 ? { text: `-${digits}`, level: OPPOSITE } : word(digits);
}

function opposite(operand: Phrase): Phrase {
  // Before digits, the sign would become part of the numeral.
  return {
    text: `- ${/^\d/.test(operand.text) ? `(${operand.text})` : atLevel(APPLICATION, operand)}`,
    level: OPPOSITE,
  };
}

export function numberPhrase(x: Rational): Phrase {
  const { mantissa, exponent, denominator, magnitude } = withOddMantissa(x);
  const numerator = () => integerPhrase(mantissa << BigInt(Math.max(exponent, 0)));
  if (!isDyadic(x) || (exponent < 0 && exponent >= -8)) {
    return infix(numerator(), '/', integerPhrase(denominator << BigInt(Math.max(-exponent, 0))));
  }
  if (exponent === 0 || (exponent > 0 && magnitude <= 32)) return numerator();
  const power = applied('bpow radix2', integerPhrase(exponent));
  if (mantissa === 1n) return power;
  return mantissa === -1n ? opposite(power) : infix(integerPhrase(mantissa), '*', power);
}

export function formatPhrase(format: Format): Phrase {
  const [precision, least] = [format.precision, format.leastExponent].map(integerPhrase);
  if (isFixedPoint(format)) return applied('FIX_exp', least);
  return hasLeastExponent(format) ? applied('FLT_exp', least, precision) : applied('FLX_exp', precision);
}

export const INTEGER_ROUNDINGS: Readonly<Record<Direction, string>> = {
  zr: 'Ztrunc',
  aw: 'Zaway',
  dn: 'Zfloor',
  up: 'Zceil',
  od: 'Zrnd_odd',
  ne: 'ZnearestE',
  no: '(Znearest Z.even)',
  nz: '(Znearest (fun n => Z.ltb n 0))',
  na: 'ZnearestA',
  nd: '(Znearest (fun _ => false))',
  nu: '(Znearest (fun _ => true))',
};

/** The functions that the standard library lacks. A theorem that uses one defines it, as Elementary.v does. */
export const DEFINED_FUNCTIONS: Partial<Record<FunctionName, string>> = {
  cbrt: 'fun x => if Rlt_dec 0 x then Rpower x (/ 3) else if Rlt_dec x 0 then - Rpower (- x) (/ 3) else 0',
  atan2:
    'fun y x => if Rlt_dec 0 x then atan (y / x) else if Rlt_dec 0 y then PI / 2 - atan (x / y) ' +
    'else if Rlt_dec y 0 then - (PI / 2) - atan (x / y) else PI',
  pow: 'fun x y => if Rlt_dec 0 x then Rpower x y else if Req_EM_T y (IZR (Int_part y)) then powerRZ x (Int_part y) else 0',
};

const SIGNS = { add: '+', sub: '-', mul: '*', div: '/' } as const;

export interface Vocabulary {
  readonly names: ReadonlyMap<Term, string>;
  /** What every name is applied to, where names are Coq definitions. */
  readonly parameters?: string | undefined;
  functionName(callee: FunctionName): string;
  operatorName(operator: InexactOperator): string;
}

function callPhrase(callee: FunctionName, operands: readonly Phrase[], vocabulary: Vocabulary): Phrase {
  const [x, y] = operands;
  switch (callee) {
    case 'pi':
      return word('PI');
    case 'exp2':
      return applied('Rpower 2', x);
    case 'expm1':
      return infix(applied('exp', x), '-', word('1'));
    case 'log':
      return applied('ln', x);
    case 'log2':
    case 'log10':
      return infix(applied('ln', x), '/', applied('ln', word(callee.slice('log'.length))));
    case 'log1p':
      return applied('ln', infix(word('1'), '+', x));
    case 'hypot':
      return applied('sqrt', infix(infix(x, '*', x), '+', infix(y, '*', y)));
    case 'min':
    case 'max':
      return applied(`R${callee}`, x, y);
    default:
      return applied(callee in DEFINED_FUNCTIONS ? vocabulary.functionName(callee) : callee, ...operands);
  }
}

/** The term's operation on its operands, even if it has a name. Unnamed terms are small, which bounds the recursion. */
export function definitionPhrase(term: Term, vocabulary: Vocabulary): Phrase {
  const operands = term.operands.map((operand) => termPhrase(operand, vocabulary));
  switch (term.op) {
    case 'variable':
      // Only a variable that the theorem does not mention is defined, and any value will do.
      return word('0');
    case 'constant':
      return numberPhrase(term.value);
    case 'neg':
      return opposite(operands[0]);
    case 'abs':
      return applied('Rabs', ...operands);
    case 'sqrt':
      return applied('sqrt', ...operands);
    case 'round': {
      const toInteger = word(INTEGER_ROUNDINGS[term.rounding.direction]);
      return applied('round radix2', formatPhrase(term.rounding), toInteger, ...operands);
    }
    case 'ulp':
      return applied('ulp radix2', formatPhrase(term.format), ...operands);
    case 'call':
      return callPhrase(term.callee, operands, vocabulary);
    case 'inexact':
      return applied(vocabulary.operatorName(term.operator), ...operands);
    default:
      return infix(operands[0], SIGNS[term.op], operands[1]);
  }
}

export function termPhrase(term: Term, vocabulary: Vocabulary): Phrase {
  const name = vocabulary.names.get(term);
  if (name === undefined) return definitionPhrase(term, vocabulary);
  return vocabulary.parameters ? applied(name, word(vocabulary.parameters)) : word(name);
}
