import type { Property } from '../../expression/property.js';
import type { Term } from '../../expression/term.js';
import { TermLists } from './term-lists.js';

/**
 * What the guides of `rules/` ask about. The relations:
 * - `operand(a, t)`: the written term t has the operand a.
 * - `models(b, a)`: a hypothesis or a hint says that b is near a. `approximates(b, a)`: that, or b rounds a.
 * - `rewrites(a, b)`: a may equal b, and is then better bounded as b.
 * - `proportional(a, b)`: something is said of the ratio of a to b.
 *
 * The marks: `written` terms occur in the problem or in a hint; `constrained` ones lie under a term of which more
 * may be known than its operands give, so bounds are worth passing down.
 */
export class Relations {
  /** The relations and marks that have grown since the graph last looked. */
  readonly grown = new Set<string>();
  private readonly tables = new Map<string, { readonly forward: TermLists; readonly backward: TermLists }>();
  private readonly marks = new Map<string, Set<Term>>();

  after(relation: string, term: Term): readonly Term[] {
    return this.tables.get(relation)?.forward.get(term) ?? [];
  }

  before(relation: string, term: Term): readonly Term[] {
    return this.tables.get(relation)?.backward.get(term) ?? [];
  }

  isMarked(mark: string, term: Term): boolean {
    return this.marks.get(mark)?.has(term) ?? false;
  }

  marked(mark: string): ReadonlySet<Term> {
    return this.marks.get(mark) ?? new Set();
  }

  add(relation: string, first: Term, second: Term): void {
    if (first === second) return;
    const table = this.tables.get(relation) ?? { forward: new TermLists(), backward: new TermLists() };
    this.tables.set(relation, table);
    const [after, before] = [table.forward.get(first), table.backward.get(second)];
    if (after.length < before.length ? after.includes(second) : before.includes(first)) return;
    table.forward.add(first, second);
    table.backward.add(second, first);
    this.grown.add(relation);
  }

  /** Marks the term and all under it, and returns those that were not marked before. */
  markAll(mark: string, root: Term): Term[] {
    const marked = this.marks.get(mark) ?? new Set();
    this.marks.set(mark, marked);
    const fresh: Term[] = [];
    const pending = [root];
    for (let term = pending.pop(); term; term = pending.pop()) {
      if (marked.has(term)) continue;
      marked.add(term);
      fresh.push(term);
      pending.push(...term.operands);
      if (term.op === 'inexact') pending.push(term.exact);
    }
    if (fresh.length > 0) this.grown.add(mark);
    return fresh;
  }

  addWritten(root: Term): void {
    for (const term of this.markAll('written', root)) {
      for (const operand of term.operands) if (operand.op !== 'constant') this.add('operand', operand, term);
      if (term.op === 'round') this.add('approximates', term, term.operands[0]);
      if (term.op === 'inexact') this.addModel(term, term.exact);
    }
  }

  addConstrained(root: Term): void {
    this.addWritten(root);
    this.markAll('constrained', root);
  }

  addModel(approximate: Term, exact: Term): void {
    this.addWritten(approximate);
    this.addWritten(exact);
    this.add('models', approximate, exact);
    this.add('approximates', approximate, exact);
  }

  addRewriting(from: Term, to: Term): void {
    this.addWritten(from);
    this.addWritten(to);
    this.add('rewrites', from, to);
  }

  addErrorTerm(term: Term): void {
    const compared = comparedTerms(term);
    if (compared) this.addModel(...compared);
  }

  /** Notes what a hypothesis suggests, whether or not it turns out to hold. */
  addHypothesis({ kind, term, other }: Property): void {
    this.addConstrained(term);
    if (other) this.addConstrained(other);
    if (kind === 'BND' || kind === 'ABS') this.addErrorTerm(term);
    if (kind === 'LIN') this.add('proportional', term, other);
    if (kind === 'REL' || kind === 'EQL') this.addModel(term, other);
    if (kind === 'EQL') {
      this.addRewriting(term, other);
      if (other.op !== 'constant') this.addRewriting(other, term);
    }
  }
}

/** Reads `b - a` and `(b - a) / a`, with or without bars, as the error of b against a. */
export function comparedTerms(term: Term): readonly [Term, Term] | undefined {
  let error = term.op === 'abs' ? term.operands[0] : term;
  if (error.op === 'div' && error.operands[0].operands[1] === error.operands[1]) error = error.operands[0];
  return error.op === 'sub' ? error.operands : undefined;
}
