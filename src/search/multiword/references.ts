/** Ratios that the script itself asks for get every rule about LIN, to the depth of their terms. */

import { polynomialTerm } from '../../expression/polynomial.js';
import type { Term } from '../../expression/term.js';
import { RULES } from '../../proof/generated/rules.js';
import type { Rule } from '../../proof/rule.js';
import { keepApplying } from '../exact/apply.js';
import { Equalities } from '../identity/equalities.js';
import type { Workspace } from '../workspace.js';
import type { Ratio } from './aims.js';
import { ErrorExpansion } from './expansion.js';

const LONGEST_EXPANSION = 60;
const MOST_NEW_INSTANCES = 20_000;

/** The rewrites that are wide for bounds too would never stop making terms. */
function isFinitary({ name }: Rule): boolean {
  return !name.endsWith('_lin') || RULES.some((rule) => `${rule.name}_lin` === name && !rule.isWide);
}

export function pursueRatios(work: Workspace, references: readonly Term[]): void {
  const { graph, meter } = work;
  for (const reference of references) graph.relations.markAll('reference', reference);
  const finitary = new Set(RULES.filter(isFinitary));
  const limit = graph.instances.length + MOST_NEW_INSTANCES;
  graph.expand();
  for (const node of graph.nodes) {
    if (graph.instances.length > limit || meter.interruption) break;
    if (node.kind !== 'LIN' || node.isWidened || !graph.relations.isMarked('reference', node.other as Term)) continue;
    graph.widenWith(node, (rule) => finitary.has(rule));
  }
  work.saturate();
}

/**
 * Lets a ratio follow from its expansion, which does not depend on the order of the operands. The exact values of
 * the `measured` terms stay whole, since it is they that the hypotheses compare to the reference.
 */
export function expandRatio(work: Workspace, { term, reference }: Ratio, measured: readonly Term[]): void {
  const atoms = new Set(measured.map((known) => (known.op === 'round' ? known.operands[0] : known)));
  const expansion = new ErrorExpansion(work.terms, {
    longest: LONGEST_EXPANSION,
    atoms,
    lowerWords: new Set(),
    equalTo: () => undefined,
    roundedFrom: (rounded) => (rounded.op === 'round' ? rounded.operands[0] : undefined),
  });
  if (!expansion.cancels(term)) return;
  const b = polynomialTerm(expansion.of(term), work.terms);
  const given = [new Equalities(work, atoms).prove(term, b)];
  if (given[0]) keepApplying(work, 'ratio_of_equal', { kind: 'LIN', term, other: reference }, { chosen: { b }, given });
}
