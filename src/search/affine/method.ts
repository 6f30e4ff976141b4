/**
 * Affine arithmetic, for long linear recurrences such as filters and stencils. There a value is used again with
 * both signs, so intervals, and interval weights too, grow at every step, while affine forms cancel exactly.
 */
import { bounded } from '../../expression/property.js';
import type { Term } from '../../expression/term.js';
import { bitLength } from '../../number/bits.js';
import { settle } from '../../number/directed.js';
import { type Interval, interval, isBounded, isWithin, largestMagnitude } from '../../number/interval.js';
import { divide, ONE, type Rational } from '../../number/rational.js';
import { isFixedPoint } from '../../number/rounding.js';
import { type Datum, propertyDatum } from '../../proof/datum.js';
import type { Fact } from '../../proof/proof.js';
import { affordableTargets, isMet, type Method, type Target } from '../target.js';
import type { Workspace } from '../workspace.js';
import {
  type Form,
  formBetween,
  formOpposite,
  formProduct,
  formRounded,
  formSum,
  rangeOfForm,
  withSymbol,
} from './forms.js';
import { measuredTerms, type Recurrence, recurrenceIn } from './recurrence.js';

/** Bits kept beyond those of the finest rounding. */
const GUARD_BITS = 52;
/** A radius of fewer bits than this is not worth a symbol yet. */
const NEGLIGIBLE_BITS = 24;
/** Of the weights computed at effort 1. The checker takes about a minute over so many. */
const MOST_WEIGHTS = 20_000_000;
const MOST_BITS = 2000;

function isLinear(term: Term): boolean {
  const [a, b] = term.operands as readonly Term[];
  if (term.op === 'round') return a.op !== 'variable';
  if (term.op === 'div') return b.op === 'constant' && b.value.sign !== 0;
  return ['constant', 'neg', 'add', 'sub', 'mul'].includes(term.op);
}

/** What has no rounding in it goes first, while there are few symbols. */
function linearRecurrenceIn(root: Term): Recurrence | undefined {
  const recurrence = recurrenceIn([root], isLinear);
  if (!recurrence) return undefined;
  const rounded = new Set<Term>();
  for (const term of recurrence.operations) {
    if ((term.op === 'round' && !term.isClosed) || term.operands.some((operand) => rounded.has(operand)))
      rounded.add(term);
  }
  const operations = recurrence.operations.toSorted((a, b) => Number(rounded.has(a)) - Number(rounded.has(b)));
  return { ...recurrence, operations };
}

function bitsFor(operations: readonly Term[], ranges: readonly Interval[]): number {
  const sizes = ranges.map((range) => largestMagnitude(range)?.magnitude ?? 0).filter(Number.isFinite);
  const size = sizes.reduce((a, b) => Math.min(a, b), 0);
  const resolutions = operations.map((term) => {
    if (term.op !== 'round') return 0;
    return isFixedPoint(term.rounding) ? -term.rounding.leastExponent : term.rounding.precision - size;
  });
  return resolutions.reduce((a, b) => Math.max(a, b), -size) + GUARD_BITS;
}

function formOf(term: Term, [f, g]: readonly Form[], bits: number): Form {
  if (term.op === 'constant') return formBetween(term.value, term.value, bits);
  if (term.op === 'round') return formRounded(f, term.rounding, bits);
  if (term.op === 'neg') return formOpposite(f);
  if (term.op === 'add' || term.op === 'sub') return formSum(f, term.op === 'add' ? g : formOpposite(g));
  const divisor = term.operands[1];
  const inverse = term.op === 'div' && divisor?.op === 'constant' && divide(ONE, divisor.value);
  return formProduct(f, inverse ? formBetween(inverse, inverse, bits) : g, bits);
}

function isModerate(range: Interval): range is Interval & { lower: Rational; upper: Rational } {
  return isBounded(range) && (largestMagnitude(range) as Rational).magnitude < MOST_BITS;
}

function bound(work: Workspace, root: Term, { inputs, operations, reused }: Recurrence): void {
  work.meter.spend(operations.length);
  for (const term of inputs) work.want({ kind: 'BND', term });
  work.saturate();
  const ranges = inputs.map((term) => work.rangeOf(term));
  if (work.contradiction || !ranges.every(isModerate)) return;
  const bits = bitsFor(operations, ranges);
  if (bits > MOST_BITS || operations.some((term) => term.op === 'constant' && term.value.magnitude > MOST_BITS)) return;
  const forms = new Map<Term, Form>(
    ranges.map(({ lower, upper }, i) => [inputs[i], withSymbol(formBetween(lower, upper, bits), i)]),
  );
  const rows: Datum[] = [];
  let [symbols, remaining] = [inputs.length, MOST_WEIGHTS * 10 ** (work.context.options.effort - 1)];
  for (const term of operations) {
    const form = formOf(
      term,
      term.operands.map((operand) => forms.get(operand) as Form),
      bits,
    );
    const takesSymbol = reused.has(term) && bitLength(form.radius) > NEGLIGIBLE_BITS;
    forms.set(term, takesSymbol ? withSymbol(form, symbols++) : form);
    for (const operand of term.operands) if (!reused.has(operand)) forms.delete(operand);
    rows.push(takesSymbol ? [term] : term);
    remaining -= form.weights.length;
    work.meter.spend(1 + (form.weights.length >> 3));
    const hasExploded = bitLength(form.radius) > 2 * MOST_BITS || bitLength(form.centre) > 2 * MOST_BITS;
    if (remaining < 0 || hasExploded || work.meter.interruption) return;
  }
  const { lower, upper } = rangeOfForm(forms.get(root) as Form, bits);
  const range = interval(lower && settle(lower, false, work.arithmetic), upper && settle(upper, true, work.arithmetic));
  if (isWithin(work.rangeOf(root), range)) return;
  const conclusion = bounded(root, range);
  const premises = inputs.map((term) => work.known({ kind: 'BND', term }) as Fact);
  const step = {
    kind: 'extension',
    method: 'Affine.affine',
    arguments: [propertyDatum(conclusion), bits, rows],
  } as const;
  work.learn(work.derive(conclusion, step, premises));
  work.saturate();
}

export function boundRecurrences(work: Workspace, targets: readonly Target[]): void {
  for (const target of affordableTargets(work, targets)) {
    const terms = measuredTerms(target);
    for (const term of terms.length <= 2 ? terms : []) {
      const recurrence = target.kind === 'claim' && isMet(work, target) ? undefined : linearRecurrenceIn(term);
      if (recurrence) bound(work, term, recurrence);
    }
  }
}

export const affineArithmetic: Method = {
  name: 'affine arithmetic',
  refines: true,
  scales: true,
  isQuick: false,
  *run(work, targets) {
    boundRecurrences(work, targets);
    yield affineArithmetic.name;
  },
};
