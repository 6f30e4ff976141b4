/** Solves the hypotheses that random points never meet, each for one of its variables. */

import { Evaluation } from '../../expression/evaluate.js';
import type { Problem } from '../../expression/problem.js';
import type { Term } from '../../expression/term.js';
import type { TermStore } from '../../expression/term-store.js';
import { reach } from '../../expression/traversal.js';
import { type Interval, isBounded, ONLY_ZERO, onlyMember, symmetric } from '../../number/interval.js';
import { approximate, ONE, powerOfTwo } from '../../number/rational.js';
import { isJunction, literalsOf, type Statement } from '../../proof/statement.js';
import { carrierOf, type Domains, rangeIn } from './domains.js';
import { isolate, loneVariables } from './isolate.js';
import { quantityOf } from './margin.js';

/** A range is thin when it is under this share of what its term could otherwise be. */
const THIN = 1 / 64;
/** The work allowed, in terms visited. */
const SOLVING_LIMIT = 200_000;

/** The values that a variable may be given. It is free as well, unless an equation that always holds defines it. */
export interface Solution {
  readonly values: readonly Term[];
  readonly isForced: boolean;
}

function widthOf(range: Interval): number {
  return isBounded(range) ? approximate(range.upper) - approximate(range.lower) : Infinity;
}

export class Solutions {
  visits = 0;
  /** Whether every solution is the only one possible. */
  areUnique = true;
  private readonly byVariable = new Map<Term, Solution>();
  private readonly terms: TermStore;

  /** `anyIn` gives a new term that takes every value of a range. */
  constructor(
    private readonly problem: Problem,
    private readonly domains: Domains,
    private readonly anyIn: (range: Interval) => Term,
  ) {
    this.terms = problem.terms;
  }

  of(variable: Term): Solution | undefined {
    return this.byVariable.get(variable);
  }

  /** The terms that a term's value is computed from. */
  partsOf(term: Term): readonly Term[] {
    const replacement = term.op === 'inexact' ? term.exact : this.problem.realisations?.get(term);
    return replacement ? [replacement] : (this.of(term)?.values ?? term.operands);
  }

  reach(roots: readonly Term[]): Set<Term> {
    const reached = reach(roots, (term) => this.partsOf(term));
    this.visits += reached.size;
    return reached;
  }

  /** Equations first, since they are the hardest to meet by chance. */
  solveAll(conjuncts: readonly Statement[], wished: Statement, variables: readonly Term[]): void {
    const { terms, domains } = this;
    for (const conjunct of conjuncts) if (conjunct.kind === 'EQL') this.equate(conjunct.term, conjunct.other);
    for (const literal of [...conjuncts.filter(isJunction), wished].flatMap(literalsOf)) {
      const [term, range] =
        literal.kind === 'EQL' ? [terms.sub(literal.term, literal.other), ONLY_ZERO] : (rangeIn(literal) ?? []);
      if (term && range && onlyMember(range)) this.solve(term, () => this.memberOf(range), true);
    }
    const box = new Evaluation([], 64);
    for (const variable of variables) box.assume(variable, domains.rangeOf(variable));
    const ratios = conjuncts.flatMap((c) =>
      c.kind === 'REL' || c.kind === 'LIN' ? [[quantityOf(terms, c), c.value] as const] : [],
    );
    for (const [term, range] of [...domains.ranges, ...ratios]) {
      if (term.op === 'variable') continue;
      if (!isBounded(range)) this.solveMagnitude(term, range);
      else if (!(widthOf(range) > THIN * widthOf(box.rangeOf(term)))) this.solve(term, () => this.memberOf(range));
    }
  }

  private memberOf(range: Interval): Term {
    const member = onlyMember(range);
    return member ? this.terms.constant(member) : this.anyIn(range);
  }

  private equate(a: Term, b: Term): void {
    const { terms } = this;
    if (this.define(a, b, true) || this.define(b, a, true)) return;
    for (const [high, sum] of [
      [a, b],
      [b, a],
    ]) {
      // A double-word pair: h = rnd(h + l).
      const summands = sum.op === 'round' && sum.operands[0].op === 'add' ? sum.operands[0].operands : [];
      const low = summands.find((summand) => summand !== high);
      if (sum.op !== 'round' || !low || !summands.some((summand) => summand === high)) continue;
      this.solve(low, () => terms.mul(this.anyIn(symmetric(powerOfTwo(-1))), terms.ulp(sum.rounding, high)));
      return;
    }
    this.solve(terms.sub(a, b), () => terms.integer(0));
  }

  /** |a| ≤ b, where b varies. */
  private solveMagnitude(gap: Term, { lower, upper }: Interval): void {
    if (gap.op !== 'sub' || (lower ?? upper)?.sign !== 0) return;
    const [small, large] = upper ? gap.operands : gap.operands.toReversed();
    if (small.op === 'abs') this.solve(small.operands[0], () => this.terms.mul(this.anyIn(symmetric(ONE)), large));
  }

  /** Gives one of the term's variables a value that makes the term equal to the goal. */
  private solve(term: Term, goal: () => Term, isOneCase = false): void {
    if (this.visits > SOLVING_LIMIT) return;
    this.reach([term]);
    const isOpen = (v: Term) => (isOneCase ? !this.of(v)?.isForced : !this.of(v));
    const side = term.op === 'sub' ? carrierOf(term.operands[0]) : undefined;
    const rank = (v: Term) => (this.domains.isWide(v) ? 0 : 2) + (v === side ? 0 : 1);
    const candidates = loneVariables(term).filter(isOpen);
    const value = candidates.length > 0 ? goal() : term;
    for (const variable of candidates.sort((a, b) => rank(a) - rank(b))) {
      const solution = this.visits > SOLVING_LIMIT ? undefined : isolate(this.terms, variable, term, value);
      if (solution && this.define(variable, solution, false)) return;
    }
  }

  private define(side: Term, value: Term, isForced: boolean): boolean {
    const variable = carrierOf(side);
    const known = this.of(variable);
    if (variable.op !== 'variable' || known?.isForced || this.visits > SOLVING_LIMIT) return false;
    if (this.reach([value]).has(variable)) return false;
    const format = this.domains.formats.get(variable);
    const values = [...(known?.values ?? []), format ? this.terms.round({ ...format, direction: 'ne' }, value) : value];
    this.byVariable.set(variable, { values, isForced });
    this.areUnique &&= isForced && variable === side;
    return true;
  }
}
