/** Finds the exact operations of a long program, without asking for the grid and the bits of every term. */
import { isInput } from '../../expression/shape.js';
import type { Term } from '../../expression/term.js';
import { isZero, onlyMember } from '../../number/interval.js';
import { isPowerOfTwo } from '../../number/rational.js';
import { hasLeastExponent, isFixedPoint, type Rounding } from '../../number/rounding.js';
import { ruleNamed } from '../../proof/application.js';
import type { Rule } from '../../proof/rule.js';
import type { Workspace } from '../workspace.js';
import type { Graph, Node } from './graph.js';

/** From an error to its equality, the operand's grid and bits, those of the factors, and those of a rounded literal. */
const STEPS_TO_EXACTNESS = 5;
const FIRST_SAMPLE = 16;

const ERROR_RULES = ['no_error_when_equal', 'rounding_error_on_grid', 'rounding_error_anywhere'].map(ruleNamed);
const GRID_FROM_BITS = ruleNamed('grid_from_bits');
const [IN_FIXED_POINT, IN_FLOATING_POINT, WITHOUT_UNDERFLOW] = [
  'exact_in_fixed_point',
  'exact_in_floating_point',
  'exact_without_underflow',
].map(ruleNamed);

/** The node of rnd(a) − a, with its parts. */
interface RoundingError {
  readonly node: Node;
  readonly rounded: Term & { readonly op: 'round' };
}

function asRoundingError(node: Node): RoundingError | [] {
  const [rounded, exact] = node.term.operands as readonly Term[];
  const isError = node.kind === 'BND' && node.term.op === 'sub' && rounded.op === 'round';
  return isError && rounded.operands[0] === exact ? { node, rounded } : [];
}

function isScalingOrZero(work: Workspace, term: Term): boolean {
  const value = term.isClosed && onlyMember(work.rangeOf(term));
  return value ? value.sign === 0 || isPowerOfTwo(value) : false;
}

/** Whether the error is often zero, or known exactly. */
function mayVanish(work: Workspace, { rounded: { rounding, operands } }: RoundingError): boolean {
  const [exact] = operands;
  return isFixedPoint(rounding) || exact.op === 'round' || exact.operands.some((term) => isScalingOrZero(work, term));
}

function exactnessRuleFor(rounding: Rounding): Rule {
  return isFixedPoint(rounding) ? IN_FIXED_POINT : hasLeastExponent(rounding) ? IN_FLOATING_POINT : WITHOUT_UNDERFLOW;
}

function isOfUse(rule: Rule, { kind, term }: Node): boolean {
  if (kind === 'BND') return ERROR_RULES.includes(rule);
  if (kind === 'EQL') return term.op === 'round' && rule === exactnessRuleFor(term.rounding);
  return rule !== GRID_FROM_BITS || term.op === 'variable' || (term.op === 'round' && !isFixedPoint(term.rounding));
}

function examine(graph: Graph, errors: readonly RoundingError[], examined: Set<Node>): void {
  let layer = errors.map(({ node }) => node);
  for (let step = 0; step < STEPS_TO_EXACTNESS; step++) {
    for (const node of layer) graph.enrichWith(node, (rule) => isOfUse(rule, node));
    graph.expand();
    const next: Node[] = [];
    for (const node of layer) {
      for (const premise of graph.instances.premisesUnder(node)) {
        if (examined.has(premise) || !['EQL', 'FIX', 'FLT'].includes(premise.kind)) continue;
        if (step + 1 < STEPS_TO_EXACTNESS) examined.add(premise);
        next.push(premise);
      }
    }
    layer = next;
  }
}

/**
 * Saturates a lean graph. The likely roundings are examined wherever they stand. The others are sampled in the
 * program's order, in ever longer runs while some are exact, as when integers or singles are summed in doubles.
 */
export function saturateWithExactness(work: Workspace): void {
  const { graph } = work;
  const examined = new Set<Node>();
  work.saturate();
  const [likely, others]: RoundingError[][] = [[], []];
  for (const error of graph.nodes.flatMap(asRoundingError)) {
    if (mayVanish(work, error)) likely.push(error);
    else if (!isInput(error.rounded) && !error.rounded.isClosed) others.push(error);
  }
  examine(graph, likely, examined);
  others.sort((a, b) => a.rounded.id - b.rounded.id);
  for (let start = 0; ; start = 2 * start + FIRST_SAMPLE) {
    const sample = others.slice(start, 2 * start + FIRST_SAMPLE);
    examine(graph, sample, examined);
    work.saturate();
    if (!sample.some(({ node }) => isZero(work.rangeOf(node.term)))) return;
  }
}
