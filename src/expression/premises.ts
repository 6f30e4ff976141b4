import { type Formula, propertiesOf } from './formula.js';
import type { Claim, Goal } from './problem.js';
import { type Subject, termsOf } from './property.js';
import type { Term } from './term.js';

/** The hypotheses of one `suppose`, and those around it. */
interface Layer {
  readonly hypotheses: readonly Formula[];
  readonly outer: Layer | undefined;
  all?: readonly Formula[];
}

function hypothesesIn(innermost: Layer): readonly Formula[] {
  const lists: (readonly Formula[])[] = [];
  for (let layer: Layer | undefined = innermost; layer; layer = layer.outer) lists.push(layer.hypotheses);
  return lists.reverse().flat();
}

export interface Premises extends Iterable<[Goal, readonly Formula[]]> {
  get(goal: Goal): readonly Formula[] | undefined;
}

/**
 * Each goal with all the hypotheses around it, in source order. Goals under the same ones share the list.
 * A list is made when it is asked for, since those of a nested claim add up to the square of its depth.
 */
export function premisesOf(claim: Claim): Premises {
  const layers = new Map<Goal, Layer>();
  const pending: [Claim, Layer][] = [[claim, { hypotheses: [], outer: undefined }]];
  for (let entry = pending.pop(); entry; entry = pending.pop()) {
    const [next, outer] = entry;
    if (next.kind === 'suppose') pending.push([next.conclusion, { hypotheses: next.hypotheses, outer }]);
    else if (next.kind === 'each') for (const part of next.parts.toReversed()) pending.push([part, outer]);
    else layers.set(next, outer);
  }
  const listOf = (layer: Layer) => {
    layer.all ??= hypothesesIn(layer);
    return layer.all;
  };
  return {
    get: (goal) => (layers.has(goal) ? listOf(layers.get(goal) as Layer) : undefined),
    *[Symbol.iterator]() {
      for (const [goal, layer] of layers) yield [goal, listOf(layer)];
    },
  };
}

/** The terms of all the hypotheses, and those of all the goals. */
export function termsIn(claim: Claim): { stated: Term[]; asked: Term[] } {
  const [hypotheses, goals]: [Formula[], Goal[]] = [[], []];
  const claims = [claim];
  for (const next of claims) {
    if (next.kind === 'each') for (const part of next.parts) claims.push(part);
    else if (next.kind !== 'suppose') goals.push(next);
    else {
      hypotheses.push({ kind: 'and', parts: next.hypotheses });
      claims.push(next.conclusion);
    }
  }
  return {
    stated: hypotheses.flatMap(propertiesOf).flatMap(termsOf),
    asked: goals.flatMap(subjectsOfGoal).flatMap(termsOf),
  };
}

export function subjectsOfGoal(goal: Goal): Subject[] {
  return goal.kind === 'hole' ? [goal.subject] : propertiesOf(goal.formula);
}
