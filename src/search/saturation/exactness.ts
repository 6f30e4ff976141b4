/** Finds the exact operations of a long program, without asking for the grid and the bits of every term. */
import { isInput } from '../../expression/shape.js';
import type { Term } from '../../expression/term.js';
import { isZero } from '../../number/interval.js';
import { isPowerOfTwo } from '../../number/rational.js';
import { isFixedPoint } from '../../number/rounding.js';
import type { Workspace } from '../workspace.js';
import type { Graph, Node } from './graph.js';

/** From an error to its equality, the operand's grid and bits, those of the factors, and those of a rounded literal. */
const STEPS_TO_EXACTNESS = 5;
const FIRST_SAMPLE = 16;

function isScalingOrZero(term: Term): boolean {
  return term.op === 'constant' ? term.value.sign === 0 || isPowerOfTwo(term.value) : term.isClosed;
}

/** For the error of a rounding, that rounding. */
function roundingBehind({ kind, term }: Node): (Term & { op: 'round' }) | undefined {
  const [rounded, exact] = term.operands as readonly Term[];
  const isError = kind === 'BND' && term.op === 'sub' && rounded.op === 'round' && rounded.operands[0] === exact;
  return isError ? rounded : undefined;
}

/** Whether the error is often zero, or known exactly. */
function mayVanish(error: Node): boolean {
  const rounded = roundingBehind(error);
  if (!rounded) return false;
  const [exact] = rounded.operands;
  return isFixedPoint(rounded.rounding) || exact.op === 'round' || exact.operands.some(isScalingOrZero);
}

function enrichExactness(graph: Graph, errors: readonly Node[]): void {
  let layer = errors;
  for (let step = 0; step < STEPS_TO_EXACTNESS; step++) {
    for (const node of layer) graph.enrich(node);
    graph.expand();
    const premises = layer.flatMap((node) => graph.instances.premisesUnder(node));
    layer = [...new Set(premises)].filter(({ kind, isLean }) => isLean && ['EQL', 'FIX', 'FLT'].includes(kind));
  }
}

/**
 * Saturates a lean graph. The likely roundings are examined wherever they stand. The others are sampled in the
 * program's order, in ever longer runs while some are exact, as when integers or singles are summed in doubles.
 */
export function saturateWithExactness(work: Workspace): void {
  const { graph } = work;
  const errors = graph.nodes.filter(roundingBehind);
  enrichExactness(graph, errors.filter(mayVanish));
  const others = errors.filter((error) => error.isLean && !isInput(roundingBehind(error) as Term));
  others.sort((a, b) => (roundingBehind(a) as Term).id - (roundingBehind(b) as Term).id);
  for (let start = 0; ; start = 2 * start + FIRST_SAMPLE) {
    const sample = others.slice(start, 2 * start + FIRST_SAMPLE);
    enrichExactness(graph, sample);
    work.saturate();
    if (!sample.some(({ term }) => isZero(work.rangeOf(term)))) return;
  }
}
