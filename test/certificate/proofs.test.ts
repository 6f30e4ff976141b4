/** Coq accepts what the search proves, and recomputes every fact to the bit. `PROGRAMS=500` makes a long run. */
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { scriptOf, smallProgram } from '../../bench/small-programs.js';
import { contradictionsOf, withLeastPrecision } from '../../src/certificate/shrink.js';
import { readGappa } from '../../src/input/gappa/index.js';
import { supportOf } from '../../src/proof/proof.js';
import { assertCertified, assertScriptsCertified, proved } from '../support/certificates.js';
import { ROOT } from '../support/command.js';
import { searchScript } from '../support/script.js';

const FIRST_SEED = Number(process.env.FIRST_SEED ?? 1);
const PROGRAMS = Number(process.env.PROGRAMS ?? 25);
const QUICK = { tightensHoles: false };

function trueScripts(folder) {
  const files = readdirSync(join(ROOT, folder)).filter((file) => file.endsWith('.g') && !file.endsWith('.false.g'));
  assert.ok(files.length > 0);
  return files.map((file) => readGappa(readFileSync(join(ROOT, folder, file), 'utf8'), file));
}

const stepsOf = (proof) => supportOf(contradictionsOf(proof.argument)).map(({ step }) => step);

test('the core cases and the examples', async () => {
  await assertScriptsCertified([...trueScripts('test/cases/core'), ...trueScripts('examples')], QUICK);
});

test('generated programs, in small formats and all directions', async () => {
  const proofs = [];
  for (let seed = FIRST_SEED; seed < FIRST_SEED + PROGRAMS; seed++) {
    const program = smallProgram(seed);
    const holes = program.subjects.map((subject) => `${subject} in ?`);
    const { problem, proof } = await searchScript(scriptOf(program, holes), { ...QUICK, keepsProof: true });
    if (proof) proofs.push({ problem: { ...problem, name: `seed ${seed}` }, proof });
  }
  assert.ok(proofs.length > PROGRAMS / 2);
  await assertCertified(proofs);
});

test('every kind of step and of property', async () => {
  const scripts = [
    '{ x in [0,1] \\/ x in [2,3] -> not x in [1.25,1.75] /\\ (x >= 2 -> x * x >= 4) }',
    '{ not x <= 1 /\\ not x >= 2 -> x > 1 /\\ x < 2 /\\ x <> 0 }',
    '{ x in [0,1] /\\ not x <> 0 -> x = 0 * y }',
    '{ x <> y /\\ x - y in [0,1] -> x - y > 0 }',
    '{ x in [1,2] /\\ x in [3,4] -> y in [0,0] }',
    '{ x -/ y in [1,2] /\\ x -/ y in [3,4] -> y in [0,0] }',
    '{ x // y in [1,2] /\\ x // y in [1.5,4] -> x // y in [1.5,2] }',
    '{ x in [1,2] /\\ y in [3,4] -> x <= y /\\ y > x + 0.5 }',
    '{ @FIX(x,-3) /\\ |x| <= 5 -> @FLT(x,6) /\\ @FIX(x * x,-6) }',
    '{ x in [0,1] -> x * (1 - x) in [0,0.26] }\nx * (1 - x) $ x;',
    '{ x in [0,1] -> x * (1 - x) in ? /\\ x - x * x * x in ? }\n$ x in 5;',
    '{ x in [1,9] -> (x * x - 1) / (x + 1) - x + y / 3 - y / 3 in [-1,-1] }\n(x * x - 1) / (x + 1) - x + y / 3 - y / 3 -> -1;',
    '{ x in [1b-1000000,1b-999999] -> x + 1 in [1,1.1] /\\ 1 - x < 1 /\\ 1 / x - 0.1 >= 1b999998 /\\ sqrt(x) in ? }',
    '{ x in [-1e-1000,3e-1000] -> x * 1e1000 in [-1.5,3.5] }',
    '{ x in [1,2] /\\ y in [1,2] -> add_rel<20>(x, y) -/ (x + y) in ? /\\ mul_rel<10,-5>(sub_rel<9>(x, -y), y) in ? }',
    '{ x in [1,2] -> fma_rel<20,-60>(x, x, 1) in ? }',
  ];
  const proofs = [];
  for (const script of scripts) proofs.push(await proved(script, { ...QUICK, effort: 0 }));
  proofs.push(await proved('{ x in [0,1] -> y in [0,1] }\ny -> x;', { trustsHints: true }));
  const kinds = new Set(proofs.flatMap(({ proof }) => stepsOf(proof).map(({ kind }) => kind)));
  const wanted = 'supposed part simplified complement meet rule identity cases contract assumed'.split(' ');
  assert.equal(
    wanted.filter((kind) => !kinds.has(kind)),
    [],
  );
  await assertCertified(proofs);
});

test('a proof is replayed at the lowest precision that closes its goal', async () => {
  const precisionOf = async (goal) => {
    const { proof } = await proved(`{ x in [1,3] -> 1 / (x + 2) + x ${goal} }`, { effort: 0 });
    return Math.max(...stepsOf(withLeastPrecision(proof).proof).map((step) => step.arithmetic?.precision ?? 0));
  };
  assert.is(await precisionOf('<= 3.34'), 31);
  assert.ok((await precisionOf('<= 3.33333333333334')) > 31);
});

test.run();
