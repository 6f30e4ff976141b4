/** Every format, as people save it and as a fuzzer breaks it. */
import fc from 'fast-check';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { InputError } from '../../src/expression/input-error.js';
import { readEntries } from '../../src/index.js';
import { decode } from '../../src/input/decode.js';
import { formatOf } from '../../src/input/index.js';

const SAMPLES = {
  gappa: `# café
#@ -Eprecision=70
@rnd = float<24,-149,ne>; x = rnd(x_); y rnd= -x * (1.5 - |x|) / sqrt(0x1p3) + fma(x, x, 3b-2);
{ x in [0, 1] /\\ not x <= 0.25 -> |y -/ x| <= 1 \\/ @FIX(y, -3) /\\ y - sin(@pi) in ? }
y -> x { x <> 0 }; y ~ x; y $ x in (0.5, 1), x in 4;
`,
  fpcore: `; café
(FPCore f (x y) :name "n" :precision binary32 :pre (and (<= 0 x 1) (< 1/2 y 2))
  (let* ([z (- x 0.1)]) (if (< z y) (sqrt (+ y 1e3)) (while (< i 3) ([i 0 (+ i 1)]) (* i z)))))
`,
  fptaylor: `// café
Constants c = 0.1;
Variables float32 x in [0, 1] +/- 0.01, real y in [1, 2];
Definitions z rnd32= -x * y + c;
Constraints k: x <= y;
Expressions r = rnd[64, ne, 1.5](sin(z)) / y^2;
`,
};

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
  'no-break spaces': (text) => Buffer.from(text.replaceAll(' ', '\u00a0'), 'latin1'),
};

test('a saved file gives the clean text', () => {
  for (const [name, save] of Object.entries(SAVINGS)) {
    for (const text of Object.values(SAMPLES)) assert.is(decode(save(text)), text, name);
  }
});

test('the format is told by the extension, then by the content', () => {
  for (const [format, text] of Object.entries(SAMPLES)) assert.is(formatOf(text, 'a.txt'), format);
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

const RUNS = Number(process.env.FUZZ_RUNS ?? 400);
const ODDITIES = [
  '',
  '(',
  ')',
  '1e999999999',
  '0',
  '-',
  '\0',
  '\u2212',
  '"',
  '|',
  '__proto__',
  '1/0',
  '99999999999',
  '?',
];

for (const [format, text] of Object.entries(SAMPLES)) {
  test(`a damaged ${format} file is read, or refused with a place`, async () => {
    assert.ok((await readEntries(text, { format })).every((entry) => 'claim' in entry));
    const words = text.match(/[\w.]+|\s+|./g);
    const edit = fc.tuple(fc.nat(words.length - 1), fc.constantFrom(...words, ...ODDITIES), fc.boolean());
    const property = fc.asyncProperty(fc.array(edit, { minLength: 1, maxLength: 3 }), async (edits) => {
      const damaged = [...words];
      for (const [place, word, keeps] of edits) damaged[place] = keeps ? damaged[place] + word : word;
      await readEntries(damaged.join(''), { format }).catch((error) => {
        if (!(error instanceof InputError && error.line >= 1 && error.column >= 1)) {
          throw new Error(`${error.stack}\non\n${damaged.join('')}`);
        }
      });
    });
    await fc.assert(property, { seed: 1, numRuns: RUNS, includeErrorInReport: true });
  });
}

test.run();
