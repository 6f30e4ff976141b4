import fc from 'fast-check';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { goalsOf } from '../../src/expression/problem.js';
import { readFpcore } from '../../src/input/fpcore/read.js';
import { runAt } from '../support/machine.js';

const core = (text, options) => readFpcore(text, options).at(-1);
const result = (text, inputs = {}) => runAt(core(text), inputs).range;
const obstacle = (text) => goalsOf(core(text).claim)[0].measure.obstacle;
const single = Math.fround;

test('the computed run is what the hardware computes', () => {
  const problem = core(`(FPCore (x y) :pre (and (<= 1 x 9) (<= 1 y 9))
    (let* ([s (+ x 0.1)] [t (! :precision binary32 (* s y))]) (/ (sqrt t) (fmax (- s) (fabs y)))))`);
  const input = fc.double({ min: 1, max: 9, noNaN: true });
  fc.assert(
    fc.property(input, input, (x, y) => {
      const expected = Math.sqrt(single((x + 0.1) * y)) / y;
      assert.is(runAt(problem, { x, y }).range, expected);
    }),
    { seed: 1 },
  );
});

test('literals are rounded in the program and exact in the reference', () => {
  const run = runAt(core('(FPCore () :precision binary32 0.1)'), {});
  assert.is(run.range, single(0.1));
  assert.ok(Math.abs(run['absolute-error'] - 1.490116119384765e-9) < 1e-23);
  assert.is(result('(FPCore () (+ (+ 1/4 0x1.8p1) (digits 3 -2 2)))'), 4);
  assert.is(result('(FPCore () PI)'), Math.PI);
  assert.is(result('(FPCore () (- SQRT1_2 LOG2E))'), Math.SQRT1_2 - Math.LOG2E);
});

test('the context sets the format and the direction', () => {
  assert.is(result('(FPCore () :precision (float 3 6) :round toPositive 1.01)'), 1.25);
  assert.is(result('(FPCore () :precision (fixed -2 8) :round toNegative -0.1)'), -0.25);
  assert.is(result('(FPCore () :round toZero (! :precision binary16 2049))'), 2048);
  assert.is(result('(FPCore (x) (! :precision binary32 x))', { x: 0.1 }), 0.1);
  assert.is(result('(FPCore (x) (! :precision binary32 (cast x)))', { x: 0.1 }), single(0.1));
  assert.is(result('(FPCore (x) (! :precision binary32 (- x)))', { x: 0.1 }), -single(0.1));
});

test('inputs are floats, or with realInputs reals rounded on entry', () => {
  const text = '(FPCore (x) :precision binary32 :pre (< 0 x 1) x)';
  assert.is(runAt(core(text), { x: 0.1 }).range, undefined);
  assert.is(runAt(core(text), { x: 1 }).range, undefined);
  assert.is(runAt(core(text, { realInputs: true }), { x: 0.1 })['absolute-error'], single(0.1) - 0.1);
});

test('let binds at once and let* in turn', () => {
  assert.is(result('(FPCore (x) (let ([x 2] [y x]) y))', { x: 7 }), 7);
  assert.is(result('(FPCore (x) (+ (let* ([x 2] [y x]) y) x))', { x: 7 }), 9);
});

test('the operations without a term of their own', () => {
  const cases = { '(fmod x 2)': -1.5, '(remainder x 2)': 0.5, '(floor x)': -4, '(round x)': -4, '(trunc x)': -3 };
  Object.assign(cases, { '(pow x 3)': -42.875, '(copysign 2 x)': -2, '(fdim 1 x)': 4.5, '(fma x x 1)': 13.25 });
  for (const [body, expected] of Object.entries(cases))
    assert.is(result(`(FPCore (x) ${body})`, { x: -3.5 }), expected, body);
  for (const [name, x] of [
    ['asinh', -2],
    ['acosh', 2],
    ['atanh', 0.5],
  ]) {
    assert.ok(Math.abs(result(`(FPCore (x) (${name} x))`, { x }) - Math[name](x)) < 1e-15, name);
  }
});

test('a conditional counts the error where the runs diverge', () => {
  const problem = core('(FPCore (x) :pre (<= 0 x 1) (if (< (+ x 1) 1.5) 10 20))');
  assert.is(runAt(problem, { x: 0.25 })['absolute-error'], 0);
  assert.is(runAt(problem, { x: 0.75 })['absolute-error'], 0);
  assert.is(runAt(problem, { x: 0.5 - 2 ** -54 })['absolute-error'], 10);
});

test('a test on an input alone cannot diverge', () => {
  const goals = goalsOf(core('(FPCore (x) :pre (<= -1 x 1) (if (< x 0) (- x) (sqrt x)))').claim);
  assert.is(goals.filter(({ role }) => role === 'absolute-error').length, 2);
});

test('a condition is required only on its own path', () => {
  const problem = core('(FPCore (x) (if (and (!= x 0) (> (/ 1 x) 0)) (log x) (sqrt x)))');
  assert.equal(runAt(problem, { x: 0 }).failures, []);
  assert.equal(runAt(problem, { x: -1 }).failures.length, 2);
  assert.match(runAt(problem, { x: 5e-324 }).failures[0], 'may overflow binary64 (line 1, column 35)');
});

test('loops are unrolled, also where the runs make different numbers of trips', () => {
  const run = runAt(core('(FPCore () (while (< t 1) ([t 0 (+ t 0.1)] [n 0 (+ n 1)]) n))'), {});
  assert.equal([run.range, run['absolute-error']], [11, 1]);
  assert.is(result('(FPCore () (while* (< a 5) ([a 1 (+ a 1)] [b 0 a]) b))'), 5);
  assert.is(result('(FPCore () (while (< a 5) ([a 1 (+ a 1)] [b 0 a]) b))'), 4);
  assert.is(result('(FPCore (x) :pre (<= 1 x 100) (while (> x 2) ([x x (/ x 2)]) x))', { x: 48 }), 1.5);
  assert.is(result('(FPCore () (for ([i 2] [j 3]) ([s 0 (+ (* s 10) (+ (* i 3) j))]) s))'), 12345);
});

test('too many paths are merged into one', () => {
  const text = '(FPCore (x) :pre (<= 0 x 1) (for ([i 30]) ([s 0 (if (< (sin (* i x)) 0.5) (+ s 1) s)]) s))';
  assert.is(goalsOf(core(text).claim).filter(({ role }) => role === 'absolute-error').length, 1);
  assert.is(goalsOf(core(text).claim).at(-1).measure.obstacle, undefined);
});

test('cores call each other, and arrays have one figure an element', () => {
  const text = `(FPCore sum ((v n)) (for ([i n]) ([s 0 (+ s (ref v i))]) s))
    (FPCore ((a 2)) (array (sum a) (sum (ref (tensor ([i 2] [j 3]) (* (+ i 1) j)) 1)) (size a 0)))`;
  const run = runAt(core(text), { 'a[0]': 0.1, 'a[1]': 0.2 });
  assert.equal([run['range[0]'], run['range[1]'], run['range[2]']], [0.1 + 0.2, 6, 2]);
  assert.is(result('(FPCore f (n) (if (<= n 1) 1 (* n (f (- n 1))))) (FPCore () (f 5))'), 120);
});

test('a callee rounds its arguments to its own precision', () => {
  const call = (callee) => result(`(FPCore f ${callee}) (FPCore (y) (f y))`, { y: 0.1 });
  assert.is(call('(x) :precision binary32 x'), single(0.1));
  assert.is(call('((! :precision binary32 x)) x'), single(0.1));
  assert.is(call('(x) x'), 0.1);
});

test('the index of a for loop ends at its count', () => {
  assert.is(result('(FPCore () (for ([i 3]) ([s 0 (+ s 1)]) i))'), 3);
  assert.is(result('(FPCore (i) (for* ([i 0]) ([s 0 (+ s 1)]) i))', { i: 7 }), 0);
});

test('a precondition rounds where it sets a precision', () => {
  const text = '(FPCore (x) :pre (<= 0 (! :precision binary16 (cast x)) 1) x)';
  assert.is(result(text, { x: 1.0001 }), 1.0001);
  assert.is(result(text, { x: 1.001 }), undefined);
});

test('a precondition keeps the inputs at which it meets an infinity or a NaN', () => {
  const at = (test, x) => result(`(FPCore (x) :pre (and (<= -9 x 1e6) ${test}) x)`, { x });
  assert.is(at('(> (! :precision binary16 (cast x)) 1e9)', 1e5), 1e5);
  assert.is(at('(> (! :precision binary16 (cast x)) 1e9)', 1), undefined);
  assert.is(at('(isnan (sqrt x))', -1), -1);
  assert.is(at('(isinf (/ 1 x))', 0), 0);
  assert.is(at('(< (sqrt (+ x 9)) 4)', 8), undefined);
});

test(':spec rounds where it sets a precision', () => {
  const run = runAt(core('(FPCore (x) :spec (! :precision binary32 (cast x)) x)'), { x: 0.1 });
  assert.is(run['spec-error'], 0.1 - single(0.1));
  assert.is(runAt(core('(FPCore (x) :spec (! :precision binary16 (cast x)) x)'), { x: 1e6 }).failures.length, 1);
});

test('a math library is not taken to round correctly', () => {
  assert.match(
    obstacle('(FPCore (x) :math-library gnu-libm-2.34 (! :round toZero (sin x)))'),
    'sin in the :math-library',
  );
  assert.is(result('(FPCore (x) :math-library gnu-libm-2.34 :spec (exp x) (sqrt (fmax x 1)))', { x: 4 }), 2);
});

test('a result that is wider than its caller is warned of', () => {
  const codes = (callee, caller) =>
    core(`(FPCore f () :precision ${callee} 0.1) (FPCore () :precision ${caller} (f))`).warnings.map(
      ({ code }) => code,
    );
  assert.equal([codes('binary64', 'binary32'), codes('binary32', 'binary64')], [['unrounded-call'], []]);
});

test(':spec and the ulp error are further figures', () => {
  const run = runAt(core('(FPCore (x) :spec (* x x) (+ x 1))', { ulpError: true }), { x: 2 ** -54 });
  assert.is(run['spec-error'], 1);
  assert.is(run['ulp-error'], -0.25);
});

test('what cannot be bounded is named, and the other cores are still read', () => {
  assert.match(obstacle('(FPCore (x) :pre (<= 0 x 1) (erf x))'), 'erf is not supported (line 1, column 30)');
  assert.match(obstacle('(FPCore () :precision posit16 1)'), 'posit16');
  assert.match(obstacle('(FPCore (n) (while (< i n) ([i 0 (+ i 1)]) i))'), /loop.*the input n should/);
  assert.match(obstacle('(FPCore (x) :pre (< 1 x 0) x)'), 'the range of x is empty');
  assert.equal(
    readFpcore('(FPCore () :name "a" NAN) (FPCore b () 1) (FPCore () 2)').map(({ name }) => name),
    ['a', 'b', 'core 3'],
  );
});

test('bad input is reported where it is', () => {
  const cases = [
    ['(FPCore (x) (+ x y))', 18, 'y is not defined'],
    ['(FPCore (x) (sqrt x x))', 14, 'sqrt takes 1 argument, not 2'],
    ['(FPCore (x) (if x 1 2))', 17, 'a test is expected'],
    ['(FPCore (x) (let (x 1) x))', 19, '[name value] is expected'],
    ['(FPCore (x) (+ x 1)', 20, 'the end of the input'],
    ['(FPCore (x) 1/0)', 13, 'denominator'],
    ['(FPCore (x) 1/2/3)', 13, 'more than one denominator'],
    ['(FPCore (x x) x)', 12, 'twice'],
    ['(FPCore () :round toZero :round toZero 1)', 26, 'given twice'],
    ['(FPCore f () 1) (FPCore f () (f))', 31, 'more than one core'],
    ['; nothing', 1, 'no core'],
  ];
  for (const [text, column, message] of cases) {
    assert.throws(
      () => readFpcore(text),
      (error) => error.column === column && error.message.includes(message),
      text,
    );
  }
});

test('deep nesting does not overflow the stack', () => {
  const depth = 15_000;
  assert.is(result(`(FPCore (x) ${'(- '.repeat(depth)}x${')'.repeat(depth)})`, { x: 3 }), 3);
  const logic = `${'(or (< x 1) (and (> x 0) '.repeat(500)}TRUE${'))'.repeat(500)}`;
  assert.match(core(`(FPCore (x) :pre ${logic} x)`).warnings[0].message, 'nested more than');
});

test.run();
