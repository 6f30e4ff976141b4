/** A certificate states the goals and hypotheses that a formula was cut into, so Coq cannot see a wrong cut. */
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { Evaluation } from '../../src/expression/evaluate.js';
import { premisesOf } from '../../src/expression/premises.js';
import { readGappa } from '../../src/input/gappa/index.js';
import { integer } from '../../src/number/rational.js';
import { seeded } from '../support/random.js';

const FORMULAS = Number(process.env.FORMULAS ?? 1000);
const random = seeded(1);
const NAMES = ['a', 'b', 'c', 'd'];

/** From the loosest to the tightest. */
const CONNECTIVES = [
  ['->', (p, q) => !p || q],
  ['\\/', (p, q) => p || q],
  ['/\\', (p, q) => p && q],
];
const TIGHTEST = CONNECTIVES.length;

/** The text has the brackets that it needs, and some that it does not. Bit i of `signs` says that variable i is positive. */
function formula(depth) {
  if (depth === 0 || random.chance(0.15)) {
    const i = random.between(0, NAMES.length - 1);
    return { text: `${NAMES[i]} >= 0`, level: TIGHTEST, holds: (signs) => ((signs >> i) & 1) === 1 };
  }
  const at = (level, part) => (part.level < level || random.chance(0.2) ? `(${part.text})` : part.text);
  const [p, q] = [formula(depth - 1), formula(depth - 1)];
  if (random.chance(0.3)) return { text: `not ${at(TIGHTEST, p)}`, level: TIGHTEST, holds: (signs) => !p.holds(signs) };
  const level = random.between(0, TIGHTEST - 1);
  const [sign, combine] = CONNECTIVES[level];
  const text = `${at(Math.max(level, 1), p)} ${sign} ${at(level, q)}`;
  return { text, level, holds: (signs) => combine(p.holds(signs), q.holds(signs)) };
}

test('the goals hold under their hypotheses just where the formula does', () => {
  for (let count = 0; count < FORMULAS; count++) {
    const { text, holds } = formula(random.between(2, 5));
    const { terms, claim } = readGappa(`{ ${text} }`, 'formula');
    const goals = [...premisesOf(claim)];
    for (let signs = 0; signs < 2 ** NAMES.length; signs++) {
      const run = new Evaluation(NAMES.map((name, i) => [terms.variable(name), integer((signs >> i) & 1 ? 1 : -1)]));
      const isMet = ([goal, hypotheses]) => run.holds(goal.formula) || hypotheses.some((h) => !run.holds(h));
      assert.is(goals.every(isMet), holds(signs), text);
    }
  }
});

test.run();
