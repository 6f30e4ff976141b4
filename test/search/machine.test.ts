import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { prove } from '../../src/index.js';
import { readFpcore } from '../../src/input/fpcore/read.js';
import { readFptaylor } from '../../src/input/fptaylor/read.js';
import { approximate } from '../../src/number/rational.js';
import { exactValue } from '../../src/report/decimal.js';
import { assertScriptsCertified } from '../support/certificates.js';
import { jsonLines, roundproof } from '../support/command.js';

const answer = async (text, options) => (await prove(text, options))[0];
const size = ({ lower, upper }) => Math.max(...[lower, upper].map((end) => Math.abs(approximate(exactValue(end)))));
const kinds = ({ goals }) => goals.map(({ kind }) => kind);

test('the relative error is given only away from zero, and its absence is no failure', async () => {
  const [away, across] = await prove('(FPCore (x) :pre (<= 1 x 2) (* x 3)) (FPCore (x) :pre (<= -1 x 2) (* x 3))');
  assert.equal([away.status, kinds(away)], ['proved', ['range', 'absolute-error', 'relative-error']]);
  assert.equal([across.status, kinds(across)], ['proved', ['range', 'absolute-error']]);
});

test('no bound is given while an overflow or a domain error is possible', async () => {
  const cases = [
    ['(FPCore (x) :pre (< -1 x 1) (/ (log (- 1 x)) (log (+ 1 x))))', /divisor may be zero .* at x = 0/],
    ['(FPCore (x) :precision binary16 :pre (<= 1 x 300) (/ (* x x) x))', /overflow binary16 \(line 1, column 55\)/],
    ['(FPCore (x) :pre (<= -1 x 1) (* 0 (sqrt x)))', /sqrt may be negative/],
    ['(FPCore (x) :pre (<= 0 x 1) (let ([unused (/ 1 x)]) x))', /divisor may be zero/],
    ['(FPCore (x) :precision (fixed -4 8) :pre (<= 0 x 5) (+ x x))', /overflow \(fixed -4 8\)/],
    ['(FPCore (y) :pre (<= 0 y 1) (atan2 (- y) -1))', /negative axis/],
    ['(FPCore (x) :precision (float 3 16) :pre (<= 1 x 15.5) (ceil x))', /overflow/],
    ['(FPCore (x) :pre (and (<= 0 x 1) (> (* x x) 2)) (if (< x 0.5) x 1))', /no input meets/],
    ['(FPCore (x) (* x x))', /the input x should be given a finite range/],
    ['Variables x in [1e300, 1e308]; Expressions y rnd64= x * 10 / 10;', /overflow binary64/],
  ];
  for (const [text, reason] of cases) {
    const { status, goals } = await answer(text);
    assert.is(status, 'unknown', text);
    for (const goal of goals) {
      assert.equal([goal.status, goal.upper], ['unknown', 'inf']);
      assert.match(goal.reason, reason);
    }
  }
});

test('a jump counts in full where the runs can diverge, and not at all where they cannot', async () => {
  const stepAt = (test) => answer(`(FPCore (x) :pre (<= 0 x 1) (if ${test} 10 20))`);
  assert.is(size((await stepAt('(< (* 3 x) 1)')).goals[1]), 10);
  const safe = await stepAt('(< x 0.5)');
  assert.equal([size(safe.goals[1]), safe.warnings], [0, []]);
});

test('a test that rounding never flips costs nothing, although its two sides meet', async () => {
  const text = '(FPCore (x) :pre (< 0 x 4) (if (>= (- (* x x) x) 0) 10 20))';
  assert.is(size((await answer(text)).goals[1]), 0);
  assert.is(size((await answer(text, { realInputs: true })).goals[1]), 10);
});

test('a loop of continuous tests keeps a small error', async () => {
  const step = '(let ([v (- (* s 0.9) 0.05)]) (if (< v 0) (- v) v))';
  const { goals } = await answer(`(FPCore (x) :pre (<= -1 x 1) (for ([i 8]) ([s x ${step}]) s))`, { effort: 0 });
  assert.ok(size(goals[1]) < 1e-14);
});

test('a :spec that cannot be bounded leaves the other figures', async () => {
  const { goals } = await answer('(FPCore (x) :pre (<= 0 x 1) :spec (/ 1 x) (+ x 1))');
  assert.equal(
    goals.filter(({ status }) => status !== 'proved').map(({ kind }) => kind),
    ['spec-error'],
  );
});

test('Coq accepts conditions, diverging paths, merged branches and library functions', async () => {
  const cores = `(FPCore (x) :pre (<= 0 x 1) (if (< (* 3 x) 1) (sqrt x) (/ 1 x)))
    (FPCore (x) :pre (<= 1 x 10) (while (> x 2) ([x x (/ x 4)]) x))
    (FPCore (x) :pre (<= -1 x 1) (for ([i 8]) ([s x (let ([v (- (* s 0.9) 0.05)]) (if (< v 0) (- v) v))]) s))`;
  const library = 'Variables x in [1, 2]; Expressions rnd[64, ne, 1.5](exp(x));';
  await assertScriptsCertified(
    [...readFpcore(cores, { relError: false }), ...readFptaylor(library, { ulpError: true })],
    { effort: 0 },
  );
});

test("the command takes FPTaylor's options", () => {
  const text = 'Variables x in [1, 2] +/- 0.25; Expressions rnd(x);';
  const run = (flags) => jsonLines(roundproof(['--json', ...flags.split(' ')], text).stdout)[0];
  const ulps = run('-abs false -rel false -ulp true --default-var-type real --default-rnd rnd32_up');
  assert.equal([kinds(ulps), size(ulps.goals[1])], [['range', 'ulp-error'], 1]);
  assert.is(size(run('--uncertainty true').goals[1]), 0.25);
});

test.run();
