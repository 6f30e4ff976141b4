import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { Evaluation } from '../../src/expression/evaluate.js';
import { premisesOf, termsIn } from '../../src/expression/premises.js';
import { readFptaylor } from '../../src/input/fptaylor/read.js';
import { approximate } from '../../src/number/rational.js';
import { runAt } from '../support/machine.js';

const problemOf = (expression, options) =>
  readFptaylor(`Variables real x in [-9, 9]; y in [-9, 9]; Expressions ${expression};`, options).at(-1);
const result = (expression, x, options) => runAt(problemOf(expression, options), { x, y: 1 }).range;
const single = Math.fround;

test('rnd= rounds operations, literals and names, but stays out of explicit roundings', () => {
  assert.is(result('r rnd32= x * 0.3', 0.1), single(single(0.1) * single(0.3)));
  assert.is(result('r rnd16= rnd32(x * 3)', 0.1), single(0.1 * 3));
  assert.is(result('r rnd32= no_rnd(x + 1)', 0.25 + 2 ** -40), 1.25 + 2 ** -40);
  assert.is(result('d = x * 3, r rnd32= d', 0.1), single(0.1 * 3));
  assert.is(result('rnd16_up(x)', 1.0001), 1 + 2 ** -10);
  assert.is(result('rnd[16, zero](x)', -1.0009), -1);
  assert.is(result('rnd(x)', 0.1, { defaultRnd: 'rnd32' }), single(0.1));
});

test('unary minus binds tighter than a product and looser than a power', () => {
  assert.is(result('r rnd16_up= -y * rnd64(x)', 1.0001), -1);
  assert.is(result('r rnd16_up= -1.0001', 0), -1 - 2 ** -10);
  assert.is(result('rnd16_up(-1.0001)', 0), -1);
  assert.is(result('-x^2 + 2^-1 - 1 - 1', 3), -10.5);
});

test('powers group to the left, and %e takes all of its exponent', () => {
  assert.is(result('x^2^3', 2), 64);
  assert.ok(Math.abs(result('%e^-x^2 * 2', 3) - 2 * Math.exp(-9)) < 1e-18);
});

test('custom formats, and literals with a suffix', () => {
  assert.is(result('rnd<24, 8>(x) - rnd<32>(x) + 0.1f - 0x1f', 0.1), single(0.1) - 31);
  assert.is(result('r rnd[<3, 4>, up]= x', 1.01), 1.25);
  assert.is(result('rnd<3, 2>(x)', 0.3), 0.25);
  assert.is(runAt(problemOf('rnd<3, 2>(x)'), { x: 4, y: 1 }).failures.length, 1);
  const [problem] = readFptaylor(
    'Variables float<3, 4> x in [0, 2], real y in [0.1f, 1]; Constraints c: (x = 1 + y); Expressions x;',
  );
  const at = (x) => runAt(problem, { x, y: x - 1 }).range;
  assert.equal([at(1.25), at(1.125)], [1.25, undefined]);
});

test('floor_power2 and sub2', () => {
  const values = (expression, points) => points.map((x) => result(expression, x));
  assert.equal(values('floor_power2(x)', [5, 4, 0, -0.75]), [4, 2, 0, -0.5]);
  assert.equal(values('sub2(x, 2)', [0.5, 1, 4, 4.25, -2]), [-1.5, 0, 0, 2.25, -4]);
  assert.equal(values('sub2(x, -2)', [-1, -5]), [0, -3]);
});

test('the error is measured against the expression without its roundings', () => {
  assert.is(runAt(problemOf('rnd32(x) + y'), { x: 0.1, y: 1 })['absolute-error'], single(0.1) - 0.1);
});

test('an untyped variable is a float64, unless an option says otherwise', () => {
  const error = (options) => runAt(problemOf('r rnd32= y', options), { x: 0, y: 0.1 })['absolute-error'];
  assert.is(error(), single(0.1) - 0.1);
  assert.is(error({ defaultVarType: 'float32' }), undefined);
  assert.is(error({ defaultVarType: 'float32', realInputs: true }), single(0.1) - 0.1);
  assert.is(
    runAt(problemOf('y + 0', { defaultVarType: 'float32', realInputs: true }), { x: 0, y: 0.1 }).range,
    single(0.1),
  );
});

test('a scaled rounding has that many times the error, and its result is a float', () => {
  const worst = (expression) => {
    const problem = readFptaylor(`Expressions ${expression}`).at(-1);
    const [hole, hypotheses] = [...premisesOf(problem.claim)].find(([{ role }]) => role === 'absolute-error');
    const evaluation = new Evaluation();
    for (const { property } of hypotheses) evaluation.assume(property.term, property.value);
    return approximate(evaluation.measure(hole.subject).upper);
  };
  assert.is(worst('e = rnd[64, ne, 1.5](sqrt(9)), r rnd64= e'), 1.5 * 2 ** -52);
  assert.is(worst('rnd[32, up, 2](sqrt(9))'), 2 * 2 ** -22);
  assert.is(worst('rnd[32, ne, 1, -10, -20](sqrt(9))'), 3 * 2 ** -10 + 2 ** -20);
  assert.is(result('rnd[64, ne, 1.5](sqrt(x))', 2), Math.SQRT2);
});

test('different models of one operand have different errors', () => {
  assert.is(result('rnd[32, up, 2](x) - rnd[32, down, 2](x)', 1.1), 2 ** -23);
  const errors = (expression) => termsIn(problemOf(expression).claim).stated.filter(({ name }) => name?.includes('#'));
  assert.is(errors('rnd[32, up, 2](x) - rnd[32, down, 2](x)').length, 2);
  assert.is(errors('rnd[32, ne, 1, -10, -20](x) - rnd[32, ne, 1, -10, -30](x)').length, 4);
  assert.is(errors('rnd[32, ne, 2](x) - rnd[32, ne, 2](x)').length, 1);
});

test('the true value of an uncertain input need not be of its type', () => {
  const [problem] = readFptaylor('Variables int n in [1, 2] +/- 0.4; Expressions n;', { uncertainty: true });
  assert.is(runAt(problem, { n: 1.25, 'n.uncertainty': -0.25 })['absolute-error'], -0.25);
});

test('an uncertainty counts on request, and is otherwise warned of', () => {
  const text = 'Variables real x in [0, 1] +/- 0.5; Expressions 2 * x;';
  assert.is(readFptaylor(text)[0].warnings[0].code, 'ignored-uncertainty');
  const [problem] = readFptaylor(text, { uncertainty: true });
  assert.is(runAt(problem, { x: 1, 'x.uncertainty': 0.25 })['absolute-error'], 0.5);
});

test('constants, constraints, integers and several tasks', () => {
  const problems = readFptaylor(`{ Constants k = 1 / 3, c = k * 6; // two
      Variables int n in [0, c + 1], real x in [0, 4]; Constraints below: x <= n, x > 1; Expressions n / x, a = x }
    { Expressions 1 }`);
  assert.equal(
    problems.map(({ name }) => name),
    ['Expression 1', 'a', 'Expression 1'],
  );
  assert.is(runAt(problems[0], { n: 3, x: 2 }).range, 1.5);
  for (const [n, x] of [
    [2.5, 2],
    [4, 2],
    [2, 3],
    [2, 1],
  ])
    assert.is(runAt(problems[0], { n, x }).range, undefined);
});

test('only the definitions that a result uses must be safe', () => {
  const [safe, unsafe] = readFptaylor('Variables x in [0, 1]; Definitions d = 1 / x; Expressions x, d;');
  assert.equal(runAt(safe, { x: 0 }).failures, []);
  assert.match(runAt(unsafe, { x: 0 }).failures[0], 'the divisor may be zero (line 1, column 42)');
});

test('a range without a float makes its variable a real', () => {
  const [problem] = readFptaylor('Variables x in [0.1, 0.1]; Expressions x;');
  assert.is(problem.warnings[0].code, 'no-float-in-range');
});

test('bad input is reported where it is', () => {
  const cases = [
    ['Expressions x;', 13, 'x is not defined'],
    ['Definitions a = a; Expressions 1;', 17, 'a is not defined'],
    ['Variables x in [1, 0]; Expressions x;', 11, 'empty'],
    ['Variables x in [0, sqrt(2)]; Expressions x;', 20, 'a rational constant'],
    ['Variables double x in [0, 1]; Expressions x;', 18, 'double is not a type'],
    ['Variables x in [0, 1], x in [0, 1]; Expressions x;', 24, 'already declared'],
    ['Expressions rnd[63, ne](1);', 17, '16, 32, 64 or 128'],
    ['Expressions foo(1);', 13, 'foo is not a function'],
    ['Expressions 1 + ;', 17, 'expected an expression'],
    ['Expressions 3 * 0,5;', 18, 'decimal comma'],
    ['Expressions rnd<1, 5>(1);', 16, 'at least 2 bits'],
    ['Constants k = 1;', 1, 'nothing under Expressions'],
  ];
  for (const [text, column, message] of cases) {
    assert.throws(
      () => readFptaylor(text),
      (error) => error.column === column && error.message.includes(message),
      text,
    );
  }
});

test.run();
