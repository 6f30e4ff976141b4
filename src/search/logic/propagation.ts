/** Keeps the suppositions that are not plain properties, and draws from them what the known facts allow. */
import {
  bounded,
  hasRange,
  isSameSubject,
  nonzero,
  type Property,
  property,
  type Subject,
} from '../../expression/property.js';
import type { TermStore } from '../../expression/term-store.js';
import { leavesOf } from '../../expression/traversal.js';
import { contains, type Interval, ONLY_ZERO, WHOLE_LINE, without } from '../../number/interval.js';
import { ZERO } from '../../number/rational.js';
import type { Fact, Step } from '../../proof/proof.js';
import {
  isAbsurd,
  isProperty,
  type Literal,
  literalsOf,
  type Negation,
  propertyOf,
  type Statement,
  simplify,
  verdictOn,
} from '../../proof/statement.js';
import type { Graph } from '../saturation/graph.js';
import type { Saturation } from '../saturation/saturation.js';

const COMPLEMENT: Step = { kind: 'complement' };
/** More than these are looked up in an index. */
const FEW_DENIALS = 200;

export interface LogicState {
  /** Facts that state an `any` with undecided parts. */
  readonly disjunctions: readonly Fact[];
  /** Facts that state a negation. */
  readonly denials: readonly Fact[];
}

export class Logic {
  state: LogicState = { disjunctions: [], denials: [] };
  private index: { readonly denials: readonly Fact[]; readonly bySubject: Map<string, Fact[]> } | undefined;

  constructor(
    private readonly terms: TermStore,
    private readonly graph: Graph,
    private readonly saturation: Saturation,
  ) {}

  /** Takes in a fact of any shape. */
  learn(whole: Fact): void {
    if (isProperty(whole.statement) && !isAbsurd(whole.statement)) return void this.saturation.learn(whole);
    const [disjunctions, denials]: Fact[][] = [[], []];
    for (const fact of leavesOf([whole], (conjunction) => this.partsOf(conjunction))) {
      const { statement } = fact;
      if (isAbsurd(statement)) {
        this.saturation.contradiction ??= fact;
      } else if (statement.kind === 'any') {
        for (const literal of literalsOf(statement)) this.graph.want(propertyOf(literal));
        disjunctions.push(fact);
      } else if (statement.kind === 'not') {
        denials.push(fact);
        this.deny(fact, statement.property);
      } else {
        this.saturation.learn(fact);
      }
    }
    if (disjunctions.length > 0)
      this.state = { ...this.state, disjunctions: this.state.disjunctions.concat(disjunctions) };
    if (denials.length > 0) this.state = { ...this.state, denials: this.state.denials.concat(denials) };
  }

  /** The statement without what the facts decide, and the facts that did so. */
  simplify(statement: Statement, except?: Fact): { simpler: Statement; evidence: Fact[] } {
    const evidence = new Set<Fact>();
    const simpler = simplify(statement, (asked) => {
      const ask = (fact: Fact | undefined) => {
        const verdict = fact && fact !== except ? verdictOn(asked, fact.statement as Literal) : undefined;
        if (verdict !== undefined) evidence.add(fact as Fact);
        return verdict;
      };
      let verdict = ask(this.graph.find(asked)?.fact);
      const denials = verdict === undefined ? this.denialsOf(asked) : [];
      for (let i = 0; i < denials.length && verdict === undefined; i++) verdict = ask(denials[i]);
      return verdict;
    });
    // The checker asks the premises in order, so the properties come before the denials, as here.
    const isDenial = (fact: Fact) => Number(fact.statement.kind === 'not');
    return { simpler, evidence: [...evidence].sort((a, b) => isDenial(a) - isDenial(b)) };
  }

  /** The fact with what is decided taken out; the same fact if nothing is. */
  simplified(fact: Fact): Fact {
    const { simpler, evidence } = this.simplify(fact.statement, fact);
    if (simpler === fact.statement) return fact;
    return this.saturation.derive(simpler, { kind: 'simplified' }, [fact, ...evidence]);
  }

  /** One round of unit propagation. Returns whether it found anything. */
  propagate(): boolean {
    let hasNews = false;
    for (const denial of this.state.denials) {
      if (this.saturation.contradiction) return true;
      const rest = this.simplified(denial);
      if (isAbsurd(rest.statement)) this.learn(rest);
      else hasNews = this.narrowBy(denial) || hasNews;
    }
    const { disjunctions } = this.state;
    const simpler = this.saturation.contradiction ? disjunctions : disjunctions.map((fact) => this.simplified(fact));
    this.state = { ...this.state, disjunctions: disjunctions.filter((fact, i) => fact === simpler[i]) };
    const changed = simpler.filter((fact, i) => fact !== disjunctions[i]);
    for (const fact of changed) this.learn(fact);
    return hasNews || changed.length > 0;
  }

  private partsOf(fact: Fact): Fact[] | undefined {
    if (fact.statement.kind !== 'all') return undefined;
    return fact.statement.parts.map((part, index) => this.saturation.derive(part, { kind: 'part', index }, [fact]));
  }

  private denialsOf(subject: Subject): readonly Fact[] {
    const { denials } = this.state;
    if (denials.length <= FEW_DENIALS) return denials.filter((denial) => isSameSubject(deniedBy(denial), subject));
    if (this.index?.denials !== denials) {
      this.index = { denials, bySubject: new Map() };
      for (const denial of denials) {
        const key = keyOf(deniedBy(denial));
        if (!this.index.bySubject.get(key)?.push(denial)) this.index.bySubject.set(key, [denial]);
      }
    }
    return this.index.bySubject.get(keyOf(subject)) ?? [];
  }

  private deny(fact: Fact, denied: Property): void {
    this.graph.want(denied);
    const conclude = (positive: Property) => {
      this.graph.relations.addConstrained(positive.term);
      this.saturation.learn(this.saturation.derive(positive, COMPLEMENT, [fact]));
    };
    if (denied.kind === 'NZR') conclude(bounded(denied.term, ONLY_ZERO));
    if (denied.kind === 'EQL') conclude(nonzero(this.terms.sub(denied.term, denied.other)));
    if (hasRange(denied) && !denied.other && contains(denied.value, ZERO)) conclude(nonzero(denied.term));
    this.narrowBy(fact);
  }

  private narrowBy(denial: Fact): boolean {
    const denied = deniedBy(denial);
    if (!hasRange(denied) || denied.other) return false;
    const { fact, value = WHOLE_LINE } = this.graph.want(denied);
    const rest = without(value as Interval, denied.value);
    if (!rest.lower && !rest.upper) return false;
    const premises = fact ? [denial, fact] : [denial];
    return this.saturation.learn(this.saturation.derive(property(denied, rest), COMPLEMENT, premises));
  }
}

function keyOf({ kind, term, other }: Subject): string {
  return `${kind} ${term.id} ${other?.id}`;
}

function deniedBy(denial: Fact): Property {
  return (denial.statement as Negation).property;
}
