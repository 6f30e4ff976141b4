/**
 * The one record of reasoning, which every method writes and the certificate emitter reads.
 * A step determines its statement from its premises, so a checker can recompute it and needs few numbers.
 */
import type { Formula } from '../expression/formula.js';
import type { Property } from '../expression/property.js';
import type { Term } from '../expression/term.js';
import { leavesOf, postorder } from '../expression/traversal.js';
import type { Arithmetic } from '../number/directed.js';
import type { Interval } from '../number/interval.js';
import type { Datum } from './datum.js';
import type { Parameter, Rule } from './rule.js';
import type { Statement } from './statement.js';

/** A region of the proof in which something is supposed. Its facts may use those of the scopes around it. */
export interface Scope {
  readonly parent: Scope | undefined;
  readonly depth: number;
  readonly supposition: Statement;
}

/** The excluded middle: the first scope supposes the property and the second its negation. */
export interface Split {
  readonly property: Property;
  readonly scopes: readonly [Scope, Scope];
}

/** One move of an `identity` step: an atom of the polynomial is replaced. */
export interface Expansion {
  readonly term: Term;
  /**
   * The index of a premise. `EQL(term, t)` replaces the term by the atom t. `NZR(d)`, for the term n / d, replaces it
   * and multiplies through by a power of d. With no premise, the term is a constant, a sum, a difference, a product,
   * an opposite, or a quotient by a nonzero literal, and is replaced by that operation on its operands.
   */
  readonly premise?: number;
}

export type Step =
  /** The supposition of the fact's scope. */
  | { readonly kind: 'supposed' }
  /** One part of the premise, which is an `all`. */
  | { readonly kind: 'part'; readonly index: number }
  /** `simplify` on the first premise. A property is decided by the first other premise with a `verdictOn` it. */
  | { readonly kind: 'simplified' }
  /**
   * What a negation says positively. ¬BND(t) in I and ¬ABS(t) in I, with an optional second premise that puts the
   * same subject in J, give `without(J, I)`; if the statement is `NZR(t)`, then I contains zero.
   * ¬NZR(t) gives BND(t) in [0, 0], and ¬EQL(a, b) gives NZR(a − b).
   */
  | { readonly kind: 'complement' }
  /** Two ranges of one subject intersect. When those of a `REL` or `LIN` are disjoint, its other term is in [0, 0]. */
  | { readonly kind: 'meet' }
  /** A theorem of `rules/`, with the premises in the order declared. */
  | {
      readonly kind: 'rule';
      readonly rule: Rule;
      readonly parameters: readonly Parameter[];
      readonly arithmetic: Arithmetic;
    }
  /** EQL(a, b), because the expansions, in order, take the polynomial a − b in the atoms a and b to zero. */
  | { readonly kind: 'identity'; readonly expansions: readonly Expansion[] }
  /**
   * One premise for each scope of the split, from that scope or one around it. Each is absurd or a property of the
   * statement's subject, and the statement has the `weaker` of their values. It is `FALSE` when both are absurd.
   */
  | { readonly kind: 'cases'; readonly split: Split }
  /** What defines an inexact operator, at one use: REL(t, exact), or any(BND(|exact|) ≤ 2^e, REL(t, exact)). */
  | { readonly kind: 'contract'; readonly term: Term }
  /** Checked by a `method` of rules/coq, named as `File.name`, which must compute the statement from the premises. */
  | {
      readonly kind: 'extension';
      readonly method: string;
      readonly arguments: readonly Datum[];
      readonly arithmetic?: Arithmetic;
    }
  /** Taken on trust: a visible premise of the certificate's theorem. The statement is `statementOf` the formula. */
  | { readonly kind: 'assumed'; readonly formula: Formula };

export interface Fact {
  readonly statement: Statement;
  readonly step: Step;
  readonly premises: readonly Fact[];
  /** Where it was derived. It holds there and in every scope inside. */
  readonly scope: Scope;
}

/** The proved part of a `Claim`, with the same shape. */
export type Argument =
  /** The scope supposes `all` of the hypotheses' statements. */
  | {
      readonly kind: 'suppose';
      readonly hypotheses: readonly Formula[];
      readonly scope: Scope;
      readonly conclusion: Argument;
    }
  | { readonly kind: 'each'; readonly parts: readonly Argument[] }
  /** A goal, or a hole with its bounds filled in. The scope supposes that it fails, and the fact is absurd. */
  | { readonly kind: 'goal'; readonly formula: Formula; readonly scope: Scope; readonly contradiction: Fact };

type GoalArgument = Extract<Argument, { kind: 'goal' }>;

export interface Proof {
  /** Supposes nothing. */
  readonly scope: Scope;
  readonly argument: Argument;
}

export function innerScope(parent: Scope | undefined, supposition: Statement): Scope {
  return { parent, depth: parent ? parent.depth + 1 : 0, supposition };
}

/** What the scope supposes, as a fact. */
export function suppositionOf(scope: Scope): Fact {
  return { statement: scope.supposition, step: { kind: 'supposed' }, premises: [], scope };
}

/** For a fact that states a property. */
export function propertyIn({ statement }: Fact): Property {
  return statement as Property;
}

export function termOf(fact: Fact): Term {
  return propertyIn(fact).term;
}

/** The second term of a fact about two. */
export function otherOf(fact: Fact): Term {
  return propertyIn(fact).other as Term;
}

export function rangeIn(fact: Fact): Interval {
  return propertyIn(fact).value as Interval;
}

/** The facts that the roots rest on, themselves included, each after its premises. */
export function supportOf(roots: Iterable<Fact>): Fact[] {
  return postorder(roots, ({ premises }) => premises);
}

export function goalsIn(argument: Argument): GoalArgument[] {
  const partsOf = (part: Argument) =>
    part.kind === 'goal' ? undefined : part.kind === 'each' ? part.parts : [part.conclusion];
  return leavesOf([argument], partsOf) as GoalArgument[];
}
