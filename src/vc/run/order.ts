/** C does not say in which order operands are evaluated. They are run left to right, and must not interfere. */
import type { Access } from '../model/memory.js';
import { all, FALSE, type Proposition, TRUE } from '../model/proposition.js';
import { type Block, type Region, regionKey } from '../model/region.js';
import type { Span } from '../source/token.js';
import { labelAt, type Path, type Run, type Site } from './run.js';

/** An operand that touches more regions of one block is taken to touch all of it. */
const REGION_LIMIT = 32;

/** Listens to the accesses of the operands of one operator, from its creation to `close`. */
export class Operands {
  private readonly ends: number[];
  private readonly context: Path['context'];
  private readonly changes: number;

  /** The local blocks from the mark on are the operands' own. */
  constructor(
    private readonly site: Site,
    { context }: Path,
    private readonly mark = site.run.memory.layout.mark,
  ) {
    const { log } = site.run.memory;
    log.listeners++;
    [this.ends, this.context, this.changes] = [[log.accesses.length], context, log.changes];
  }

  /** Ends an operand. */
  next(): void {
    this.ends.push(this.site.run.memory.log.accesses.length);
  }

  /** What each operand did to the memory that outlives it. Nothing is listed unless something was changed. */
  close(): Access[][] {
    const { log } = this.site.run.memory;
    const outlives = ({ region: { block } }: Access) => block.home === 'outer' || block.id < this.mark;
    const ends = log.changes === this.changes ? [] : this.ends.slice(1);
    const parts = ends.map((end, index) => log.accesses.slice(this.ends[index], end).filter(outlives));
    if (--log.listeners === 0) log.accesses.length = 0;
    return parts;
  }

  /**
   * Demands that no part changes what another uses. The goal stands in the context from before the operands, where
   * the counters of their loops are free.
   */
  demandApart(parts: readonly (readonly Access[])[], span: Span): void {
    const { run } = this.site;
    const summaries = parts.map((part) => summaryOf(run, part)).filter((summary) => summary.length > 0);
    const goals = summaries.flatMap((own, index) =>
      own
        .filter(({ kind }) => kind !== 'read')
        .flatMap((change) =>
          summaries
            .flatMap((other, position) => (position === index ? [] : other))
            // Two calls may both change a cell, unless a contract reads it.
            .filter(({ kind }) => kind !== 'forget' || change.kind !== 'forget')
            .map(({ region }) => this.apart(change.region, region)),
        ),
    );
    const goal = all(goals);
    if (this.context.simplify(goal) === TRUE) return;
    run.symbols.isAbstracted = true;
    run.obligations.push({ ...labelAt(this.site, 'evaluation-order', span), context: this.context, goal });
  }

  private apart(a: Region, b: Region): Proposition {
    const { layout } = this.site.run.memory;
    const meetsAll = a.block === layout.everywhere && b.block.home === 'outer';
    return meetsAll ? FALSE : layout.areApart(this.context, a, b);
  }
}

function summaryOf({ memory: { layout } }: Run, accesses: readonly Access[]): Access[] {
  const byBlock = new Map<Block, Map<string, Access>>();
  for (const access of accesses) {
    const known = byBlock.get(access.region.block) ?? new Map<string, Access>();
    byBlock.set(access.region.block, known.set(`${access.kind} ${regionKey(access.region)}`, access));
  }
  return [...byBlock].flatMap(([block, known]) => {
    const distinct = [...known.values()];
    if (distinct.length <= REGION_LIMIT) return distinct;
    return [...new Set(distinct.map(({ kind }) => kind))].map((kind) => ({ kind, region: layout.whole(block) }));
  });
}
