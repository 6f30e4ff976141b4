/** The formats and the inputs of generated programs. */
import { dyadic, exactText, fromDouble, negate, type Rational, scale, ZERO } from '../../../src/number/rational.js';
import { DIRECTIONS } from '../../../src/number/rounding.js';
import type { Random } from '../random.js';

export interface Program {
  readonly definitions: string;
  readonly hypotheses: readonly string[];
  /** The values to try for each variable. */
  readonly inputs: Readonly<Record<string, readonly Rational[]>>;
  /** What can stand before `in ?`. */
  readonly subjects: readonly string[];
  /** The expressions that random formulas speak of. */
  readonly values: readonly string[];
  /** Formulas that are worth asking, true or not. */
  readonly claims?: readonly string[];
  readonly hints?: string;
}

/** Ordinary sizes, and those at which a value, its square or its error leaves the range of hardware doubles. */
export function anyScale(random: Random): number {
  if (random.chance(0.6)) return 0;
  const size = random.pick([30, 60, 128, 255, 340, 500, 511, 537, 900, 970, 1000, 1020, 1022, 1070, 1074, 5000]);
  return random.pick([-1, 1]) * size + random.between(-3, 3);
}

export const anyDirection = (random: Random) => (random.chance(0.4) ? 'ne' : random.pick(DIRECTIONS));

/** The text of x · 2^shift. */
export const numberText = (x: number, shift = 0) => exactText(scale(fromDouble(x), shift));

/** A rounding that is coarse near 2^shift, or now and then a real machine's. */
export function anyOperator(random: Random, shift = 0): string {
  const direction = anyDirection(random);
  const precision = random.pick([1, 2, 2, 3, 3, 4, 5, 6, 8]);
  return random.pick([
    `fixed<${shift + random.between(-6, 1)},${direction}>`,
    `float<${precision},${direction}>`,
    `float<${precision},${direction}>`,
    `float<${precision},${shift + random.between(-8, 0)},${direction}>`,
    `float<${precision},${shift + random.between(-8, 0)},${direction}>`,
    `float<${random.pick(['ieee_16', 'ieee_32', 'ieee_64', 'x86_80'])},${direction}>`,
  ]);
}

/** The numbers of so many bits, with both signs, that are multiples of 2^lowest and at most 2^highest. */
export function floats(precision: number, lowest: number, highest: number): Rational[] {
  const sizes = [dyadic(1n, highest)];
  for (let exponent = lowest; exponent < highest; exponent++) {
    const end = 2 ** Math.min(precision, highest - exponent);
    for (let m = exponent === lowest ? 1 : 2 ** (precision - 1); m < end; m++) sizes.push(dyadic(BigInt(m), exponent));
  }
  return [ZERO, ...sizes, ...sizes.map(negate)];
}

/** Evenly spaced numbers from `low` to `high`, times 2^shift. */
export function spaced(low: number, high: number, steps: number, shift = 0): Rational[] {
  return Array.from({ length: steps + 1 }, (_, i) => scale(fromDouble(low + ((high - low) * i) / steps), shift));
}

/** A hypothesis that keeps the value within ±8 · 2^shift, with open or closed ends. */
export function anyRange(random: Random, name: string, shift = 0): string {
  const lower = random.pick([0, 1, random.between(1, 8) / 4, random.between(-32, 28) / 4]);
  const upper = Math.min(8, lower + random.pick([1, 1, random.between(2, 16) / 4, random.between(4, 64) / 4]));
  const [low, high] = [numberText(lower, shift), numberText(upper, shift)];
  return random.pick([
    `${name} in [${low}, ${high}]`,
    `${name} in [${low}, ${high}]`,
    `${name} in [${numberText(-upper, shift)}, ${numberText(-lower, shift)}]`,
    `${name} ${random.pick(['>', '>='])} ${low} /\\ ${name} ${random.pick(['<', '<='])} ${high}`,
    lower >= 0 ? `|${name}| in [${low}, ${high}]` : `|${name}| <= ${numberText(-lower, shift)}`,
  ]);
}

/** Variables in one small format. Their values reach 8 · 2^shift. */
export function formattedInputs(random: Random, names: readonly string[], shift = 0) {
  const isFixed = random.chance(0.25);
  const precision = isFixed ? 9 : random.between(1, 5 - names.length);
  const lowest = shift + (isFixed ? random.between(names.length - 4, 0) : random.between(-5, -1));
  const format = isFixed ? `fixed<${lowest},` : `float<${precision},${random.chance(0.8) ? `${lowest},` : ''}`;
  const lines = [`@input = ${format}${anyDirection(random)}>;`, ...names.map((name) => `${name} = input(${name}_);`)];
  const values = floats(precision, lowest, shift + 3);
  return { lines, inputs: Object.fromEntries(names.map((name) => [`${name}_`, values])) };
}
