import type { Rational } from '../number/rational.js';
import type { Formula } from './formula.js';
import type { InputError } from './input-error.js';
import type { Subject } from './property.js';
import type { Term } from './term.js';
import type { TermStore } from './term-store.js';
import { leavesOf } from './traversal.js';

/** Both count from 1. */
export interface Position {
  readonly line: number;
  readonly column: number;
}

export interface Warning {
  /** A stable name for the kind of warning, such as `hint-difference`. */
  readonly code: string;
  readonly message: string;
  readonly position?: Position;
}

interface GoalLabel {
  /** The `kind` of the JSON output: `claim`, `bound`, `absolute-error`, `overflow`… */
  readonly role: string;
  readonly text: string;
  readonly position: Position;
  /** In a program with branches, those that lead to the goal. */
  readonly path?: string;
}

export type Assertion = GoalLabel & { readonly kind: 'assertion'; readonly formula: Formula };

/** A `?`: the subject is a `BND`, `REL` or `LIN` whose range is wanted. */
export type Hole = GoalLabel & {
  readonly kind: 'hole';
  readonly subject: Subject;
  readonly measure?: Measure;
  /** The hypotheses that send a program's exact run down another path than its computed one. */
  readonly divergence?: Formula;
};

/** A figure of a machine program, such as its absolute error. It has one hole a path, and they are reported as one. */
export interface Measure {
  /**
   * What excludes overflow and domain errors. Each one's text says what may go wrong.
   * They are not reported themselves, and no bound is reported unless all are proved.
   */
  readonly requires: readonly Assertion[];
  /** The figure is reported only if it is found and the range of this other one excludes zero. */
  readonly onlyAwayFromZero?: Measure;
  /** What is known beforehand to stand in the way of a bound. */
  readonly obstacle?: string;
}

export type Goal = Assertion | Hole;

/** Goals under their hypotheses. Goals that share hypotheses share the work of proving them. */
export type Claim =
  | Goal
  | { readonly kind: 'suppose'; readonly hypotheses: readonly Formula[]; readonly conclusion: Claim }
  | { readonly kind: 'each'; readonly parts: readonly Claim[] };

/** `from -> to { guards }`. */
export interface RewriteHint {
  readonly kind: 'rewrite';
  readonly from: Term;
  readonly to: Term;
  readonly guards: readonly Formula[];
  readonly position: Position;
}

/** `approximate ~ exact`. */
export interface ApproximationHint {
  readonly kind: 'approximation';
  readonly approximate: Term;
  readonly exact: Term;
  readonly position: Position;
}

/** One term on the right of `$`, with its `in 6` or `in (0.5, 2)` if it has one. */
export interface SplitAxis {
  readonly term: Term;
  readonly pieces?: number;
  readonly points?: readonly Rational[];
}

/** `a, b $ x, y` has `untilBounded` [a, b]; `formula $ x` has `until`; `$ x` has neither. */
export interface SplitHint {
  readonly kind: 'split';
  readonly axes: readonly SplitAxis[];
  readonly untilBounded: readonly Term[];
  readonly until?: Formula;
  readonly position: Position;
}

export type Hint = RewriteHint | ApproximationHint | SplitHint;

/** What a script's `#@` lines and Gappa's `-E` options can set. */
export interface Tuning {
  /** The bits that interval ends start with. */
  readonly precision?: number;
  /** How often a range may be halved. */
  readonly splitDepth?: number;
  /** The share by which a bound must improve for the search to go round again. */
  readonly changeThreshold?: number;
  readonly splitsAutomatically?: boolean;
}

/** Of a function whose obligations the goals are. They are then in no order, and a `?` has one hole for each path. */
export interface CodeSummary {
  /** What the obligations take on trust. */
  readonly assumptions: readonly string[];
  /** They allow more than the code can do, as an invariant or a contract does. One may then be false of correct code. */
  readonly isAbstracted: boolean;
  /** The arguments and other values that the code reads without having computed them, by name. */
  readonly inputs: ReadonlyMap<string, Term>;
}

/** What every input format becomes. */
export interface Problem {
  readonly name: string;
  readonly terms: TermStore;
  readonly claim: Claim;
  readonly hints: readonly Hint[];
  readonly tuning: Tuning;
  /** The user's names for defined terms. */
  readonly names: ReadonlyMap<Term, string>;
  /** Where each operation is first written. */
  readonly positions: ReadonlyMap<Term, Position>;
  readonly warnings: readonly Warning[];
  readonly code?: CodeSummary;
  /** For a term that stands for any result of a library function, one that it can really give: the rounded one. */
  readonly realisations?: ReadonlyMap<Term, Term>;
}

/** One problem of a file, or the reason why there is none in its place. */
export type Entry =
  | Problem
  | { readonly name: string; readonly error: InputError }
  | { readonly name: string; readonly unsupported: string; readonly position: Position };

/** The goals in source order. */
export function goalsOf(claim: Claim): Goal[] {
  return leavesOf([claim], (part) =>
    part.kind === 'suppose' ? [part.conclusion] : part.kind === 'each' ? part.parts : undefined,
  ) as Goal[];
}
