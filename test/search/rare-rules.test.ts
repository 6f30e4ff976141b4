/** Rules that the other tests' proofs seldom use. Each earns its place by a claim that needs it. */
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { RULES } from '../../src/proof/generated/rules.js';
import { goalsIn, supportOf } from '../../src/proof/proof.js';
import { proved } from '../support/certificates.js';
import { searchScript } from '../support/script.js';

const PRELUDE = `@rn = float<24,-149,ne>; @free = float<24,ne>; @cut = float<1,zr>;
@up = float<24,up>; f = free(f_); g = free(g_); h = free(h_);
r = |x| - int<ne>(|x| / (2 * @pi)) * 2 * @pi;`;

/** Without the rule, saturation misses the claim. Further names are rivals that could stand in, and are left out too. */
const BY_SATURATION = String.raw`
anything_times_zero: b = 0 -> a * b in [0,0]
quotient_by_itself: a <> 0 -> a / a in [1,1]
square_of_root: a in [2,3] -> sqrt(a) * sqrt(a) in [2,3]
error_of_equal error_to_equal: x - u in [0,1] /\ y - v in [0,1] -> (x + y) * 2 - (2 * u + 2 * v) in [0,4] ; (x + y) * 2 -> 2 * x + 2 * y;
no_error_when_equal_before_rounding: a = b -> rn(a) - rn(b) in [0,0]
equal_through_left: @FLT(a * c,20) /\ a = b -> free(a * c) = b * c
equal_through_right: @FLT(a * c,20) /\ a = b -> b * c = free(a * c)
equal_opposites: a = b -> -(a * c) = -(b * c)
equal_sums: a = b -> a * c + d = b * c + d
equal_products: a = b /\ c = d -> a * c = b * d
equal_roots: a = b -> sqrt(a) = sqrt(b)
remainder_of_quotient_fits: g <> 0 -> @FLT(f - free(f / g) * g, 24)
error_of_product_from_exact error_of_product_from_computed error_of_product_leftward error_of_product_rightward: c + d in [1,2] /\ u + v in [1,2] /\ a - c in [0,1] /\ x - u in [0,1] -> (a + d) * (x + v) - (c + d) * (u + v) in [0,5]
error_of_absolute_value: a - b in [-1,1] -> |a| - |b| in [-1,1]
neglected_left_term cancel_right_term: a in [0,1] -> b - (a + b) in [-1,0]
restore_subtrahend: a in [0,1] -> (a - b) + b in [0,1]
magnitude_in_ulps ratio_of_absolute_value: x in [1,1000] /\ e / ulp<24>(x) in [-1,1] -> |e| / ulp<24>(x) <= 1
error_within_ulps order_from_ratio: x in [1,1000] /\ e / ulp<24>(x) in [-1,1] -> |e| <= 1 * ulp<24>(x)
error_within_share_of_magnitude: b in [-1,1] /\ a -/ b in [-1b-3,1b-3] -> |a - b| <= 1b-3 * |b|
reversed_error_within_tolerance: b in [-1,1] /\ a -/ b in [-1b-3,1b-3] -> |b - a| <= 1b-3 * |b|
opposite_magnitude: |a| in [1,2] -> |1 / -a| <= 1
right_share_of_difference inverse_ratio_to_reference: t in [-1,0] -> b // b * t - b in [-1,-0.5]
minuend_share_from_subtrahend_share: b // a - b in [1,2] -> a // a - b in [2,3]
subtrahend_share_from_minuend_share: a // a - b in [1,2] -> b // a - b in [0,1]
small_subtrahend_share ratio_of_left_factor ratio_of_right_factor: t in [0,1b-1000000] -> a * t // a - a * t in [0,1b-999999]
ratio_of_opposite: a // c in [0,2] -> -a // c in [-2,0]
ratio_of_dividend: a // c in [1,2] /\ b in [1,2] -> a / b // c in [0.5,2]
relative_error_of_absolute_value: a -/ b in [0,1b-1000000] -> |a| -/ |b| in [0,1b-1000000]
relative_error_of_lopsided_difference relative_error_from_ratio_of_error: d // c in [0,1b-1000000] /\ b -/ d in [0,1] -> c - b -/ c - d in [-1b-999999,0]
relative_error_through_reciprocal: a in [1,1000] /\ b -/ 1 / a in [0,1b-9] /\ c -/ d * a in [0,1b-9] -> c * b -/ d in [0,1b-7]
large_relative_error_of_quotient: d <> 0 /\ a -/ c in [0,1] /\ b -/ d in [0,1] -> a / b -/ c / d in [-0.5,1]
ratio_to_rounded_without_underflow: a // cut(a) in [0,2]
ratio_of_unrounded: free(a) // c in [1,2] -> a // c in [0.99,2.01]
ratio_of_rounded_to_power: @FLT(s,1) /\ a // s in [1,2] -> free(a) // s in [1,2]
ratio_of_error_to_power: @FLT(s,1) /\ a // s in [1,2] -> free(a) - a // s in [-1b-24,1b-24]
ratio_of_roots: b >= 0 /\ a // b in [1,4] -> sqrt(a) // sqrt(b) in [1,2]
ratio_of_crossed_products: a // d in [1,2] /\ b // c in [1,2] -> a * b // c * d in [1,4]
ratio_of_quotients: d <> 0 /\ a // c in [1,2] /\ b // d in [1,2] -> a / b // c / d in [0.5,2]
ratio_to_opposite inverse_ratio_to_reference: a // c in [0,2] -> a // -c in [-2,0]
ratio_of_absolute_value: a // c in [1,2] -> |a| // c in [-2,2]
ratio_to_absolute_value: a // c in [1,2] -> a // |c| in [-2,2]
ratio_of_absolute_values: a // c in [1,2] -> |a| // |c| in [1,2]
cancel_left_term_lin neglected_right_term_lin ratio_of_equal: b // s in [0,1] -> (a + b) - a // s in [0,1]
cancel_right_term_lin neglected_left_term_lin ratio_of_equal: a // s in [0,1] -> (a + b) - b // s in [0,1]
cancel_minuend_lin neglected_subtrahend_lin ratio_of_equal: b // s in [0,1] -> (a - b) - a // s in [-1,0]
neglected_right_term_lin cancel_left_term_lin ratio_of_equal: b // s in [0,1] -> a - (a + b) // s in [-1,0]
neglected_left_term_lin cancel_right_term_lin ratio_of_equal: a // s in [0,1] -> b - (a + b) // s in [-1,0]
neglected_subtrahend_lin cancel_minuend_lin ratio_of_equal: b // s in [0,1] -> a - (a - b) // s in [0,1]
restore_subtrahend_lin ratio_of_equal: a // s in [0,1] -> (a - b) + b // s in [0,1]
restore_subtrahend_first_lin ratio_of_equal: a // s in [0,1] -> b + (a - b) // s in [0,1]
error_of_opposite_lin: a - b // s in [0,1] -> (-a) - (-b) // s in [-1,0]
error_of_dividend_lin: a - c // s in [0,1] /\ b in [1,2] -> a / b - c / b // s in [0,1]
error_of_product_rightward_lin: a - c // s in [0,1] /\ b - d // s in [0,1] /\ b in [0,1] /\ c in [0,1] -> a * b - c * d // s in [0,2]
error_of_quotient_from_exact_lin: a - c // s in [0,1] /\ b - d // s in [0,1] /\ b in [1,2] /\ d in [1,2] /\ c in [0,1] -> a / b - c / d // s in [-1,1]
error_of_quotient_from_computed_lin: a - c // s in [0,1] /\ b - d // s in [0,1] /\ b in [1,2] /\ d in [1,2] /\ a in [0,1] -> a / b - c / d // s in [-1,1]
error_through_rounded_lin: c - free(a) // s in [0,1] /\ a // s in [0,1] -> c - a // s in [-1,2]
order_from_ratio error_within_ulps: x in [1,1000] /\ e / ulp<24>(x) in [-1,1] -> |e| <= 1 * ulp<24>(x)
`;

/** A method applies the rule by name. */
const BY_METHODS = String.raw`
absolute_value_of_product: |a * b| = |a| * |b|
minimum_by_distance: min(a, b) <= a
maximum_by_distance: max(a, b) >= a
triangle_inequality: |free(free(f + g) + h) - (f + g + h)| <= 2b-24 * (|f| + |g| + |h|)
sharp_step_of_sum: |free(free(f + g) + h) - (f + g + h)| <= 2b-24 * (|f| + |g| + |h|)
rounding_by_addition: |a| <= 1000 -> free(a + 3b22) - 3b22 = int<ne>(a)
rounding_of_positively_scaled: |g // f| <= 1 -> |up(f + g) + up(g - up(up(f + g) - f)) -/ f + g| <= 3b-48
ratio_of_subtracted_term: f = free(f + g) -> |free(f - h) + free(g + free(free(f - free(f - h)) - h)) -/ f + g - h| <= 1b-20
ratio_from_inequality: b >= 1 /\ c >= 0 /\ 7 * b + c <= 3 * a -> log(a / b) >= 0.84
cosine_of_whole_turns: x in [1,60] -> |1 - r * r / 2 - cos(x)| <= 3.1
cosine_of_opposite: x in [-60,-1] -> |1 - r * r / 2 - cos(x)| <= 3.1
`;

function rowsOf(table: string) {
  return table
    .trim()
    .split('\n')
    .map((row) => {
      const [names, formula, hints = ''] = row.split(/: | ; /);
      const [name, ...rivals] = names.split(' ');
      return { name, rivals, script: `${PRELUDE} { ${formula} } ${hints}` };
    });
}

async function isProvedWithout(names: readonly string[], script: string): Promise<boolean> {
  const rules = RULES.filter(({ name }) => names.includes(name));
  assert.is(rules.length, names.length);
  const computations = rules.map(({ compute }) => compute);
  for (const rule of rules) rule.compute = () => undefined;
  try {
    return (await searchScript(script, { effort: 0 })).isProved;
  } finally {
    for (const [i, rule] of rules.entries()) rule.compute = computations[i];
  }
}

for (const { name, rivals, script } of rowsOf(BY_SATURATION)) {
  test(`${name} is needed`, async () => {
    assert.ok(await isProvedWithout(rivals, script), 'not proved with it');
    assert.not.ok(await isProvedWithout([name, ...rivals], script), 'proved without it');
  });
}

for (const { name, script } of rowsOf(BY_METHODS)) {
  test(`${name} is used`, async () => {
    const { proof } = await proved(script);
    const facts = supportOf(goalsIn(proof.argument).map(({ contradiction }) => contradiction));
    assert.ok(facts.some(({ step }) => step.kind === 'rule' && step.rule.name === name));
  });
}

test.run();
