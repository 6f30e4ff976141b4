/**
 * The graph's rule instances, as rows of integers. A long program has millions, and saturation walks them again in
 * every case of a split: rows are compact, and the collector does not trace them.
 */
import { withRoom } from '../../expression/flat-array.js';
import type { Predicate, Property, Subject, Value } from '../../expression/property.js';
import type { Term } from '../../expression/term.js';
import type { Arithmetic } from '../../number/directed.js';
import type { Fact, Scope, Step } from '../../proof/proof.js';
import type { Parameter, Rule } from '../../proof/rule.js';

/** The end of a list of instances or of uses. */
export const NONE = -1;

/** A subject, with the best that is known of it in the current scope. */
export class Node implements Subject {
  fact: Fact | undefined = undefined;
  /** That of the fact. */
  value: Value | undefined = undefined;
  /** Facts mostly flow from lower levels to higher ones. */
  readonly level: number;
  /** The instances that conclude about it, and its uses as a premise, each as a list in order of creation. */
  firstInstance = NONE;
  lastInstance = NONE;
  firstUse = NONE;
  lastUse = NONE;
  /** Only the basic rules have been matched against it. */
  isLean = false;
  isWidened = false;
  isQueued = false;
  /** Saturation's counts of how often it came back to this node, and the sweep that they date from. */
  visits = 0;
  lastSweep = -1;
  setbacks = 0;

  constructor(
    readonly kind: Predicate,
    readonly term: Term,
    readonly other: Term | undefined,
    /** Its place among the graph's nodes. */
    readonly id: number,
  ) {
    this.level = other ? Math.max(term.height, other.height) + 1 : term.height;
  }
}

/** A step that saturation repeats whenever a premise improves, as it does a rule, but that `rules/` does not declare. */
export interface Inference {
  readonly compute: Rule['compute'];
  justify(statement: Property, premises: readonly Fact[], arithmetic: Arithmetic): Fact;
}

/** A rule with the roundings and literals that it matched, or an inference. Many instances share one. */
export class Source {
  readonly compute: Rule['compute'];
  readonly isRule: boolean;
  /** The facts that it gives share one step while the arithmetic stays the same. */
  private step: Extract<Step, { kind: 'rule' }> | undefined;

  constructor(
    readonly origin: Rule | Inference,
    readonly parameters: readonly Parameter[],
  ) {
    this.compute = origin.compute;
    this.isRule = !('justify' in origin);
  }

  justify(statement: Property, premises: readonly Fact[], arithmetic: Arithmetic, scope: Scope): Fact {
    if (this.step?.arithmetic !== arithmetic) {
      const { origin, parameters } = this;
      if ('justify' in origin) return origin.justify(statement, premises, arithmetic);
      this.step = { kind: 'rule', rule: origin, parameters, arithmetic };
    }
    return { statement, step: this.step, premises, scope };
  }
}

const SOURCE = 0;
const CONCLUSION = 1;
const NEXT_INSTANCE = 2;
const IS_STALE = 3;
const FIRST_USE = 4;
const END_OF_USES = 5;
const INSTANCE_WIDTH = 6;

const PREMISE = 0;
const USER = 1;
const NEXT_USE = 2;
const USE_WIDTH = 3;

/** An instance is a number below `length`. A use is one premise of one instance; those of an instance are consecutive. */
export class Instances {
  length = 0;
  private useCount = 0;
  private rows: Int32Array = new Int32Array(0);
  private uses: Int32Array = new Int32Array(0);
  private readonly sources: Source[] = [];

  constructor(private readonly nodes: readonly Node[]) {}

  /** The number by which `add` knows the source. */
  register(source: Source): number {
    return this.sources.push(source) - 1;
  }

  add(source: number, conclusion: Node, premises: readonly Node[]): void {
    const instance = this.length++;
    const rows = withRoom(this.rows, this.length * INSTANCE_WIDTH);
    const uses = withRoom(this.uses, (this.useCount + premises.length) * USE_WIDTH);
    this.rows = rows;
    this.uses = uses;
    const row = instance * INSTANCE_WIDTH;
    rows[row + SOURCE] = source;
    rows[row + CONCLUSION] = conclusion.id;
    rows[row + NEXT_INSTANCE] = NONE;
    rows[row + IS_STALE] = 1;
    rows[row + FIRST_USE] = this.useCount;
    rows[row + END_OF_USES] = this.useCount + premises.length;
    if (conclusion.lastInstance === NONE) conclusion.firstInstance = instance;
    else rows[conclusion.lastInstance * INSTANCE_WIDTH + NEXT_INSTANCE] = instance;
    conclusion.lastInstance = instance;
    for (const premise of premises) {
      const use = this.useCount++;
      uses[use * USE_WIDTH + PREMISE] = premise.id;
      uses[use * USE_WIDTH + USER] = instance;
      uses[use * USE_WIDTH + NEXT_USE] = NONE;
      if (premise.lastUse === NONE) premise.firstUse = use;
      else uses[premise.lastUse * USE_WIDTH + NEXT_USE] = use;
      premise.lastUse = use;
    }
  }

  sourceOf(instance: number): Source {
    return this.sources[this.rows[instance * INSTANCE_WIDTH + SOURCE]];
  }

  conclusionOf(instance: number): Node {
    return this.nodes[this.conclusionIdOf(instance)];
  }

  conclusionIdOf(instance: number): number {
    return this.rows[instance * INSTANCE_WIDTH + CONCLUSION];
  }

  /** The next instance with the same conclusion. */
  after(instance: number): number {
    return this.rows[instance * INSTANCE_WIDTH + NEXT_INSTANCE];
  }

  /** Whether a premise has changed since it was last applied. */
  isStale(instance: number): boolean {
    return this.rows[instance * INSTANCE_WIDTH + IS_STALE] === 1;
  }

  setStale(instance: number, isStale: boolean): void {
    this.rows[instance * INSTANCE_WIDTH + IS_STALE] = isStale ? 1 : 0;
  }

  premiseCountOf(instance: number): number {
    return this.rows[instance * INSTANCE_WIDTH + END_OF_USES] - this.rows[instance * INSTANCE_WIDTH + FIRST_USE];
  }

  premiseOf(instance: number, index: number): Node {
    return this.nodes[this.uses[(this.rows[instance * INSTANCE_WIDTH + FIRST_USE] + index) * USE_WIDTH + PREMISE]];
  }

  userOf(use: number): number {
    return this.uses[use * USE_WIDTH + USER];
  }

  /** The next use of the same node. */
  useAfter(use: number): number {
    return this.uses[use * USE_WIDTH + NEXT_USE];
  }

  has(rule: Rule, conclusion: Node, premises: readonly Node[]): boolean {
    for (let instance = conclusion.firstInstance; instance !== NONE; instance = this.after(instance)) {
      if (this.sourceOf(instance).origin !== rule) continue;
      if (premises.every((premise, index) => premise === this.premiseOf(instance, index))) return true;
    }
    return false;
  }

  originsOf(node: Node): Set<Rule | Inference> {
    const origins = new Set<Rule | Inference>();
    for (let instance = node.firstInstance; instance !== NONE; instance = this.after(instance)) {
      origins.add(this.sourceOf(instance).origin);
    }
    return origins;
  }

  /** The premises of all the instances that conclude about the node. */
  premisesUnder(node: Node): Node[] {
    const premises: Node[] = [];
    for (let instance = node.firstInstance; instance !== NONE; instance = this.after(instance)) {
      for (let index = 0; index < this.premiseCountOf(instance); index++)
        premises.push(this.premiseOf(instance, index));
    }
    return premises;
  }
}
