/** The core rules cost some thirty instances for each operation, so a long program is first given the basic ones. */
import type { Term } from '../../expression/term.js';
import { isPowerOfTwo } from '../../number/rational.js';
import { isFixedPoint } from '../../number/rounding.js';
import { isProperty } from '../../proof/statement.js';
import { collectLikeTerms } from '../affine/like-terms.js';
import { boundRecurrences } from '../affine/method.js';
import type { Task } from '../meter.js';
import { hypothesesOf } from '../relevance.js';
import { isMet, type Target } from '../target.js';
import type { Workspace } from '../workspace.js';
import type { Graph, Node } from './graph.js';

/** Counts of written terms: from the first a program starts lean, and from the second it stays so. */
const LONG = 700;
const VERY_LONG = 20_000;
/** From an error to its equality, the operand's grid and bits, those of the factors, and those of a rounded literal. */
const STEPS_TO_EXACTNESS = 5;

function isScalingOrZero(term: Term): boolean {
  return term.op === 'constant' ? term.value.sign === 0 || isPowerOfTwo(term.value) : term.isClosed;
}

/** Whether the term is the error of a rounding that is often exact, or known exactly. */
function mayVanish(term: Term): boolean {
  const [rounded, exact] = term.operands as readonly Term[];
  if (term.op !== 'sub' || rounded.op !== 'round' || rounded.operands[0] !== exact) return false;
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

function isInputRange({ kind, term }: Node): boolean {
  let inner = term;
  while (inner.op === 'abs' || inner.op === 'round') inner = inner.operands[0];
  return kind === 'BND' && inner.op === 'variable';
}

/** Saturates with the core rules, unless the basic ones give all that is asked or the program is too long for more. */
export function* saturateByCore(work: Workspace, targets: readonly Target[]): Task {
  const { graph, context } = work;
  const length = graph.relations.marked('written').size;
  if (length >= LONG) {
    graph.isLean = true;
    const supposed = hypothesesOf(work).map((hypothesis) => isProperty(hypothesis) && work.want(hypothesis));
    const barred = supposed.flatMap((node) => (node && node.term.op === 'abs' ? node.term.operands : []));
    const unbarred = barred.map((term) => work.want({ kind: 'BND', term }));
    graph.expand();
    // The rule that turns a range of |x| into one of x is not basic.
    for (const node of unbarred) graph.enrich(node);
    enrichExactness(
      graph,
      graph.nodes.filter(({ kind, term }) => kind === 'BND' && mayVanish(term)),
    );
    work.saturate();
    yield 'saturating';
    if (context.options.effort > 0) collectLikeTerms(work, targets);
    const claims = targets.filter(({ kind }) => kind === 'claim');
    if (context.options.effort > 0) boundRecurrences(work, claims);
    if (claims.length === targets.length && claims.every((claim) => isMet(work, claim))) return;
    const isPlain = context.problem.hints.length === 0 && supposed.every((node) => node && isInputRange(node));
    if (length >= VERY_LONG || (isPlain && targets.every((target) => isMet(work, target)))) return;
    graph.isLean = false;
    for (const node of [...graph.nodes]) graph.enrich(node);
  }
  work.saturate();
}
