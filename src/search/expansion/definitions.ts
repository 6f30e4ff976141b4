/** What each term stands for in an expansion, and which terms are the errors that it stops at. */
import { addPolynomials, atomPolynomial, fromMonomials, type Polynomial, unfold } from '../../expression/polynomial.js';
import { isInput, withoutBars } from '../../expression/shape.js';
import { subterms, type Term } from '../../expression/term.js';
import { postorder } from '../../expression/traversal.js';
import { negate, ONE, type Rational } from '../../number/rational.js';
import { isProperty } from '../../proof/statement.js';
import { hypothesesOf } from '../relevance.js';
import type { Workspace } from '../workspace.js';
import { quotientMonomial } from './reciprocals.js';

const MOST_SUMMANDS = 16;

interface Summand {
  readonly term: Term;
  readonly sign: Rational;
}

function summandsOf(sum: Term): Summand[] {
  const summands: Summand[] = [];
  const pending: Summand[] = [{ term: sum, sign: ONE }];
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { term, sign } = next;
    const hasRoom = summands.length + pending.length < MOST_SUMMANDS;
    if ((term.op === 'add' || term.op === 'sub') && hasRoom) {
      const [left, right] = term.operands;
      pending.push({ term: left, sign }, { term: right, sign: term.op === 'sub' ? negate(sign) : sign });
    } else {
      summands.push(next);
    }
  }
  return summands;
}

export class Definitions {
  readonly errors = new Set<Term>();
  /** An input that a hypothesis ties to other terms, as `|p - f| <= c` gives f = p − (p − f). */
  readonly solved = new Map<Term, { readonly value: Polynomial; readonly parts: readonly Term[] }>();

  constructor(private readonly work: Workspace) {
    const ranged = new Set<Term>();
    const differences: Term[] = [];
    for (const hypothesis of hypothesesOf(work).filter(isProperty)) {
      const term = withoutBars(hypothesis.term);
      if (hypothesis.kind === 'BND') ranged.add(term);
      if (hypothesis.kind === 'BND' && term.op === 'sub' && hypothesis.value.upper) differences.push(term);
      if (hypothesis.kind === 'BND' && term.op === 'div' && term.operands[0].op === 'sub')
        differences.push(term.operands[0]);
      const isRelation = hypothesis.kind === 'REL' || hypothesis.kind === 'EQL';
      if (isRelation && !hypothesis.other.isClosed) differences.push(work.terms.sub(term, hypothesis.other));
    }
    for (const difference of differences) this.solve(difference, ranged);
  }

  /**
   * The terms under the roots, through the definitions, each before those that it is made of. Deep operands and
   * variables come late, so that an iterate's turn comes when all else in the next step has been opened.
   */
  orderUnder(roots: readonly Term[]): Term[] {
    const ordered = postorder(roots, (term) => {
      const parts = this.solved.get(term)?.parts ?? (term.op === 'inexact' ? [term.exact] : term.operands);
      return parts.toSorted((a, b) => a.height - b.height);
    });
    const isLeaf = (term: Term) => term.op === 'variable' && !this.solved.has(term);
    return [...ordered.filter(isLeaf), ...ordered.filter((term) => !isLeaf(term))].reverse();
  }

  /** The error that a rounded or inexact term adds to its exact operation. */
  errorOf(term: Term): Term | undefined {
    const exact = term.op === 'inexact' ? term.exact : term.op === 'round' ? term.operands[0] : undefined;
    if (!exact || this.solved.has(term)) return undefined;
    const error = this.work.terms.sub(term, exact);
    this.errors.add(error);
    return error;
  }

  valueOf(term: Term): Polynomial | undefined {
    if (this.errors.has(term)) return undefined;
    const error = this.errorOf(term);
    if (error) return addPolynomials(atomPolynomial(error.operands[1] as Term), atomPolynomial(error));
    const value = this.solved.get(term)?.value ?? unfold(term);
    if (value || term.op !== 'div') return value;
    const [dividend, divisor] = term.operands;
    const quotient = quotientMonomial(this.work.terms, [dividend], [divisor]);
    const isOwnValue = quotient.factors.includes(term);
    return isOwnValue ? undefined : fromMonomials([quotient]);
  }

  /** Prefers an input with no range of its own, and then the one on the exact side. */
  private solve(difference: Term, ranged: ReadonlySet<Term>): void {
    const summands = summandsOf(difference);
    const inputs = summands.filter(({ term }) => isInput(term) && !this.solved.has(term));
    for (const unknown of inputs.sort((a, b) => Number(ranged.has(a.term)) - Number(ranged.has(b.term)))) {
      const others = summands.filter((summand) => summand !== unknown);
      const parts = others.map(({ term }) => term);
      const [variable] = subterms([unknown.term]);
      if (
        this.errors.has(difference) ||
        this.orderUnder(parts).some((term) => term === variable || term === unknown.term)
      )
        continue;
      const value = others.reduce(
        (total, { term, sign }) => addPolynomials(total, atomPolynomial(term, negate(sign)), unknown.sign),
        atomPolynomial(difference, unknown.sign),
      );
      this.solved.set(unknown.term, { value, parts });
      this.errors.add(difference);
    }
  }
}
