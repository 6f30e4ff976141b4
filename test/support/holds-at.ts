import { Evaluation, withRisingPrecision } from '../../src/expression/evaluate.js';

/** Whether the formula holds at the point. Undefined when no precision tells, as with √2·√2 = 2 or 1/0 ≥ 0. */
export function holdsAt(formula, values) {
  return withRisingPrecision((precision) => new Evaluation(values, precision).holds(formula));
}
