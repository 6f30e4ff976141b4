/** The paths on hardware doubles, where they overflow, underflow or meet −0. `TRIALS=100000` makes a long run. */
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { Evaluation } from '../../src/expression/evaluate.js';
import { FUNCTION_ARITIES } from '../../src/expression/term.js';
import { TermStore } from '../../src/expression/term-store.js';
import { addUp, divideUp, doubleAbove, multiplyUp, nextUp } from '../../src/number/double.js';
import { DoubleInterval, exactInterval } from '../../src/number/double-interval.js';
import { contains, intersect, isBounded, isEmpty, point } from '../../src/number/interval.js';
import { difference, product, sum } from '../../src/number/interval-arithmetic.js';
import { add, compare, divide, fraction, fromDouble, multiply, subtract } from '../../src/number/rational.js';
import { DIRECTIONS, round } from '../../src/number/rounding.js';
import { operationOf } from '../../src/search/sensitivity/dispatch.js';
import { newPair } from '../../src/search/sensitivity/operations.js';
import { coarsestSpacing, encloseRounded, encloseRoundingError } from '../../src/search/sensitivity/rounding.js';
import { seeded } from '../support/random.js';

const TRIALS = Number(process.env.TRIALS ?? 3000);
const random = seeded(Number(process.env.FIRST_SEED ?? 1));

/** Where a value, its square or its splitting leaves the normal range, and where the functions change their formulas. */
const EDGES = [-1074, -1048, -1022, -1000, -969, -537, -511, -500, -53, -27, 0, 0, 0, 9, 19, 53, 511, 996, 1023];
const nearEdge = () => random.pick(EDGES) + random.between(-2, 2);

function edgeDouble() {
  if (random.chance(0.05)) return random.pick([0, -0, Number.MAX_VALUE, -Number.MAX_VALUE, 709.7, -690, -745]);
  const long = 1 + random.unit() + random.unit() * 2 ** -32;
  const significand = random.pick([1, 1, 1.5, 1 + 2 ** -25, 2 - 2 ** -25, 1 + 2 ** -52, 2 - 2 ** -52, long, long]);
  const x = random.pick([1, 1, -1]) * significand * 2 ** Math.max(nearEdge(), -1074);
  return Number.isFinite(x) ? x : edgeDouble();
}

function nearby(x) {
  const y = random.pick([x, x, nextUp(x), x * (1 + 2 ** -20), x * 0.75, -x, 0, edgeDouble()]);
  return Number.isFinite(y) ? y : x;
}

const spanning = (out, x, y) => out.set(Math.min(x, y), Math.max(x, y));

test('a finite result rounded up is not below the exact one', () => {
  const isAbove = (result, exact) => !Number.isFinite(result) || compare(fromDouble(result), exact) >= 0;
  for (let trial = 0; trial < TRIALS; trial++) {
    const x = edgeDouble();
    const y = nearby(x) * random.pick([1, -1]);
    const [a, b] = [x, y].map(fromDouble);
    assert.not.ok(nextUp(x) <= x, `after ${x}`);
    assert.ok(isAbove(addUp(x, y), add(a, b)), `${x} + ${y}`);
    assert.ok(isAbove(multiplyUp(x, y), multiply(a, b)), `${x} * ${y}`);
    if (y > 0) assert.ok(isAbove(divideUp(x, y), divide(a, b)), `${x} / ${y}`);
    const third = multiply(a, fraction(1n, 3n, random.pick([0, 2, -60, 5000, -5000])));
    assert.ok(isAbove(doubleAbove(third), third), `a third of ${x}`);
  }
});

test('the range of a rounding and of its error hold those at the ends, in formats beyond the doubles too', () => {
  for (let trial = 0; trial < TRIALS; trial++) {
    const precision = random.pick([1, 2, 24, 52, 53, 54, 113, Infinity]);
    const lowest = random.pick([nearEdge(), nearEdge(), -5000, 5000, precision < Infinity ? -Infinity : 0]);
    const rounding = { precision, leastExponent: lowest, direction: random.pick(DIRECTIONS) };
    const x = edgeDouble();
    const [computed, results, errors] = [0, 1, 2].map(() => new DoubleInterval());
    encloseRounded(results, spanning(computed, x, nearby(x)), rounding);
    const spacing = coarsestSpacing({ computed, grid: -Infinity, digits: Infinity }, rounding);
    encloseRoundingError(errors, computed, spacing, rounding.direction);
    const [lower, upper] = [computed.lower, computed.upper].map(fromDouble);
    // A real just inside the range is rounded too.
    for (const real of [lower, upper, add(lower, multiply(subtract(upper, lower), fraction(1n, 3n, -70)))]) {
      const rounded = round(real, rounding);
      const where = `${JSON.stringify(rounding)} on [${computed.lower}, ${computed.upper}]`;
      assert.ok(contains(exactInterval(results), rounded), where);
      assert.ok(contains(exactInterval(errors), subtract(rounded, real)), `error of ${where}`);
    }
  }
});

const terms = new TermStore();
const [x, y] = ['x', 'y'].map((name) => terms.variable(name));
const OPERATIONS = [
  ...['neg', 'abs', 'sqrt'].map((op) => terms.unary(op, x)),
  ...['add', 'sub', 'mul', 'div'].map((op) => terms.binary(op, x, y)),
  ...Object.entries(FUNCTION_ARITIES).map(([name, arity]) => terms.call(name, [x, y].slice(0, arity))),
  ...[-1074, -5000, -Infinity].map((leastExponent) => terms.ulp({ precision: 60, leastExponent }, x)),
  terms.mul(x, x),
  terms.call('pow', [x, terms.integer(7)]),
];

test('each operation holds its values and its secants, and is unbounded where it is undefined', () => {
  const exactly = { precision: 2400, keepsFractions: false };
  let secants = 0;
  for (let trial = 0; trial < TRIALS; trial++) {
    const term = OPERATIONS[trial % OPERATIONS.length];
    const operation = operationOf(term);
    const [a, b, result] = [newPair(), newPair(), newPair()];
    const second = term.operands[1] === y ? b : a;
    const computed = [edgeDouble(), edgeDouble()];
    const points = { computed, ideal: computed.map(nearby) };
    const where = `${term.callee ?? term.op} at ${computed} and ${points.ideal}`;
    const values = Object.entries(points).map(([key, at]) => {
      for (const [i, pair] of [a, b].entries()) spanning(pair[key], at[i], nearby(at[i]));
      operation.enclose(result[key], a[key], second[key]);
      const value = new Evaluation([x, y].map((v, i) => [v, fromDouble(at[i])])).rangeOf(term);
      assert.ok(!result[key].isBounded() || isBounded(value), `defined ${where}`);
      assert.not.ok(isEmpty(intersect(value, exactInterval(result[key]))), where);
      return value;
    });
    const slopes = [new DoubleInterval(), new DoubleInterval()];
    operation.slopes(...slopes, a, second, result);
    if (!slopes.every((slope) => slope.isBounded())) continue;
    const [s, t] = slopes.map((slope, i) => {
      const change = subtract(fromDouble(computed[i]), fromDouble(points.ideal[i]));
      return product(exactInterval(slope), point(change), exactly);
    });
    assert.not.ok(isEmpty(intersect(sum(s, t, exactly), difference(...values, exactly))), `slopes of ${where}`);
    secants++;
  }
  assert.ok(secants > TRIALS / 4, `only ${secants} secants`);
});

test.run();
