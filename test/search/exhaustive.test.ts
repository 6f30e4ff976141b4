/**
 * No answer contradicts the values of a generated program at its inputs, and Coq accepts what is proved.
 * `PROGRAMS=1000 CERTIFIED=1000` makes a long run, and `FIRST_SEED=7 PROGRAMS=1` repeats one program.
 */
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { contradictionsOf } from '../../src/certificate/shrink.js';
import { supportOf } from '../../src/proof/proof.js';
import { assertCertified } from '../support/certificates.js';
import { Trial } from '../support/exhaustive/trial.js';

const FIRST_SEED = Number(process.env.FIRST_SEED ?? 1);
const USUAL_PROGRAMS = 46;
const PROGRAMS = Number(process.env.PROGRAMS ?? USUAL_PROGRAMS);
/** So many of the programs get certificates. The search drops steps for the others, as it does without `--coq`. */
const CERTIFIED = Number(process.env.CERTIFIED ?? 30);
/** Coq loads its libraries once for so many proofs. */
const BATCH = 150;

const counts = { bounds: 0, falseClaims: 0, provedClaims: 0, witnesses: 0, certificates: 0 };
/** For each kind of step, the number of proofs that have one. */
const steps = {};

async function certifyAll(proofs) {
  if (proofs.length > 0) await assertCertified(proofs);
  counts.certificates += proofs.length;
  for (const { proof } of proofs) {
    const kinds = supportOf(contradictionsOf(proof.argument)).map(({ step }) => step.method ?? step.kind);
    for (const kind of new Set(kinds)) steps[kind] = (steps[kind] ?? 0) + 1;
  }
}

test('no bound excludes the truth, no false claim is proved, each witness is one, and Coq agrees', async () => {
  const proofs = [];
  for (let i = 0; i < PROGRAMS; i++) {
    const trial = new Trial(FIRST_SEED + i, i < CERTIFIED);
    await trial.run();
    for (const [name, count] of Object.entries(trial.counts)) counts[name] += count;
    proofs.push(...trial.proofs);
    if (proofs.length >= BATCH) await certifyAll(proofs.splice(0));
  }
  await certifyAll(proofs);
  if (process.env.PROGRAMS) console.log({ programs: PROGRAMS, ...counts, steps });
});

if (PROGRAMS >= USUAL_PROGRAMS && CERTIFIED > 0) {
  test('the programs gave the methods work to do', () => {
    for (const [name, count] of Object.entries(counts)) assert.ok(count > USUAL_PROGRAMS / 2, `${count} ${name}`);
    const wanted = [
      'complement',
      'identity',
      'cases',
      'Affine.affine',
      'LikeTerms.collected',
      'Sensitivity.sensitivity',
      'Taylor.taylor_models',
    ];
    assert.equal(
      wanted.filter((kind) => !steps[kind]),
      [],
    );
  });
}

test.run();
