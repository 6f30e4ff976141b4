/** Generated scripts give each result a variable and a hypothesis that defines it. This puts the code back together. */
import { equal } from '../../expression/property.js';
import type { Term } from '../../expression/term.js';
import { postorder } from '../../expression/traversal.js';
import type { Fact } from '../../proof/proof.js';
import { otherOf, propertyIn } from '../../proof/proof.js';
import { byRule, link, reversed } from '../exact/apply.js';
import { Equalities } from '../identity/equalities.js';
import type { Workspace } from '../workspace.js';
import { assumedProperties } from './words.js';

const CONGRUENCES: Partial<Record<Term['op'], string>> = { round: 'equal_roundings', sqrt: 'equal_roots' };
const MOST_DEFINITIONS = 300;

export class Inlining {
  private readonly facts = new Map<Term, Fact>();
  private readonly inlinedTerms = new Map<Term, Term>();
  private readonly equalities: Equalities;

  constructor(private readonly work: Workspace) {
    this.equalities = new Equalities(work, new Set());
    const equations = assumedProperties(work).filter(({ kind }) => kind === 'EQL');
    // Of `a = hi + lo` and `hi = rnd(a)`, the first is the definition.
    const rounds = ({ term, other }: (typeof equations)[number]) =>
      Number(term.op === 'round' || other?.op === 'round');
    for (const stated of equations.length > MOST_DEFINITIONS ? [] : equations.sort((a, b) => rounds(a) - rounds(b))) {
      const known = work.known(stated);
      const fact = stated.term.op === 'variable' ? known : reversed(work, known);
      if (!fact) continue;
      const { term, other } = propertyIn(fact);
      if (term.op !== 'variable' || this.facts.has(term) || this.under(other as Term).includes(term)) continue;
      this.facts.set(term, fact);
    }
  }

  /** The term with each defined variable replaced. */
  inlined(root: Term): Term {
    const of = (term: Term) => this.inlinedTerms.get(term) ?? term;
    for (const term of this.facts.size > 0 ? this.under(root) : []) {
      const isOpened =
        !term.isClosed && term.op !== 'abs' && term.op !== 'call' && term.op !== 'ulp' && term.op !== 'inexact';
      const parts = this.partsOf(term).map(of);
      if (isOpened)
        this.inlinedTerms.set(term, this.facts.has(term) ? parts[0] : this.work.terms.withOperands(term, parts));
    }
    return of(root);
  }

  /** EQL of the term and its `inlined` form. The roundings in that form get the bounds of those that they stand for. */
  justify(root: Term): Fact | undefined {
    const { work, equalities } = this;
    for (const term of this.under(root)) {
      const [inlined, rule] = [this.inlinedTerms.get(term) ?? term, CONGRUENCES[term.op]];
      if (inlined === term || equalities.replacementOf(term)) continue;
      const given = rule ? [equalities.prove(term.operands[0] as Term, inlined.operands[0] as Term)] : [];
      const equality = rule ? byRule(work, rule, equal(term, inlined), { given }) : this.facts.get(term);
      if (!equality) continue;
      equalities.replace(equality);
      link(work, equalities.prove(inlined, term), ['BND', 'ABS', 'NZR']);
    }
    return equalities.prove(root, this.inlined(root));
  }

  /** EQL(rnd(hi + lo), hi) for each hypothesis that an input is the rounding of a sum that it is part of. */
  normalisations(): Fact[] {
    const { work, equalities } = this;
    return assumedProperties(work).flatMap((stated) => {
      if (stated.kind !== 'EQL') return [];
      const [rounded, head] = [stated.term, stated.other].map((side) => this.inlined(side)).sort((a, b) => b.id - a.id);
      if (rounded.op !== 'round' || !rounded.operands[0].operands.some((word) => word === head)) return [];
      for (const side of [stated.term, stated.other]) this.justify(side);
      const known = work.known(stated);
      const isTurned = this.inlined(stated.term) === head;
      const original = isTurned ? stated.other : stated.term;
      const back = original === rounded ? undefined : equalities.prove(rounded, original);
      return equalities.prove(rounded, head, [back, isTurned ? reversed(work, known) : known]) ?? [];
    });
  }

  private partsOf(term: Term): readonly Term[] {
    const definition = this.facts.get(term);
    return definition ? [otherOf(definition)] : term.operands;
  }

  private under(root: Term): Term[] {
    return postorder([root], (term) => this.partsOf(term));
  }
}
