/** Just below the limits, in the library, which has only the main thread's stack. */
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { type ProveOptions, prove } from '../../src/index.js';
import { compare, fraction } from '../../src/number/rational.js';
import { decimalText, exactValue } from '../../src/report/decimal.js';
import { complete } from '../../src/search/complete.js';
import { Meter, nested, type Task } from '../../src/search/meter.js';
import { DEFAULT_OPTIONS } from '../../src/search/options.js';

/** Past what any recursion survives. */
const DEEP = 12_000;

const list = (count: number, item: (i: number) => string, separator = '') =>
  Array.from({ length: count }, (_, i) => item(i)).join(separator);

async function answerTo(goal: string, options: ProveOptions = {}) {
  const [answer] = await prove(`{ x in [1, 2] -> ${goal} }`, { effort: 0, timeout: 600, ...options });
  assert.is(answer.reason, undefined);
  return answer;
}

test('a deep formula is proved, refuted and written out', async () => {
  const deep = (core: string) => `${list(DEEP / 2, (i) => `(x <= -${i} \\/ (x >= 0 /\\ `)}${core}${')'.repeat(DEEP)}`;
  const proved = await answerTo(deep('x >= 1'), { proof: true, certificate: true });
  assert.is(proved.status, 'proved');
  assert.ok(proved.proof && (proved.certificate || /certificate.*nested too deeply/.test(`${proved.warnings}`)));
  assert.is((await answerTo(`${deep('x >= 1.5')} -> x >= 1.5`)).status, 'proved');
  assert.is((await answerTo(deep('x >= 3'))).status, 'refuted');
});

test('a long chain means what a short one does', async () => {
  const chains = {
    [`x${' * 2 / 2'.repeat(60)} / 4`]: '1b-2 1b-1',
    [`${'- '.repeat(101)}x`]: '-2 -1',
    // Each sign covers all that follows it, so this is x / -(2 / -(2 / …)).
    [`x${' / - 2'.repeat(101)}`]: '-1 -1b-1',
  };
  for (const [term, range] of Object.entries(chains)) {
    const [{ lower, upper }] = (await answerTo(`${term} in ?`)).goals;
    assert.is(`${lower} ${upper}`, range);
  }
  const verdicts = {
    [`${'not '.repeat(DEEP + 1)}x >= 3`]: 'proved',
    [`${list(DEEP, (i) => `x <= -${i}`, ' \\/ ')} \\/ x >= 0 /\\ x >= 3`]: 'refuted',
    [`${list(DEEP, (i) => `x >= -${i}`, ' -> ')} -> x >= 3`]: 'refuted',
    [`x >= 3 -> ${list(DEEP, (i) => `x >= -${i}`, ' -> ')} -> x >= 4`]: 'proved',
  };
  for (const [goal, status] of Object.entries(verdicts))
    assert.is((await answerTo(goal)).status, status, goal.slice(-40));
});

test('an exponent that outgrows every limit loses the fact', async () => {
  for (const base of ['2', '0.5', '3', '1 / 3', 'x', 'x / 4']) {
    const squares = `a0 = ${base}; ${list(70, (i) => `a${i + 1} = a${i} * a${i};`)}`;
    const isLarge = ['2', '3', 'x'].includes(base);
    const claims = [25, 31, 32, 53, 64, 70].map((i) => `a${i} ${isLarge ? '<= 1b1000' : '>= 1b-1000'} \\/ a${i} = 0`);
    const [{ goals }] = await prove(`${squares} { x in [1.5, 2] -> (${claims.join(') /\\ (')}) }`, { timeout: 2 });
    assert.equal(
      goals.filter(({ status }) => status === 'proved'),
      [],
      base,
    );
  }
});

test('a bound with very many digits is rounded outward', async () => {
  const [{ lower, upper }] = (await answerTo('1e-200000 in ?')).goals;
  const [low, high] = [lower, upper].map((text) => exactValue(text));
  const exact = fraction(1n, 10n ** 200_000n);
  assert.ok(lower.length < 40 && compare(low, exact) < 0 && compare(exact, high) < 0);
  assert.is(decimalText(low), decimalText(high));
});

test('a loop that ignores the time-out is broken off', async () => {
  const options = { ...DEFAULT_OPTIONS, timeoutSeconds: 1, startTime: performance.now() - 60_000 };
  const meter = new Meter(options);
  function* stubborn(): Task {
    yield 'working';
    while (meter.steps < 1000) meter.spend(1);
  }
  await complete(stubborn(), meter, options);
  assert.equal([meter.interruption, meter.steps], ['timeout', 1]);
});

test('tasks nest without using the stack, and an error reaches the task that catches it', async () => {
  function* descend(depth: number): Task {
    if (depth === 0) throw new Error('the bottom');
    yield* nested(descend(depth - 1));
  }
  let caught = '';
  function* top(): Task {
    try {
      yield* descend(100_000);
    } catch (error) {
      caught = error.message;
    }
  }
  await complete(top(), new Meter(DEFAULT_OPTIONS), DEFAULT_OPTIONS);
  assert.is(caught, 'the bottom');
});

test.run();
