/** Families of seeded programs. Between them they give work to every method of src/search/methods.ts. */
import { KERNELS } from '../kernels.js';
import { dekker, doubleWord, fastTwoSum, float, twoProduct, twoSum, WITH_FLOAT } from '../multiword-code.js';
import type { Random } from '../random.js';
import { anyAtom, anyFormula } from './formulas.js';
import {
  anyDirection,
  anyOperator,
  anyRange,
  floats,
  formattedInputs,
  numberText,
  type Program,
  spaced,
} from './inputs.js';

/** The sizes of a program's inputs are near 2^shift, if the family can be scaled. */
type Family = (random: Random, shift: number) => Program;

const errorsOf = (computed: string, exact: string) => [computed, `${computed} - ${exact}`, `${computed} -/ ${exact}`];
const times = <T>(count: number, make: (i: number) => T) => Array.from({ length: count }, (_, i) => make(i));

/** In an operation, A, B and C are the operands and U is the unit 2^shift. */
const LINEAR = ['A + B', 'A - B', '-A + B', '|A| - B', 'A * 3', 'A / 2', 'A * 0.1 + B', '(A + B) / 2', 'A', 'A * 4'];
const ARITHMETIC = [
  ...LINEAR,
  ...['A * B', 'A * A', 'A * B / U', 'fma(A, B / U, C)', 'A / B', 'A / B * U', 'A * (U - A)', 'A * B - C * C'],
  ...['sqrt(|A|)', 'sqrt(A * U)', 'sqrt(A * A + B * B)', 'A / (U * U + B * B)', 'A / (A + B)', '1 / A', 's(A) - A'],
];
const CALLS = [
  ...'exp exp2 expm1 log log2 log10 log1p cbrt sin cos tan asin acos atan sinh cosh tanh'
    .split(' ')
    .flatMap((name) => [`${name}(A)`, `${name}(A / U / 4)`]),
  ...['atan2', 'hypot', 'min', 'max'].map((name) => `${name}(A, B)`),
  ...['pow(A / U, B / U)', 'pow(A, 3)', 'pow(A, -2)', 'pow(|A|, 0.5)', 'A * @pi', 'ulp<3,-4>(A)', 'A / ulp<4>(B)'],
];
const INEXACT = ['add_rel<4>(A, B)', 'mul_rel<3,-2>(A, B)', 'sub_rel<5>(A, B)', 'fma_rel<6>(A, B, C)'];

/** Random operations on the pairs of a computed value and its exact twin, which gain one pair for each. */
function straightLine(random: Random, shift: number, pairs: [string, string][], operations: readonly string[][]) {
  const lines = [`@r = ${anyOperator(random, shift)};`, `@s = ${anyOperator(random, shift)};`];
  const operand = () => {
    const constant = numberText(random.pick([1, 2, 3, 0.5, 0.75, 5]), shift);
    if (random.chance(0.15)) return [random.chance(0.3) ? `r(${constant})` : constant, constant];
    return random.chance(0.5) ? pairs[pairs.length - 1] : random.pick(pairs);
  };
  for (const choices of operations) {
    const operation = random.pick(choices);
    const operands = { A: random.pick([pairs[pairs.length - 1], operand()]), B: operand(), C: operand() };
    const [computed, exact] = [0, 1].map((side) =>
      operation.replace(/[ABCU]/g, (hole) => (hole === 'U' ? `1b${shift}` : operands[hole][side])),
    );
    const name = `v${pairs.length}`;
    const definition = random.pick([`= r(${computed})`, `r= ${computed}`, `= s(${computed})`, `= r(s(${computed}))`]);
    lines.push(`${name} ${definition};`, `${name.toUpperCase()} = ${exact};`);
    pairs.push([name, name.toUpperCase()]);
  }
  return lines;
}

function anyHints(random: Random, pairs: readonly [string, string][], shift: number): string {
  const [[x], [a, exactA], [b]] = [pairs[0], pairs[pairs.length - 1], random.pick(pairs)];
  const hints = [
    `$ ${b} in ${random.between(2, 5)};`,
    `$ ${x} in (${numberText(-1, shift)}, 0, ${numberText(1.5, shift)});`,
    `${a} - ${exactA} $ ${x};`,
    `${a} ~ ${b};`,
    `${a} - ${exactA} -> (${a} - ${b}) + (${b} - ${exactA});`,
    `${a} - ${exactA} -> (${a} - ${exactA}) / ${b} * ${b};`,
    `${a} -> ${a} * ${b} / ${b} { ${b} <> 0 };`,
    // These are false, at least for some values.
    `${a} -> ${b};`,
    `${a} -> sqrt(${a} * ${a});`,
    `${a} -> ${exactA} { ${b} >= 0 };`,
  ];
  return random.chance(0.35) ? times(random.between(1, 2), () => random.pick(hints)).join('\n') : '';
}

function onFormattedInputs(random: Random, shift: number, count: number, operations: string[][], bounded = 0.95) {
  const names = ['x', 'y', 'z'].slice(0, count);
  const { lines, inputs } = formattedInputs(random, names, shift);
  const pairs = names.map((name): [string, string] => [name, name]);
  lines.push(...straightLine(random, shift, pairs, operations));
  const values = [...new Set(pairs.flat())];
  const hypotheses = names.filter(() => random.chance(bounded)).map((name) => anyRange(random, name, shift));
  if (random.chance(0.4)) hypotheses.push(anyFormula(random, values, shift));
  const [computed, exact] = pairs[pairs.length - 1];
  const subjects = [...errorsOf(computed, exact), `${computed} // ${random.pick(values)}`];
  return { definitions: lines.join('\n'), hypotheses, inputs, subjects, values, hints: anyHints(random, pairs, shift) };
}

const arithmetic: Family = (random, shift) => {
  const operations = times(random.between(1, 4), () => (random.chance(0.03) ? INEXACT : ARITHMETIC));
  return onFormattedInputs(random, shift, random.between(1, 2), operations);
};

const calls: Family = (random, shift) =>
  onFormattedInputs(random, shift, random.pick([1, 1, 2]), [
    ...times(random.between(0, 1), () => ARITHMETIC),
    CALLS,
    ...times(random.between(0, 1), () => random.pick([ARITHMETIC, CALLS])),
  ]);

/** Inputs that are related to each other, and often not bounded. */
const order: Family = (random, shift) => {
  const count = random.between(2, 3);
  const operations = times(random.between(1, 3), () => random.pick([LINEAR, LINEAR, ['A * B / U', 'A / B']]));
  const program = onFormattedInputs(random, shift, count, operations, 0.3);
  const relations = times(random.between(1, 2), () => anyAtom(random, ['x', 'y', 'z'].slice(0, count), shift));
  return { ...program, hypotheses: [...program.hypotheses, ...relations] };
};

/** A real input, of which only a sample can be tried, and an approximation of it. */
const approximations: Family = (random, shift) => {
  const pairs: [string, string][] = [['x', 'X']];
  const lines = straightLine(
    random,
    shift,
    pairs,
    times(random.between(1, 3), () => (random.chance(0.2) ? CALLS : ARITHMETIC)),
  );
  const [x, closeness] = random.pick([
    ['r(X)', anyAtom(random, ['x', 'X'], shift)],
    ['s(r(X))', 'x <> 0'],
    ['X + d', `|d| <= 1b${shift - 3}`],
    ['X + d', `x - X in [0, 1b${shift - 2}]`],
    ['X + d', `|x -/ X| <= ${random.pick(['1b-3', '0.2', '1'])}`],
    ['X + d', 'x // X in [0.75, 1]'],
  ]);
  lines.splice(2, 0, `x = ${x};`);
  return {
    definitions: lines.join('\n'),
    hypotheses: [anyRange(random, random.pick(['x', 'X']), shift), closeness],
    inputs: { X: spaced(-8, 8, 128, shift), d: spaced(-0.25, 0.25, 4, shift) },
    subjects: errorsOf(...pairs[pairs.length - 1]),
    values: pairs.flat(),
    hints: anyHints(random, pairs, shift),
  };
};

/** Polynomials that touch zero, written out, and constants with square roots. */
const polynomials: Family = (random) => {
  const [a, b, k] = [random.between(-4, 4) / 2, random.between(-4, 4) / 2, random.pick([2, 3, 5])];
  const p = random.pick([
    `x * x - ${2 * a} * x + ${a * a}`,
    `x * x * x - ${2 * a + b} * x * x + ${a * a + 2 * a * b} * x - ${a * a * b}`,
    `x * x * x * x - ${2 * k} * x * x + ${k * k}`,
    `x * x - 2 * sqrt(${k}) * x + ${k}`,
    `x * (sqrt(${k}) + 1) * (sqrt(${k}) - 1) - x * ${k - 1} + (x - ${a}) * (x - ${a})`,
    `x * x + y * y - 2 * x * y`,
  ]);
  return {
    definitions: `@r = ${anyOperator(random)};\np = ${p} + ${random.pick(['0', '0', '1b-70', '-1b-70'])};\nq = r(p);`,
    hypotheses: random.chance(0.8) ? [anyRange(random, 'x')] : [],
    inputs: { x: spaced(-8, 8, 64), y: spaced(-2, 2, 4) },
    subjects: ['p', 'q'],
    values: ['p', 'q', 'x'],
    claims: ['p >= 0', 'p > 0', 'q >= 0', 'p <> 0', `(x >= ${b} -> p >= 0)`],
  };
};

const kernels: Family = (random) => {
  const [f, code, low, high] = random.pick(KERNELS);
  const precision = random.between(4, 7);
  const from = random.pick([low, (low + high) / 2]);
  return {
    definitions: `@rn = float<${precision},-9,${anyDirection(random)}>; x = rn(x_);
      k = int<ne>(x * 1.4375); r rn= (x - k * 0.6875) - k * 0x1.72p-8; f = ${f};
      y ${code.includes('exp2(k)') ? `= rn(${code})` : `rn= ${code}`}; Y = ${code};`,
    hypotheses: [`x in [${from}, ${high}]`, ...(random.chance(0.3) ? ['x <> 0'] : [])],
    inputs: { x_: floats(precision, -9, 2) },
    subjects: ['y - f', 'y -/ f', `(y - f) / ulp<${precision},-9>(f)`, 'Y - f'],
    values: ['x', 'y', 'f', 'Y'],
    claims: ['@FAITHFUL(y, f)', `|y - f| <= 1b${random.between(1, 3) - precision} * |f|`],
  };
};

/** A sine or a cosine in one quadrant, by a kernel that may be another quadrant's. */
const quadrants: Family = (random) => {
  const [quadrant, shift] = [random.between(0, 3), random.between(0, 1)];
  const codes = ['r - r * r * r / 6', '1 - r * r / 2', 'r * r * r / 6 - r', 'r * r / 2 - 1'];
  const code = codes[random.chance(0.8) ? (quadrant + shift) % 4 : quadrant];
  return {
    definitions: `@rn = float<${random.between(8, 12)},${anyDirection(random)}>; x = fixed<-3,ne>(x_);
      k = int<ne>(${random.pick(['x', 'x', '|x|'])} * 0x1.46p-1); r = rn(x - k * 0x1.922p0);
      y rn= ${code}; f = ${['sin', 'cos'][shift]}(x);`,
    hypotheses: [`x in [${random.pick([-20, 0])}, 20]`, `k - 4 * int<dn>(k / 4) in [${quadrant}, ${quadrant}]`],
    inputs: { x_: spaced(-20, 20, 320) },
    subjects: ['y - f'],
    values: ['y', 'f', 'r'],
    claims: ['|y - f| <= 0.05'],
  };
};

const errorFree: Family = (random, shift) => {
  const p = random.between(2, 4);
  const lowest = shift - p - 1;
  const format = `${p},${random.chance(0.5) ? '' : `${lowest},`}${random.chance(0.5) ? 'ne' : anyDirection(random)}`;
  const two = float('a') + float('b');
  const [name, operator] = random.pick([
    ['plus', '+'],
    ['times', '*'],
    ['timesWithoutFma', '*'],
    ['over', '/'],
  ]);
  const [code, exact, given] = random.pick([
    [two + fastTwoSum('zh', 'zl', 'a', 'b'), 'a + b', random.pick(['|b| <= |a|', '|b // a| <= 2', 'a <> 0'])],
    [two + twoSum('zh', 'zl', 'a', 'b'), 'a + b'],
    [two + twoProduct('zh', 'zl', 'a', 'b'), 'a * b'],
    [two + dekker('zh', 'zl', 'a', 'b', Math.ceil(p / 2)), 'a * b'],
    [`${two}q = rn(a / b); zh = q * b; zl = rn(a - q * b);`, 'a', 'b <> 0'],
    [`${two}q = rn(sqrt(a)); zh = q * q; zl = rn(a - q * q);`, 'a', 'a >= 0'],
    [`${two}zh rn= (a + 3b${shift + p - 2}) - 3b${shift + p - 2}; zl = rn(a - zh);`, 'a'],
    ...times(3, () => [doubleWord('a') + float('b') + WITH_FLOAT[name], `a ${operator} b`, 'ah = rn(a) /\\ b <> 0']),
  ]);
  const values = floats(p, lowest, shift + 2);
  const words = { ah_: floats(p, shift - 1, shift + p + 1), al_: floats(p, lowest, shift) };
  const sizes = ['a', 'b'].filter(() => random.chance(0.6)).map((word) => anyRange(random, word, shift));
  return {
    definitions: `@rn = float<${format}>;\n${code}`,
    hypotheses: [...sizes, ...(given ? [given] : [])],
    inputs: { ...(code.includes('ah_') ? words : { a_: values }), b_: values },
    subjects: [`zh + zl - (${exact})`, `zh + zl -/ ${exact}`, 'zl // zh'],
    values: ['a', 'b', 'zh', 'zl'],
    claims: [`zh + zl = ${exact}`, 'zh = rn(zh + zl)'],
  };
};

/** A filter of the second order, fed with two inputs in turn. */
function filter(random: Random, shift: number, steps: number): Program {
  const { lines, inputs } = formattedInputs(random, ['x', 'y'], shift);
  const [a, b] = random.pick([
    ['1.5', '0.75'],
    ['0.5', '0.25'],
    ['-1.25', '0.5'],
    ['1.1', '0.3'],
    ['1', '1'],
  ]);
  const operator = random.pick([`float<${random.between(6, 12)},`, `fixed<${shift - random.between(2, 8)},`]);
  lines.push(`@r = ${operator}${anyDirection(random)}>;`);
  const pairs = [
    ['x', 'x'],
    ['y', 'y'],
  ];
  for (let i = 2; i < steps + 2; i++) {
    const feed = random.pick([' + x', ' - y', ' + y / 3', '']);
    const [computed, exact] = [0, 1].map(
      (side) => `${a} * ${pairs[i - 1][side]} - ${b} * ${pairs[i - 2][side]}${feed}`,
    );
    lines.push(`v${i} r= ${computed}; V${i} = ${exact};`);
    pairs.push([`v${i}`, `V${i}`]);
  }
  const [computed, exact] = pairs[steps + 1];
  return {
    definitions: lines.join('\n'),
    hypotheses: [anyRange(random, 'x', shift), anyRange(random, 'y', shift)],
    inputs,
    subjects: [computed, `${computed} - ${exact}`],
    values: [computed, exact, 'x'],
  };
}

const recurrences: Family = (random, shift) => filter(random, shift, random.between(9, 14));

/** Long enough to start with the basic rules alone. */
const long: Family = (random, shift) => {
  if (random.chance(0.4)) return filter(random, shift, 70);
  const { lines, inputs } = formattedInputs(random, ['x'], shift);
  lines.push(`@r = ${anyOperator(random, shift)};`, 'v0 = x; V0 = x;');
  const [steps, isCommuted] = [150, random.chance(0.4)];
  for (let i = 1; i <= steps; i++) {
    const [step, commuted] = random.pick([
      ['A * 0.5 + x', 'x + 0.5 * A'],
      ['x * 3 - A', '3 * x - A'],
      [`A * x * 1b${-shift - 3} + 3b${shift - 1}`, `3b${shift - 1} + x * A * 1b${-shift - 3}`],
      ...(isCommuted ? [] : [['|A| * 0.75 - x'], ['A / 2 + x']]),
    ]);
    const exact = isCommuted ? commuted : step;
    lines.push(`v${i} r= ${step.replace('A', `v${i - 1}`)}; V${i} = ${exact.replace('A', `V${i - 1}`)};`);
  }
  const values = [`v${steps}`, `V${steps}`];
  const subjects = errorsOf(values[0], values[1]).slice(0, 2);
  return { definitions: lines.join('\n'), hypotheses: [anyRange(random, 'x', shift)], inputs, subjects, values };
};

/** Long diffusion on a ring of three cells, in forms whose terms cancel. The exact run may be written in another. */
const stencils: Family = (random, shift) => {
  const { lines, inputs } = formattedInputs(random, ['x', 'y'], shift);
  const operator = random.pick([`float<${random.between(5, 12)},`, `fixed<${shift - random.between(3, 8)},`]);
  const k = random.pick(['0.25', '0.1', '0.375', `y * 1b${-shift - 5}`, `1 / (4 + |y * 1b${-shift}|)`]);
  lines.push(`@r = ${operator}${anyDirection(random)}>; k = ${k};`);
  const forms = ['C + k * (L - 2 * C + R)', 'C + (k * (R - C) - k * (C - L))', '(1 - 2 * k) * C + (L + R) / 4'];
  const form = random.pick(forms);
  const runs = [
    ['v', 'r=', form],
    ['V', '=', random.chance(0.5) ? form : random.pick(forms)],
  ];
  const steps = 24;
  for (const [name, sign, code] of runs) {
    const cell = (step: number, i: number) =>
      step === 0 ? ['x', 'y', `1b${shift}`][i % 3] : `${name}${step}_${i % 3}`;
    for (let step = 1; step <= steps; step++) {
      const at = (i: number) => code.replace(/[CRL]/g, (place) => cell(step - 1, i + 'CRL'.indexOf(place)));
      lines.push(times(3, (i) => `${cell(step, i)} ${sign} ${at(i)};`).join(' '));
    }
  }
  const values = [`v${steps}_0`, `V${steps}_0`];
  const hypotheses = [anyRange(random, 'x', shift), anyRange(random, 'y', shift)];
  return { definitions: lines.join('\n'), hypotheses, inputs, subjects: errorsOf(values[0], values[1]), values };
};

/** Newton's steps, some with a wrong constant. */
const iterations: Family = (random) => {
  const [exact, step] = random.pick([
    ['1 / x', 'A * (2 - x * A)'],
    ['1 / x', 'A + A * (1 - x * A)'],
    ['sqrt(x)', '(A + x / A) / 2'],
    ['1 / sqrt(x)', 'A * (1.5 - 0.5 * x * A * A)'],
    ['1 / sqrt(x)', 'A * (1.5078125 - 0.5 * x * A * A)'],
  ]);
  const first = random.pick([`float<${random.between(2, 4)},${anyDirection(random)}>(f)`, '1', '(1 + x) / 2']);
  const operator = random.pick([`float<${random.between(6, 20)},`, `fixed<${-random.between(6, 20)},`]);
  return {
    definitions: `@r = ${operator}${anyDirection(random)}>; x = fixed<-6,ne>(x_); f = ${exact}; y0 = ${first};
      y1 r= ${step.replaceAll('A', 'y0')}; y2 r= ${step.replaceAll('A', 'y1')};`,
    hypotheses: [`x in [${random.pick([0.25, 0.5, 1])}, ${random.pick([1.25, 2, 4])}]`],
    inputs: { x_: spaced(0, 4, 256) },
    subjects: ['y2 - f', 'y2 -/ f', 'y1 - f'],
    values: ['y0', 'y1', 'y2', 'f'],
  };
};

/** A rotation, and the norms of its result and of its error. */
const norms: Family = (random, shift) => {
  const { lines, inputs } = formattedInputs(random, ['x', 'y'], shift);
  lines.push(
    `@r = float<${random.between(4, 10)},${anyDirection(random)}>;`,
    'u r= 0.6 * x - 0.8 * y; U = 0.6 * x - 0.8 * y; v r= 0.8 * x + 0.6 * y; V = 0.8 * x + 0.6 * y;',
    'n = u * u + v * v; N = x * x + y * y;',
  );
  const radius = random.pick([1, 2, 5]);
  const limit = numberText(radius * radius * random.pick([1, 1.0625, 1.5]), 2 * shift);
  return {
    definitions: lines.join('\n'),
    hypotheses: [
      random.pick([`N <= ${numberText(radius * radius, 2 * shift)}`, `sqrt(N) <= ${numberText(radius, shift)}`]),
    ],
    inputs,
    subjects: ['n', 'n - N', 'sqrt((u - U) * (u - U) + (v - V) * (v - V))'],
    values: ['u', 'v', 'U', 'x'],
    claims: [`n <= ${limit}`],
  };
};

const SCALABLE = { arithmetic, order, approximations, calls, errorFree, recurrences, long, stencils, norms };
const FAMILIES = { ...SCALABLE, polynomials, kernels, quadrants, iterations };

/** The cheap and varied families come round more often. */
const TURNS = [
  ...Object.keys(FAMILIES),
  ...['arithmetic', 'order', 'approximations', 'arithmetic', 'errorFree', 'order', 'calls', 'arithmetic'],
  ...['order', 'approximations'],
];

export function familyOf(seed: number): { name: string; make: Family; isScalable: boolean } {
  const name = TURNS[seed % TURNS.length];
  return { name, make: FAMILIES[name], isScalable: name in SCALABLE };
}
