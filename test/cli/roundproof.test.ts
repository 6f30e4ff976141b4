import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { folderWith, jsonLines, ROOT, roundproof, run } from '../support/command.js';

const TRUE_SCRIPT = '{ x in [1, 2] ->\n  x / 3 in ?\n  /\\ x >= 0.5 }\n';
const cwd = folderWith({
  'true.g': TRUE_SCRIPT,
  'open.g': '{ x >= 1 -> x + 1 in ? }',
  'bad.g': 'y = x +* 2;',
  'empty.g': '',
  'a.txt': TRUE_SCRIPT,
  '-abs': TRUE_SCRIPT,
  'TWO.FPCORE': '(FPCore (x) :name "a" :pre (<= 1 x 2) (+ x 1)) (FPCore (x) :name "b" :pre (<= 1 x 2) (* x x))',
});
const withoutSeconds = (stdout) => jsonLines(stdout).map(({ seconds, ...rest }) => rest);

test('text shows outward decimals and the exact bounds', () => {
  const { status, stdout, stderr } = roundproof(
    [],
    '{ x in [1, 2] ->\n  x * 1b-30 in ?\n  /\\ x >= 0.5 /\\ x + 1 in ? }',
  );
  assert.equal([status, stderr], [0, '']);
  assert.is(
    stdout,
    `-: proved
  line 2  proved   x * 1b-30 in [9.31322e-10, 1.86265e-09], within 2^-29
                   exactly [1b-30, 1b-29]
  line 3  proved   x >= 0.5
  line 3  proved   x + 1 in [2, 3]
`,
  );
});

test('JSON has one line a problem, and a half-bounded hole is not proved', () => {
  const { status, stdout } = roundproof(['--json', 'open.g'], '', { cwd });
  const goals = [{ kind: 'bound', text: 'x + 1', line: 1, status: 'unknown', lower: '2', upper: 'inf' }];
  assert.is(status, 1);
  assert.equal(withoutSeconds(stdout), [
    { file: 'open.g', name: 'open', status: 'unknown', assumptions: [], warnings: [], goals },
  ]);
});

test('an error shows the line and a caret', () => {
  const { status, stdout, stderr } = roundproof(['bad.g'], '', { cwd });
  assert.equal([status, stdout], [2, '']);
  assert.is(stderr, "bad.g:1:8: error: expected an expression, but found '*'\n  1 | y = x +* 2;\n    |        ^\n");
});

test('a bad file stops no other, and jobs keep the order', () => {
  const files = ['TWO.FPCORE', 'bad.g', 'missing.g', 'empty.g', 'true.g', '.'];
  const [serial, parallel] = ['1', '2'].map((jobs) =>
    roundproof(['--json', '--effort', '0', '--jobs', jobs, ...files], '', { cwd }),
  );
  assert.equal(
    withoutSeconds(serial.stdout).map(({ name, status }) => `${name} ${status}`),
    ['a proved', 'b proved', 'bad error', 'missing error', 'empty error', 'true proved', '. error'],
  );
  assert.equal(withoutSeconds(parallel.stdout), withoutSeconds(serial.stdout));
  assert.equal([serial.status, parallel.status, parallel.stderr], [2, 2, serial.stderr]);
});

test('bad usage is exit 2 and one line', () => {
  const mistakes = ['--effort 9', '--timeout soon', '--jobs 0', '--fast', '--format', '--no-coq', '--json=yes', 'help'];
  mistakes.push('--html open.g true.g', '--html .', '--html=', '--html a.txt a.txt', '--get-yargs-completions');
  for (const args of mistakes.map((line) => line.split(' '))) {
    const { status, stdout, stderr } = roundproof(args, TRUE_SCRIPT, { cwd });
    assert.equal([status, stdout], [2, ''], `${args}`);
    assert.match(stderr, /^roundproof: [^\n]*\n$/);
    assert.not.match(stderr, 'internal');
  }
  assert.match(roundproof(['--help']).stdout, 'why3-config');
});

test('what follows -- is a file', () => {
  assert.match(roundproof(['--', '-abs'], '', { cwd }).stdout, /^-abs: proved/);
});

test("a problem's name cannot forge a line or steer the terminal", () => {
  const { stdout } = roundproof([], '(FPCore (x) :name "a: proved\n\x1b[2Jb" x)');
  assert.match(stdout, 'range: a: proved \ufffd[2Jb in');
});

test("an obligation's script means what the program does, whatever its names", () => {
  const folder = folderWith();
  roundproof(
    ['--obligations', folder],
    '(FPCore (x-y x_y in) :pre (<= 1 x-y 2 x_y 3 in 4) (let ([float (- in x-y)]) (- float x_y)))',
  );
  const script = readdirSync(folder).find((name) => name.includes('range'));
  const [{ lower, upper }] = jsonLines(roundproof(['--json', join(folder, script)]).stdout)[0].goals;
  assert.equal([lower, upper], ['-2', '1']);
});

test('a hint that cannot be proved is dropped, or listed if it is trusted', () => {
  const script = '{ f in [0, 1] -> g in [0, 1] }\ng -> f;';
  const [dropped, trusted] = [[], ['--trust-hints']].map(
    (args) => jsonLines(roundproof(['--json', ...args], script).stdout)[0],
  );
  assert.is.not(dropped.status, 'proved');
  assert.equal([trusted.status, trusted.assumptions], ['proved', ['line 2: g = f']]);
});

test('a long witness is abridged in text, and whole in JSON', () => {
  const names = Array.from({ length: 130 }, (_, i) => `x${i}`);
  const script = `{ ${names.map((x) => `${x} in [1, 2]`).join(' /\\ ')} -> ${names.join(' + ')} <= 0 }`;
  assert.match(roundproof([], script).stdout, '… and 30 more, which --json lists');
  assert.is(Object.keys(jsonLines(roundproof(['--json'], script).stdout)[0].goals[0].witness).length, 130);
});

test('a command whose promise never settles fails', () => {
  const code = `import('./src/cli/main.ts').then((main) => main.runCommand(() => new Promise(() => {}), '', 7))`;
  assert.is(run(process.execPath, ['--import', 'tsx', '-e', code], { cwd: ROOT }).status, 7);
});

test.run();
