/**
 * Best-first subdivision. Only the cell that holds a bound back is divided, so a fine grid costs little more than the
 * cells around the worst case. Every cell is saturated from the state before the subdivision, and most only on the
 * few nodes that have mattered in other cells. The cell that holds a bound back gets the whole graph in the end.
 */
import { bounded, type Property } from '../../expression/property.js';
import type { Term } from '../../expression/term.js';
import { compareLowerEnds, compareUpperEnds, type Interval, WHOLE_LINE } from '../../number/interval.js';
import type { Rational } from '../../number/rational.js';
import type { Fact, Scope, Split } from '../../proof/proof.js';
import type { Task } from '../meter.js';
import { Focus } from '../saturation/focus.js';
import type { Node } from '../saturation/graph.js';
import { isMet, type Target } from '../target.js';
import type { Findings, Workspace } from '../workspace.js';
import { learnFindings, mergeCases, splitOn } from './cases.js';
import { upTo } from './cuts.js';

export type Side = 'lower' | 'upper';

/** `Plan` is what the caller remembers about a cell, such as the pieces left on each axis. */
export interface Cell<Plan> {
  readonly scope: Scope;
  readonly plan: Plan;
  readonly depth: number;
  findings: Findings;
  /** The claims that do not hold in it. */
  unmet: readonly Target[];
  /** Whether the whole graph was saturated in it. */
  isThorough: boolean;
  division?: Division<Plan>;
}

export interface Division<Plan> {
  readonly split: Split;
  readonly halves: readonly [Cell<Plan>, Cell<Plan>];
}

export interface Cut<Plan> {
  readonly term: Term;
  readonly at: Rational;
  readonly plans: readonly [Plan, Plan];
}

export class Refinement<Plan> {
  /** The undivided cells that are not contradictory. */
  readonly leaves = new Set<Cell<Plan>>();
  private readonly root: Cell<Plan>;
  private readonly focus = new Focus();
  /** The steps spent on focused cells, less those on thorough ones that gained nothing by it. */
  private credit = 0;

  /** Only the facts about `tracked` nodes are kept from each cell. `explore` runs in each after saturation. */
  constructor(
    private readonly work: Workspace,
    private readonly claims: readonly Target[],
    private readonly tracked: ReadonlySet<Node>,
    plan: Plan,
    private readonly explore?: () => Task,
  ) {
    const findings = { contradiction: undefined, facts: new Map() };
    this.root = { scope: work.scope, plan, depth: 0, findings, unmet: claims, isThorough: true };
    this.leaves.add(this.root);
    this.extendFocus();
  }

  rangeIn({ findings }: Cell<Plan>, node: Node): Interval {
    const fact = findings.facts.get(node);
    return ((fact ? (fact.statement as Property).value : node.value) as Interval | undefined) ?? WHOLE_LINE;
  }

  /** The cell where the node's range reaches farthest on one side; of several, the smallest. */
  outermost(node: Node, side: Side, cells: Iterable<Cell<Plan>> = this.leaves): Cell<Plan> | undefined {
    const compareEnds = side === 'lower' ? compareLowerEnds : compareUpperEnds;
    let worst: Cell<Plan> | undefined;
    let worstRange = WHOLE_LINE;
    for (const cell of cells) {
      const range = this.rangeIn(cell, node);
      if (worst && (compareEnds(range, worstRange) || worst.depth - cell.depth) >= 0) continue;
      worst = cell;
      worstRange = range;
    }
    this.work.meter.spend(this.leaves.size >> 3);
    return worst;
  }

  /** Works out both halves, without yet putting them in the cell's place. */
  *tryCut(cell: Cell<Plan>, { term, at, plans }: Cut<Plan>): Task<Division<Plan>> {
    const split = splitOn(cell.scope, bounded(term, upTo(at)));
    const [below, above] = split.scopes.map((scope, i): Cell<Plan> => {
      return { scope, plan: plans[i], depth: cell.depth + 1, findings: cell.findings, unmet: [], isThorough: false };
    });
    for (const half of [below, above]) yield* this.saturateIn(half, this.explore !== undefined);
    yield 'splitting';
    return { split, halves: [below, above] };
  }

  /**
   * Gives the whole graph to a leaf that holds a bound back: always if that is its last chance, and otherwise as long
   * as it pays or takes no more than half the work. Returns whether it did, and so whether the leaf may have changed.
   */
  *reconsider(cell: Cell<Plan>, isLastChance: boolean): Task<boolean> {
    if (cell.isThorough || (this.credit < 0 && !isLastChance) || this.work.meter.interruption) return false;
    const { size } = this.focus;
    const { steps } = this.work.meter;
    yield* this.saturateIn(cell, true);
    this.credit -= (this.work.meter.steps - steps) / (this.focus.size > size ? 4 : 1);
    if (cell.findings.contradiction) this.leaves.delete(cell);
    return true;
  }

  divide(cell: Cell<Plan>, division: Division<Plan>): void {
    cell.division = division;
    this.leaves.delete(cell);
    for (const half of division.halves) if (!half.findings.contradiction) this.leaves.add(half);
  }

  /** Teaches the workspace what holds in every cell. */
  conclude(): void {
    const divided = [this.root];
    for (const cell of divided) if (cell.division) divided.push(...cell.division.halves);
    const merged = new Map<Cell<Plan>, Findings>();
    for (const cell of divided.reverse()) {
      if (!cell.division) continue;
      const [first, second] = cell.division.halves.map((half) => merged.get(half) ?? half.findings);
      merged.set(cell, mergeCases(this.work, cell.division.split, first, second));
    }
    learnFindings(this.work, merged.get(this.root) ?? this.root.findings);
  }

  private extendFocus(): void {
    const { work } = this;
    const facts = work.contradiction ? [work.contradiction] : [...this.tracked].flatMap(({ fact }) => fact ?? []);
    for (const node of [...this.tracked, ...work.nodesUnder(facts)]) this.focus.add(node);
  }

  /** The cell's findings so far hold in it, and are kept even if saturation would not find them again. */
  private *saturateIn(cell: Cell<Plan>, isThorough: boolean): Task {
    const { work, explore, claims } = this;
    const { saturation, meter } = work;
    const { focus } = saturation;
    const { steps } = meter;
    const extendFocus = () => this.extendFocus();
    function* examine(): Task {
      if (explore) yield* explore();
      cell.unmet = claims.filter((claim) => !isMet(work, claim));
      if (isThorough && !explore) extendFocus();
    }
    cell.unmet = [];
    work.saturate();
    saturation.focus = isThorough ? undefined : this.focus;
    const found = yield* work.visit(cell.scope, examine, cell.findings.facts.values());
    saturation.focus = focus;
    if (!isThorough) this.credit += meter.steps - steps;
    else if (found.contradiction) for (const node of work.nodesUnder([found.contradiction])) this.focus.add(node);

    const retain = (fact: Fact) => (work.context.options.keepsProof ? fact : { ...fact, premises: [] });
    const facts = new Map<Node, Fact>();
    for (const node of this.tracked) {
      const fact = found.facts.get(node);
      if (fact) facts.set(node, retain(fact));
    }
    cell.findings = { contradiction: found.contradiction && retain(found.contradiction), facts };
    cell.isThorough = isThorough;
  }
}
