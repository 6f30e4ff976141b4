/** The symbolic run of one function: its paths, its scopes, and the obligations that it leaves. */
import type { Position, Warning } from '../../expression/problem.js';
import { positionOf } from '../../expression/syntax.js';
import type { Term } from '../../expression/term.js';
import type { Direction } from '../../number/rounding.js';
import type { Context } from '../model/context.js';
import { Memory, type Store } from '../model/memory.js';
import { type Proposition, TRUE } from '../model/proposition.js';
import type { Block, Region } from '../model/region.js';
import { Symbols, Unmodelled } from '../model/symbols.js';
import type { Value } from '../model/value.js';
import type { Settings } from '../source/settings.js';
import { type Span, textOf, Unsupported } from '../source/token.js';
import type { CFunction, Declaration, Loop, Program } from '../syntax/tree.js';
import type { FloatType } from '../syntax/types.js';

/** One way through the code. Whoever holds it may change it; `{ ...path }` forks it. */
export interface Path {
  context: Context;
  store: Store;
  /** The store at each label that was passed. */
  labels: ReadonlyMap<string, Store>;
  /** What was written since the head of the innermost loop that wants to know, by `regionKey`. */
  writes: ReadonlyMap<string, Region> | undefined;
}

export type Result = readonly [Path, Value];

export interface Scope {
  readonly name: string;
  readonly meaning: Block | Value;
  readonly outer: Scope | undefined;
}

/** Where code runs. */
export interface Site {
  readonly run: Run;
  readonly scope: Scope | undefined;
  readonly settings: Settings;
  /** The functions whose bodies are being run, the innermost last. */
  readonly stack: readonly CFunction[];
  /** For each of them but the first, the line of its call. */
  readonly callLines: readonly number[];
  readonly isGhost: boolean;
  /** `Pre`, `LoopEntry` and their kin. */
  readonly labels: ReadonlyMap<string, Store>;
}

export interface Label {
  readonly role: string;
  readonly text: string;
  readonly position: Position;
}

/** A proposition to prove, or a term to bound. */
export type Obligation = Label & { readonly context: Context } & (
    | { readonly goal: Proposition }
    | { readonly hole: Term }
  );

export interface RunOptions {
  /** Whether paths are merged wherever they meet. */
  readonly merges: boolean;
  /** Whether the function's floats come rounded to their types. */
  readonly hasStoredInputs: boolean;
  /** Whether a function may change memory other than its own variables. */
  readonly hasEffects: (callee: CFunction) => boolean;
}

export class Run {
  readonly symbols = new Symbols();
  readonly algebra = this.symbols.algebra;
  readonly logic = this.symbols.logic;
  readonly memory: Memory;
  readonly obligations: Obligation[] = [];
  readonly warnings = new Map<string, Warning>();
  readonly assumptions = new Set<string>();
  readonly positions = new Map<Term, Position>();
  /** By the function and its arguments. */
  readonly libraryResults = new Map<string, Term>();
  /** Under `any`, what each result is a rounding of. */
  readonly looseRoundings = new Map<Term, { term: Term; type: FloatType; direction: Direction }>();
  readonly statics = new Map<Declaration, Block>();
  /** The local blocks whose addresses were stored or passed on. */
  readonly escaped = new Set<Block>();
  readonly inlined = new Set<CFunction>();
  readonly longLoops = new Set<Loop>();
  /** What the function's `assigns` clauses allow, each under its behaviour's assumption. */
  readonly frames: { readonly assumption: Proposition; readonly regions: readonly Region[] }[] = [];
  /** Whether a variable's float has no more bits than its type. */
  readonly storesFloats: boolean;
  hasEffects = false;

  constructor(
    readonly program: Program,
    readonly options: RunOptions,
    { target }: Settings,
  ) {
    this.storesFloats = target !== 'any';
    this.memory = new Memory(this.symbols, { given: options.hasStoredInputs, unknown: this.storesFloats });
  }

  warn(code: string, message: string, { first }: Span): void {
    this.warnings.set(`${first.line} ${message}`, { code, message, position: positionOf(first) });
  }
}

export function labelAt({ callLines }: Site, role: string, span: Span, text = textOf(span)): Label {
  const origin = callLines.length > 0 ? ` (called from line ${callLines.toReversed().join(', from line ')})` : '';
  return { role, text: `${text}${origin}`, position: positionOf(span.first) };
}

/** A safety condition. What the code does next is not defined without it, so it is supposed from here on. */
export function ensureSafe(site: Site, path: Path, role: string, span: Span, goal: Proposition): void {
  if (goal === TRUE) return;
  site.run.obligations.push({ ...labelAt(site, role, span), context: path.context, goal });
  if (path.context.simplify(goal) !== TRUE) path.context = path.context.with(goal);
}

/** Does the work, and blames the span for whatever it finds that has no meaning here. */
export function blaming<Outcome>(span: Span, work: () => Outcome): Outcome {
  try {
    return work();
  } catch (error) {
    throw error instanceof Unmodelled ? new Unsupported(error.message, span) : error;
  }
}

export function binding<Where extends Site>(site: Where, name: string, meaning: Block | Value): Where {
  return { ...site, scope: { name, meaning, outer: site.scope } };
}

/** Forgets the local blocks from the mark on. */
export function release(path: Path, mark: number): void {
  path.store = new Map([...path.store].filter(([home]) => home === 'outer' || home.id < mark));
}
