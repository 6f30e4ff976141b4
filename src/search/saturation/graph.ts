/** Backward instantiation: from the subjects that are wanted, every rule instance that could tell something of them. */
import type { Predicate, Subject } from '../../expression/property.js';
import type { Term } from '../../expression/term.js';
import type { TermStore } from '../../expression/term-store.js';
import { TripleIndex } from '../../expression/triple-index.js';
import { RULES } from '../../proof/generated/rules.js';
import type { MatchSite, Parameter, Rule } from '../../proof/rule.js';
import type { Meter } from '../meter.js';
import { type Inference, Instances, Node, Source } from './instances.js';
import { Relations } from './relations.js';

export type { Inference, Node };

const PREDICATE_CODES = { BND: 0, ABS: 1, REL: 2, LIN: 3, FIX: 4, FLT: 5, NZR: 6, EQL: 7 } as const;

/** The core rules include the basic ones. */
type Tiers = Readonly<Record<'basic' | 'core' | 'wide', readonly Rule[]>>;

/** The rules that may match a node, and those of them that ask about relations or marks. */
type Candidates = Tiers & { readonly consulting: Tiers };

function tiersOf(rules: readonly Rule[]): Tiers {
  const core = rules.filter(({ isWide }) => !isWide);
  return { basic: core.filter(({ isBasic }) => isBasic), core, wide: rules.filter(({ isWide }) => isWide) };
}

const NO_PARAMETERS: readonly Parameter[] = [];

export class Graph {
  /** While set, new nodes get only the basic rules. */
  isLean = false;
  readonly relations = new Relations();
  readonly nodes: Node[] = [];
  readonly instances = new Instances(this.nodes);
  /** Each is shown every node once, and may add inferences about it. */
  readonly observers: ((node: Node) => void)[] = [];
  private readonly index = new TripleIndex();
  /** By rule, its latest source. Most matches bind the same rounding as the one before. */
  private readonly latestSources: ({ source: number; parameters: readonly Parameter[] } | undefined)[] = RULES.map(
    () => undefined,
  );
  private readonly rulesByHead = new Map<Predicate, Map<Term['op'], Candidates>>();
  /** The expanded nodes that are not lean. */
  private readonly richNodes: Node[] = [];
  private expanded = 0;
  private widened = 0;
  private matchedRule: Rule | undefined;
  private matchedNode: Node | undefined;
  private mayRepeat = false;
  private readonly site: MatchSite;

  constructor(
    terms: TermStore,
    private readonly meter: Meter,
  ) {
    this.site = {
      terms,
      after: (relation, term) => this.relations.after(relation, term),
      before: (relation, term) => this.relations.before(relation, term),
      isMarked: (mark, term) => this.relations.isMarked(mark, term),
      found: (premises, parameters) => this.addMatch(premises, parameters),
    };
  }

  find({ kind, term, other }: Subject): Node | undefined {
    const id = this.index.get(PREDICATE_CODES[kind], term.id, other ? other.id : -1);
    return id < 0 ? undefined : this.nodes[id];
  }

  /** The subject's node. A new one gets its instances at the next `expand`. */
  want({ kind, term, other }: Subject): Node {
    const code = PREDICATE_CODES[kind];
    const otherId = other ? other.id : -1;
    const id = this.index.get(code, term.id, otherId);
    if (id >= 0) return this.nodes[id];
    const node = new Node(kind, term, other, this.nodes.length);
    this.index.add(code, term.id, otherId, node.id);
    this.nodes.push(node);
    return node;
  }

  addInference(conclusion: Subject, premises: readonly Subject[], inference: Inference): void {
    const nodes = premises.map((premise) => this.want(premise));
    const source = new Source(inference, NO_PARAMETERS);
    this.meter.spend(1);
    this.instances.add(this.instances.register(source), this.want(conclusion), nodes);
  }

  /** Instantiates the rules that are not wide, until they ask for nothing new. */
  expand(): void {
    do {
      this.matchGrownRelations();
      while (this.expanded < this.nodes.length && !this.meter.interruption) {
        const node = this.nodes[this.expanded++];
        node.isLean = this.isLean;
        if (!node.isLean) this.richNodes.push(node);
        for (const rule of this.rulesFor(node)[node.isLean ? 'basic' : 'core']) this.match(rule, node, false);
        for (const observe of this.observers) observe(node);
      }
    } while (this.relations.grown.size > 0);
  }

  /** Gives a lean node the rest of the core rules. */
  enrich(node: Node): void {
    if (!node.isLean || this.meter.interruption) return;
    node.isLean = false;
    this.richNodes.push(node);
    const given = this.instances.originsOf(node);
    for (const rule of this.rulesFor(node).core) if (!rule.isBasic) this.match(rule, node, given.has(rule));
  }

  /** Gives a lean node some more of the core rules. */
  enrichWith(node: Node, isWanted: (rule: Rule) => boolean): void {
    if (!node.isLean && !this.isLean) return;
    for (const rule of this.rulesFor(node).core) if (!rule.isBasic && isWanted(rule)) this.match(rule, node, true);
  }

  /**
   * Applies the wide rules to the nodes that exist now, oldest first, until the graph has so many instances.
   * Returns whether there were any such nodes.
   */
  widen(instanceLimit: number): boolean {
    this.expand();
    const [start, end] = [this.widened, this.nodes.length];
    while (this.widened < end && this.instances.length < instanceLimit && !this.meter.interruption) {
      const node = this.nodes[this.widened++];
      node.isWidened = true;
      for (const rule of this.rulesFor(node).wide) this.match(rule, node, false);
      this.expand();
    }
    return this.widened > start;
  }

  /** Applies some of the wide rules to one node, whether or not its turn has come. */
  widenWith(node: Node, isWanted: (rule: Rule) => boolean): void {
    for (const rule of this.rulesFor(node).wide) if (isWanted(rule)) this.match(rule, node, true);
    this.expand();
  }

  private matchGrownRelations(): void {
    const { grown } = this.relations;
    if (grown.size === 0) return;
    const affected = new Set(RULES.filter(({ consults }) => consults.some((name) => grown.has(name))));
    grown.clear();
    const nodes = [...affected].some(({ isBasic }) => isBasic) ? this.nodes.slice(0, this.expanded) : this.richNodes;
    this.meter.spend(nodes.length);
    for (const node of nodes) {
      const { basic, core, wide } = this.rulesFor(node).consulting;
      for (const rule of node.isLean ? basic : core) if (affected.has(rule)) this.match(rule, node, true);
      if (node.isWidened) for (const rule of wide) if (affected.has(rule)) this.match(rule, node, true);
    }
  }

  private rulesFor({ kind, term }: Node): Candidates {
    let rules = this.rulesByHead.get(kind)?.get(term.op);
    if (!rules) {
      const fitting = RULES.filter(({ predicate, head }) => predicate === kind && (head ?? term.op) === term.op);
      const { basic, core, wide } = tiersOf(fitting);
      rules = { basic, core, wide, consulting: tiersOf(fitting.filter(({ consults }) => consults.length > 0)) };
      this.rulesByHead.set(kind, (this.rulesByHead.get(kind) ?? new Map()).set(term.op, rules));
    }
    return rules;
  }

  private match(rule: Rule, node: Node, mayRepeat: boolean): void {
    this.matchedRule = rule;
    this.matchedNode = node;
    this.mayRepeat = mayRepeat;
    rule.match(node.term, node.other, this.site);
  }

  private addMatch(subjects: readonly Subject[], parameters: readonly Parameter[]): void {
    const { matchedRule: rule, matchedNode: node } = this;
    if (!rule || !node) return;
    const premises = subjects.map((subject) => this.want(subject));
    if (this.mayRepeat && this.instances.has(rule, node, premises)) return;
    this.meter.spend(1);
    this.instances.add(this.sourceFor(rule, parameters), node, premises);
  }

  private sourceFor(rule: Rule, parameters: readonly Parameter[]): number {
    const latest = this.latestSources[rule.index];
    if (latest && parameters.every((parameter, i) => parameter === latest.parameters[i])) return latest.source;
    const source = this.instances.register(new Source(rule, parameters));
    this.latestSources[rule.index] = { source, parameters };
    return source;
  }
}
