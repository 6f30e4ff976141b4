/** Polynomial algebra in which some terms, such as exact roundings, stand for others. */
import { atomPolynomial, mentions, type Polynomial, unfold } from '../../expression/polynomial.js';
import { equal, isSameSubject, nonzero } from '../../expression/property.js';
import type { Term } from '../../expression/term.js';
import { postorder } from '../../expression/traversal.js';
import { divide, exactText, ONE, type Rational } from '../../number/rational.js';
import type { Fact } from '../../proof/proof.js';
import { otherOf, propertyIn, termOf } from '../../proof/proof.js';
import { ask } from '../exact/apply.js';
import type { Workspace } from '../workspace.js';
import { ringOperation } from './ring.js';
import { Unfolding } from './unfolding.js';

const MOST_MONOMIALS = 200;
const MOST_MONOMIALS_IN_PROOF = 20_000;

/** Two polynomials have the same key when each is a multiple of the other. Their weights tell by what factor. */
export function directionOf(p: Polynomial): { key: string; weight: Rational } {
  const sorted = [...p].sort(([a], [b]) => (a < b ? -1 : 1));
  const weight = sorted.at(0)?.[1].coefficient ?? ONE;
  return { key: sorted.map(([key, m]) => `${exactText(divide(m.coefficient, weight))} ${key}`).join(';'), weight };
}

export class Equalities {
  private readonly replacements = new Map<Term, Fact>();
  private readonly reductions = new Map<Term, Polynomial>();

  /** The `atoms` are never opened. */
  constructor(
    readonly work: Workspace,
    readonly atoms: ReadonlySet<Term>,
  ) {}

  /** From EQL(a, b): a stands for b, in every term that is looked at from now on. */
  replace(equality: Fact): void {
    this.replacements.set(termOf(equality), equality);
  }

  replacementOf(term: Term): Term | undefined {
    const equality = this.replacements.get(term);
    return equality && propertyIn(equality).other;
  }

  /** The term as a polynomial in atoms, inexact roundings and whatever else is no ring operation. */
  reduced(root: Term): Polynomial {
    const of = (term: Term) => this.reductions.get(term) ?? atomPolynomial(term);
    const next = (term: Term) => {
      if (this.reductions.has(term) || this.atoms.has(term)) return [];
      const replacement = this.replacementOf(term);
      return replacement ? [replacement] : unfold(term) ? term.operands : [];
    };
    for (const term of postorder([root], next)) {
      if (this.reductions.has(term) || this.atoms.has(term)) continue;
      const replacement = this.replacementOf(term);
      const polynomial = replacement ? of(replacement) : ringOperation(term, of, MOST_MONOMIALS);
      if (polynomial) this.reductions.set(term, polynomial);
    }
    return of(root);
  }

  /** EQL(left, right), if it is an identity. The `given` facts are more replacements, and nonzero divisors. */
  prove(left: Term, right: Term, given: readonly (Fact | undefined)[] = []): Fact | undefined {
    const { work } = this;
    const extra = given.filter((fact) => fact !== undefined);
    const equalityFor = (term: Term) =>
      extra.find((fact) => propertyIn(fact).kind === 'EQL' && termOf(fact) === term) ?? this.replacements.get(term);
    const next = (term: Term) => {
      const equality = equalityFor(term);
      if (equality) return [otherOf(equality)];
      return !this.atoms.has(term) && (term.op === 'div' || unfold(term)) ? term.operands : [];
    };
    const unfolding = new Unfolding<Fact>(left, right);
    for (const term of postorder([left, right], next).reverse()) {
      const { remainder } = unfolding;
      if (remainder.size === 0 || remainder.size > MOST_MONOMIALS_IN_PROOF || work.meter.interruption) break;
      work.meter.spend(remainder.size);
      if (!mentions(remainder, term)) continue;
      const equality = equalityFor(term);
      if (equality) unfolding.replace(term, otherOf(equality), equality);
      if (equality || this.atoms.has(term) || unfolding.open(term) || term.op !== 'div') continue;
      const needed = nonzero(term.operands[1]);
      const premise = extra.find((fact) => isSameSubject(propertyIn(fact), needed)) ?? ask(work, needed);
      if (premise) unfolding.clear(term, premise);
    }
    const { remainder, expansions, premises } = unfolding;
    return remainder.size === 0
      ? work.derive(equal(left, right), { kind: 'identity', expansions }, premises)
      : undefined;
  }
}
