/** Formulas with quantifiers, kept with their negations on the literals and their constants folded. */
import type { Formula } from '../../expression/formula.js';
import { type Comparator, halfLine } from '../../expression/formula.js';
import { bounded, equal, hasRange, nonzero, type Property } from '../../expression/property.js';
import type { Term } from '../../expression/term.js';
import {
  contains,
  type Interval,
  interval,
  intervalText,
  isBounded,
  isEmpty,
  onlyMember,
  opposite,
  point,
  WHOLE_LINE,
  without,
} from '../../number/interval.js';
import { add, integer, negate, ONE, type Rational, subtract, ZERO } from '../../number/rational.js';
import { roundToGrid } from '../../number/rounding.js';
import type { Algebra } from './algebra.js';
import { combine, NO_TERMS } from './linear.js';
import type { Permission } from './region.js';

export interface Literal {
  readonly kind: 'literal';
  readonly property: Property;
  readonly holds: boolean;
  readonly isComparison?: boolean;
}

export interface Quantifier {
  readonly kind: 'forall' | 'exists';
  /** A new variable of the bound one's name and type. */
  readonly variable: () => Term;
  readonly instance: (value: Term) => Proposition;
}

export type Proposition =
  | Literal
  | Quantifier
  | { readonly kind: 'and' | 'or'; readonly parts: readonly Proposition[] }
  /** Says what a variable stands for, and is dropped where the variable does not matter. It is never negated. */
  | { readonly kind: 'definition'; readonly variable: Term; readonly body: Proposition }
  /** `\valid` or `\separated`. The evidence implies it; what it grants is used only where it is a whole hypothesis. */
  | {
      readonly kind: 'permission';
      readonly grant: Permission;
      readonly holds: boolean;
      readonly evidence: Proposition;
    };

export const TRUE: Proposition = { kind: 'and', parts: [] };
export const FALSE: Proposition = { kind: 'or', parts: [] };

export function truth(holds: boolean): Proposition {
  return holds ? TRUE : FALSE;
}

export function junction(kind: 'and' | 'or', operands: readonly Proposition[]): Proposition {
  const parts = operands.flatMap((part) => (part.kind === kind ? part.parts : part));
  if (parts.includes(truth(kind === 'or'))) return truth(kind === 'or');
  return parts.length === 0 ? truth(kind === 'and') : parts.length === 1 ? parts[0] : { kind, parts };
}

export function all(parts: readonly Proposition[]): Proposition {
  return junction('and', parts);
}

export function some(parts: readonly Proposition[]): Proposition {
  return junction('or', parts);
}

export function conjunctsOf(proposition: Proposition): readonly Proposition[] {
  return proposition.kind === 'and' ? proposition.parts : [proposition];
}

export function literal(property: Property, holds = true): Literal {
  return { kind: 'literal', property, holds };
}

/** Equal for equal propositions; undefined when there is more in it than literals. */
export function keyOf(proposition: Proposition): string | undefined {
  if (proposition.kind === 'literal') {
    const { property, holds } = proposition;
    const value = hasRange(property) ? intervalText(property.value) : property.value;
    return `${holds ? '' : '!'}${property.kind} ${property.term.id} ${property.other?.id} ${value}`;
  }
  if (!('parts' in proposition)) return undefined;
  const keys = proposition.parts.map(keyOf);
  return keys.includes(undefined) ? undefined : `${proposition.kind}(${keys})`;
}

/** The least interval with closed ends that has the same integers. */
export function wholePart({ lower, upper, lowerOpen, upperOpen }: Interval): Interval {
  const first = lower && (lowerOpen ? add(roundToGrid(lower, 0, 'dn'), ONE) : roundToGrid(lower, 0, 'up'));
  const last = upper && (upperOpen ? subtract(roundToGrid(upper, 0, 'up'), ONE) : roundToGrid(upper, 0, 'dn'));
  return interval(first, last);
}

const MIRRORED: Readonly<Record<string, string>> = { '<': '>', '<=': '>=', '>': '<', '>=': '<=', '==': '==' };

function rangeFor(operator: string, limit: Rational): Interval {
  return operator === '==' ? point(limit) : halfLine(operator as Comparator, limit);
}

export class Logic {
  constructor(private readonly algebra: Algebra) {}

  /** Of an integer term, this bounds the part without its constant, with one choice of sign. */
  within(term: Term, range: Interval): Proposition {
    if (term.op === 'constant') return truth(contains(range, term.value));
    const form = this.algebra.linear(term);
    if (!form) return literal(bounded(term, range));
    const { lower, upper } = wholePart(range);
    const shift = integer(form.constant);
    const shifted = interval(lower && subtract(lower, shift), upper && subtract(upper, shift));
    if (isEmpty(shifted)) return FALSE;
    const [, leading] = [...form.coefficients].reduce((a, b) => (a[0].id > b[0].id ? a : b));
    const varying = this.algebra.fromLinear(combine(NO_TERMS, leading < 0n ? -1n : 1n, { ...form, constant: 0n }));
    return literal(bounded(varying, leading < 0n ? opposite(shifted) : shifted));
  }

  compare(a: Term, operator: string, b: Term): Proposition {
    const { algebra } = this;
    if (operator === '!=') return this.not(this.compare(a, '==', b));
    if (a === b) return truth(operator.endsWith('='));
    if (b.op === 'constant') {
      if (a.op !== 'abs' || operator[0] !== '<') return this.within(a, rangeFor(operator, b.value));
      const range = interval(negate(b.value), b.value, operator === '<', operator === '<');
      return isEmpty(range) ? FALSE : this.within(a.operands[0], range);
    }
    if (a.op === 'constant') return this.compare(b, MIRRORED[operator], a);
    if (algebra.linear(a) && algebra.linear(b)) return this.within(algebra.sub(a, b), rangeFor(operator, ZERO));
    if (operator === '==') return literal(equal(a, b));
    return { ...literal(bounded(algebra.terms.sub(a, b), rangeFor(operator, ZERO))), isComparison: true };
  }

  isNonzero(term: Term): Proposition {
    return this.compare(term, '!=', this.algebra.zero);
  }

  not(proposition: Proposition): Proposition {
    switch (proposition.kind) {
      case 'literal':
        return this.complement(proposition);
      case 'and':
      case 'or':
        return junction(
          proposition.kind === 'and' ? 'or' : 'and',
          proposition.parts.map((part) => this.not(part)),
        );
      case 'forall':
      case 'exists': {
        const kind = proposition.kind === 'forall' ? 'exists' : 'forall';
        return { ...proposition, kind, instance: (value) => this.not(proposition.instance(value)) };
      }
      case 'permission':
        return { ...proposition, holds: !proposition.holds };
      case 'definition':
        throw new Error('a definition cannot be negated');
    }
  }

  implies(premise: Proposition, conclusion: Proposition): Proposition {
    return some([this.not(premise), conclusion]);
  }

  /** The literal about other terms. */
  restated({ property, holds, isComparison }: Literal, replace: (term: Term) => Term): Proposition {
    const [term, other] = [replace(property.term), property.other && replace(property.other)];
    let positive: Proposition = literal({ ...property, term, other } as Property);
    if (property.kind === 'NZR') positive = this.isNonzero(term);
    else if (property.kind === 'EQL') positive = this.compare(term, '==', other as Term);
    else if (property.kind === 'BND' && isComparison) {
      const [a, b] = property.term.operands.map(replace);
      const { lower, lowerOpen, upperOpen } = property.value;
      positive = this.compare(a, lower ? (lowerOpen ? '>' : '>=') : upperOpen ? '<' : '<=', b);
    } else if (property.kind === 'BND') positive = this.within(term, property.value);
    return holds ? positive : this.not(positive);
  }

  fromFormula(formula: Formula): Proposition {
    if (formula.kind === 'atom') return this.restated(literal(formula.property), (term) => term);
    const parts = formula.parts.map((part) => this.fromFormula(part));
    if (formula.kind === 'not') return this.not(parts[0]);
    return formula.kind === 'implies' ? this.implies(parts[0], parts[1]) : junction(formula.kind, parts);
  }

  private complement(given: Literal): Proposition {
    const { property, holds } = given;
    if (holds && property.kind === 'NZR') return literal(bounded(property.term, point(ZERO)));
    if (!holds || property.kind !== 'BND') return { ...given, holds: !holds };
    if (onlyMember(property.value)?.sign === 0) return literal(nonzero(property.term));
    if (isBounded(property.value)) return { ...given, holds: false };
    const outside = without(WHOLE_LINE, property.value);
    return given.isComparison
      ? { ...given, property: bounded(property.term, outside) }
      : this.within(property.term, outside);
  }
}
