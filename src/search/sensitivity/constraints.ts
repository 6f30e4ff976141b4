/** What the hypotheses add to a box. */
import { addPolynomials, atomPolynomial, type Polynomial, polynomialTerm } from '../../expression/polynomial.js';
import { subterms, type Term } from '../../expression/term.js';
import { divide, negate } from '../../number/rational.js';
import { isProperty } from '../../proof/statement.js';
import { equate } from '../identity/equate.js';
import { ringOperation } from '../identity/ring.js';
import { distancesFrom, hypothesesOf } from '../relevance.js';
import { comparedTerms } from '../saturation/relations.js';
import type { Workspace } from '../workspace.js';

/** The terms, other than variables, that hypotheses bound and that bear on the goals. */
export function constraintsOn(work: Workspace, goals: readonly Term[]): Term[] {
  const bounded = hypothesesOf(work).flatMap((h) => (isProperty(h) && h.kind === 'BND' ? [h.term] : []));
  const compound = new Set(bounded.filter(({ height, op }) => height > (op === 'round' ? 1 : 0)));
  if (compound.size === 0) return [];
  const distances = distancesFrom(
    work,
    goals.map((term) => ({ kind: 'hole', subject: { kind: 'BND', term } })),
  );
  return [...compound].filter((term) => distances.has(term));
}

/** For each term, the terms whose distance or ratio from it a hypothesis bounds. */
export function closePairs(work: Workspace): Map<Term, Term[]> {
  const neighbours = new Map<Term, Term[]>();
  for (const hypothesis of hypothesesOf(work).filter(isProperty)) {
    const pair = hypothesis.other ? [hypothesis.term, hypothesis.other] : comparedTerms(hypothesis.term);
    for (const [i, term] of pair?.entries() ?? []) {
      neighbours.set(term, [...(neighbours.get(term) ?? []), (pair as readonly Term[])[1 - i]]);
    }
  }
  return neighbours;
}

const MOST_MONOMIALS = 8;

/** Each term as a short polynomial; one that is not is an atom of those above it. */
function expansions(roots: readonly Term[]): Map<Term, Polynomial> {
  const expanded = new Map<Term, Polynomial>();
  for (const term of subterms(roots)) {
    const polynomial = ringOperation(term, (operand) => expanded.get(operand) as Polynomial, MOST_MONOMIALS);
    expanded.set(term, polynomial ?? atomPolynomial(term));
  }
  return expanded;
}

function variablePart(p: Polynomial): string[] {
  return [...p.keys()].filter((key) => key !== '').sort();
}

/**
 * Splitting cannot show that a term stays on one side of a constraint's boundary, however fine the boxes along it.
 * So a term that is λ·g + c for a constrained g is rewritten that way, and saturation gives it the bound.
 */
export function rewriteAlongConstraints(work: Workspace, constraints: readonly Term[], terms: readonly Term[]): void {
  const sums = terms.filter(({ op }) => op === 'add' || op === 'sub');
  if (constraints.length === 0 || sums.length === 0) return;
  const expanded = expansions([...constraints, ...sums]);
  work.meter.spend(expanded.size);
  const byShape = new Map<string, Term[]>();
  for (const constraint of constraints) {
    const shape = variablePart(expanded.get(constraint) as Polynomial);
    if (shape.length > 1) byShape.set(shape.join(' '), [...(byShape.get(shape.join(' ')) ?? []), constraint]);
  }
  for (const term of sums) {
    const p = expanded.get(term) as Polynomial;
    const shape = variablePart(p);
    for (const constraint of byShape.get(shape.join(' ')) ?? []) {
      const g = expanded.get(constraint) as Polynomial;
      const [ofTerm, ofConstraint] = [p, g].flatMap((q) => q.get(shape[0])?.coefficient ?? []);
      const factor = divide(ofTerm, ofConstraint);
      const rest = addPolynomials(p, g, negate(factor));
      if (constraint === term || variablePart(rest).length > 0) continue;
      const rewritten = polynomialTerm(addPolynomials(atomPolynomial(constraint, factor), rest), work.terms);
      if (!work.graph.relations.after('rewrites', term).includes(rewritten)) equate(work, term, rewritten);
      work.want({ kind: 'BND', term });
    }
  }
}
