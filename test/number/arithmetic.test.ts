/** The number layer against independent oracles: integer arithmetic, the hardware's doubles, and enumeration. */
import fc from 'fast-check';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { bitLength, integerSquareRoot } from '../../src/number/bits.js';
import {
  addDirected,
  divideDirected,
  multiplyDirected,
  sqrtDirected,
  subtractDirected,
} from '../../src/number/directed.js';
import * as Q from '../../src/number/rational.js';
import { DIRECTIONS, MACHINE_FORMATS, round } from '../../src/number/rounding.js';

const check = (...parts) => fc.assert(fc.property(...parts), { seed: 1, numRuns: 2000 });
const nearPowersOfTwo = fc.tuple(fc.bigInt(0n, 1100n), fc.bigInt(-1n, 1n)).map(([k, offset]) => (1n << k) + offset);
const naturals = fc.oneof(fc.bigInt(0n, 2n ** 200n), nearPowersOfTwo);
const rationals = fc
  .tuple(fc.bigInt(-(2n ** 40n), 2n ** 40n), fc.constantFrom(1n, 1n, 3n, 125n), fc.integer({ min: -200, max: 200 }))
  .map(([mantissa, denominator, exponent]) => Q.fraction(mantissa, denominator, exponent));
const doubles = fc.double({ min: -1e150, max: 1e150, noNaN: true });

test('bit lengths and integer roots are exact', () => {
  check(naturals, (n) => {
    const root = integerSquareRoot(n);
    return bitLength(-n) === (n === 0n ? 0 : n.toString(2).length) && root * root <= n && n < (root + 1n) ** 2n;
  });
});

test('rounding to nearest agrees with the hardware, subnormals included', () => {
  const [single, double] = [MACHINE_FORMATS.ieee_32, MACHINE_FORMATS.ieee_64].map((f) => ({ ...f, direction: 'ne' }));
  check(doubles, doubles, (x, y) => {
    const [a, b] = [Q.fromDouble(x), Q.fromDouble(y)];
    assert.ok(Q.equals(round(Q.multiply(a, b), double), Q.fromDouble(x * y)));
    assert.ok(Q.equals(round(Q.add(a, b), double), Q.fromDouble(x + y)));
    assert.ok(Math.abs(x) > 1e38 || Q.equals(round(a, single), Q.fromDouble(Math.fround(x))));
  });
});

test('each direction rounds quarters to the integers that define it', () => {
  const quarters = [-10, -6, -5, -2, 2, 5, 6, 7, 10];
  const expected = {
    zr: [-2, -1, -1, 0, 0, 1, 1, 1, 2],
    aw: [-3, -2, -2, -1, 1, 2, 2, 2, 3],
    dn: [-3, -2, -2, -1, 0, 1, 1, 1, 2],
    up: [-2, -1, -1, 0, 1, 2, 2, 2, 3],
    od: [-3, -1, -1, -1, 1, 1, 1, 1, 3],
    ne: [-2, -2, -1, 0, 0, 1, 2, 2, 2],
    no: [-3, -1, -1, -1, 1, 1, 1, 2, 3],
    nz: [-2, -1, -1, 0, 0, 1, 1, 2, 2],
    na: [-3, -2, -1, -1, 1, 1, 2, 2, 3],
    nd: [-3, -2, -1, -1, 0, 1, 1, 2, 2],
    nu: [-2, -1, -1, 0, 1, 1, 2, 2, 3],
  };
  for (const direction of DIRECTIONS) {
    const toInteger = (n) => round(Q.dyadic(BigInt(n), -2), { precision: Infinity, leastExponent: 0, direction });
    assert.equal(quarters.map(toInteger).map(Q.approximate), expected[direction], direction);
  }
});

test('a directed operation is the exact one, rounded once', () => {
  check(rationals, rationals, fc.integer({ min: 1, max: 70 }), fc.boolean(), (x, y, precision, up) => {
    const arithmetic = { precision, keepsFractions: false };
    const once = (exact) => round(exact, { precision, leastExponent: -Infinity, direction: up ? 'up' : 'dn' });
    assert.ok(Q.equals(addDirected(x, y, up, arithmetic), once(Q.add(x, y))));
    assert.ok(Q.equals(multiplyDirected(x, y, up, arithmetic), once(Q.multiply(x, y))));
    assert.ok(y.sign === 0 || Q.equals(divideDirected(x, y, up, arithmetic), once(Q.divide(x, y))));
    assert.ok(Q.equals(sqrtDirected(Q.multiply(x, x), up, arithmetic), once(Q.abs(x))));
    const root = sqrtDirected(Q.abs(x), up, arithmetic);
    assert.ok(Q.compare(Q.multiply(root, root), Q.abs(x)) * (up ? 1 : -1) >= 0);
  });
});

test('so it is beside powers of two, where sums cancel and roundings carry, and its magnitude is right', () => {
  const mantissas = [1n, 2n, 3n, 5n, 7n, 8n, 9n, 15n, 17n, 31n, 2n ** 600n - 1n].flatMap((m) => [m, -m]);
  const operations = [
    [addDirected, Q.add],
    [subtractDirected, Q.subtract],
    [multiplyDirected, Q.multiply],
    [divideDirected, Q.divide],
  ];
  const pairs = mantissas.flatMap((m) => mantissas.map((n) => [m, n]));
  for (const [m, n] of pairs) {
    for (const gap of [-7, -4, -3, -2, -1, 0, 1, 2, 5]) {
      const [x, y] = [Q.dyadic(m, 0), Q.dyadic(n, gap)];
      for (const [directed, exact] of operations) {
        for (const precision of [1, 2, 3, 4, 550]) {
          for (const direction of ['dn', 'up']) {
            const found = directed(x, y, direction === 'up', { precision, keepsFractions: false });
            const expected = round(exact(x, y), { precision, leastExponent: -Infinity, direction });
            assert.equal(Q.withOddMantissa(found), Q.withOddMantissa(expected));
          }
        }
      }
    }
  }
});

test('sums and products of fractions are in lowest terms', () => {
  const parts = fc.tuple(fc.bigInt(-(2n ** 90n), 2n ** 90n), fc.bigInt(1n, 2n ** 70n), fc.constantFrom(1n, 15n, 63n));
  check(parts, parts, ([a, b, f], [c, d, g]) => {
    const [x, y] = [Q.fraction(a * g, b * f), Q.fraction(c * f, d * g)];
    const same = (one, other) => assert.equal(Q.withOddMantissa(one), Q.withOddMantissa(other));
    same(Q.add(x, y), Q.fraction(a * g * d * g + c * f * b * f, b * f * d * g));
    same(Q.multiply(x, y), Q.fraction(a * c, b * d));
  });
});

test('a sum across a hundred million binades stays short', () => {
  const above = addDirected(Q.ONE, Q.powerOfTwo(-1e8), true, { precision: 10, keepsFractions: false });
  assert.is(Q.exactText(above), '513b-9');
});

test.run();
