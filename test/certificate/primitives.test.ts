/** Each primitive computes the same value in Coq as in the search. */
import { readFileSync } from 'node:fs';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { librarySources } from '../../src/cli/coq/sources.js';
import { interval, isEmpty } from '../../src/number/interval.js';
import { compare, fraction, ZERO } from '../../src/number/rational.js';
import { DIRECTIONS } from '../../src/number/rounding.js';
import { PRIMITIVES } from '../../src/proof/primitives.js';
import { runCoq } from '../support/certificates.js';
import { seeded } from '../support/random.js';

const TRIALS = Number(process.env.TRIALS ?? 24);
const random = seeded(Number(process.env.FIRST_SEED ?? 1));

function anyExponent() {
  return random.pick([random.between(-400, 400), -149, -1022, -1074, 1023, -5000, 5000]) + random.between(-2, 2);
}

function number() {
  if (random.chance(0.12)) return ZERO;
  // Long ones lie just beside a short one, where a rounding is decided by the last bit.
  const short = BigInt(random.pick([1, -1]) * random.between(1, random.pick([1, 9, 2 ** 30])));
  const tail = random.chance(0.2) ? random.pick([23, 52, 59, 62, 63, 130, 500]) : 0;
  const mantissa = (short << BigInt(tail)) + BigInt(tail && random.between(-1, 1));
  const exponent = (random.chance(0.2) ? anyExponent() : random.between(-8, 3)) - tail;
  return fraction(mantissa, random.chance(0.2) ? BigInt(random.between(1, 40)) : 1n, exponent);
}

const OPERANDS = {
  integer: () => (random.chance(0.15) ? anyExponent() : random.between(-9, 9)),
  boolean: () => random.chance(0.5),
  interval() {
    const first = number();
    const ends = [first, random.chance(0.2) ? first : number()]
      .sort(compare)
      .map((x) => (random.chance(0.1) ? undefined : x));
    const range = interval(ends[0], ends[1], random.chance(0.25), random.chance(0.25));
    return isEmpty(range) ? OPERANDS.interval() : range;
  },
  rounding() {
    const style = random.between(0, 3);
    return {
      direction: random.pick(DIRECTIONS),
      precision: style === 0 ? Infinity : random.pick([1, 1, 2, 2, 3, 4, 5, 24, 53, 113]),
      leastExponent: style === 1 ? -Infinity : random.chance(0.2) ? anyExponent() : random.between(-9, 1),
    };
  },
};

const endText = (x, isOpen) =>
  x ? `(${isOpen ? 'Open' : 'Closed'} (q (${x.mantissa}) (${x.exponent}) ${x.denominator}))` : 'Infinite';

const TEXTS = {
  integer: (n) => `(${n})%Z`,
  boolean: String,
  interval: (a) => `(Between ${endText(a.lower, a.lowerOpen)} ${endText(a.upper, a.upperOpen)})`,
  rounding({ precision, leastExponent, direction }) {
    const floating =
      leastExponent === -Infinity ? `Unbounded ${precision}` : `Floating ${precision} (${leastExponent})`;
    return `(Rounding (${precision === Infinity ? `Fixed (${leastExponent})` : floating}) ${direction.toUpperCase()})`;
  },
};

function trial(name, { operands, result, isPartial, apply }) {
  const arithmetic = { precision: random.pick([2, 4, 12, 31, 60, 130]), keepsFractions: random.chance(0.5) };
  const values = operands.map((type) => OPERANDS[type]());
  const expected = apply(...values, arithmetic);
  const texts = values.map((value, i) => TEXTS[operands[i]](value));
  const call = `(prim_${name} (Arithmetic ${arithmetic.precision} ${arithmetic.keepsFractions}) ${texts.join(' ')})`;
  const wanted = expected === undefined ? 'None' : `(Some ${TEXTS[result](expected)})`;
  return `agree same_${result} ${isPartial ? call : `(Some ${call})`} ${wanted}`;
}

test('on random operands', async () => {
  const files = [...librarySources()].filter(([, path]) =>
    /^(Definition|Notation) prim_/m.test(readFileSync(path, 'utf8')),
  );
  const trials = Object.entries(PRIMITIVES).flatMap(([name, primitive]) =>
    Array.from({ length: TRIALS }, () => trial(name, primitive)),
  );
  const { isAccepted, output } =
    await runCoq(`From Roundproof Require Import ${files.map(([module]) => module).join(' ')}.
    Definition q m e d := reduce (divide (dyadic m e) (integer d)).
    Definition same_interval A B := is_within A B && is_within B A.
    Definition same_integer := Z.eqb.
    Definition same_boolean := Bool.eqb.
    Definition agree {A} (same : A -> A -> bool) x y :=
      match x, y with Some x, Some y => same x y | None, None => true | _, _ => false end.
    ${trials.map((text) => `Eval vm_compute in ${text}.`).join('\n')}`);
  assert.ok(isAccepted, output.slice(-500));
  const verdicts = [...output.matchAll(/= (true|false)/g)].map(([, verdict]) => verdict);
  assert.is(verdicts.length, trials.length);
  assert.equal(
    trials.filter((_, i) => verdicts[i] !== 'true'),
    [],
  );
});

test.run();
