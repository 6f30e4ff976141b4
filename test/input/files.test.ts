/** Every format, as people save it and type it. */
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { prove } from '../../src/index.js';
import { decode } from '../../src/input/decode.js';
import { formatOf } from '../../src/input/index.js';
import { folderWith, roundproof } from '../support/command.js';
import { SAMPLES } from '../support/samples.js';

const utf16 = (text) => Buffer.from(text, 'utf16le');
const utf32 = (text) => Buffer.from(Uint32Array.from([...text], (character) => character.codePointAt(0)).buffer);
const SAVINGS = {
  'a byte-order mark': (text) => Buffer.from(`\ufeff${text}`),
  'UTF-16': (text) => utf16(`\ufeff${text}`),
  'UTF-16, big end first': (text) => utf16(`\ufeff${text}`).swap16(),
  'UTF-16 with no mark': utf16,
  'UTF-32': (text) => utf32(`\ufeff${text}`),
  'Latin-1': (text) => Buffer.from(text, 'latin1'),
  "Windows' line ends": (text) => Buffer.from(`${text.replaceAll('\n', '\r\n')}\x1a`),
  "old Macs' line ends": (text) => Buffer.from(text.replaceAll('\n', '\r')),
  "Unicode's line ends": (text) => Buffer.from(text.replaceAll('\n', '\u2028')),
  "a terminal's colours": (text) => Buffer.from(text.replace(/\d+/g, '\x1b[1;31m$&\x1b[0m')),
  'zero-width spaces': (text) => Buffer.from(text.replace(/\w/g, '$&\u200b')),
  'no-break spaces': (text) => Buffer.from(text.replaceAll(' ', '\u00a0'), 'latin1'),
};

test('a saved file gives the clean text', () => {
  for (const [name, save] of Object.entries(SAVINGS)) {
    for (const text of Object.values(SAMPLES)) assert.is(decode(save(text)), text, name);
  }
});

test('a long file is as clean as a short one', () => {
  for (const start of ['', 'x']) assert.ok(decode(start + '\r\n'.repeat(100_000)) === start + '\n'.repeat(100_000));
  assert.ok(decode(utf32('\ufeffé\n'.repeat(50_000))) === 'é\n'.repeat(50_000));
});

test('the format is told by the extension, then by the content', () => {
  for (const [format, text] of Object.entries(SAMPLES)) assert.is(formatOf(text, 'a.txt'), format);
  assert.is(formatOf(`${'; a long preface\n'.repeat(100_000)}${SAMPLES.fpcore}`), 'fpcore');
  assert.is(formatOf('', 'A.FPCORE'), 'fpcore');
  for (const text of ['#include <math.h>\n', '/*@ ensures 1; */', '// f\nstatic double f();', 'int *p;']) {
    assert.is(formatOf(text), 'c', text);
  }
  for (const text of [
    '# include the error\n{ x in ? }',
    'variables = 1; { x in ? }',
    'double rnd= 1;',
    'a_t rnd= 1; {}',
  ]) {
    assert.is(formatOf(text), 'gappa', text);
  }
});

const answerTo = (source, options = {}) =>
  prove(source, { effort: 0, ...options }).then(
    (answers) => answers.map(({ error, reason, status }) => error?.message ?? reason ?? status).join('; '),
    (error) => error.message,
  );

const code = (body, ensured = '\\result >= 0') =>
  `#include <math.h>\n/*@ requires 1 <= x <= 2; ensures ${ensured}; */ double f(double x) { ${body} }`;
const core = (body) => `(FPCore (x) :pre (<= 1 x 2) ${body})`;
const task = (body, range = '[1, 2]') => `Variables x in ${range}; Expressions r rnd64= ${body};`;

test('a typographic minus is named in every format', async () => {
  const texts = ['{ x − 1 in ? }', '#@ −Eprecision=70\n{ x in ? }', core('(* x 1e−3)'), task('x–1')];
  texts.push(code('return x − 1;'), code('return x;', '\\result >= −1'));
  for (const text of [...texts, Buffer.from('{ x \x96 1 in ? }', 'latin1')]) {
    assert.match(await answerTo(text), 'a typographic minus', `${text}`);
  }
});

test('a decimal comma is named in every format, and other commas keep their meaning', async () => {
  const texts = [
    '{ x in [0,5; 1,5] }',
    '{ x in [0, 1,5] }',
    'y = 1,5 * x;',
    '{ sqrt(0,5) in ? }',
    '#@ -Echange-threshold=0,5',
  ];
  texts.push(core('(* x 0,5)'), task('x', '[0,5, 2]'), task('sqrt(0,5)'));
  texts.push(code('double y = 0,5; return y;'), code('return sqrt(0,5);'), code('return x;', '\\result >= 0,5'));
  for (const text of texts) assert.match(await answerTo(text), 'decimal comma', text);
  for (const text of [
    '{ x in [0,5] -> x + max(1,5) in [5,10] }',
    task('x', '[1,5]'),
    code('return fmax(1,5);', '\\result == 5'),
  ]) {
    assert.is(await answerTo(text), 'proved', text);
  }
  assert.not.match(await answerTo('{ x in [0,5] x }'), 'comma');
});

test('a header is read as the file that includes it is', async () => {
  const text = `#include "half.h"\n${code('return x * HALF;')}`;
  const header = '\ufeff// café\r#define\u00a0HALF 0.5\r';
  assert.is(await answerTo(text, { readHeader: () => header }), 'proved');
  const cwd = folderWith({ 'MAIN.C': utf16(`\ufeff${text}`), 'half.h': utf16(header) });
  assert.is(roundproof(['MAIN.C'], '', { cwd }).status, 0);
});

test.run();
