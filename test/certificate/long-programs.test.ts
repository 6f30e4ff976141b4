/** The certificates of long programs grow linearly, and state their terms by definitions. */
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { largeProgram, type ProgramName } from '../../bench/large-programs.js';
import { certificateFile, certify } from '../../src/certificate/certificate.js';
import { assertCertified, proved, runCoq } from '../support/certificates.js';

const QUICK = { tightensHoles: false };

async function certificateOf(script: string) {
  const { problem, proof } = await proved(script, QUICK);
  return certificateFile([certify(problem, proof)]);
}

const SIZES: readonly (readonly [ProgramName, number, number])[] = [
  ['sum', 200, 2000],
  ['dot', 100, 1000],
  ['horner', 100, 1000],
  ['fft', 16, 64],
  ['matrixProduct', 4, 9],
  ['heat', 16, 40],
];

for (const [name, ...sizes] of SIZES) {
  test(`the bytes of a certificate keep in step with those of its program: ${name}`, async () => {
    const ratios: number[] = [];
    for (const script of sizes.map((size) => largeProgram(name, size))) {
      ratios.push((await certificateOf(script)).length / script.length);
    }
    assert.ok(ratios[1] < 1.5 * ratios[0] && ratios[1] < 12, `${ratios}`);
  });
}

test('Coq checks the definitions and the bound that the file shows', async () => {
  const text = await certificateOf(largeProgram('sum', 130));
  assert.match(text, /^Definition x1_ \(i : Z -> R\) := i 1%Z\.$/m);
  assert.match(text, /^Definition V259 \(i : Z -> R\) := V258 i \+ x129 i\.$/m);
  assert.match(text, /^Theorem claim :\n {2}forall i : Z -> R,\n {2}-1 <= x0 i <= 1 ->/m);
  const { isAccepted, output } = await runCoq(text);
  assert.ok(isAccepted, output);
  const forgeries = [
    text.replace(':= V258 i + x129 i.', ':= V258 i + 2.'),
    text.replace(/(V259 i <= )\d+/, (_, start) => `${start}1`),
  ];
  for (const forged of forgeries) {
    assert.is.not(forged, text);
    assert.not.ok((await runCoq(forged)).isAccepted);
  }
});

test('definitions take any operator and any name, and hypotheses and goals come in rows', async () => {
  const each = (write: (k: number) => string, separator: string) =>
    Array.from({ length: 257 }, (_, k) => write(k)).join(separator);
  const script = `${each((k) => `y${k} = float<ieee_32,od>(x${k} + ${k});`, '\n')}
    i = add_rel<20>(y0, 1); claim = mul_rel<20,-60>(i, i); Z = cbrt(x1) - atan2(x1, x2) / 0.1; S = |x3| - sqrt(x4);
    { ${each((k) => `x${k} in [1,2]`, ' /\\ ')} /\\ (x0 <= 2 \\/ Z <= S) ->
      ${each((k) => `y${k} <= ${k + 2}`, ' /\\ ')} /\\ claim in [3,10] }`;
  const long = await proved(script, { effort: 0 });
  const { style, statement } = certify(long.problem, long.proof);
  assert.is(style, 'definitions');
  assert.match(statement, /x255 [\w ]+ <= 2 ->\n {2}1 <= x256 [\w ]+ <= 2 \/\\/);
  await assertCertified([long, await proved('{ y0 in [0,1] /\\ S in [0,1] -> y0 + S <= 2 }')]);
});

test.run();
