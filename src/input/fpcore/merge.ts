/** One value for both branches of a test, in a form that has a range without any case analysis. */
import { atom, type Formula } from '../../expression/formula.js';
import type { Position } from '../../expression/problem.js';
import { bounded, equal } from '../../expression/property.js';
import type { Term } from '../../expression/term.js';
import type { TermStore } from '../../expression/term-store.js';
import { interval, isBounded, point } from '../../number/interval.js';
import { compare, ONE, type Rational, ZERO } from '../../number/rational.js';
import { widestType } from '../machine/operations.js';
import { Obstacle, type Program } from '../machine/program.js';
import { type Quantity, RUNS } from '../machine/trace.js';
import {
  asQuantity,
  asTensor,
  asTruth,
  isTruth,
  joined,
  keyOf,
  negated,
  negation,
  type Test,
  type Value,
} from './value.js';

export function merged(program: Program, test: Test, whenTrue: Value, whenFalse: Value, position: Position): Value {
  if (isTruth(whenTrue)) {
    const otherwise = joined('and', [negated(test), asTruth(whenFalse, position)]);
    return joined('or', [joined('and', [test, whenTrue]), otherwise]);
  }
  if (!Array.isArray(whenTrue)) return selected(program, test, whenTrue, asQuantity(whenFalse, position));
  const slices = asTensor(whenFalse, position);
  if (slices.length !== whenTrue.length) throw new Obstacle('the branches give arrays of different sizes', position);
  return whenTrue.map((slice, i) => merged(program, test, slice, slices[i], position));
}

function selected(program: Program, test: Test, first: Quantity, second: Quantity): Quantity {
  const { terms } = program;
  const either = (formula: Formula, whenTrue: Formula, whenFalse: Formula) => {
    program.suppose({ kind: 'implies', parts: [formula, whenTrue] });
    program.suppose({ kind: 'implies', parts: [negation(formula), whenFalse] });
  };
  const type = widestType([first, second]);
  const [computed, exact] = RUNS.map((run) => extremum(terms, test[run], first[run], second[run]));
  if (computed && exact) return { computed, exact, type };
  if (keyOf(test.computed) === keyOf(test.exact)) {
    // The runs cannot diverge, so they share one weight, which is 0 or 1, and their errors stay comparable.
    const weight = program.auxiliary('branch');
    program.suppose(atom(bounded(weight, interval(ZERO, ONE))));
    either(test.exact, atom(bounded(weight, point(ONE))), atom(bounded(weight, point(ZERO))));
    const mixed = (a: Term, b: Term) =>
      terms.add(terms.mul(weight, a), terms.mul(terms.sub(terms.integer(1), weight), b));
    return { computed: mixed(first.computed, second.computed), exact: mixed(first.exact, second.exact), type };
  }
  const [someComputed, someExact] = RUNS.map((run) => {
    const branches = [first[run], second[run]];
    const atLeastOne = terms.call('max', [program.auxiliary(run), terms.call('min', branches)]);
    const between = terms.call('min', [atLeastOne, terms.call('max', branches)]);
    either(test[run], atom(equal(between, first[run])), atom(equal(between, second[run])));
    return between;
  });
  return { computed: someComputed, exact: someExact, type };
}

/** The conditional as a term, when it is a minimum, a maximum, an absolute value or a clamp. */
function extremum(terms: TermStore, test: Formula, whenTrue: Term, whenFalse: Term): Term | undefined {
  if (whenTrue === whenFalse) return whenTrue;
  if (test.kind !== 'atom' || test.property.kind !== 'BND' || isBounded(test.property.value)) return undefined;
  const { term, value } = test.property;
  const sides = test.isComparison ? term.operands : [term, terms.constant((value.lower ?? value.upper) as Rational)];
  const [left, right] = sides as readonly Term[];
  // The branches taken when the left side is below the right, and above it.
  const [below, above] = value.upper ? [whenTrue, whenFalse] : [whenFalse, whenTrue];
  if (below === left && above === right) return terms.call('min', [left, right]);
  if (below === right && above === left) return terms.call('max', [left, right]);
  if (right.op !== 'constant') return undefined;
  if (right.value.sign === 0 && above === left && below === terms.neg(left)) return terms.abs(left);
  const limitOf = (branch: Term, callee: string) => {
    const isCut = branch.op === 'call' && branch.callee === callee && branch.operands[0] === left;
    return isCut && branch.operands[1].op === 'constant' ? compare(branch.operands[1].value, right.value) : Number.NaN;
  };
  if (below === right && limitOf(above, 'min') >= 0) return terms.call('max', [above, right]);
  return above === right && limitOf(below, 'max') <= 0 ? terms.call('min', [below, right]) : undefined;
}
