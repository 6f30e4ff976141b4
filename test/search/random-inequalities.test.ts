/** Random claims about order on tiny formats: whatever is proved must hold at every point that is tried. */
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { premisesOf } from '../../src/expression/premises.js';
import { fraction } from '../../src/number/rational.js';
import { DIRECTIONS } from '../../src/number/rounding.js';
import { assertCertified } from '../support/certificates.js';
import { holdsAt } from '../support/holds-at.js';
import { seeded } from '../support/random.js';
import { searchScript } from '../support/script.js';

const CLAIMS = Number(process.env.CLAIMS ?? 50);
const random = seeded(Number(process.env.SEED ?? 6));

function randomScript() {
  const pool = ['x', 'y', 'z', 'x', 'y', random.pick(['0', '1', '2', '0.5', '3', 'sqrt(2)'])];
  for (let count = random.between(2, 5); count > 0; count--) {
    const [a, b] = [random.pick(pool), random.pick(pool)];
    const exact = random.pick([
      `(${a} + ${b})`,
      `(${a} - ${b})`,
      `(${a} * ${b})`,
      `(${a} / ${b})`,
      `(|${a}|)`,
      `sqrt(${a})`,
      `min(${a}, ${b})`,
    ]);
    pool.push(exact, `r(${exact})`);
  }
  const comparison = () =>
    `${random.pick(pool.slice(-6))} ${random.pick(['<=', '<=', '<', '>=', '>=', '>', '='])} ${random.pick(pool)}`;
  const ordering = () => `${random.pick(['x', 'y', 'z'])} ${random.pick(['<=', '>=', '>', '='])} ${random.pick(pool)}`;
  const hypotheses = Array.from({ length: random.between(1, 4) }, () =>
    random.chance(0.5) ? comparison() : ordering(),
  );
  const format = random.pick(['float<3,-4,', 'float<2,-2,', 'fixed<0,', 'fixed<-1,']);
  const direction = random.chance(0.5) ? 'ne' : random.pick(DIRECTIONS);
  return `#@-Eno-auto-dichotomy\n@r = ${format}${direction}>; x = r(x_); y = r(y_); { ${hypotheses.join(' /\\ ')} -> ${comparison()} }`;
}

function counterExample({ claim, terms }, goal) {
  const hypotheses = premisesOf(claim).get(goal);
  for (let trial = 0; trial < 150; trial++) {
    const value = () => fraction(BigInt(random.between(-8, 8)), random.pick([1n, 2n, 4n, 16n]));
    const values = new Map(['x_', 'y_', 'z'].map((name) => [terms.variable(name), value()]));
    if (hypotheses.every((formula) => holdsAt(formula, values)) && holdsAt(goal.formula, values) === false)
      return values;
  }
  return undefined;
}

test('what is proved is true, and Coq agrees', async () => {
  const proofs = [];
  for (let count = 0; count < CLAIMS; count++) {
    const text = randomScript();
    const { isProved, problem, proof, goals } = await searchScript(text, { keepsProof: true }).catch((error) => {
      throw new Error(`${text}\n${error.stack}`);
    });
    if (!isProved) continue;
    assert.is(counterExample(problem, goals[0].goal), undefined, text);
    proofs.push({ problem, proof });
  }
  assert.ok(proofs.length >= CLAIMS / 5, `only ${proofs.length} claims were proved`);
  await assertCertified(proofs);
});

test.run();
