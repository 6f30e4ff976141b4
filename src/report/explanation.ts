/** A goal's breakdown or loss as plain data, and as text. */

import { lineOf } from '../expression/input-error.js';
import { termText } from '../expression/print.js';
import type { Position, Problem } from '../expression/problem.js';
import type { Term } from '../expression/term.js';
import type { GoalOutcome } from '../proof/outcome.js';

/** An operation of the source. */
export interface Place extends Partial<Position> {
  readonly operation: string;
}

/** Estimates for people: the numbers are plain doubles, and no verdict rests on them. */
export interface Explanation {
  /** What the parts below add up to, to first order, at the input where that is largest. */
  readonly total?: number;
  /** Each rounding's part of the total, the largest first. */
  readonly shares?: readonly (Place & { readonly share: number })[];
  /** The part that would remain without any rounding. */
  readonly methodShare?: number;
  /** Sums and differences that are `factor` times smaller than operands which carry much of the error. */
  readonly cancellations?: readonly (Place & { readonly factor: number })[];
  /** For an unknown goal, where its bound was lost. */
  readonly loss?: Place & { readonly cause: string; readonly advice: string };
}

const NOUNS = { add: 'sum', sub: 'difference', mul: 'product', div: 'quotient', sqrt: 'square root' } as const;
export const CANCELLATION_ADVICE = 'rewrite it so that it does not subtract nearly equal values';
const SHARES_SHOWN = 10;
const CANCELLATIONS_SHOWN = 3;

function nounOf(term: Term, problem: Problem): string {
  if (term.op === 'variable') return `input ${term.name}`;
  if (term.op === 'call') return term.callee;
  if (term.op === 'constant') return `constant ${shortened(termText(term), 24)}`;
  return term.op in NOUNS ? NOUNS[term.op as keyof typeof NOUNS] : shortened(termText(term, problem.names), 24);
}

function shortened(text: string, length: number): string {
  return text.length > length ? `${text.slice(0, length)}…` : text;
}

/** A rounding goes by the name of what it rounds. */
function placeOf(term: Term, problem: Problem): Place {
  const rounded = problem.realisations?.get(term) ?? term;
  const operation = rounded.op === 'round' ? rounded.operands[0] : term;
  const { positions } = problem;
  return { operation: nounOf(operation, problem), ...(positions.get(term) ?? positions.get(operation)) };
}

function brief(x: number): number {
  return Number(Math.min(x, Number.MAX_VALUE).toPrecision(4));
}

export function explanationOf({ breakdown, loss }: GoalOutcome, problem: Problem): Explanation | undefined {
  const lost = loss && { loss: { ...placeOf(loss.term, problem), cause: loss.cause, advice: loss.advice } };
  const total = breakdown?.roundings.reduce((sum, { size }) => sum + size, breakdown.methodError);
  if (!breakdown || !total || total === Infinity) return lost;
  // The trips of a loop are one operation of the source.
  const shares = new Map<string, Place & { share: number }>();
  for (const { term, size } of breakdown.roundings) {
    const place = placeOf(term, problem);
    const key = place.line ? JSON.stringify(place) : `${term.id}`;
    shares.set(key, { ...place, share: (shares.get(key)?.share ?? 0) + size / total });
  }
  return {
    total: brief(total),
    shares: [...shares.values()].sort((a, b) => b.share - a.share).map((row) => ({ ...row, share: brief(row.share) })),
    methodShare: brief(breakdown.methodError / total),
    cancellations: breakdown.cancellations
      .slice(0, CANCELLATIONS_SHOWN)
      .map(({ term, factor }) => ({ ...placeOf(term, problem), factor: brief(factor) })),
    ...lost,
  };
}

export function percentText(share: number): string {
  return share > 0 && share < 0.0005 ? '<0.1%' : `${(100 * share).toFixed(1)}%`;
}

export function whereText({ line, column }: Place): string {
  return line ? `line ${line}:${column}` : '';
}

export function cancellationText({ operation, factor }: Place & { readonly factor: number }): string {
  const size =
    factor === Number.MAX_VALUE || factor > 1e300
      ? 'can vanish beside'
      : `is ${Number(factor.toPrecision(2)).toExponential()} times smaller than`;
  return `the ${operation} ${size} its operands, so their errors loom large in it`;
}

/** The source line, with a caret under the operation. */
function quotation(source: string, { line, column = 1 }: Place): string[] {
  const text = line ? lineOf(source, line) : '';
  const start = Math.max(text.search(/\S/), column - 60);
  return text
    ? [`    ${shortened(text.slice(start), 100)}`, `    ${' '.repeat(Math.max(0, column - 1 - start))}^`]
    : [];
}

export function explanationLines(explanation: Explanation, source: string): string[] {
  const { total, shares = [], methodShare = 0, cancellations = [], loss } = explanation;
  const lines: string[] = [];
  if (total) {
    const shown = shares.slice(0, SHARES_SHOWN);
    const width = Math.max(0, ...shown.map((row) => `${whereText(row)}  ${row.operation}`.length));
    const rounding = `rounding error ${percentText(1 - methodShare)}`;
    lines.push(
      `where the error comes from (${rounding}, method error ${percentText(methodShare)}, of about ${total}):`,
    );
    for (const row of shown) {
      const text = row.line ? shortened(lineOf(source, row.line).trim(), 60) : '';
      lines.push(
        `  ${percentText(row.share).padStart(6)}  ${`${whereText(row)}  ${row.operation}`.padEnd(width)}  ${text}`.trimEnd(),
      );
    }
    const rest = shares.slice(SHARES_SHOWN);
    const restShare = percentText(rest.reduce((sum, { share }) => sum + share, 0));
    if (rest.length > 0) lines.push(`  ${restShare.padStart(6)}  ${rest.length} more`);
  }
  const at = (place: Place) => (place.line ? ` at ${whereText(place)}` : '');
  for (const place of cancellations) {
    lines.push(
      `cancellation${at(place)}: ${cancellationText(place)}`,
      ...quotation(source, place),
      `try: ${CANCELLATION_ADVICE}`,
    );
  }
  if (loss) {
    lines.push(`the bound was lost${at(loss)} (${loss.operation})`, ...quotation(source, loss));
    lines.push(`why: ${loss.cause}`, `try: ${loss.advice}`);
  }
  return lines;
}
