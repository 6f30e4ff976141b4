/** Builds facts by applying rules directly and without rounding, so that the saturation graph does not grow. */
import { bounded, property } from '../../expression/property.js';
import type { Term } from '../../expression/term.js';
import type { TermStore } from '../../expression/term-store.js';
import type { Arithmetic } from '../../number/directed.js';
import { hull, type Interval, intersect, WHOLE_LINE, without } from '../../number/interval.js';
import type { Rational } from '../../number/rational.js';
import { ZERO } from '../../number/rational.js';
import { applyRule, type Bindings } from '../../proof/application.js';
import type { Fact, Scope, Split, Step } from '../../proof/proof.js';
import { propertyIn, rangeIn, suppositionOf, termOf } from '../../proof/proof.js';
import { FALSE, isAbsurd, type Statement } from '../../proof/statement.js';
import type { Workspace } from '../workspace.js';

/** Far more bits than any number that exact reasoning takes on. */
export const EXACT: Arithmetic = { precision: 100_000, keepsFractions: true };

const STEPS_PER_RULE = 4;

/** One side of a split. Once its proof is finished, it moves out of the cases that the proof turned out not to need. */
class Case implements Scope {
  constructor(
    public parent: Scope,
    readonly supposition: Statement,
  ) {}

  get depth(): number {
    return this.parent.depth + 1;
  }
}

function deeper(scope: Scope, other: Scope): Scope {
  return other.depth > scope.depth ? other : scope;
}

/** Each fact lives in the outermost scope that has its premises, which shows what it depends on. */
export class Derivation {
  readonly terms: TermStore;
  private readonly base: Scope;
  private readonly openCases: Scope[] = [];

  constructor(readonly work: Workspace) {
    this.terms = work.terms;
    this.base = work.scope;
  }

  get depth(): number {
    return this.openCases.length;
  }

  fact(statement: Statement, step: Step, premises: readonly Fact[]): Fact {
    return { statement, step, premises, scope: premises.map(({ scope }) => scope).reduce(deeper, this.base) };
  }

  /** Undefined when a premise is missing or a condition of the rule fails. */
  attempt(rule: string, premises: readonly (Fact | undefined)[], chosen: Bindings = {}, arithmetic = EXACT) {
    if (!premises.every((premise) => premise !== undefined)) return undefined;
    this.work.meter.spend(STEPS_PER_RULE);
    const applied = applyRule(rule, premises, chosen, this.terms, arithmetic);
    return applied && this.fact(applied.statement, applied.step, premises);
  }

  /** For a rule that is known to apply. */
  by(rule: string, premises: readonly Fact[], chosen: Bindings = {}): Fact {
    const fact = this.attempt(rule, premises, chosen);
    if (!fact) throw new Error(`the rule ${rule} does not apply`);
    return fact;
  }

  literal(value: Rational): Fact {
    return this.by('literal_bounds', [], { c: this.terms.constant(value) });
  }

  /** What saturation knows of the term's range. */
  range(term: Term): Fact | undefined {
    return term.op === 'constant' ? this.literal(term.value) : this.work.known({ kind: 'BND', term });
  }

  /** `NZR` of a term, from a range that excludes zero. */
  nonzero(range: Fact | undefined): Fact | undefined {
    return this.attempt('nonzero_by_magnitude', [this.attempt('magnitude_from_bounds', [range])]);
  }

  meet(first: Fact, second: Fact): Fact {
    const statement = property(propertyIn(first), intersect(rangeIn(first), rangeIn(second)));
    return this.fact(statement, { kind: 'meet' }, [first, second]);
  }

  /** The contradiction in a range of the literal 0 that excludes it. */
  absurdity(ofZero: Fact | undefined): Fact | undefined {
    const absurd = ofZero && this.meet(ofZero, this.literal(ZERO));
    return absurd && isAbsurd(absurd.statement) ? absurd : undefined;
  }

  /** `EQL(|a|, -a)`, from a range of −a that is not negative. */
  absoluteValueOfNegative(a: Term, ofOpposite: Fact | undefined): Fact | undefined {
    const equality = this.attempt('absolute_value_of_nonnegative', [ofOpposite]);
    return (
      equality && this.through(this.by('equal_both_ways', [this.by('absolute_value_of_opposite', [], { a })]), equality)
    );
  }

  /** Chains equalities. */
  through(first: Fact, ...rest: readonly Fact[]): Fact {
    return rest.reduce((left, right) => this.by('equal_through_rewriting', [left, right]), first);
  }

  /**
   * Reasons by cases on whether the term lies in a half-line. `explore` gets the term's range in one case, and finds
   * a contradiction or a range. A result that holds without its case is the answer.
   */
  byCases(term: Term, half: Interval, explore: (range: Fact, isInside: boolean) => Fact | undefined): Fact | undefined {
    const deciding = bounded(term, half);
    const around = this.openCases.at(-1) ?? this.base;
    const scopes = [new Case(around, deciding), new Case(around, { kind: 'not', property: deciding })] as const;
    const results: Fact[] = [];
    for (const scope of scopes) {
      const supposed = suppositionOf(scope);
      const isInside = scope === scopes[0];
      const outside = bounded(term, without(WHOLE_LINE, half));
      this.openCases.push(scope);
      const result = explore(isInside ? supposed : this.fact(outside, { kind: 'complement' }, [supposed]), isInside);
      this.openCases.pop();
      if (result?.scope !== scope) return result;
      results.push(result);
    }
    const scope = this.scopeNeededBy(results);
    for (const inner of scopes) inner.parent = scope;
    const split: Split = { property: deciding, scopes };
    const ranges = results.filter(({ statement }) => !isAbsurd(statement));
    const statement = ranges.length > 0 ? bounded(termOf(ranges[0]), ranges.map(rangeIn).reduce(hull)) : FALSE;
    return { statement, step: { kind: 'cases', split }, premises: results, scope };
  }

  /** The innermost open case that the facts rest on. */
  private scopeNeededBy(facts: readonly Fact[]): Scope {
    let needed = this.base;
    const reached = new Set(facts);
    for (const { scope, premises } of reached) {
      if (this.openCases.includes(scope)) needed = deeper(needed, scope);
      else if (scope.depth > this.base.depth) for (const premise of premises) reached.add(premise);
    }
    this.work.meter.spend(reached.size);
    return needed;
  }
}
