/**
 * Brackets long lists of hypotheses and of goals into rows. Coq recurses once for each `->` or `/\` of a chain, and the
 * checker walks along a conjunction to find a part.
 */
import type { Formula } from '../expression/formula.js';
import type { Argument, Fact, Scope } from '../proof/proof.js';

const LONGEST_ROW = 256;

function rowLength(count: number): number {
  return Math.max(LONGEST_ROW, Math.ceil(Math.sqrt(count)));
}

export function rowsOf<Item>(items: readonly Item[], length = rowLength(items.length)): Item[][] {
  return Array.from({ length: Math.ceil(items.length / length) }, (_, i) => items.slice(i * length, (i + 1) * length));
}

export interface Bracketed {
  readonly argument: Argument;
  /** For each scope whose hypotheses now come in rows, the length of a row. */
  readonly rowLengths: ReadonlyMap<Scope, number>;
}

export function bracketed(whole: Argument, support: readonly Fact[]): Bracketed {
  // Only a `part` step can be redirected into a row.
  const usedWhole = new Set<Scope>();
  for (const { step, premises } of support) {
    for (const premise of step.kind === 'part' ? [] : premises) {
      if (premise.step.kind === 'supposed') usedWhole.add(premise.scope);
    }
  }
  const rowLengths = new Map<Scope, number>();
  const bracket = (argument: Argument): Argument => {
    if (argument.kind === 'goal') return argument;
    if (argument.kind === 'each') {
      const parts = argument.parts.map(bracket);
      const rows = rowsOf(parts).map((row): Argument => ({ kind: 'each', parts: row }));
      return rows.length > 1 ? { kind: 'each', parts: rows } : { kind: 'each', parts };
    }
    const { hypotheses, scope } = argument;
    const conclusion = bracket(argument.conclusion);
    if (hypotheses.length <= LONGEST_ROW || usedWhole.has(scope)) return { ...argument, conclusion };
    rowLengths.set(scope, rowLength(hypotheses.length));
    return {
      ...argument,
      hypotheses: rowsOf(hypotheses).map((parts): Formula => ({ kind: 'and', parts })),
      conclusion,
    };
  };
  return { argument: bracket(whole), rowLengths };
}
