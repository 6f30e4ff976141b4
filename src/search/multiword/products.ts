/** Routines that are homogeneous in each multi-word input, such as products, quotients and roots. */

import type { Subject } from '../../expression/property.js';
import { equal } from '../../expression/property.js';
import type { Term } from '../../expression/term.js';
import { ONE } from '../../number/rational.js';
import type { Fact } from '../../proof/proof.js';
import { propertyIn } from '../../proof/proof.js';
import { byRule, learnIfAny, reversed } from '../exact/apply.js';
import type { Task } from '../meter.js';
import { Bisection } from '../splitting/bisection.js';
import { isMet, type Target } from '../target.js';
import type { Workspace } from '../workspace.js';
import type { Analysis } from './analysis.js';
import { BinadeCases, roundingAxes } from './binades.js';
import { byComparison } from './comparison.js';
import type { Routine } from './routine.js';
import { ScaledRoutine, type Scaling } from './scaled-routine.js';
import { needsPositiveScales, withScales } from './scales.js';
import { analyseWithSplits } from './split-products.js';
import { inferUnits, type Unit } from './units.js';
import { leadingWord, wordsUnder } from './words.js';

const SECONDS_OF_HALVING = 0.3;
/** Each may double the number of cases. */
const MOST_SCALES = 4;

/** One multi-word number. */
interface Group {
  readonly leader: Term;
  /** Its value, or its leading word if no hypothesis normalises it. */
  readonly value: Term;
  /** What its scale is taken from: the value, or its square root if the routine takes that. */
  readonly base: Term;
}

function groupsOf({ work, words, program }: Routine): Group[] {
  const radicands = program.flatMap((term) => (term.op === 'sqrt' ? term.operands : []));
  const rooted = wordsUnder(radicands, words.inputs);
  return program
    .filter((term) => words.inputs.has(term) && !words.leaders.has(term))
    .map((leader) => {
      const normalisation = words.normalisations.map(propertyIn).find(({ other }) => other === leader);
      const value = normalisation?.term.operands[0] ?? leader;
      const isRooted =
        rooted.includes(leader) && radicands.some((radicand) => radicand === leader || radicand === value);
      return { leader, value, base: isRooted ? work.terms.sqrt(value) : value };
    });
}

function unitsOf({ words, program }: Routine, groups: readonly Group[]): Map<Term, Unit> {
  const unitOf = (word: Term) =>
    groups.map(({ leader, value, base }) => (leader !== leadingWord(words.leaders, word) ? 0 : base === value ? 1 : 2));
  return inferUnits(
    program,
    new Map(program.filter((term) => words.inputs.has(term)).map((word) => [word, unitOf(word)])),
  );
}

export function isHomogeneous(routine: Routine): boolean {
  const groups = groupsOf(routine);
  return groups.length <= MOST_SCALES && routine.reaches(unitsOf(routine, groups));
}

/** The value is to the square of its root's scale as the square of the root is. */
function relateToSquare(work: Workspace, { value, base }: Group, scale: Term): void {
  const square = work.terms.mul(base, base);
  const given = [reversed(work, byRule(work, 'root_times_itself', equal(square, value)))];
  const ratio = { kind: 'LIN', term: value, other: work.terms.mul(scale, scale) } as const;
  learnIfAny(work, byRule(work, 'ratio_of_equal', ratio, { chosen: { b: square }, given }));
}

/** Halving the inputs is quick, but does not find where a rounding is exact. Cases on the exponents do. */
function* refine(analysis: Analysis, target: Target, ratio: Subject, values: readonly Term[]): Task {
  const { work } = analysis;
  let halved: Fact | undefined;
  yield* work.attempt(function* () {
    yield* new Bisection(work, target, values, work.meter.limitAfter(SECONDS_OF_HALVING)).run();
    halved = work.known(ratio);
    return target.kind === 'claim' && isMet(work, target);
  });
  if (target.kind === 'claim' && isMet(work, target)) return;
  const axes = [...roundingAxes(analysis), ...values.map((term) => ({ term, cuts: 'halves' }) as const)];
  yield* new BinadeCases(work, target, ratio, axes).run();
  learnIfAny(work, halved);
}

/** Brings each multi-word input to one binade, and bisects there. */
export function byScaling(routine: Routine): Task {
  const groups = groupsOf(routine);
  return boundScaled(routine, groups, unitsOf(routine, groups));
}

/** For a routine such as a² + b², which is only homogeneous in both inputs together: the larger gives the scale. */
export function* byLargerInput(routine: Routine, units: Scaling['units']): Task {
  const [first, second, ...others] = groupsOf(routine).map((group) => ({ ...group, base: group.value }));
  if (!second || others.length > 0) return;
  const scaledBy = (group: Group) => () => boundScaled(routine, [group], units);
  yield* byComparison(
    routine.work,
    { small: second.value, large: first.value, factor: ONE },
    scaledBy(first),
    scaledBy(second),
  );
}

/** The `groups` give the scales. */
function* boundScaled(routine: Routine, groups: readonly Group[], units: Scaling['units']): Task {
  const { work, words, program } = routine;
  const bases = groups.map(({ base }) => base);
  yield* withScales(work, bases, needsPositiveScales(program), function* (scales) {
    if (routine.openAims.length === 0) return;
    for (const [i, group] of groups.entries()) if (group.base !== group.value) relateToSquare(work, group, scales[i]);
    const scaling = { scales, units, anchors: groupsOf(routine).map(({ value }) => value) };
    const scaled = new ScaledRoutine(work, words, program, scaling);

    const analysis = yield* analyseWithSplits(scaled, program);
    scaled.exportExactness();
    const axes = scaling.anchors.flatMap((value) => scaled.copyOf(value) ?? []);
    yield* routine.boundRatios(scaled, scaling, analysis, (target, ratio) => refine(analysis, target, ratio, axes));
    if (routine.openAims.some(({ ratio }) => !ratio)) routine.analyse();
  });
}
