/** Past the limits, and out of time or memory. */
import { truncateSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import {
  folderWith,
  jsonLines,
  ROUNDPROOF,
  ROUNDPROOF_GAPPA,
  roundproof,
  roundproofGappa,
  run,
} from '../support/command.js';

test('input past the size limit is refused in one line, even if it never ends', () => {
  const huge = join(folderWith({ 'huge.g': '' }), 'huge.g');
  truncateSync(huge, 200_000_001);
  for (const [command, file] of [
    [ROUNDPROOF, huge],
    [ROUNDPROOF, '/dev/zero'],
    [ROUNDPROOF_GAPPA, huge],
  ]) {
    const { status, stderr } = run(command, [file]);
    assert.is(status, 2);
    assert.match(stderr, /^[^\n]*limit of 200 MB[^\n]*\n$/);
  }
});

test('each other limit is named in one line, in every format', () => {
  const deep = (open: string) => `${open.repeat(100_001)}x${')'.repeat(100_001)}`;
  const files = {
    'deep.g': `y = ${deep('(')};`,
    'deep.fpcore': `(FPCore (x) ${deep('(- ')})`,
    'deep.fptaylor': `Variables x in [1, 2]; Expressions y = ${deep('(')};`,
    'deep.c': `int f(int x) { return ${deep('(')}; }`,
    'deep.acsl.c': `/*@ ensures ${deep('(')} > 0; */ void f(int x) {}`,
    'exponent.c': 'double f(void) { return 1e-10000001; }',
    'exponent.g': '{ 1e-10000001 in ? }',
    'exponent.fpcore': '(FPCore () 1e-10000001)',
    'exponent.fptaylor': 'Expressions y = 1e-10000001;',
    'bits.g': '{ float<100001,ne>(1) in ? }',
    'bits.fpcore': '(FPCore () :precision (float 15 100016) 1)',
  };
  const limits = { deep: '100,000 deep', exponent: '±10,000,000', bits: '100,000 bits' };
  const { status, stderr } = roundproof(Object.keys(files), '', { cwd: folderWith(files) });
  assert.is(status, 2);
  assert.equal(
    stderr
      .trimEnd()
      .split('\n')
      .map((line) => line.replace(/:.* limit of/, '')),
    Object.keys(files).map((file) => `${file} ${limits[file.split('.')[0]]}`),
  );
  assert.is(roundproofGappa(['-Eprecision=100001'], '{ 1 in ? }').status, 2);
});

test('C that is too deep for the stack is read on a larger one', () => {
  const input = `/*@ ensures \\result == x; */ int f(int x) { return ${'('.repeat(8000)}x${')'.repeat(8000)}; }`;
  assert.is(roundproof([], input).status, 0);
});

test('reading is broken off when the time runs out', () => {
  // Each of these numbers takes a good part of a second to compute.
  const script = `{ ${Array.from({ length: 5000 }, (_, i) => `1e${9_990_000 + i}`).join(' + ')} in ? }`;
  const { status, stdout } = roundproof(['--json', '--timeout', '0.1'], script);
  assert.equal([status, jsonLines(stdout)[0].reason], [1, 'the time ran out']);
  const gappa = roundproofGappa(['--timeout=0.1'], script);
  assert.equal([gappa.status, gappa.stderr], [1, 'Error: some properties were not satisfied:\n  the time ran out\n']);
});

test('the memory that runs out is an unknown answer, with no trace', () => {
  const input = `{ x in [1, 2] -> ${'x * '.repeat(500_000)}x in ? }`;
  const capped = (...args: string[]) => run(process.execPath, ['--max-old-space-size=48', ...args], { input });
  const { status, stdout, stderr } = capped(ROUNDPROOF, '--json');
  assert.equal([status, jsonLines(stdout)[0].reason, stderr], [1, 'the memory ran out', '']);
  const gappa = capped(ROUNDPROOF_GAPPA);
  assert.equal([gappa.status, gappa.stderr], [1, 'Error: some properties were not satisfied:\n  the memory ran out\n']);
});

test.run();
