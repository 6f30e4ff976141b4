/** Orders the facts of a scope for a checker that enters a split, hands back its results, and forgets the rest. */

import { reach } from '../expression/traversal.js';
import type { Fact, Scope, Split } from '../proof/proof.js';

export type Stage =
  | { readonly facts: Fact[]; readonly split?: undefined }
  /** The facts are all concluded by one visit to the split. */
  | { readonly facts: Fact[]; readonly split: Split };

export class Schedule {
  /** What a `cases` fact needs from outside its split. */
  private readonly imports = new Map<Fact, readonly Fact[]>();
  private readonly positions = new Map<Fact, number>();

  /** `support` has each fact after its premises. */
  constructor(support: readonly Fact[]) {
    for (const fact of support) {
      this.positions.set(fact, this.positions.size);
      if (fact.step.kind !== 'cases') continue;
      const isInside = (other: Fact) => other.scope.depth > fact.scope.depth;
      this.imports.set(
        fact,
        [...this.needed(fact.premises, isInside)].filter((other) => !isInside(other)),
      );
    }
  }

  /** Derives those of the wanted facts that belong to the scope, and whatever they need there. */
  stages(scope: Scope, wanted: readonly Fact[]): Stage[] {
    const isLocal = (fact: Fact) => fact.scope === scope;
    const position = (fact: Fact) => this.positions.get(fact) as number;
    const facts = [...this.needed(wanted, isLocal)].filter(isLocal).sort((a, b) => position(a) - position(b));
    // A fact's round counts the splits that must be visited before it, one after another.
    const roundOf = new Map<Fact, number>();
    const rounds: { visits: Map<Split, Fact[]>; steps: Fact[] }[] = [];
    for (const fact of facts) {
      const { step } = fact;
      const ready = this.needs(fact).reduce((latest, need) => Math.max(latest, roundOf.get(need) ?? 0), 0);
      const round = step.kind === 'cases' ? ready + 1 : ready;
      if (round > 0) roundOf.set(fact, round);
      while (rounds.length <= round) rounds.push({ visits: new Map(), steps: [] });
      const { visits, steps } = rounds[round];
      if (step.kind !== 'cases') steps.push(fact);
      else if (!visits.get(step.split)?.push(fact)) visits.set(step.split, [fact]);
    }
    return rounds.flatMap(({ visits, steps }) => [
      ...[...visits].map(([split, results]) => ({ split, facts: results })),
      { facts: steps },
    ]);
  }

  private needs(fact: Fact): readonly Fact[] {
    return this.imports.get(fact) ?? fact.premises;
  }

  private needed(roots: readonly Fact[], isFollowed: (fact: Fact) => boolean): Set<Fact> {
    return reach(roots, (fact) => (isFollowed(fact) ? this.needs(fact) : []));
  }
}
