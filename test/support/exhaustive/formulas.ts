/** Random formulas about the values of a program. Most are false: the trial picks those that are true, or nearly. */
import type { Random } from '../random.js';
import { numberText } from './inputs.js';

export function anyAtom(random: Random, values: readonly string[], shift = 0): string {
  const [a, b, c] = [random.pick(values), random.pick(values), random.pick(values)];
  const order = random.pick(['<', '<=', '<=', '>', '>=', '>=']);
  const size = () => numberText(random.pick([0, 0, 0.25, 0.5, 1, 1, 1.5, 2, 3, 4, -0.5, -1, -2]), shift);
  const ratio = random.pick(['1b-3', '1b-2', '0.3', '1b-1', '1', '2', '3']);
  return random.pick([
    `${a} ${order} ${b}`,
    `${a} ${order} ${b}`,
    `${a} ${order} ${size()}`,
    `${a} ${order} ${size()}`,
    `|${a}| ${order} |${b}|`,
    `|${a}| ${order} ${size()}`,
    `${a} - ${b} ${order} ${size()}`,
    `${a} ${order} ${ratio} * ${b}`,
    `|${a} - ${b}| ${order} ${ratio} * |${c}|`,
    `${a} * ${b} ${order} 0`,
    `${a} / ${b} ${order} ${ratio}`,
    `${a} + ${b} ${order} ${c}`,
    `${a} ${random.pick(['=', '<>'])} ${b}`,
    `${a} ${random.pick(['=', '<>'])} ${size()}`,
    `|${a} -/ ${b}| <= ${ratio}`,
    `${a} -/ ${b} in [${random.pick(['-2', '-1', '-0.5', '0'])}, ${ratio}]`,
    `${a} // ${b} in [${random.pick(['-1', '0', '1b-3'])}, ${ratio}]`,
    `@FIX(${a}, ${shift + random.between(-6, 1)})`,
    `@FLT(${a}, ${random.between(1, 6)})`,
  ]);
}

export function anyFormula(random: Random, values: readonly string[], shift = 0): string {
  const [p, q, r] = [0, 1, 2].map(() => anyAtom(random, values, shift));
  if (random.chance(0.5)) return p;
  return random.pick([
    `not ${p}`,
    `(${p} \\/ ${q})`,
    `(${p} -> ${q})`,
    `not (${p} /\\ ${q})`,
    `(${p} /\\ ${q} \\/ not ${r})`,
    `(${p} /\\ ${q} -> ${r})`,
  ]);
}
