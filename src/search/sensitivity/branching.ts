/** Best-first branch and bound on the two ends of the goal's range. */
import type { Ends } from '../../number/double-interval.js';
import type { Meter, Task } from '../meter.js';
import { cutPoint } from './cuts.js';
import type { Box, Evaluation } from './evaluation.js';
import { Heap } from './heap.js';
import type { SplitTree } from './step.js';

/** Indexed by side: minus the lower end, and the upper end. So larger is worse on both. */
type Extents = [number, number];
type Side = 0 | 1;
const SIDES = [0, 1] as const;

interface Region {
  readonly box: Box;
  readonly depth: number;
  /** Both are −∞ when no point meets the constraints. */
  readonly extents: Extents;
  /** For each axis, the share of the bound that cutting it is expected to gain. */
  readonly gains: readonly number[];
  cut: { readonly axis: number; readonly point: number; readonly halves: readonly Region[] } | undefined;
}

export interface Aim {
  /** For a claim, the range to get within. */
  readonly wanted?: Ends;
  /** What is known already, and need not be found again. */
  readonly known: Ends;
  /** The share of a bound that is not worth more splitting. */
  readonly tolerance: number;
  /** The work stops at the first limit if the range is of some use by then, and otherwise at the second. */
  readonly stepLimits: readonly [number, number];
  readonly mostCuts: number;
}

const NODES_PER_STEP = 4;
const CUTS_BETWEEN_PAUSES = 64;
/** Measuring the gains costs one evaluation an axis, so they are inherited for a few levels. */
const LEVELS_BETWEEN_MEASUREMENTS = 4;
export const MOST_AXES_MEASURED = 64;
/** Among more axes than that, cuts are blind. The probes that come with them still tell how tight the bound is. */
const CUTS_AMONG_MANY_AXES = 2;
/** The tree is written and read by recursion. */
const MOST_LEVELS = 1000;
/** An axis that seems to gain nothing is still expected to gain this much, times its relative width. */
const LEAST_GAIN = 0.05;
/** From this many cuts on, a hole is left when four times the cuts have gained less than the tolerance. */
const CUTS_BEFORE_STALLING = 512;

function between(lower: number, upper: number, share: number): number {
  return Math.min(Math.max((1 - share) * lower + share * upper, lower), upper);
}

export class Branching {
  private readonly root: Region;
  private readonly heaps = SIDES.map(() => new Heap<Region>());
  /** What the enclosure comes to at single points, which no splitting can get below. */
  private readonly floors: Extents = [-Infinity, -Infinity];
  /** The extents after 1, 2, 4… cuts. */
  private readonly history: number[][] = [];
  private cuts = 0;
  private probes = 0;

  constructor(
    private readonly evaluation: Evaluation,
    private readonly meter: Meter,
    private readonly aim: Aim,
  ) {
    const gains = evaluation.program.axes.map(() => 1);
    this.root = this.addRegion(evaluation.wholeBox(), 0, gains);
  }

  /** The hull of the enclosures; empty when no point meets the constraints. */
  get range(): Ends {
    return { lower: -this.extent(0), upper: this.extent(1) };
  }

  /** The range that single points have shown to be out of reach. */
  get floor(): Ends {
    return { lower: -this.floors[0], upper: this.floors[1] };
  }

  get hasConverged(): boolean {
    return this.openSide() === undefined;
  }

  *run(): Task {
    const { meter, aim } = this;
    for (let side = this.openSide(); side !== undefined; side = this.openSide()) {
      const region = this.worst(side) as Region;
      if (!meter.isBefore(aim.stepLimits[this.isUseful(side) ? 0 : 1]) || this.cuts >= aim.mostCuts) return;
      if (
        this.cuts >= CUTS_AMONG_MANY_AXES &&
        region.gains.length > MOST_AXES_MEASURED &&
        !aim.wanted &&
        this.isUseful(side)
      )
        return;
      if (this.cuts < 16 || this.cuts % 4 === 0) this.probe(region.box);
      if (this.isHopeless(region, side)) return;
      if (this.excess(side) > 0 && !this.split(region, side)) this.floors[side] = region.extents[side];
      if (++this.cuts % CUTS_BETWEEN_PAUSES === 0) yield 'splitting boxes';
      if (this.hasStalled()) return;
    }
  }

  /** The cuts that are needed to show the range. */
  treeFor(range: Ends, { cut, extents } = this.root): SplitTree {
    if (!cut || (-extents[0] >= range.lower && extents[1] <= range.upper)) return undefined;
    const [below, above] = cut.halves.map((half) => this.treeFor(range, half));
    return { node: this.evaluation.program.axes[cut.axis], point: cut.point, below, above };
  }

  private worst(side: Side): Region | undefined {
    const heap = this.heaps[side];
    while (heap.top?.cut) heap.pop();
    return heap.top;
  }

  private extent(side: Side): number {
    return this.worst(side)?.extents[side] ?? -Infinity;
  }

  /** The side that is furthest from where it should be. */
  private openSide(): Side | undefined {
    const below = this.excess(0);
    const above = this.excess(1);
    if (below > 0 && !(above >= below)) return 0;
    return above > 0 ? 1 : undefined;
  }

  private excess(side: Side): number {
    const { wanted, known } = this.aim;
    const extent = this.extent(side);
    if (extent === -Infinity) return 0;
    if (wanted) return extent - (side === 0 ? -wanted.lower : wanted.upper);
    const floor = this.floors[side];
    if (floor === -Infinity) return Number.MAX_VALUE * (this.cuts % 2 === side ? 1 : 0.5);
    const bound = Math.min(extent, side === 0 ? -known.lower : known.upper);
    return bound - floor - this.slack(floor, this.floors[1 - side]);
  }

  /** An error is measured by its larger end; each end of a plain range counts for itself. */
  private slack(extent: number, other: number): number {
    const { tolerance } = this.aim;
    if (!this.evaluation.centred) return tolerance * Math.max(Math.abs(extent), Math.abs(other));
    return tolerance * Math.min(extent + other, Math.max(Math.abs(extent), (extent + other) / 256));
  }

  /** Finite, and with the sign that the points have, on which a relative error depends. */
  private isUseful(side: Side): boolean {
    const extent = this.extent(side);
    const floor = this.floors[side];
    return extent < Infinity && !(extent > 0 && floor < 0 && floor > -Infinity && !this.aim.wanted);
  }

  private isHopeless({ extents, depth, gains }: Region, side: Side): boolean {
    const { wanted } = this.aim;
    if (wanted && (this.floors[0] > -wanted.lower || this.floors[1] > wanted.upper)) return true;
    return this.floors[side] === Infinity || (extents[side] === Infinity && depth > 64 + 16 * gains.length);
  }

  private hasStalled(): boolean {
    const { cuts, history } = this;
    if (this.aim.wanted || (cuts & (cuts - 1)) !== 0) return false;
    const now = SIDES.map((side) => this.extent(side));
    history.push(now);
    if (cuts < CUTS_BEFORE_STALLING) return false;
    return SIDES.every((side) => history[history.length - 3][side] - now[side] <= this.slack(now[side], now[1 - side]));
  }

  private extentsOn(box: Box, isSmooth: boolean): Extents {
    this.meter.spend(2 + Math.floor(this.evaluation.cost / NODES_PER_STEP));
    const range = this.evaluation.enclose(box, isSmooth);
    return range ? [-range.lower, range.upper] : [-Infinity, -Infinity];
  }

  private addRegion(box: Box, depth: number, gains: readonly number[]): Region {
    const region = { box, depth, extents: this.extentsOn(box, false), gains, cut: undefined };
    if (region.extents[1] > -Infinity) for (const side of SIDES) this.heaps[side].push(region, region.extents[side]);
    return region;
  }

  /** Tries a point of the box: by turns near its middle, and near the faces that it shares with the whole. */
  private probe(box: Box): void {
    const whole = this.root.box;
    const point: number[] = [];
    const isCentral = this.probes++ % 2 === 0;
    for (let i = 0; i < box.length; i += 2) {
      const outer = box[i] === whole[i] ? 0.001 : box[i + 1] === whole[i + 1] ? 0.999 : 0.51;
      const x = between(box[i], box[i + 1], isCentral ? 0.49 : outer);
      point.push(x, x);
    }
    const extents = this.extentsOn(point, true);
    for (const side of SIDES) this.floors[side] = Math.max(this.floors[side], extents[side]);
  }

  /** Half of what is gained by shrinking each axis in turn to a point. */
  private measureGains({ box, extents, gains }: Region, side: Side): number[] {
    const extent = extents[side];
    const scale = Math.max(
      Math.abs(extent),
      extent - Math.max(this.floors[side], -this.floors[1 - side], -extents[1 - side]),
    );
    return gains.map((_, axis) => {
      const x = between(box[2 * axis], box[2 * axis + 1], 0.49);
      const shrunk = this.extentsOn(box.toSpliced(2 * axis, 2, x, x), true)[side];
      if (extent === Infinity) return shrunk < Infinity ? LEAST_GAIN : 0;
      return Math.min(1, Math.max(0, (extent - shrunk) / scale)) / 2 || 0;
    });
  }

  private split(region: Region, side: Side): boolean {
    const { box, depth } = region;
    const whole = this.root.box;
    const { length } = region.gains;
    const isMeasured = length > 1 && length <= MOST_AXES_MEASURED && depth % LEVELS_BETWEEN_MEASUREMENTS === 0;
    const gains = isMeasured ? this.measureGains(region, side) : [...region.gains];
    let [axis, point, highest] = [-1, 0, -1];
    for (let i = 0; i < length; i++) {
      const lower = box[2 * i];
      const upper = box[2 * i + 1];
      const wholeWidth = whole[2 * i + 1] - whole[2 * i];
      const score = gains[i] + (LEAST_GAIN * (upper - lower)) / Math.min(wholeWidth, 2 * Math.max(-lower, upper));
      const cut = score > highest ? cutPoint(lower, upper, wholeWidth) : undefined;
      if (cut !== undefined) [axis, point, highest] = [i, cut, score];
    }
    if (axis < 0 || depth === MOST_LEVELS) return false;
    gains[axis] /= 2;
    const halves = [2 * axis + 1, 2 * axis].map((end) => this.addRegion(box.with(end, point), depth + 1, gains));
    region.cut = { axis, point, halves };
    return true;
  }
}
