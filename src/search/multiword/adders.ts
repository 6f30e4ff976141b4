import type { Term } from '../../expression/term.js';
import { powerOfTwo } from '../../number/rational.js';
import { keepApplying } from '../exact/apply.js';
import type { Task } from '../meter.js';
import type { Analysis } from './analysis.js';
import { BinadeCases, roundingAxes } from './binades.js';
import { byComparison } from './comparison.js';
import type { Routine } from './routine.js';
import { ScaledRoutine, type Scaling } from './scaled-routine.js';
import { needsPositiveScales, withScales } from './scales.js';
import { inferUnits } from './units.js';
import { isPowerOf } from './words.js';

const HALF = powerOfTwo(-1);
const MOST_CANCELLATIONS = 4;

type Sum = Extract<Term, { op: 'add' | 'sub' | 'mul' | 'div' }>;

function isSum(term: Term): term is Sum {
  return term.op === 'add' || term.op === 'sub';
}

/** Every input has the same unit. */
export function commonUnits({ program, words }: Routine): Scaling['units'] {
  return inferUnits(program, new Map([...words.inputs].map((input) => [input, [1]])));
}

/** Runs `explore` on the routine divided by the base's scale. */
function scaledBy(
  routine: Routine,
  base: Term,
  sum: Sum,
  explore: (scaled: ScaledRoutine, scaling: Scaling) => Task,
): Task {
  const { work, words, program } = routine;
  return withScales(work, [base], needsPositiveScales(program), function* (scales) {
    if (routine.openAims.length === 0) return;
    const scaling = { scales, units: commonUnits(routine), anchors: [sum, ...sum.operands] };
    yield* explore(new ScaledRoutine(work, words, program, scaling), scaling);
  });
}

/** FastTwoSum also holds when its first operand is small, but lies on a coarse grid. That shows at the scale of a base. */
function* withGridOf(routine: Routine, analysis: Analysis, sum: Sum, base: Term): Task<Analysis> {
  if (analysis.doubtful.size === 0) return analysis;
  yield* scaledBy(routine, base, sum, function* (scaled) {
    yield 'scaling';
    scaled.analyse();
    scaled.exportExactness();
  });
  return routine.analyse();
}

function* withCancellation(routine: Routine, sum: Sum, earlier: readonly Term[]): Task {
  const { work } = routine;
  const [first, second] = sum.operands;
  keepApplying(work, sum.op === 'add' ? 'ratio_of_added_term' : 'ratio_of_subtracted_term', {
    kind: 'LIN',
    term: second,
    other: first,
  });
  work.graph.relations.add('proportional', second, first);
  keepApplying(work, sum.op === 'add' ? 'sterbenz_sum' : 'sterbenz_difference', { kind: 'FLT', term: sum });
  const analysis = yield* withGridOf(routine, routine.analyse(), sum, first);
  yield* byCancellation(routine, analysis, [...earlier, sum]);
}

function withoutCancellation(routine: Routine, sum: Sum): Task {
  return scaledBy(routine, sum, sum, function* (scaled, scaling) {
    const { inner } = scaled;
    const analysis = scaled.analyse();
    scaled.exportExactness();

    const operands = sum.operands.flatMap((operand) => scaled.copyOf(operand) ?? []);
    const axes = [...operands.map((term) => ({ term, cuts: 'exponents' }) as const), ...roundingAxes(analysis)];
    yield* routine.boundRatios(scaled, scaling, analysis, (target, ratio) =>
      new BinadeCases(inner, target, ratio, axes).run(),
    );
    if (routine.openAims.some(({ ratio }) => !ratio)) routine.analyse();
  });
}

function leadingSum({ inexact, doubtful, expansion }: Analysis, earlier: readonly Term[]): Sum | undefined {
  const sums = inexact.flatMap((rounded) => (doubtful.has(rounded) ? [] : rounded.operands)).filter(isSum);
  return sums.find((sum) => !earlier.includes(sum) && expansion.order(sum) === 0);
}

/** `earlier` are the sums that are known to cancel. */
function* byCancellation(routine: Routine, analysis: Analysis, earlier: readonly Term[]): Task {
  const { work } = routine;
  const sum = leadingSum(analysis, earlier);
  if (!sum || earlier.length === MOST_CANCELLATIONS || routine.openAims.length === 0) return;
  const sizes = { small: sum, large: sum.operands[0], factor: HALF };
  yield* byComparison(
    work,
    sizes,
    () => withCancellation(routine, sum, earlier),
    () => withoutCancellation(routine, sum),
  );
}

/** A script that speaks of an operand's exponent may mean FastTwoSum to hold by it. */
export function* analyseAdder(routine: Routine, analysis: Analysis): Task {
  const sum = leadingSum(analysis, []);
  const ordered = sum?.operands.find((x) => routine.work.graph.relations.after('operand', x).some(isPowerOf));
  yield* byCancellation(routine, sum && ordered ? yield* withGridOf(routine, analysis, sum, ordered) : analysis, []);
}
