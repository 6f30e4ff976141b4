import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { largeProgram } from '../../bench/large-programs.js';
import { assertScriptsCertified } from '../support/certificates.js';
import { searchScript } from '../support/script.js';

const saturated = (text) => searchScript(text, { effort: 0 });

for (const name of ['sum', 'dot', 'horner']) {
  test(`the steps for a ${name} grow in proportion to its length`, async () => {
    const [short, long] = [await saturated(largeProgram(name, 200)), await saturated(largeProgram(name, 2000))];
    assert.ok(short.isProved && long.isProved);
    assert.ok(long.statistics.steps < 11 * short.statistics.steps);
  });
}

test('refining adds next to nothing to a long dot product, which it cannot narrow', async () => {
  const [plain, refined] = [await saturated(largeProgram('dot', 500)), await searchScript(largeProgram('dot', 500))];
  assert.equal(refined.ranges, plain.ranges);
  assert.ok(refined.statistics.steps < 1.1 * plain.statistics.steps);
});

function chain(format, operation, range = 'x in [-1, 1]') {
  const steps = Array.from(
    { length: 400 },
    (_, i) => `v${i + 1} r= v${i} ${operation}; V${i + 1} = V${i} ${operation};`,
  );
  return `@r = ${format}; x = r(x_); v0 = x; V0 = x; ${steps.join('\n')} { ${range} -> v400 - V400 in ? }`;
}

test('exact operations cost nothing in a long program either', async () => {
  assert.equal((await saturated(chain('fixed<-8,dn>', '+ x'))).ranges, ['[0, 0]']);
  assert.equal((await saturated(chain('float<ieee_32,ne>', '* 2'))).ranges, ['[0, 0]']);
});

test('integers and singles are summed exactly in doubles, for as long as they fit', async () => {
  const narrow = (format, range) => chain('float<ieee_64,ne>', '+ x', range).replace('x = r(', `x = ${format}(`);
  assert.equal((await saturated(narrow('int<ne>', 'x in [-1000, 1000]'))).ranges, ['[0, 0]']);
  assert.equal((await saturated(narrow('float<ieee_32,ne>', 'x in [1, 2]'))).ranges, ['[0, 0]']);
  assert.not.equal((await saturated(narrow('int<ne>', 'x in [0, 1b45]'))).ranges, ['[0, 0]']);
});

test('a range between bars bounds the input of a long program', async () => {
  const script = (range) => chain('float<ieee_32,ne>', '+ x', range);
  const [barred, plain] = [await saturated(script('|x| <= 1')), await saturated(script())];
  assert.equal(barred.ranges, plain.ranges);
  assert.ok(barred.statistics.instances < 2 * plain.statistics.instances);
});

function swappedHorner(length) {
  const steps = Array.from({ length }, (_, i) => `v${i + 1} r= fma(v${i}, x, 0.75); V${i + 1} = 0.75 + x * V${i};`);
  const header = '@r = float<ieee_32,ne>; x = r(x_); v0 = x; V0 = x;';
  return `${header} ${steps.join('\n')} { x in [-1, 1] -> |v${length} - V${length}| <= 1b-7 }`;
}

test('the order of operands in a long specification does not matter', async () => {
  await assertScriptsCertified([swappedHorner(400)]);
  assert.not.ok((await searchScript(swappedHorner(400).replace('0.75 + x * V399', '0.75 - x * V399'))).isProved);
});

test('an input of a very long program may be given by its error against an exact one', async () => {
  const steps = Array.from({ length: 7000 }, (_, i) => `v${i + 1} r= v${i} + x; V${i + 1} = V${i} + X;`).join('\n');
  for (const error of ['|x - X| <= 1b-30', 'x -/ X in [-1b-30, 1b-30]']) {
    const claim = `{ X in [0, 1] /\\ ${error} -> |v7000 - V7000| <= 1b-17 }`;
    assert.ok((await saturated(`@r = float<ieee_64,ne>; v0 = x; V0 = X; ${steps} ${claim}`)).isProved, error);
  }
});

test('a relative error is bounded however long the program', async () => {
  const script = largeProgram('sum', 5000)
    .replaceAll('[-1, 1]', '[1, 2]')
    .replace(/ - (\w+ in \?)/, ' -/ $1');
  assert.ok((await saturated(script)).isProved);
});

test('the hundreds of results of a transform share one allowance of work', async () => {
  const { isProved, interruption, statistics } = await searchScript(largeProgram('fft', 128));
  assert.equal([isProved, interruption], [true, undefined]);
  assert.ok(statistics.steps < 15_000_000, `${statistics.steps} steps`);
});

test('so do hundreds of claims that cannot be proved, and each keeps its best bound', async () => {
  const script = largeProgram('fft', 256).replaceAll(/(\w+ - \w+) in \?/g, '|$1| <= 1b-44');
  const { goals, interruption, statistics } = await searchScript(script);
  assert.is(interruption, undefined);
  assert.ok(goals.every(({ status, range }) => status === 'proved' || range.upper));
  assert.ok(statistics.steps < 15_000_000, `${statistics.steps} steps`);
});

test.run();
