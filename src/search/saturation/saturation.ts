/** Forward saturation: applies the graph's instances until no fact improves by much. */
import { bounded, isAsStrong, type Property, property, type Value } from '../../expression/property.js';
import type { Arithmetic } from '../../number/directed.js';
import { type Interval, intersect, isEmpty, ONLY_ZERO } from '../../number/interval.js';
import type { Fact, Scope, Step } from '../../proof/proof.js';
import { isAbsurd, type Statement } from '../../proof/statement.js';
import type { Meter } from '../meter.js';
import type { Focus } from './focus.js';
import type { Graph } from './graph.js';
import { type Instances, NONE, type Node } from './instances.js';
import { gain, hasModestExponents } from './significance.js';

const MEET: Step = { kind: 'meet' };

/** How often one sweep may come back to a node, through others of its level. */
const VISITS_PER_SWEEP = 4;
/** How often one run lets a node start another sweep. Some bounds shrink for ever, as with x ≤ x / 2. */
const SETBACKS_PER_RUN = 24;

/** A state that `rewind` can return to. */
export interface Checkpoint {
  readonly changes: number;
  readonly instances: number;
  readonly scope: Scope;
  readonly contradiction: Fact | undefined;
}

function statedValue(fact: Fact | undefined): Value | undefined {
  return (fact?.statement as Property | undefined)?.value;
}

/**
 * A sweep goes up the levels, so most instances are applied once, after their premises. Any improvement flows upward;
 * only one above the threshold is worth another sweep for the levels below.
 */
export class Saturation {
  contradiction: Fact | undefined;
  /** While set, the other nodes keep the facts that they have. */
  focus: Focus | undefined;
  private readonly instances: Instances;
  /** While a checkpoint is held: the nodes that have improved, and the facts that they had. */
  private readonly changedNodes: Node[] = [];
  private readonly earlierFacts: (Fact | undefined)[] = [];
  private heldCheckpoints = 0;
  private readonly queues: Node[][] = [];
  /** The premises' values for the instance at hand, with stale ones after them. */
  private readonly values: Value[] = [];
  private queued = 0;
  private scheduledInstances = 0;
  private level = -1;
  private sweep = 0;
  private firstSweepOfRun = 0;

  constructor(
    private readonly graph: Graph,
    private readonly meter: Meter,
    public scope: Scope,
    public arithmetic: Arithmetic,
    public threshold: number,
  ) {
    this.instances = graph.instances;
  }

  derive(statement: Statement, step: Step, premises: readonly Fact[]): Fact {
    return { statement, step, premises, scope: this.scope };
  }

  /** Takes in a fact that states a property. Returns whether it was news. */
  learn(fact: Fact): boolean {
    const statement = fact.statement as Property;
    const node = this.graph.want(statement);
    if (!this.isNews(node, statement.value)) return false;
    this.record(node, fact);
    return true;
  }

  /** Has every instance applied again, as after a change of precision. */
  revisit(): void {
    this.scheduledInstances = 0;
  }

  run(): void {
    this.graph.expand();
    while (this.scheduledInstances < this.instances.length) {
      this.instances.setStale(this.scheduledInstances, true);
      this.enqueue(this.instances.conclusionOf(this.scheduledInstances++));
    }
    this.firstSweepOfRun = this.sweep + 1;
    while (this.queued > 0 && !this.isOver()) {
      this.sweep++;
      for (this.level = 0; this.level < this.queues.length && this.queued > 0; this.level++) {
        const queue = this.queues[this.level];
        if (queue.length > 0) this.sweepLevel(queue);
        if (this.isOver()) break;
      }
    }
    this.level = -1;
  }

  /** It is held until it is given to `rewind` or `release`. */
  checkpoint(): Checkpoint {
    const { scope, contradiction } = this;
    this.heldCheckpoints++;
    return { changes: this.changedNodes.length, instances: this.scheduledInstances, scope, contradiction };
  }

  /** The nodes that have improved since the checkpoint, each with the value that it had then. */
  changesSince({ changes }: Checkpoint): Map<Node, Value | undefined> {
    const earlier = new Map<Node, Value | undefined>();
    for (let i = this.changedNodes.length - 1; i >= changes; i--) {
      earlier.set(this.changedNodes[i], statedValue(this.earlierFacts[i]));
    }
    return earlier;
  }

  /** Keeps what was learnt since the latest checkpoint. */
  release(): void {
    if (--this.heldCheckpoints === 0) this.changedNodes.length = this.earlierFacts.length = 0;
  }

  /** Forgets the facts since a checkpoint that was taken after a `run`. The graph keeps what it gained. */
  rewind({ changes, instances, scope, contradiction }: Checkpoint): void {
    while (this.changedNodes.length > changes) {
      const node = this.changedNodes.pop() as Node;
      node.fact = this.earlierFacts.pop();
      node.value = statedValue(node.fact);
    }
    this.release();
    if (this.queued > 0) for (const queue of this.queues) for (const node of queue.splice(0)) node.isQueued = false;
    this.queued = 0;
    this.scheduledInstances = Math.min(instances, this.scheduledInstances);
    this.scope = scope;
    this.contradiction = contradiction;
  }

  private isOver(): boolean {
    return this.contradiction !== undefined || this.meter.interruption !== undefined;
  }

  private sweepLevel(queue: Node[]): void {
    const { instances } = this;
    let postponed = 0;
    for (const node of queue) {
      if (node.lastSweep < this.firstSweepOfRun) node.setbacks = 0;
      if (node.lastSweep !== this.sweep) node.visits = 0;
      node.lastSweep = this.sweep;
      if (node.visits++ >= VISITS_PER_SWEEP || this.contradiction) {
        queue[postponed++] = node;
        continue;
      }
      node.isQueued = false;
      this.queued--;
      for (let instance = node.firstInstance; instance !== NONE; instance = instances.after(instance)) {
        if (instances.isStale(instance) && !this.contradiction) this.apply(instance, node);
      }
    }
    while (queue.length > postponed) queue.pop();
  }

  private apply(instance: number, conclusion: Node): void {
    const { instances, arithmetic, values } = this;
    instances.setStale(instance, false);
    const count = instances.premiseCountOf(instance);
    for (let i = 0; i < count; i++) {
      const { value } = instances.premiseOf(instance, i);
      if (value === undefined) return;
      values[i] = value;
    }
    this.meter.spend(1);
    const source = instances.sourceOf(instance);
    const value = source.compute(source.isRule ? values : values.slice(0, count), source.parameters, arithmetic);
    if (value === undefined || !this.isNews(conclusion, value)) return;
    const facts = new Array<Fact>(count);
    for (let i = 0; i < count; i++) facts[i] = instances.premiseOf(instance, i).fact as Fact;
    this.record(conclusion, source.justify(property(conclusion, value), facts, arithmetic, this.scope));
  }

  private isNews(node: Node, value: Value): boolean {
    return (node.value === undefined || !isAsStrong(node.kind, node.value, value)) && hasModestExponents(value);
  }

  private record(node: Node, found: Fact): void {
    const before = node.value;
    let fact = found;
    let { value } = found.statement as Property;
    if (node.fact && typeof before === 'object' && !isAsStrong(node.kind, value, before)) {
      value = intersect(before, value as Interval);
      if (node.other && isEmpty(value)) {
        this.learn(this.derive(bounded(node.other, ONLY_ZERO), MEET, [node.fact, found]));
        return;
      }
      fact = this.derive(property(node, value), MEET, [node.fact, found]);
    }
    if (isAbsurd(fact.statement)) {
      this.contradiction ??= fact;
      return;
    }
    if (this.heldCheckpoints > 0) {
      this.changedNodes.push(node);
      this.earlierFacts.push(node.fact);
    }
    node.fact = fact;
    node.value = value;
    this.notifyDependents(node, before);
  }

  private notifyDependents(node: Node, before: Value | undefined): void {
    const { instances, focus, level } = this;
    let isWorthReturning: boolean | undefined;
    for (let use = node.firstUse; use !== NONE; use = instances.useAfter(use)) {
      const instance = instances.userOf(use);
      if (focus && !focus.has(instances.conclusionIdOf(instance))) continue;
      instances.setStale(instance, true);
      const conclusion = instances.conclusionOf(instance);
      if (conclusion.isQueued) continue;
      if (level >= 0 && (conclusion.level < level || conclusion.lastSweep === this.sweep)) {
        isWorthReturning ??= gain(before, node.value) >= this.threshold && node.setbacks++ < SETBACKS_PER_RUN;
        if (!isWorthReturning) continue;
      }
      this.enqueue(conclusion);
    }
  }

  private enqueue(node: Node): void {
    if (node.isQueued) return;
    node.isQueued = true;
    this.queued++;
    while (this.queues.length <= node.level) this.queues.push([]);
    this.queues[node.level].push(node);
  }
}
