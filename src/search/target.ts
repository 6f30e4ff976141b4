import { hasRange, type Property, type RangeProperty, type Subject, termsOf } from '../expression/property.js';
import type { Term } from '../expression/term.js';
import { type Interval, isBounded, WHOLE_LINE } from '../number/interval.js';
import { FALSE, isProperty, literalsOf, propertyOf, type Statement } from '../proof/statement.js';
import type { Task } from './meter.js';
import type { Workspace } from './workspace.js';

/** What a method works toward: a statement to establish, or a range to narrow. A contradiction meets either. */
export type Target =
  | { readonly kind: 'claim'; readonly statement: Statement }
  /** A minor hole comes with a machine program unasked: its range, or its relative error. */
  | { readonly kind: 'hole'; readonly subject: Subject; readonly isMinor?: boolean };

/** One way to get nearer to the targets. It leaves what it finds in the workspace. */
export interface Method {
  /** Shown as progress. */
  readonly name: string;
  /** A refining method is left out at effort 0, and gets a bounded hole only when holes are to be tightened. */
  readonly refines: boolean;
  /** A quick method also gets a first try at each claim, in a scope that supposes the claim to fail. */
  readonly isQuick: boolean;
  /** Only a method whose work is linear in the program's length is run on a very long one. */
  readonly scales?: boolean;
  /**
   * `solve` runs all the methods, for use inside the cases of a split. A method that has so dealt with every case
   * returns true, which spares the methods after it. One that returns some targets spares them those.
   */
  run(work: Workspace, targets: readonly Target[], solve: Solver): Task<boolean | readonly Target[]> | Task;
}

export type Solver = (targets: readonly Target[]) => Task;

export function subjectsOf(target: Target): Subject[] {
  return target.kind === 'hole' ? [target.subject] : literalsOf(target.statement).map(propertyOf);
}

export function termsOfTargets(targets: readonly Target[]): Term[] {
  return targets.flatMap(subjectsOf).flatMap(termsOf);
}

/** The claim's one property, if it is a range. */
export function claimedRange(target: Target): RangeProperty | undefined {
  if (target.kind === 'hole' || !isProperty(target.statement)) return undefined;
  const claimed: Property = target.statement;
  return hasRange(claimed) ? claimed : undefined;
}

/** What is known of a `BND`, `ABS`, `REL` or `LIN`. */
export function knownRange(work: Workspace, subject: Subject): Interval {
  return (work.valueOf(subject) as Interval | undefined) ?? WHOLE_LINE;
}

/** A claim is met when it holds, and a hole when both its ends are finite. */
export function isMet(work: Workspace, target: Target): boolean {
  if (target.kind === 'claim') return work.holds(target.statement);
  return work.contradiction !== undefined || isBounded(knownRange(work, target.subject));
}

/** Whether the scope supposes that the claim fails, so that a contradiction is what proves it. */
export function isDenied(work: Workspace, target: Target): boolean {
  return target.kind === 'claim' && work.logic.simplify(target.statement).simpler === FALSE;
}

/** The claims that are not met, and the holes, which can always get narrower. */
export function openTargets(work: Workspace, targets: readonly Target[]): Target[] {
  return work.contradiction ? [] : targets.filter((target) => target.kind === 'hole' || !isMet(work, target));
}

const SECONDS_FOR_LONG_PROGRAM = 2;

/**
 * The goals in turn. A long program can have thousands, so those that are settled already share one allowance of
 * work, and the failures on the others share a second.
 */
export function* affordable<Item>(
  work: Workspace,
  items: readonly Item[],
  isSettled: (item: Item) => boolean,
): Generator<Item> {
  const { meter } = work;
  const allowance = work.graph.isLean ? meter.limitAfter(SECONDS_FOR_LONG_PROGRAM) - meter.steps : Infinity;
  const spent = { onSettled: 0, inVain: 0 };
  for (const item of items) {
    if (meter.interruption) return;
    const { steps } = meter;
    const account = isSettled(item) ? 'onSettled' : 'inVain';
    if (spent[account] >= allowance) continue;
    yield item;
    if (account === 'onSettled' || !isSettled(item)) spent[account] += meter.steps - steps;
  }
}

export function affordableTargets(work: Workspace, targets: readonly Target[]): Generator<Target> {
  return affordable(work, targets, (target) => isMet(work, target));
}
