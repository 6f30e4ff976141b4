/**
 * Reads the terms of a region as polynomials, with as few atoms as possible: names are replaced by what they equal,
 * exact roundings by their operands, and operations on equal operands by the first of them.
 */

import { areEqual, degreeOf, type Polynomial, scalePolynomial } from '../../expression/polynomial.js';
import { equal, type Property } from '../../expression/property.js';
import { isInput, operandsFirst } from '../../expression/shape.js';
import type { Term } from '../../expression/term.js';
import { fillIn, reach } from '../../expression/traversal.js';
import { onlyMember } from '../../number/interval.js';
import { negate, ONE } from '../../number/rational.js';
import type { Bindings } from '../../proof/application.js';
import type { Fact } from '../../proof/proof.js';
import { otherOf, rangeIn } from '../../proof/proof.js';
import { Algebra, isManageable, isUnfoldable, type SizeLimit } from '../exact/algebra.js';
import type { Workspace } from '../workspace.js';
import { Formats } from './formats.js';
import type { Region } from './region.js';

const CONGRUENCE_RULES: Partial<Record<Term['op'], string>> = {
  round: 'equal_roundings',
  abs: 'equal_absolute_values',
  sqrt: 'equal_roots',
  div: 'equal_quotients',
};

export class Vocabulary extends Algebra {
  readonly formats: Formats;
  /** The terms that are no polynomial in their operands and do not repeat an earlier one, operands first. */
  readonly operations: Term[] = [];
  private readonly distinct: Term[] = [];
  private readonly definitions = new Map<Term, Fact>();
  private readonly frontier = new Set<Term>();

  constructor(
    work: Workspace,
    readonly region: Region,
    private readonly limit: SizeLimit,
  ) {
    super(work);
    const definitionOf = (term: Term) => this.definitions.get(term);
    this.formats = new Formats(this, (term) => this.isOpaque(term), definitionOf);
    for (const term of region.terms) {
      for (const operand of term.operands)
        if (!region.terms.has(operand) && operand.height > 0) this.frontier.add(operand);
    }
    for (const term of this.frontier) this.hide(term);
    for (const mentioned of region.mentioned) if (mentioned.kind === 'EQL') this.noteEquality(work.known(mentioned));
    for (const term of operandsFirst(region.terms)) this.polynomialOf(term);
  }

  override polynomialOf(root: Term): Polynomial {
    if (!this.has(root))
      fillIn<Term>(
        this,
        root,
        (term) => this.partsOf(term),
        (term) => this.read(term),
      );
    return super.polynomialOf(root);
  }

  isOpaque(term: Term): boolean {
    return this.frontier.has(term);
  }

  /** What is known of the range of a term, which need not have been written. */
  override range(term: Term): Fact | undefined {
    const known = super.range(term);
    return known || degreeOf(this.polynomialOf(term)) > 0 ? known : this.combine(term, []);
  }

  private partsOf(term: Term): readonly Term[] {
    const definition = this.definitions.get(term);
    return definition ? [...term.operands, otherOf(definition)] : term.operands;
  }

  private noteEquality(equality: Fact | undefined): void {
    if (!equality) return;
    const { term, other } = equality.statement as Property & { other: Term };
    const sides = term.op === 'variable' || other.op !== 'variable' ? [term, other] : [other, term];
    for (const [name, meaning] of [sides, sides.toReversed()]) {
      if (!isInput(name) || this.definitions.has(name) || this.dependsOn(meaning, name)) continue;
      this.definitions.set(name, name === term ? equality : this.by('equal_both_ways', [equality]));
      return;
    }
  }

  private dependsOn(root: Term, name: Term): boolean {
    const reached = reach([root], (term) => (this.frontier.has(term) ? [] : this.partsOf(term)));
    this.work.meter.spend(reached.size >> 2);
    return reached.has(name);
  }

  private read(term: Term): void {
    if (isUnfoldable(term)) {
      if (this.region.terms.has(term)) this.admit(term, this.limit);
      else super.polynomialOf(term);
      return;
    }
    const simpler = this.definitions.has(term) ? undefined : this.simplerForm(term);
    if (!simpler) this.operations.push(term);
    const equality = simpler ?? this.definitions.get(term) ?? this.knownValue(term);
    if (equality) this.define(equality);
    else this.hide(term);
  }

  private simplerForm(term: Term): Fact | undefined {
    const [a] = term.operands as readonly Term[];
    const exactness =
      term.op === 'round' && (this.work.known(equal(term, a)) ?? this.formats.exactness(term.rounding, a));
    const repetition = exactness || this.congruence(term);
    if (repetition) return repetition;
    if (CONGRUENCE_RULES[term.op]) this.distinct.push(term);
    if (term.op === 'call' && (term.callee === 'min' || term.callee === 'max')) {
      return this.by(`${term.callee}imum_by_distance`, [], { a, b: term.operands[1] });
    }
    const range = term.op === 'abs' ? this.range(a) : undefined;
    if (!range) return undefined;
    const equality = this.attempt('absolute_value_of_nonnegative', [range]);
    return equality ?? this.absoluteValueOfNegative(a, this.by('opposite_bounds', [range]));
  }

  private congruence(term: Term): Fact | undefined {
    const rule = CONGRUENCE_RULES[term.op];
    if (!rule) return undefined;
    const operands = term.operands.map((operand) => this.polynomialOf(operand));
    const chosen: Bindings = term.op === 'round' ? { rnd: term.rounding } : {};
    const opposite = (term.op === 'abs' || term.op === 'round') && scalePolynomial(operands[0], negate(ONE));
    this.work.meter.spend(this.distinct.length >> 3);
    for (const earlier of this.distinct) {
      if (
        earlier.op !== term.op ||
        (earlier.op === 'round' && term.op === 'round' && earlier.rounding !== term.rounding)
      )
        continue;
      const [a, b] = [term, earlier].map(({ operands }) => operands[0] as Term);
      if (earlier.operands.every((operand, i) => areEqual(this.polynomialOf(operand), operands[i]))) {
        const premises = term.operands.map((operand, i) => this.identity(operand, earlier.operands[i] as Term));
        return this.attempt(rule, premises, chosen);
      }
      if (opposite && areEqual(this.polynomialOf(b), opposite)) {
        const symmetry = this.attempt(term.op === 'abs' ? 'absolute_value_of_opposite' : 'rounding_of_opposite', [], {
          ...chosen,
          a: b,
        });
        const mirrored = symmetry && this.attempt(rule, [this.identity(a, this.terms.neg(b))], chosen);
        if (mirrored) return this.through(mirrored, symmetry);
      }
    }
    return undefined;
  }

  private knownValue(term: Term): Fact | undefined {
    const range = term.op === 'constant' ? undefined : super.range(term);
    const value = range && onlyMember(rangeIn(range));
    if (!value || !isManageable(value)) return undefined;
    return this.attempt('equal_when_no_error', [this.by('difference_bounds', [range, this.literal(value)])]);
  }
}
