/**
 * Goes through a routine in the order of its operations. It proves roundings exact where it can, and gives every
 * sum whose operands overlap the bounds of its expansion in inputs and rounding errors.
 */
import { atomPolynomial, polynomialTerm, subtractPolynomials } from '../../expression/polynomial.js';
import { equal } from '../../expression/property.js';
import { subterms, type Term } from '../../expression/term.js';
import { divide, negate, ONE } from '../../number/rational.js';
import { isFixedPoint } from '../../number/rounding.js';
import type { Fact } from '../../proof/proof.js';
import { propertyIn } from '../../proof/proof.js';
import { ask, byRule, learnIfAny, link, reversed } from '../exact/apply.js';
import { directionOf, Equalities } from '../identity/equalities.js';
import type { Workspace } from '../workspace.js';
import { ErrorExpansion } from './expansion.js';
import { idealised, Residuals, type Rounded } from './residuals.js';
import type { Words } from './words.js';

const LONGEST_EXPANSION = 150;
/** Each monomial is a few more terms to bound, so in a long routine only the roots and the short forms get expanded. */
const MONOMIALS_PER_ROUTINE = 1000;
const SHORT_FORM = 3;

export class Analysis {
  readonly equalities: Equalities;
  readonly expansion: ErrorExpansion;
  /** The roundings that were not shown exact, in order. */
  readonly inexact: Rounded[] = [];
  /** Those of them whose operand cancels, so that they were probably meant to be exact. */
  readonly doubtful = new Set<Term>();
  private readonly residuals: Residuals;
  /** For each radicand that is an input x, EQL(x, √x · √x). */
  private readonly squares = new Map<Term, Fact>();
  private monomialsLeft = MONOMIALS_PER_ROUTINE;
  private readonly byOperand = new Map<string, Rounded[]>();

  /** `approximations` are terms other than roundings that are to be expanded as a term and an error. */
  constructor(
    readonly work: Workspace,
    private readonly words: Words,
    private readonly roots: readonly Term[],
    approximations: ReadonlyMap<Term, Term> = new Map(),
  ) {
    const program = subterms(roots).filter((term) => !words.inputs.has(term));
    const atoms = new Set(words.inputs);
    for (const root of program) if (root.op === 'sqrt') this.takeAsAtom(root, root.operands[0], atoms);
    this.equalities = new Equalities(work, new Set([...words.inputs, ...approximations.keys()]));
    this.residuals = new Residuals(this.equalities);
    this.expansion = new ErrorExpansion(work.terms, {
      longest: LONGEST_EXPANSION,
      atoms,
      lowerWords: new Set(words.leaders.keys()),
      equalTo: (term) => {
        const square = this.squares.get(term);
        return square ? propertyIn(square).other : this.equalities.replacementOf(term);
      },
      roundedFrom: (term) => (term.op === 'round' ? term.operands[0] : approximations.get(term)),
    });
    for (const normalisation of words.normalisations) this.useNormalisation(normalisation);
  }

  /** The terms come operands first. */
  examine(program: readonly Term[]): this {
    const { work, equalities } = this;
    for (const term of program) {
      if (work.contradiction || work.meter.interruption) break;
      if (this.words.inputs.has(term) || term.isClosed || equalities.replacementOf(term)) continue;
      if (term.op === 'add' || term.op === 'sub') this.examineSum(term);
      if (term.op === 'div' && !term.operands[1].isClosed) this.boundByExpansion(term);
      if (term.op === 'round') this.examineRounding(term);
    }
    work.saturate();
    return this;
  }

  /** EQL of the term and its expansion. */
  expanded(term: Term): Fact | undefined {
    const form = polynomialTerm(this.expansion.of(term), this.work.terms);
    return this.equalities.prove(term, form, [...this.squares.values()]);
  }

  private boundByExpansion(term: Term): void {
    const { size } = this.expansion.of(term);
    if (size > Math.max(SHORT_FORM, this.monomialsLeft) && !this.roots.includes(term)) return;
    this.monomialsLeft -= size;
    link(this.work, this.expanded(term), ['BND']);
  }

  private takeAsAtom(root: Term, radicand: Term, atoms: Set<Term>): void {
    const { work } = this;
    const square = work.terms.mul(root, root);
    const equality = byRule(work, 'root_times_itself', equal(square, radicand));
    learnIfAny(work, equality);
    work.graph.relations.add('approximates', square, radicand);
    if (!equality || !atoms.delete(radicand)) return;
    atoms.add(root);
    this.squares.set(radicand, reversed(work, equality) as Fact);
  }

  /** The lower word is the opposite of the rounding error. */
  private useNormalisation(normalisation: Fact): void {
    const { work, equalities } = this;
    const { terms } = work;
    const { term: rounded, other: head } = propertyIn(normalisation);
    const sum = rounded.operands[0] as Term;
    equalities.replace(normalisation);
    link(work, reversed(work, normalisation), ['BND', 'ABS', 'FIX', 'FLT', 'NZR']);
    const [rest] = subtractPolynomials(equalities.reduced(sum), atomPolynomial(head as Term)).values();
    if (rest?.factors.length !== 1) return;
    const error = terms.mul(terms.sub(rounded, sum), terms.constant(negate(divide(ONE, rest.coefficient))));
    link(work, equalities.prove(rest.factors[0], error), ['BND']);
  }

  private examineSum(sum: Term): void {
    const { work, equalities } = this;
    this.residuals.recognise(sum);
    if (!this.expansion.overlaps(sum)) return;
    this.boundByExpansion(sum);
    const reduced = equalities.reduced(sum);
    if (reduced.size > 1) return;
    link(work, equalities.prove(sum, polynomialTerm(reduced, work.terms)), ['BND', 'FIX', 'FLT']);
  }

  private examineRounding(rounded: Rounded): void {
    const { work, equalities } = this;
    const [operand] = rounded.operands;
    const matches = this.residuals.recognise(operand);
    const equality = ask(work, equal(rounded, operand)) ?? this.sameAsEarlier(rounded) ?? this.shiftOfEarlier(rounded);
    if (equality) {
      equalities.replace(equality);
      link(work, equality, ['BND', 'FLT', 'FIX']);
      return;
    }
    this.inexact.push(rounded);
    if (matches.length > 0 || this.expansion.collapses(operand)) this.doubtful.add(rounded);
    if (!isFixedPoint(rounded.rounding)) this.residuals.offer(rounded, matches);
  }

  /** Of a fixed-point rounding and the rounding of its operand plus a large constant, each stands for the other. */
  private shiftOfEarlier(rounded: Rounded): Fact | undefined {
    const { work, equalities } = this;
    const { terms } = work;
    const isFixed = isFixedPoint(rounded.rounding);
    for (const earlier of this.inexact.filter(({ rounding }) => isFixedPoint(rounding) !== isFixed)) {
      const [fixed, actual] = isFixed ? [rounded, earlier] : [earlier, rounded];
      const [sum, value] = [actual, fixed].map(({ operands }) => equalities.reduced(operands[0]));
      const [excess, ...more] = subtractPolynomials(sum, value).values();
      if (excess?.factors.length !== 0 || more.length > 0) continue;
      const constant = terms.constant(excess.coefficient);
      const ideal = idealised(terms, actual, terms.add(fixed.operands[0], constant)) as Rounded;
      link(work, equalities.prove(ideal.operands[0], actual.operands[0]), ['BND']);
      const shifted = reversed(work, byRule(work, 'rounding_by_addition', equal(terms.sub(ideal, constant), fixed)));
      if (!shifted) continue;
      const given = [shifted, ...this.residuals.identify({ actual, ideal, isOpposite: false }, [])];
      return equalities.prove(rounded, isFixed ? terms.sub(actual, constant) : terms.add(fixed, constant), given);
    }
    return undefined;
  }

  /** The same value, worded otherwise, may have been rounded before. */
  private sameAsEarlier(rounded: Rounded): Fact | undefined {
    const { work, equalities } = this;
    const { key } = directionOf(equalities.reduced(rounded.operands[0]));
    const earlier = this.byOperand.get(key) ?? [];
    this.byOperand.set(key, [...earlier, rounded]);
    for (const twin of earlier.filter(({ rounding }) => rounding === rounded.rounding)) {
      const given = [equalities.prove(rounded.operands[0], twin.operands[0])];
      if (given[0]) return byRule(work, 'equal_roundings', equal(rounded, twin), { given });
    }
    return undefined;
  }
}
