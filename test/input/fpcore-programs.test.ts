/**
 * Seeded cores with tests, loops and mixed precisions, each written beside a function that computes it directly.
 * For a longer run: `PROGRAMS=2000 SEED=2 npx tsx test/input/fpcore-programs.test.ts`.
 */
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { prove } from '../../src/index.js';
import { compare, fromDouble } from '../../src/number/rational.js';
import { exactValue } from '../../src/report/decimal.js';
import { seeded } from '../support/random.js';

const PROGRAMS = Number(process.env.PROGRAMS ?? 150);
const NAMES = ['x', 'y'];
const SAMPLES = [-1, -0.5, 0, 0.25, 0.5, 1];
const OPERATIONS = { '+': (a, b) => a + b, '-': (a, b) => a - b, '*': (a, b) => a * b, fmin: Math.min };
const RELATIONS = { '<': (a, b) => a < b, '>=': (a, b) => a >= b, '==': (a, b) => a === b };

/** Each part is its text, and its value under the variables and a rounding. */
function generator(random) {
  const keyOf = (table) => random.pick(Object.keys(table));
  const parts = (count, depth) => Array.from({ length: count }, () => number(random.between(0, depth - 1)));
  const truth = (depth) => {
    const [[a, first], [b, second], [c, third]] = parts(3, depth);
    const name = keyOf(RELATIONS);
    const holds = (...at) => RELATIONS[name](first(...at), second(...at));
    return random.pick([
      [`(${name} ${a} ${b})`, holds],
      [`(not (${name} ${a} ${b} ${c}))`, (...at) => !(holds(...at) && RELATIONS[name](second(...at), third(...at)))],
      [`(or (${name} ${a} ${b}) (< ${c} 0))`, (...at) => holds(...at) || third(...at) < 0],
      [`(!= ${a} ${b} ${c})`, (...at) => new Set([first(...at), second(...at), third(...at)]).size === 3],
    ]);
  };
  const number = (depth) => {
    const [name, constant] = [random.pick(NAMES), random.pick([0, 0.1, 0.5, -0.3, 1])];
    if (depth === 0)
      return random.chance(0.7) ? [name, (at) => at[name]] : [`${constant}`, (_, round) => round(constant)];
    const [[a, first], [b, second], [c, third]] = parts(3, depth);
    const star = random.pick(['', '*']);
    const bound = (at, round) => {
      const x = first(at, round);
      return { x, y: second(star ? { ...at, x } : at, round) };
    };
    const updated = (at, round) => third(bound(bound(at, round), round), round);
    const state = `[x x ${a}] [y y ${b}]`;
    const [[test, holds], operation] = [truth(depth), keyOf(OPERATIONS)];
    // The operands are cast, since only then is a double rounding of a binary32 operation exact.
    const operate = (at, round) => round(OPERATIONS[operation](round(first(at, round)), round(second(at, round))));
    return random.pick([
      [`(${operation} (cast ${a}) (cast ${b}))`, operate],
      [`(! :precision binary32 (${operation} (cast ${a}) (cast ${b})))`, (at) => operate(at, Math.fround)],
      [`(if ${test} ${a} ${b})`, (...at) => (holds(...at) ? first : second)(...at)],
      [
        `(if (< ${a} 0) (- ${a}) ${a})`,
        (at, round) => (first(at, round) < 0 ? round(-first(at, round)) : first(at, round)),
      ],
      [`(if (< ${a} ${b}) ${b} ${a})`, (...at) => Math.max(first(...at), second(...at))],
      [`(let${star} ([x ${a}] [y ${b}]) ${c})`, (at, round) => third(bound(at, round), round)],
      [`(for${star} ([i 2]) (${state}) ${c})`, updated],
      [`(while${star} (< k 2) ([k 0 (+ k 1)] ${state}) ${c})`, updated],
    ]);
  };
  return number;
}

test('the range of a core holds what direct evaluation gives', async () => {
  const random = seeded(Number(process.env.SEED ?? 1));
  let checked = 0;
  for (let index = 0; index < PROGRAMS; index++) {
    const [body, value] = generator(random)(3);
    const at = { x: random.pick(SAMPLES), y: random.pick([0.1, ...SAMPLES]) };
    // The sum pins the inputs down only for the prover, so the reader meets tests that it cannot decide.
    const pinned = `(== (+ x 2) (+ ${at.x} 2)) (== (+ y 2) (+ (! :precision binary64 ${at.y}) 2))`;
    const core = `(FPCore (x y) :pre (and (<= -1 x 1) (<= -1 y 1) ${pinned}) ${body})`;
    const [{ goals }] = await prove(core, { format: 'fpcore', effort: 0, absError: false, relError: false });
    const { status, lower, upper } = goals.find(({ kind }) => kind === 'range');
    if (status !== 'proved') continue;
    const result = value(at, (x) => x);
    const isInside =
      compare(exactValue(lower), fromDouble(result)) <= 0 && compare(fromDouble(result), exactValue(upper)) <= 0;
    assert.ok(isInside, `${result} is outside [${lower}, ${upper}]: ${core}`);
    checked++;
  }
  assert.ok(checked >= 0.8 * PROGRAMS, `only ${checked} cores were bounded`);
});

test.run();
