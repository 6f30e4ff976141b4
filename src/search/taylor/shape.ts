/** The terms under a subject as Taylor models see them: a term that is only known to be near another stands on it. */

import { isInput } from '../../expression/shape.js';
import type { Term } from '../../expression/term.js';
import { postorder } from '../../expression/traversal.js';
import { onlyMember } from '../../number/interval.js';
import type { Workspace } from '../workspace.js';

const MOST_TERMS = 3000;

export class Shape {
  readonly bases = new Map<Term, Term>();

  constructor(private readonly work: Workspace) {}

  childrenOf(term: Term): readonly Term[] {
    const base = this.bases.get(term);
    return base ? [base] : term.operands;
  }

  /** The terms under the roots, children first, not looking inside those that are `opaque`. */
  below(roots: readonly Term[], isOpaque: (term: Term) => boolean = () => false): Term[] {
    return postorder(roots, (term) => (isOpaque(term) ? [] : this.childrenOf(term)));
  }

  /** Follows inexact operators, and hypotheses that put a variable near a term. False if there are too many terms. */
  link(roots: readonly Term[]): boolean {
    const seen = new Set(roots);
    for (const term of seen) {
      if (seen.size > MOST_TERMS) return false;
      const candidates =
        term.op === 'variable' || term.op === 'inexact' ? this.work.graph.relations.after('models', term) : [];
      const usable = candidates.filter((other) => !other.isClosed && !this.below([other]).includes(term));
      // x = rn(x0) mostly says only that x is a float.
      const base = usable.find((other) => other.op !== 'round' || !isInput(other)) ?? usable[0];
      if (base) this.bases.set(term, base);
      for (const child of this.childrenOf(term)) seen.add(child);
    }
    return true;
  }

  /** The terms that have one value under the hypotheses. */
  fixedTerms(roots: readonly Term[]): Set<Term> {
    const fixed = new Set<Term>();
    for (const term of this.below(roots)) {
      const children = this.bases.has(term) ? [] : term.operands;
      const isDetermined = term.isClosed || (children.length > 0 && children.every((child) => fixed.has(child)));
      if (isDetermined || onlyMember(this.work.rangeOf(term))) fixed.add(term);
    }
    return fixed;
  }

  /** How often each term that can vary is an operand or a root. */
  uses(roots: readonly Term[]): Map<Term, number> {
    const fixed = this.fixedTerms(roots);
    const counts = new Map<Term, number>();
    const varying = this.below(roots, (term) => fixed.has(term)).filter((term) => !fixed.has(term));
    for (const term of varying) counts.set(term, 0);
    for (const used of [...roots, ...varying.flatMap((term) => this.childrenOf(term))]) {
      if (!fixed.has(used)) counts.set(used, (counts.get(used) as number) + 1);
    }
    return counts;
  }

  /** The terms that vary and are used more than once, the outermost first. */
  reused(roots: readonly Term[]): Term[] {
    return [...this.uses(roots)].flatMap(([term, count]) => (count > 1 ? [term] : [])).reverse();
  }

  /** The terms that are used more than once and through which alone the roots vary, the outermost first. */
  bottlenecks(roots: readonly Term[]): Term[] {
    const uses = this.uses(roots);
    const frontier = new Set(roots.filter((root) => uses.has(root)));
    const found: Term[] = [];
    for (const [term, count] of [...uses].reverse()) {
      if (frontier.size === 1 && count > 1) found.push(term);
      const children = this.childrenOf(term).filter((child) => uses.has(child));
      if (children.length === 0) break;
      frontier.delete(term);
      for (const child of children) frontier.add(child);
    }
    return found;
  }
}
