/** Veltkamp's split and Dekker's product need no lemma: in one binade, they are fixed-point arithmetic. */

import { keyOf } from '../../expression/polynomial.js';
import { bounded } from '../../expression/property.js';
import type { Term } from '../../expression/term.js';
import { interval, largestMagnitude } from '../../number/interval.js';
import { abs, isInteger, isPowerOfTwo, negate, ONE, type Rational, subtract } from '../../number/rational.js';
import type { Task } from '../meter.js';
import { byCases } from '../splitting/cases.js';
import type { Analysis } from './analysis.js';
import type { Routine } from './routine.js';
import { ScaledRoutine } from './scaled-routine.js';
import { needsPositiveScales, withScales } from './scales.js';
import { inferUnits } from './units.js';
import { termsAbove, type Words, wordsUnder } from './words.js';

/** The x of x · c, for a whole c that passes the test. */
function multiplicandOf(term: Term, isFactor: (size: Rational) => boolean): Term | undefined {
  if (term.op !== 'mul') return undefined;
  const at = term.operands.findIndex((c) => c.op === 'constant' && isInteger(c.value) && isFactor(abs(c.value)));
  return at < 0 ? undefined : term.operands[1 - at];
}

/** The x of Veltkamp's rnd(x · (2^k + 1)), or of rnd(x · 2^k + x). */
function splitValueOf(term: Term): Term | undefined {
  if (term.op !== 'round' || term.isClosed) return undefined;
  const [exact] = term.operands;
  if (exact.op !== 'add') return multiplicandOf(exact, (size) => isPowerOfTwo(subtract(size, ONE)));
  const unrounded = exact.operands.map((part) => (part.op === 'round' ? part.operands[0] : part));
  return exact.operands.find((x, i) => multiplicandOf(unrounded[1 - i], isPowerOfTwo) === x);
}

export function splitValuesOf(program: readonly Term[]): Set<Term> {
  return new Set(program.flatMap((term) => splitValueOf(term) ?? []));
}

/** The split of a power of two goes over into the next binade, so that is a case of its own. */
export function* analyseWithSplits(scaled: ScaledRoutine, program: readonly Term[]): Task<Analysis> {
  const { inner } = scaled;
  const analysis = scaled.analyse();
  const copies = [...splitValuesOf(program)].flatMap((value) => scaled.copyOf(value) ?? []);
  for (const copy of copies) {
    const top = largestMagnitude(inner.rangeOf(copy));
    if (top?.sign) yield* byCases(inner, bounded(copy, interval(negate(top), top, true, true)));
  }
  return copies.length > 0 ? scaled.analyse() : analysis;
}

/** Proves each split and each product exact, with its own operands as the inputs. Returns whether there were any. */
export function* settleSplitProducts({ work, program, words }: Routine, analysis: Analysis): Task<boolean> {
  const values = splitValuesOf(program);
  const leaves = new Set([...values, ...words.inputs]);
  const parts = new Map<string, { operands: Term[]; roundings: Term[] }>();
  for (const rounded of values.size > 0 ? analysis.inexact : []) {
    const operands = wordsUnder(rounded.operands, leaves);
    if (operands.length > 2 || !operands.every((operand) => values.has(operand))) continue;
    const key = keyOf(operands);
    parts.set(key, { operands, roundings: [...(parts.get(key)?.roundings ?? []), rounded] });
  }
  for (const { operands, roundings } of [...parts.values()].sort((a, b) => a.operands.length - b.operands.length)) {
    const own: Words = { inputs: new Set(operands), leaders: new Map(), normalisations: [] };
    const code = termsAbove(roundings, own.inputs);
    const units = inferUnits(code, new Map(operands.map((word) => [word, operands.map((x) => Number(x === word))])));
    yield* withScales(work, operands, needsPositiveScales(code), function* (scales) {
      const scaled = new ScaledRoutine(work, own, code, { scales, units, anchors: [] });
      yield* analyseWithSplits(scaled, code);
      scaled.exportExactness();
    });
  }
  return parts.size > 0;
}
