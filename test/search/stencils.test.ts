/** Like terms are collected in each step of a stencil, so that its error grows with the steps and not as their power. */
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { largestMagnitude } from '../../src/number/interval.js';
import { approximate } from '../../src/number/rational.js';
import { assertCertified, type Proved } from '../support/certificates.js';
import { searchScript } from '../support/script.js';

const STEPS = 24;
const UNIT = 2 ** -53;

/** The new value of a cell, from the old ones around it. */
type Update = (at: (dx: number, dy?: number) => string) => string;

interface Scheme {
  readonly computed: Update;
  readonly exact?: Update;
  /** The inner cells in each direction. Those around them are held. */
  readonly shape?: readonly [number, number];
  readonly given?: string;
  readonly roundsInputs?: boolean;
  readonly goal?: (computed: string, exact: string) => string;
}

function stencil(scheme: Scheme): string {
  const { computed, exact = computed, shape = [3, 1], given = 'k in [0.2, 0.2001]', roundsInputs } = scheme;
  const { goal = (u, U) => `${u} - ${U} in ?` } = scheme;
  const lines: string[] = [];
  const inputs = new Set<string>();
  const cell = (side: string, step: number, x: number, y: number) => {
    if (step > 0 && x >= 2 && x < shape[0] + 2 && y >= 2 && y < shape[1] + 2) return `${side}${step}_${x}_${y}`;
    inputs.add(`a${x}_${y}`);
    return roundsInputs && side === 'U' ? `a${x}_${y}` : `rnd(a${x}_${y})`;
  };
  for (let step = 0; step < STEPS; step++) {
    for (let place = 0; place < shape[0] * shape[1]; place++) {
      const [x, y] = [2 + (place % shape[0]), 2 + Math.floor(place / shape[0])];
      const from =
        (side: string) =>
        (dx: number, dy = 0) =>
          cell(side, step, x + dx, y + dy);
      lines.push(`${cell('u', step + 1, x, y)} rnd= ${computed(from('u'))};`);
      lines.push(`${cell('U', step + 1, x, y)} = ${exact(from('U'))};`);
    }
  }
  const hypotheses = [given, ...[...inputs].map((input) => `${input} in [0.5, 1]`)];
  const conclusion = goal(cell('u', STEPS, 3, 2), cell('U', STEPS, 3, 2));
  return `@rnd = float<ieee_64,ne>;\n${lines.join('\n')}\n{ ${hypotheses.join(' /\\ ')} -> ${conclusion} }`;
}

const heat =
  (k: string): Update =>
  (at) =>
    `${at(0)} + ${k} * (${at(-1)} - 2 * ${at(0)} + ${at(1)})`;

const midpoint: Update = (at) => {
  const half = (x: number) => `(${heat('0.125')((dx) => at(x + dx))})`;
  return `${at(0)} + 0.25 * (${half(-1)} - 2 * ${half(0)} + ${half(1)})`;
};

const fluxes: Update = (at) => `${at(0)} + 0.3 * (${at(1)} - ${at(0)}) - 0.3 * (${at(0)} - ${at(-1)})`;

const SCHEMES: Record<string, Scheme> = {
  'an exact coefficient': { computed: heat('0.25') },
  'a rounded coefficient and rounded inputs': { computed: heat('0.1'), roundsInputs: true },
  'a coefficient in a narrow range': { computed: heat('k') },
  'a coefficient that is computed': { computed: heat('(k * 0.01 / (0.1 * 0.1))') },
  'a quotient and an opposite': { computed: (at) => `${at(0)} + -(2 * ${at(0)} - ${at(-1)} - ${at(1)}) / 3` },
  'shared fluxes': { computed: fluxes },
  'two stages': { computed: midpoint },
  'a reaction': { computed: (at) => `${heat('0.25')(at)} - 0.001 * ${at(0)} * ${at(0)}` },
  'five points': {
    computed: (at) => `${at(0)} + (${at(-1)} + ${at(1)} + ${at(0, -1)} + ${at(0, 1)} - 4 * ${at(0)}) * 0.2`,
    shape: [2, 2],
  },
  'an exact side that is written differently': {
    computed: fluxes,
    exact: (at) => `0.3 * ${at(-1)} + 0.4 * ${at(0)} + 0.3 * ${at(1)}`,
  },
  'exact minus computed': { computed: heat('0.25'), goal: (u, U) => `${U} - ${u} in ?` },
  'a relative error': { computed: heat('0.25'), goal: (u, U) => `${u} -/ ${U} in ?` },
};

const proofs: Proved[] = [];

async function searched(name: string, scheme: Scheme) {
  const outcome = await searchScript(stencil(scheme), { tightensHoles: false, keepsProof: true });
  assert.ok(outcome.isProved);
  proofs.push({ problem: { ...outcome.problem, name }, proof: outcome.proof });
  return outcome;
}

for (const [name, scheme] of Object.entries(SCHEMES)) {
  test(`the error stays under two units a step, with ${name}`, async () => {
    const { goals } = await searched(name, scheme);
    const perStep = approximate(largestMagnitude(goals[0].range)) / UNIT / STEPS;
    assert.ok(perStep > 0.25 && perStep < 2, `${perStep} units a step`);
  });
}

test('the values keep to the range of the inputs, and a claim is proved as a hole is bounded', async () => {
  const goal = (u: string, U: string) => `${U} in [0.5, 1] /\\ ${u} in [0.499, 1.001] /\\ |${u} - ${U}| <= 1e-14`;
  await searched('claims', { computed: heat('0.25'), goal });
});

test('an unstable scheme is bounded no lower than it grows', async () => {
  // With k = 1, the middle of three cells is multiplied by more than 2.4 at each step.
  const { ends } = await searched('unstable', { computed: heat('1'), goal: (_, U) => `${U} in ?` });
  assert.ok(ends[0][1] > 2.4 ** STEPS / 8);
});

test('Coq recomputes each of these bounds', async () => {
  assert.is(proofs.length, Object.keys(SCHEMES).length + 2);
  await assertCertified(proofs);
});

test.run();
