/** The inequalities that hold throughout a scope: the facts of saturation, and what each operation guarantees. */
import { degreeOf } from '../../expression/polynomial.js';
import { equal, nonzero, type Property, type Subject, termsOf } from '../../expression/property.js';
import { useCounts } from '../../expression/shape.js';
import type { Term } from '../../expression/term.js';
import type { Fact } from '../../proof/proof.js';
import { propertyIn, termOf } from '../../proof/proof.js';
import type { Workspace } from '../workspace.js';
import { type Inequality, inequalitiesOf } from './inequality.js';
import type { Model } from './model.js';
import { describeOperation, factsOfRatio } from './operations.js';
import type { Region } from './region.js';
import type { SumBound } from './summation.js';
import { Vocabulary } from './vocabulary.js';

const SIZE_LIMIT = { monomials: 160, degree: 8 };

/** Their conclusions are linear consequences of their premises. */
const LINEAR_RULES = new Set(['literal_bounds', 'opposite_bounds', 'sum_bounds', 'difference_bounds']);

/** Facts that are always true but bring in new atoms, so they wait until a model contradicts them. */
export interface Reserve {
  isNeededFor(model: Model): boolean;
  facts(): readonly (Fact | undefined)[];
}

export interface Effort {
  /** In seconds' worth of steps. */
  readonly seconds: number;
  /** Whether to use products of a higher degree, and sharper bounds with longer numbers. */
  readonly isThorough: boolean;
}

export class System {
  readonly algebra: Vocabulary;
  readonly inequalities: Inequality[] = [];
  /** `NZR` facts that no range accounts for. */
  readonly disequations: Fact[] = [];
  readonly reserves = new Set<Reserve>();
  /** The operations whose operands are of some interest, operands first. */
  readonly operations: Term[] = [];
  readonly sumBounds = new Map<Term, SumBound | undefined>();
  private readonly uses: ReadonlyMap<Term, number>;
  private readonly taken = new Set<Fact>();
  private described = 0;
  /** The step count at which all work on the system stops. */
  limit: number;
  readonly isThorough: boolean;

  constructor(
    readonly work: Workspace,
    region: Region,
    { seconds, isThorough }: Effort,
  ) {
    this.isThorough = isThorough;
    this.limit = work.meter.limitAfter(seconds);
    this.algebra = new Vocabulary(work, region, SIZE_LIMIT);
    this.uses = useCounts([...region.roots, ...region.mentioned.flatMap(termsOf)], region.terms);
    for (const mentioned of region.mentioned) this.takeMentioned(mentioned);
    for (const term of region.terms) if (!this.isPlaceholder(term)) this.takeWhatIsKnownOf(term);
    this.catchUp();
  }

  get hasTime(): boolean {
    return this.work.meter.isBefore(this.limit);
  }

  /** Takes in a `BND`, `EQL`, `REL`, `LIN` or `NZR`. */
  take(fact: Fact | undefined): void {
    if (!fact || this.taken.has(fact)) return;
    this.taken.add(fact);
    const { kind } = propertyIn(fact);
    if (kind === 'REL' || kind === 'LIN') {
      for (const consequence of factsOfRatio(this.algebra, fact)) this.take(consequence);
    } else if (kind === 'NZR') {
      if (!this.algebra.nonzero(this.algebra.range(termOf(fact)))) this.disequations.push(fact);
    } else if (kind === 'BND' || kind === 'EQL') {
      this.inequalities.push(...inequalitiesOf(this.algebra, fact).filter(saysSomething));
    }
  }

  /** Describes the operations that have appeared since the last call. */
  catchUp(): void {
    const { operations } = this.algebra;
    while (this.described < operations.length) {
      const term = operations[this.described++];
      if (term.op === 'round' && this.isPlaceholder(term.operands[0])) continue;
      this.operations.push(term);
      describeOperation(this, term);
    }
  }

  /** Calls up the reserves that the model needs. Returns whether there were any. */
  mobilise(model: Model): boolean {
    const needed = [...this.reserves].filter((reserve) => reserve.isNeededFor(model));
    for (const reserve of needed) {
      this.reserves.delete(reserve);
      for (const fact of reserve.facts()) this.take(fact);
    }
    this.catchUp();
    return needed.length > 0;
  }

  /** The x_ of `x = rnd(x_)`, of which nothing else is said. */
  isPlaceholder(term: Term): boolean {
    const parents = this.work.graph.relations.after('operand', term);
    const isRounded = parents.length === 1 && parents[0].op === 'round' && this.algebra.region.terms.has(parents[0]);
    return term.op === 'variable' && this.uses.get(term) === 1 && isRounded;
  }

  private takeKnown(subject: Subject): void {
    const fact = this.work.known(subject);
    if (fact?.step.kind !== 'rule' || !LINEAR_RULES.has(fact.step.rule.name)) this.take(fact);
  }

  private takeMentioned(mentioned: Property): void {
    this.takeKnown(mentioned);
    if (mentioned.kind !== 'EQL') return;
    const difference = this.work.terms.sub(mentioned.term, mentioned.other);
    this.takeKnown(nonzero(difference));
    this.takeKnown({ kind: 'BND', term: difference });
  }

  private takeWhatIsKnownOf(term: Term): void {
    if (term.op === 'constant') return;
    const { work, algebra } = this;
    this.takeKnown({ kind: 'BND', term });
    this.takeKnown(nonzero(term));
    for (const other of work.graph.relations.after('models', term)) {
      if (!algebra.region.terms.has(other)) continue;
      this.takeKnown({ kind: 'BND', term: work.terms.sub(term, other) });
      this.takeKnown({ kind: 'REL', term, other });
    }
    for (const other of work.graph.relations.after('rewrites', term)) {
      if (algebra.region.terms.has(other)) this.takeKnown(equal(term, other));
    }
  }
}

/** Whether the inequality is other than a true comparison of constants. */
function saysSomething({ polynomial, relation }: Inequality): boolean {
  if (degreeOf(polynomial) > 0) return true;
  return polynomial.size === 0 ? relation === '>' : [...polynomial.values()][0].coefficient.sign < 0;
}
