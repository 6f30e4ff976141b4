/** Saturation, logic and precision, at effort 0 so that no refining method stands in for them. */
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { supportOf } from '../../src/proof/proof.js';
import { isAbsurd } from '../../src/proof/statement.js';
import { searchScript } from '../support/script.js';

const plain = (text, options = {}) => searchScript(text, { effort: 0, ...options });
const FLOATS = '@r = float<ieee_32,ne>; x = r(x_); y = r(y_);';

const RANGES = [
  ['{ x in [-2, 3] -> x * x in ? }', '[0, 9]'],
  ['{ x >= 1 -> 1 / x in ? }', '[0, 1]'],
  ['{ x >= 1 -> x + 1 in ? }', '[2, inf)'],
  ['{ |x| in [2, 4] -> 1 / x in ? }', '[-1b-1, 1b-1]'],
  ['{ x in [0.1, 0.3] -> x in ? }', '[1/10, 3/10]'],
  ['{ x + y in [0, 1] /\\ y in [5, 6] -> x in ? }', '[-6, -4]'],
  ['{ @FIX(n, 0) /\\ n > 0 /\\ n < 5 -> n in ? }', '[1, 4]'],
  ['{ x in [0, 3] /\\ x < 3 -> int<dn>(x) in ? }', '[0, 2]'],
  ['{ x in [1, 2] \\/ x in [4, 5] -> x + 1 in ? }', '[2, 6]'],
  ['{ x in [0, 5] /\\ not x in [0, 4] -> x in ? }', '[4, 5]'],
  ['{ x in [1, 2] -> float<ieee_32,dn>(x) - x in ? }', '[-1b-23, 0]'],
  ['{ x in [1, 2] -> add_rel<10>(x, x) -/ x + x in ? }', '[-1b-10, 1b-10]'],
  ['{ x // y in [2, 3] /\\ y in [1, 2] -> x in ? }', '[2, 6]'],
  [`${FLOATS} { x in [1, 2] /\\ y in [1, 2] -> r(x - y) - (x - y) in ? }`, '[0, 0]'],
  [`${FLOATS} { x in [1, 2] -> r(x * 4) - x * 4 in ? }`, '[0, 0]'],
];

for (const [script, range] of RANGES) {
  test(`${script} gives ${range}`, async () => assert.equal((await plain(script)).ranges, [range]));
}

const VERDICTS = [
  ['{ x in [1, 5] -> x in [3, 6] \\/ x + 1 in [1, 5] }', true],
  ['{ x in [1, 5] -> x in [4.5, 6] \\/ x + 1 in [1, 5] }', false],
  ['{ x in [0, 9] -> (x <= 4 -> y = 0) -> (not x <= 4 -> y = 0) -> y in [0, 0] }', true],
  ['{ x > 0 -> x <> 0 /\\ x / x = 1 }', true],
  ['{ x >= 0 -> x / x = 1 }', false],
  ['{ x in [-1, 0] -> sqrt(x) >= 0 }', false],
  ['{ x in [0, 0] -> 1 / x = 0 }', false],
  ['{ x = y -> int<dn>(x) + 1 = int<dn>(y) + 1 }', true],
  ['{ x -/ y in [0, 1] /\\ x -/ y in [2, 3] -> y = 0 }', true],
  ['{ x -/ y in [0, 1] /\\ x -/ y in [2, 3] -> y = 1 }', false],
  ['{ x in [1, 2] -> add_rel<3,-2>(x, x) >= 1 }', true],
  ['{ x in [0, 2] -> add_rel<3,-2>(x, x) >= 0 }', false],
  ['{ x in [0, 1b-3000] -> (1 + x) - 1 <= 1b-3000 /\\ (1 + x) * (1 + x) - 1 <= 1b-2998 }', true],
  ['{ x in [0, 1] -> x * 0.1 <= 0.1 }', true],
  ['{ x in [0, 1] -> x * 0.1 < 0.1 }', false],
];

for (const [script, isTrue] of VERDICTS) {
  test(`${script} is ${isTrue ? '' : 'not '}proved`, async () => assert.is((await plain(script)).isProved, isTrue));
}

test('an unproved claim keeps the best bound, and the other goals their verdicts', async () => {
  const { goals } = await plain('{ x in [1, 2] -> x + 2 in [2, 3.5] /\\ x >= 0 }');
  assert.is.not(goals[0].status, 'proved');
  assert.equal([goals[0].range.lower.magnitude, goals[0].range.upper.magnitude], [2, 3]);
  assert.is(goals[1].status, 'proved');
});

test('contradictory hypotheses prove anything, with a warning', async () => {
  const { isProved, warningCodes } = await plain('{ x in [1, 2] /\\ x + 1 in [4, 5] -> y = 7 }');
  assert.ok(isProved);
  assert.ok(warningCodes.includes('contradiction'));
});

test('thirty branches that join again are not enumerated', async () => {
  const joins = Array.from({ length: 30 }, (_, i) => `(s${i + 1} = s${i} + 1 \\/ s${i + 1} = s${i} - 1)`);
  const { isProved, statistics } = await plain(`{ s0 in [0, 0] /\\ ${joins.join(' /\\ ')} -> |s30| <= 30 }`);
  assert.ok(isProved);
  assert.ok(statistics.steps < 2_000_000, `${statistics.steps} steps`);
});

test('each fact of a proof rests only on its own scope and those around it, except across a split', async () => {
  const { proof } = await plain('{ x in [0, 1] \\/ x in [2, 3] -> x * (3 - x) <= 2.5 } x * (3 - x) $ x;', {
    keepsProof: true,
  });
  const { contradiction } = proof.argument.conclusion;
  const isInside = (scope, outer) => scope === outer || (scope.parent !== undefined && isInside(scope.parent, outer));
  const facts = supportOf([contradiction]);
  assert.ok(isAbsurd(contradiction.statement));
  assert.ok(facts.some(({ step }) => step.kind === 'cases'));
  for (const { step, premises, scope } of facts) {
    for (const [i, premise] of premises.entries()) {
      assert.ok(isInside(step.kind === 'cases' ? step.split.scopes[i] : scope, premise.scope));
    }
  }
});

test('a time-out and a cancellation end the search with a sound answer', async () => {
  const script = '{ x in [0, 1] -> x * (1 - x) <= 0.2 }';
  const late = await plain(script, { timeoutSeconds: -1 });
  const cancelled = await plain(script, { signal: AbortSignal.abort() });
  assert.equal([late.interruption, cancelled.interruption], ['timeout', 'cancelled']);
  assert.not.ok(late.isProved || cancelled.isProved);
});

test('halving a half-line of integers stops before their length holds up every step', async () => {
  const { ranges, interruption } = await searchScript(
    'n = int<ne>(x); { n >= 0 -> float<24,ne>(n + n) - (n + n) in ? }',
  );
  assert.equal([ranges, interruption], [['(-inf, inf)'], undefined]);
});

test.run();
