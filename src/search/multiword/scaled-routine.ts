/**
 * A copy of a routine in which each term is divided by a power of two, its unit. Rounding commutes with that, so the
 * copy is the same routine on inputs in one binade, and intervals and grids apply to it however large the inputs are.
 * It has a small workspace of its own. What is found there is carried back through term = copy · unit.
 */
import { equal, nonzero, type Subject } from '../../expression/property.js';
import type { Term } from '../../expression/term.js';
import { isFixedPoint } from '../../number/rounding.js';
import type { Fact } from '../../proof/proof.js';
import { propertyIn, termOf } from '../../proof/proof.js';
import { ask, byRule, carry, keepApplying, learnIfAny, link } from '../exact/apply.js';
import { Equalities } from '../identity/equalities.js';
import { Workspace } from '../workspace.js';
import { Analysis } from './analysis.js';
import { idealised, type Rounded } from './residuals.js';
import { type Unit, unitTerm } from './units.js';
import { assumedProperties, type Words } from './words.js';

/** Interval ends carry this many bits more than the format, so that sums of a word and its error stay sharp. */
const GUARD_BITS = 24;

export interface Scaling {
  /** Nonzero powers of two. */
  readonly scales: readonly Term[];
  readonly units: ReadonlyMap<Term, Unit>;
  /** The terms, besides the inputs, whose ratio to their unit the outer workspace knows best. */
  readonly anchors: readonly Term[];
}

export class ScaledRoutine {
  readonly inner: Workspace;
  private readonly copies = new Map<Term, Term>();
  /** The quotients that the copy is built on. */
  private readonly atoms = new Set<Term>();
  /** The quotients of roundings that may underflow, each with the copy of its operand. */
  private readonly approximations = new Map<Term, Term>();
  private readonly equalities: Equalities;
  private readonly divisors: (Fact | undefined)[] = [];
  private readonly normalisations: Fact[] = [];

  /** The program comes operands first. Its terms without a unit are left out. */
  constructor(
    private readonly outer: Workspace,
    private readonly words: Words,
    private readonly program: readonly Term[],
    private readonly scaling: Scaling,
  ) {
    this.inner = new Workspace(outer.context, outer.scope);
    this.equalities = new Equalities(outer, this.atoms);
    const bits = program.map((t) => (t.op === 'round' && !isFixedPoint(t.rounding) ? t.rounding.precision : 0));
    const precision = Math.max(this.inner.arithmetic.precision, ...bits.map((p) => p + GUARD_BITS));
    this.inner.saturation.arithmetic = { precision, keepsFractions: false };
    const described = new Set([...scaling.anchors, ...assumedProperties(outer).map(({ term }) => term)]);
    for (const term of program) {
      const copy = scaling.units.has(term) && !outer.contradiction ? this.build(term) : undefined;
      if (!copy) continue;
      this.copies.set(term, copy);
      this.inner.graph.relations.addConstrained(copy);
      if (words.inputs.has(term) || described.has(term)) this.importFacts(term, ['BND', 'FLT']);
      for (const fact of words.normalisations) if (termOf(fact) === term) this.importNormalisation(fact);
    }
  }

  copyOf(term: Term): Term | undefined {
    return this.copies.get(term);
  }

  /** Looks for exact roundings in the copy, with what its workspace knows now. */
  analyse(): Analysis {
    const copy = (term: Term) => this.copies.get(term) ?? [];
    const { inputs, leaders } = this.words;
    const words: Words = {
      inputs: new Set([...inputs].flatMap(copy)),
      leaders: new Map([...leaders].map(([word, leader]) => [this.copyOf(word) ?? word, leader])),
      normalisations: this.normalisations,
    };
    const program = [...new Set(this.program.flatMap(copy))];
    return new Analysis(this.inner, words, program, this.approximations).examine(program);
  }

  /** Tells the outer workspace which roundings are exact, and how many bits the terms take. */
  exportExactness(): void {
    const { inner, outer } = this;
    learnIfAny(outer, inner.contradiction);
    for (const [term, copy] of inner.contradiction ? [] : this.copies) {
      if (this.words.inputs.has(term) || term.isClosed) continue;
      const isExact = copy.op === 'round' && inner.known(equal(copy, copy.operands[0]));
      if (term.op === 'round' && isExact) learnIfAny(outer, this.equalities.prove(term, term.operands[0], [isExact]));
      const [given, earlier] = [inner.known({ kind: 'FLT', term: copy }), outer.valueOf({ kind: 'FLT', term })];
      if (!given || (earlier !== undefined && earlier <= propertyIn(given).value)) continue;
      const product = outer.terms.mul(copy, this.unitOf(term));
      const bits = byRule(outer, 'bits_of_scaled_left', { kind: 'FLT', term: product }, { given: [given] });
      learnIfAny(outer, carry(outer, this.equalities.prove(term, product, this.divisors), bits));
    }
    outer.saturate();
  }

  /** LIN(term, reference), from LIN(form, the reference's copy) and EQL(the term's copy, form). */
  exportRatio(term: Term, reference: Term, ratio: Fact, expanded: Fact): void {
    const { outer, equalities } = this;
    const unit = this.unitOf(reference);
    const { term: form, other } = propertyIn(ratio);
    const [copy, below] = [termOf(expanded), outer.terms.mul(other as Term, unit)];
    const lin = (top: Term, bottom: Term): Subject => ({ kind: 'LIN', term: top, other: bottom });
    const ofCopy =
      copy === form
        ? ratio
        : byRule(outer, 'ratio_of_equal', lin(copy, other as Term), { chosen: { b: form }, given: [expanded, ratio] });
    const above = outer.terms.mul(copy, unit);
    const ofProducts = ofCopy && byRule(outer, 'ratio_of_products', lin(above, below), { given: [ofCopy] });
    const [top, bottom] = [
      equalities.prove(term, above, this.divisors),
      equalities.prove(reference, below, this.divisors),
    ];
    if (!ofProducts || !top || !bottom) return;
    const ofTerm = byRule(outer, 'ratio_of_equal', lin(term, below), {
      chosen: { b: above },
      given: [top, ofProducts],
    });
    const given = [bottom, ofTerm];
    learnIfAny(outer, ofTerm && byRule(outer, 'ratio_to_equal', lin(term, reference), { chosen: { b: below }, given }));
  }

  private unitOf(term: Term): Term {
    return unitTerm(this.outer.terms, this.scaling.scales, this.scaling.units.get(term) as Unit);
  }

  private build(term: Term): Term | undefined {
    const { outer, inner } = this;
    if (term.isClosed) return term;
    if (this.scaling.scales.includes(term)) return outer.terms.integer(1);
    if (this.words.inputs.has(term)) return this.asQuotient(term);
    const operands = term.operands.flatMap((operand) => this.copies.get(operand) ?? []);
    if (operands.length < term.operands.length) return undefined;
    if (term.op === 'round') return this.buildRounding(term, operands[0]);
    const copy = outer.terms.withOperands(term, operands);
    if (term.op === 'sqrt') {
      const unit = this.unitOf(term);
      const scaled = outer.terms.mul(operands[0], outer.terms.mul(unit, unit));
      const given = [this.equalities.prove(term.operands[0], scaled, this.divisors)];
      const equality = byRule(outer, 'root_of_scaled', equal(term, outer.terms.mul(copy, unit)), { given });
      if (!equality) return undefined;
      this.equalities.replace(equality);
    }
    if (term.op === 'div') {
      const ofCopy = ask(inner, nonzero(operands[1]));
      const product = outer.terms.mul(operands[1], this.unitOf(term.operands[1]));
      const ofProduct = ofCopy && byRule(outer, 'nonzero_product', nonzero(product), { given: [ofCopy] });
      const ofDivisor = carry(outer, this.equalities.prove(term.operands[1], product, this.divisors), ofProduct);
      if (!ofDivisor) return undefined;
      outer.learn(ofDivisor);
      this.divisors.push(ofCopy);
    }
    return copy;
  }

  private asQuotient(term: Term): Term | undefined {
    const { outer } = this;
    const unit = this.unitOf(term);
    const quotient = outer.terms.div(term, unit);
    const equality = new Equalities(outer, new Set([term])).prove(term, outer.terms.mul(quotient, unit));
    if (!equality) return undefined;
    this.atoms.add(quotient);
    this.equalities.replace(equality);
    return quotient;
  }

  private buildRounding(term: Rounded, operandCopy: Term): Term | undefined {
    const { outer, equalities } = this;
    const { terms } = outer;
    const [operand] = term.operands;
    const isExact = outer.known(equal(term, operand));
    if (isExact) {
      equalities.replace(isExact);
      this.copies.set(term, operandCopy);
      this.importFacts(term, ['FLT']);
      return operandCopy;
    }
    const [ideal, copy] = [operand, operandCopy].map((exact) => idealised(terms, term, exact) as Rounded);
    const isIdeal = ideal === term ? undefined : ask(outer, equal(term, ideal));
    if (ideal !== term && !isIdeal) return this.buildUnderflowing(term, operandCopy);
    const unit = this.unitOf(term);
    const given = [equalities.prove(operand, terms.mul(operandCopy, unit), this.divisors)];
    const conclusion = equal(ideal, terms.mul(copy, unit));
    const equality =
      byRule(outer, 'rounding_of_scaled', conclusion, { given }) ??
      byRule(outer, 'rounding_of_positively_scaled', conclusion, { given });
    if (!equality) return this.buildUnderflowing(term, operandCopy);
    for (const fact of isIdeal ? [isIdeal, equality] : [equality]) equalities.replace(fact);
    return copy;
  }

  /** The rounding does not commute with the unit, but its error is still bounded against it. */
  private buildUnderflowing(term: Rounded, operandCopy: Term): Term | undefined {
    const { outer, inner, equalities } = this;
    const { terms } = outer;
    const copy = this.asQuotient(term);
    if (!copy) return undefined;
    const [unit, [operand]] = [this.unitOf(term), term.operands];
    const [error, errorCopy] = [terms.sub(term, operand), terms.sub(copy, operandCopy)];
    const given = (['NZR', 'FLT', 'ABS'] as const).map((kind) => ask(outer, { kind, term: unit }));
    link(inner, equalities.prove(terms.div(operand, unit), operandCopy, this.divisors), ['BND']);
    keepApplying(inner, 'ratio_from_quotient', { kind: 'LIN', term: operand, other: unit }, { given });
    for (const rule of ['ratio_of_error_to_power', 'ratio_of_error_to_power_with_underflow']) {
      keepApplying(inner, rule, { kind: 'LIN', term: error, other: unit }, { given });
    }
    keepApplying(inner, 'quotient_from_ratio', { kind: 'BND', term: terms.div(error, unit) }, { given });
    link(inner, equalities.prove(errorCopy, terms.div(error, unit), this.divisors), ['BND']);
    link(inner, equalities.prove(copy, terms.add(operandCopy, errorCopy), this.divisors), ['BND']);
    this.approximations.set(copy, operandCopy);
    this.copies.set(term, copy);
    this.importFacts(term, ['FLT']);
    return copy;
  }

  /** EQL(the term's copy, term / unit). */
  private asRatio(term: Term): Fact | undefined {
    const quotient = this.outer.terms.div(term, this.unitOf(term));
    return this.equalities.prove(this.copies.get(term) as Term, quotient, this.divisors);
  }

  private importFacts(term: Term, kinds: readonly ('BND' | 'FLT')[]): void {
    const { outer } = this;
    const equality = term.isClosed ? undefined : this.asRatio(term);
    for (const kind of equality ? kinds : []) {
      const { term: copy, other: quotient } = propertyIn(equality as Fact);
      const known = ask(outer, { kind, term: quotient as Term });
      learnIfAny(this.inner, copy === quotient ? known : carry(outer, equality, known));
    }
  }

  private importNormalisation(normalisation: Fact): void {
    const { term, other } = propertyIn(normalisation);
    const [rounded, head] = [term, other as Term].map((original) => this.copies.get(original));
    const ratio = rounded?.op === 'round' ? this.asRatio(term) : undefined;
    const equality = ratio && rounded && head && this.equalities.prove(rounded, head, [ratio, normalisation]);
    if (!equality) return;
    this.inner.noteHypothesis(equality.statement);
    this.inner.learn(equality);
    this.normalisations.push(equality);
  }
}
