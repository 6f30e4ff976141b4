import type { Problem, Warning } from '../expression/problem.js';
import type { Subject, Value } from '../expression/property.js';
import type { Term } from '../expression/term.js';
import type { TermStore } from '../expression/term-store.js';
import type { Arithmetic } from '../number/directed.js';
import { type Interval, WHOLE_LINE } from '../number/interval.js';
import type { Assumption } from '../proof/outcome.js';
import { type Fact, type Scope, type Step, supportOf, suppositionOf } from '../proof/proof.js';
import { isProperty, literalsOf, propertyOf, type Statement, TRUE } from '../proof/statement.js';
import type { Conditions } from './conditions.js';
import { Logic } from './logic/propagation.js';
import type { Meter, Task } from './meter.js';
import type { SearchOptions } from './options.js';
import { Graph, type Node } from './saturation/graph.js';
import { Saturation } from './saturation/saturation.js';
import type { Inquiry } from './witness/inquiry.js';

export const DEFAULT_PRECISION = 60;
const DEFAULT_THRESHOLD = 0.01;

/** What all the work on one problem shares. */
export interface Context {
  readonly problem: Problem;
  readonly options: SearchOptions;
  readonly meter: Meter;
  readonly conditions: Conditions;
  readonly inquiry: Inquiry;
  readonly assumptions: Assumption[];
  readonly warnings: Warning[];
  readonly statistics: { subjects: number; instances: number };
}

/** What was learnt inside a scope: the facts that improved there, or a contradiction. */
export interface Findings {
  readonly contradiction: Fact | undefined;
  readonly facts: ReadonlyMap<Node, Fact>;
}

/**
 * The facts known under one set of hypotheses. A method says what it `want`s, calls `saturate`, reads what is `known`,
 * and may `learn` facts of its own or `visit` the scopes of a case split.
 */
export class Workspace {
  readonly terms: TermStore;
  readonly meter: Meter;
  readonly graph: Graph;
  readonly saturation: Saturation;
  readonly logic: Logic;
  /** The facts that the scopes around the current one suppose, outermost first. */
  readonly suppositions: Fact[] = [];

  constructor(
    readonly context: Context,
    /** The scope of the goals' hypotheses, outside every split. */
    readonly outerScope: Scope,
  ) {
    const { terms, tuning } = context.problem;
    const arithmetic = { precision: tuning.precision ?? DEFAULT_PRECISION, keepsFractions: false };
    this.terms = terms;
    this.meter = context.meter;
    this.graph = new Graph(terms, this.meter);
    const threshold = tuning.changeThreshold ?? DEFAULT_THRESHOLD;
    this.saturation = new Saturation(this.graph, this.meter, outerScope, arithmetic, threshold);
    this.logic = new Logic(terms, this.graph, this.saturation);
  }

  get scope(): Scope {
    return this.saturation.scope;
  }

  get arithmetic(): Arithmetic {
    return this.saturation.arithmetic;
  }

  get contradiction(): Fact | undefined {
    return this.saturation.contradiction;
  }

  /** Asks that the next `saturate` find out about the subject. */
  want(subject: Subject): Node {
    return this.graph.want(subject);
  }

  known(subject: Subject): Fact | undefined {
    return this.graph.find(subject)?.fact;
  }

  valueOf(subject: Subject): Value | undefined {
    return this.graph.find(subject)?.value;
  }

  rangeOf(term: Term): Interval {
    return (this.valueOf({ kind: 'BND', term }) as Interval | undefined) ?? WHOLE_LINE;
  }

  /** The nodes that the facts rest on. */
  nodesUnder(facts: readonly Fact[]): Node[] {
    const statements = supportOf(facts).map(({ statement }) => statement);
    return statements.filter(isProperty).map((subject) => this.want(subject));
  }

  holds(statement: Statement): boolean {
    return this.contradiction !== undefined || this.logic.simplify(statement).simpler === TRUE;
  }

  /** A fact of the current scope. It is not used until it is learnt. */
  derive(statement: Statement, step: Step, premises: readonly Fact[]): Fact {
    return this.saturation.derive(statement, step, premises);
  }

  learn(fact: Fact): void {
    this.logic.learn(fact);
  }

  /** Lets the rules draw on the statement's terms as they do on those of a hypothesis. */
  noteHypothesis(statement: Statement): void {
    for (const literal of literalsOf(statement)) this.graph.relations.addHypothesis(propertyOf(literal));
  }

  /** Takes in what the scope supposes. */
  suppose(scope: Scope): void {
    const fact = suppositionOf(scope);
    this.suppositions.push(fact);
    this.learn(fact);
  }

  saturate(): void {
    do this.saturation.run();
    while (!this.contradiction && !this.meter.interruption && this.logic.propagate());
  }

  /** Keeps what the action learns only if it returns true. It is told which nodes improved, and from what. */
  *attempt(action: (changes: () => Map<Node, Value | undefined>) => Task<boolean>): Task<boolean> {
    this.saturate();
    const checkpoint = this.saturation.checkpoint();
    const { state } = this.logic;
    const { length } = this.suppositions;
    if (yield* action(() => this.saturation.changesSince(checkpoint))) {
      this.saturation.release();
      return true;
    }
    this.saturation.rewind(checkpoint);
    this.logic.state = state;
    this.suppositions.length = length;
    return false;
  }

  /** Works in a scope one or more levels inside the current one, then comes back. The `given` facts hold there. */
  *visit(scope: Scope, explore?: () => Task, given: Iterable<Fact> = []): Task<Findings> {
    const facts = new Map<Node, Fact>();
    let contradiction: Fact | undefined;
    const work = this;
    yield* this.attempt(function* (changes) {
      const path: Scope[] = [];
      for (let inner = scope; inner !== work.scope; inner = inner.parent as Scope) path.push(inner);
      for (const inner of path.reverse()) {
        work.saturation.scope = inner;
        work.suppose(inner);
      }
      for (const fact of given) work.learn(fact);
      work.saturate();
      if (explore && !work.contradiction) yield* explore();
      contradiction = work.contradiction;
      if (!contradiction) for (const node of changes().keys()) facts.set(node, node.fact as Fact);
      return false;
    });
    return { contradiction, facts };
  }
}
