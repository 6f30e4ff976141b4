/** The syntax of programs and of their annotations, which share their expressions. */
import type { Rational } from '../../number/rational.js';
import type { Target } from '../options.js';
import type { Settings } from '../source/settings.js';
import type { Span } from '../source/token.js';
import type { NumberType, Type } from './types.js';

export interface Binder {
  readonly name: string;
  readonly type: Type;
}

export interface ListItem {
  /** The `.field` and `[index]` before its `=`. */
  readonly designators: readonly (string | number)[];
  readonly value: Expression;
}

export type ExpressionShape =
  | { readonly kind: 'number'; readonly value: Rational; readonly type: NumberType }
  | { readonly kind: 'name'; readonly name: string }
  | { readonly kind: 'unary'; readonly operator: string; readonly operand: Expression }
  | { readonly kind: 'binary'; readonly operator: string; readonly left: Expression; readonly right: Expression }
  | {
      readonly kind: 'conditional';
      readonly condition: Expression;
      readonly consequence: Expression;
      readonly alternative: Expression;
    }
  | { readonly kind: 'cast'; readonly type: Type; readonly operand: Expression }
  | { readonly kind: 'index'; readonly base: Expression; readonly index: Expression }
  | { readonly kind: 'member'; readonly base: Expression; readonly field: string }
  | {
      readonly kind: 'call';
      readonly callee: string;
      readonly operands: readonly Expression[];
      /** In `f{L}(…)`, where the definition reads memory. The operands are read where they stand. */
      readonly label?: string | undefined;
    }
  | {
      readonly kind: 'assignment';
      /** The `+` of `+=` and `++`; empty for `=`. */
      readonly operator: string;
      readonly target: Expression;
      readonly value: Expression;
      readonly isPostfix: boolean;
    }
  | { readonly kind: 'sizeof'; readonly operand: Expression }
  | { readonly kind: 'list'; readonly items: readonly ListItem[] }
  | { readonly kind: 'string' }
  /** The rest occur only in annotations. A chain is one or more comparisons, as in `a <= x < b`. */
  | { readonly kind: 'chain'; readonly operands: readonly Expression[]; readonly operators: readonly string[] }
  | { readonly kind: 'range'; readonly from: Expression | undefined; readonly to: Expression | undefined }
  | {
      readonly kind: 'forall' | 'exists' | 'lambda';
      readonly binders: readonly Binder[];
      readonly body: Expression;
    }
  | { readonly kind: 'let'; readonly name: string; readonly value: Expression; readonly body: Expression }
  | { readonly kind: 'hole' };

export type Expression = ExpressionShape & Span;
export type ExpressionOf<Kind> = Expression & { readonly kind: Kind };

export interface Behaviour {
  readonly name: string;
  readonly assumes: Expression[];
  readonly requires: Expression[];
  readonly ensures: Expression[];
  /** Undefined when there is no such clause; empty for `\nothing`. */
  assigns?: Expression[];
}

/** `complete behaviors` or `disjoint behaviors`. No names stands for all. */
export type Coverage = Span & { readonly kind: 'complete' | 'disjoint'; readonly names: readonly string[] };

export interface Contract {
  /** The first is the one with no name and no assumption. */
  readonly behaviours: readonly Behaviour[];
  readonly coverage: readonly Coverage[];
  /** As the declaration that carries the contract names them. */
  readonly parameterNames: readonly string[];
}

/** A `logic` function, a `predicate` (which has no type) or a `lemma`. */
export interface Definition {
  readonly kind: 'definition' | 'lemma';
  readonly name: string;
  readonly type: Type | undefined;
  readonly parameters: readonly Binder[];
  /** Its name for the state that it reads. */
  readonly label: string | undefined;
  readonly body: Expression;
}

export type Clause =
  | { readonly kind: 'requires' | 'ensures' | 'assumes' | 'invariant' | 'variant'; readonly body: Expression }
  | { readonly kind: 'assert' | 'check'; readonly body: Expression }
  | { readonly kind: 'assigns' | 'loop assigns'; readonly locations: readonly Expression[] }
  | { readonly kind: 'set model'; readonly target: Expression; readonly value: Expression }
  | { readonly kind: 'behaviour'; readonly name: string }
  | Coverage
  | Definition;

export interface Declaration extends Binder, Span {
  /** The length of an array, when it is not a constant. */
  readonly length: Expression | undefined;
  readonly initialiser: Expression | undefined;
  readonly isConstant: boolean;
  readonly isStatic: boolean;
  readonly isGhost: boolean;
  /** For a global, how the compiler evaluates its initialiser. */
  readonly target?: Target;
}

export interface Loop {
  readonly kind: 'loop';
  readonly condition: Expression | undefined;
  readonly body: Statement;
  readonly update: Expression | undefined;
  /** False for `do … while`. */
  readonly testsFirst: boolean;
  readonly invariants: readonly Expression[];
  readonly variant: Expression | undefined;
  readonly assigns: readonly Expression[] | undefined;
}

export interface SwitchCase {
  /** Undefined for `default`. */
  readonly label: Expression | undefined;
  readonly statements: readonly Statement[];
}

export type StatementShape =
  | { readonly kind: 'expression'; readonly expression: Expression }
  | { readonly kind: 'declaration'; readonly declaration: Declaration }
  | { readonly kind: 'block'; readonly statements: readonly Statement[] }
  | {
      readonly kind: 'if';
      readonly condition: Expression;
      readonly consequence: Statement;
      readonly alternative: Statement | undefined;
    }
  | { readonly kind: 'switch'; readonly subject: Expression; readonly cases: readonly SwitchCase[] }
  | Loop
  | { readonly kind: 'break' | 'continue' }
  | { readonly kind: 'return'; readonly value: Expression | undefined }
  | { readonly kind: 'label'; readonly name: string }
  | { readonly kind: 'ghost'; readonly statement: Statement }
  | (Clause & { readonly kind: 'assert' | 'check' | 'set model' });

export type Statement = StatementShape & Span;

export interface CFunction extends Span {
  readonly name: string;
  readonly result: Type;
  readonly parameters: readonly Binder[];
  readonly isStatic: boolean;
  readonly settings: Settings;
  /** An error stands for a contract or a body that could not be read. */
  readonly contract: Contract | Error | undefined;
  readonly body: Statement | Error | undefined;
  /** The names that its body calls. */
  readonly callees: ReadonlySet<string>;
}

export interface Program {
  readonly functions: Map<string, CFunction>;
  readonly globals: Map<string, Declaration>;
  readonly enumerators: Map<string, bigint>;
  readonly definitions: Map<string, Definition>;
  readonly lemmas: Definition[];
  /** Whether a pragma or an attribute sets packing or alignment. */
  readonly isPacked: boolean;
  /** What could not be read, and belongs to no function. */
  readonly failures: Error[];
}
