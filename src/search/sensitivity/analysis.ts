/** One sensitivity analysis, from the facts of the current scope to a new fact. */
import { bounded } from '../../expression/property.js';
import { useCounts, withoutBars } from '../../expression/shape.js';
import { subterms, type Term } from '../../expression/term.js';
import { settle } from '../../number/directed.js';
import { doubleAbove, doubleBelow, magnitudeOf, nextUp } from '../../number/double.js';
import { type Ends, endsAround, exactInterval } from '../../number/double-interval.js';
import { type Interval, interval, isBounded, isEmpty, isWithin } from '../../number/interval.js';
import { ONE, ZERO } from '../../number/rational.js';
import { cancelCommuted } from '../identity/commuted.js';
import { equate } from '../identity/equate.js';
import type { Task } from '../meter.js';
import type { Workspace } from '../workspace.js';
import { Branching, MOST_AXES_MEASURED } from './branching.js';
import { closePairs, constraintsOn, rewriteAlongConstraints } from './constraints.js';
import { Evaluation, type Program } from './evaluation.js';
import { Layout } from './layout.js';
import { type Pairing, pair } from './pairing.js';
import { compile, subjectsWanted } from './program.js';
import { sensitivityStep } from './step.js';

export interface Request {
  /** Split until the term is in this range. Without one, split until there is little to gain. */
  readonly wanted?: Interval;
  /** Terms whose known ranges rule out boxes, besides those of the hypotheses. */
  readonly constraints?: readonly Term[];
  /** The work allowed at effort 1. With none, one box is analysed. */
  readonly seconds: number;
  /** A plain range is final even if the work ran out. */
  readonly isMinor?: boolean;
}

/** As the wanted range, it asks for a contradiction. */
export const NO_VALUE = interval(ONE, ZERO);

const TOLERANCE = 0.01;
/** The Coq checker takes about a minute and a half over so many nodes. */
const NODES_CHECKED = 4_000_000;
/** A finite range with the right sign is always worth this much work. */
const SECONDS_TO_BE_USEFUL = 0.5;
/** For laying a node out and gathering its facts. */
const STEPS_PER_NODE = 8;
const BITS_OF_BOUND = 24;

/**
 * With too many inputs to split, the analysis gains on saturation only where an error arrives by several routes.
 * A long sum or Horner scheme has no such place, and is spared the memory.
 */
function isPlainChain({ error, ideals, partners, noisy }: Pairing): boolean {
  if (!error || partners.size > 0 || noisy.size > 0) return false;
  const uses = useCounts([], ideals.keys());
  const hasOneRoute = [...ideals.keys()].every((term) => (uses.get(term) ?? 0) <= 1);
  return hasOneRoute && subterms([error]).filter(({ op }) => op === 'variable').length > MOST_AXES_MEASURED;
}

function programFor(work: Workspace, goal: Term, pairing: Pairing, further: readonly Term[]): Program {
  const constraints = [...constraintsOn(work, [goal, ...further]), ...further];
  const { nodes } = new Layout(pairing, goal, constraints);
  work.meter.spend(STEPS_PER_NODE * nodes.length);
  rewriteAlongConstraints(work, constraints, [...new Set(nodes.flatMap(({ term, ideal }) => [term, ideal]))]);
  const ideal = pairing.ideals.get(pairing.main);
  if (!pairing.error && ideal?.op === 'sub') {
    // Code and specification may differ in shape and still be the same function.
    if (!cancelCommuted(work, ideal)) equate(work, ideal, work.terms.integer(0));
    work.graph.enrichWith(work.want({ kind: 'BND', term: ideal }), ({ consults }) => consults.includes('rewrites'));
  }
  for (const subject of subjectsWanted(work, nodes)) work.want(subject);
  work.saturate();
  return compile(work, nodes, new Set(constraints), !pairing.error);
}

/** The doubles inside a range. */
function endsWithin({ lower, upper, lowerOpen, upperOpen }: Interval): Ends {
  const [least, most] = [lower ? doubleAbove(lower) : -Infinity, upper ? doubleBelow(upper) : Infinity];
  return { lower: lower && lowerOpen ? nextUp(least) : least, upper: upper && upperOpen ? -nextUp(-most) : most };
}

/** With short ends, unless that would lose the claim. */
function shortened(range: Ends, wanted: Interval | undefined): Interval {
  if (range.lower > range.upper) return NO_VALUE;
  const exact = exactInterval(range);
  if (!isBounded(exact) || range.lower === range.upper) return exact;
  const resolution = magnitudeOf(Math.min(range.upper - range.lower, Number.MAX_VALUE)) - BITS_OF_BOUND;
  const [lower, upper] = [exact.lower, exact.upper].map((end, i) =>
    settle(end, i === 1, { precision: Math.max(BITS_OF_BOUND, end.magnitude - resolution), keepsFractions: false }),
  );
  const short = interval(lower, upper);
  return wanted && isWithin(exact, wanted) && !isWithin(short, wanted) ? exact : short;
}

/** Narrows the workspace's `BND` of the term, if it can. Returns whether other ways of splitting would be in vain. */
export function* analyse(
  work: Workspace,
  term: Term,
  { wanted, constraints = [], seconds, isMinor = false }: Request,
): Task<boolean> {
  const { meter } = work;
  const neighbours = closePairs(work);
  const pairing = pair(work.terms, term, (near) => neighbours.get(near) ?? []);
  const isAnswered = !wanted && pairing.error === withoutBars(term) && isBounded(work.rangeOf(term));
  if (work.graph.isLean && isAnswered && isPlainChain(pairing)) return true;
  const program = programFor(work, term, pairing, constraints);
  if (work.contradiction) return true;
  const evaluation = new Evaluation(program);
  const known = endsAround(work.rangeOf(term));
  const branching = new Branching(evaluation, meter, {
    wanted: wanted && (isEmpty(wanted) ? { lower: Number.MAX_VALUE, upper: -Number.MAX_VALUE } : endsWithin(wanted)),
    known,
    tolerance: TOLERANCE,
    stepLimits: [meter.limitAfter(seconds), meter.limitAfter(seconds && Math.max(seconds, SECONDS_TO_BE_USEFUL))],
    mostCuts: work.context.options.keepsProof ? NODES_CHECKED / evaluation.cost : Infinity,
  });
  yield* branching.run();
  const range = shortened(branching.range, wanted);
  if (!isWithin(work.rangeOf(term), range)) {
    const { nodes, isCentred } = program;
    const conclusion = bounded(term, range);
    const step = sensitivityStep(conclusion, nodes, isCentred, branching.treeFor(endsWithin(range)));
    work.learn(
      work.derive(
        conclusion,
        step,
        nodes.flatMap(({ facts }) => facts),
      ),
    );
    work.saturate();
  }
  // Other methods may know more: of exact operations where errors are compensated, or of an ideal that cancels.
  const { floor } = branching;
  const slack = TOLERANCE * (floor.upper - floor.lower);
  const isBeaten = known.lower > floor.lower + slack || known.upper < floor.upper - slack;
  if (!isBounded(range) || isBeaten) return false;
  return program.isCentred ? isMinor || branching.hasConverged : !evaluation.compensates();
}
