import fc from 'fast-check';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { Evaluation } from '../../src/expression/evaluate.js';
import { goalsOf } from '../../src/expression/problem.js';
import { readGappa } from '../../src/input/gappa/index.js';
import { approximate, fromDouble } from '../../src/number/rational.js';
import { holdsAt } from '../support/holds-at.js';

function verdict(formula, x = 0) {
  const { terms, claim } = readGappa(`{ ${formula} }`, 'test');
  return holdsAt(goalsOf(claim)[0].formula, new Map([[terms.variable('x'), fromDouble(x)]]));
}

test('rounded operations give what the hardware gives', () => {
  const { terms, claim } = readGappa('r float<ieee_64,ne>= sqrt(x * y + 3) / (x - 0.5); { r in ? }', 'test');
  const input = fc.double({ min: 1, max: 1e100, noNaN: true });
  fc.assert(
    fc.property(input, input, (x, y) => {
      const values = [
        ['x', x],
        ['y', y],
      ].map(([name, value]) => [terms.variable(name), fromDouble(value)]);
      const result = new Evaluation(values).valueOf(goalsOf(claim)[0].subject.term);
      return approximate(result) === Math.sqrt(x * y + 3) / (x - 0.5);
    }),
    { seed: 1 },
  );
});

test('formulas are decided exactly', () => {
  assert.is(verdict('1 / 3 + 1 / 6 = x', 0.5), true);
  assert.is(verdict('x + 1b-3000 > x', 1), true);
  assert.is(verdict('x < 1', 1), false);
  assert.is(verdict('sin(x) - x in [-1b-300, 0]', 2 ** -100), true);
  assert.is(verdict('@FIX(x, -2)', 0.375), false);
  assert.is(verdict('@FLT(x, 2)', 0.375), true);
  assert.is(verdict('@FLT(sqrt(x), 53)', 2), false);
  assert.is(verdict('x -/ x in [1, 2]', 0), true);
  assert.is(verdict('1 -/ x in [-9, 9]', 0), false);
});

test('no verdict rests on a value that is not defined', () => {
  for (const formula of ['1 / x = 0', '1 / x >= 0', 'sqrt(x - 1) >= 0', 'log(x) <= 0', 'add_rel<10>(1, x) = 1']) {
    assert.is(verdict(formula), undefined, formula);
  }
  assert.is(verdict('sqrt(x) * sqrt(x) = 2', 2), undefined);
  assert.is(verdict('x * (1 / x) = 1'), false);
  assert.is(verdict('add_rel<10>(1, x) >= 1.001'), false);
});

test.run();
