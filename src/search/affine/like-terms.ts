/**
 * Collects like terms over each step of a long recurrence, in time linear in its length. To intervals,
 * u + (l − 2·u + r) / 4 is twice as wide as its operands; read as u/2 + l/4 + r/4 plus its own rounding errors, it is
 * no wider. The same goes for computed minus exact. Each reused value gets a range, and then stands for itself.
 */
import { bounded } from '../../expression/property.js';
import type { Term } from '../../expression/term.js';
import { excludesZero, type Interval, isWithin } from '../../number/interval.js';
import type { Fact } from '../../proof/proof.js';
import { openTargets, subjectsOf, type Target } from '../target.js';
import type { Workspace } from '../workspace.js';
import { cancelled, MOST_PARTS } from './cancellation.js';
import { planErrors } from './error-rows.js';
import { measuredTerms, type Recurrence, recurrenceIn } from './recurrence.js';
import { type Row, Sheet } from './sheet.js';

/** The parts that the search for cancellation may visit, on average over the rows. */
const SEARCH_PER_ROW = 16;
/** A recurrence whose ranges have exponents beyond this is given up. */
const LARGEST_MAGNITUDE = 2 ** 20;

function isRoundingOf(rounded: Term, exact: Term): boolean {
  return rounded.op === 'round' && rounded.operands[0] === exact;
}

/** Saturation knows more of constants, of rounded variables and of the errors of single roundings. */
function isFollowed(work: Workspace, term: Term): boolean {
  const [a, b] = term.operands as readonly Term[];
  if (term.isClosed) return false;
  if (term.op === 'round') return a.op !== 'variable';
  if (term.op === 'sub') return !isRoundingOf(a, b) && !isRoundingOf(b, a);
  if (term.op === 'div') return excludesZero(work.rangeOf(b));
  return term.op === 'neg' || term.op === 'add' || term.op === 'mul';
}

/** Whether some operation reaches one reused value by two short paths. In a Fourier transform, none does. */
function hasLikeTerms({ operations, reused }: Recurrence): boolean {
  const windows = new Map<Term, readonly Term[]>();
  const seenThrough = (term: Term) => (term.isClosed ? [] : (!reused.has(term) && windows.get(term)) || [term]);
  return operations.some((term) => {
    const window = term.operands.flatMap(seenThrough);
    windows.set(term, window.length < MOST_PARTS ? window : [term]);
    const behind = reused.has(term) ? window.flatMap((part) => windows.get(part) ?? []) : [];
    return window.some((part, i) => window.indexOf(part) < i || behind.includes(part));
  });
}

function isModerate({ lower, upper }: Interval): boolean {
  return [lower, upper].every((end) => !end?.sign || Math.abs(end.magnitude) < LARGEST_MAGNITUDE);
}

/** Of two factors, the one that has been through fewer steps is the coefficient. */
function valueRow(term: Term): Row {
  const [a, b] = term.operands as readonly Term[];
  const keepsLeft = term.op === 'mul' && !a.isClosed && (b.isClosed || a.height > b.height);
  return { term, reading: keepsLeft ? 'leftValue' : 'value' };
}

class Collection {
  readonly sheet: Sheet;
  readonly premises: Fact[] = [];
  private credit = 0;

  constructor(private readonly work: Workspace) {
    this.sheet = new Sheet(work.arithmetic);
  }

  takeInputs(inputs: readonly Term[]): void {
    const { work, sheet } = this;
    for (const term of inputs) work.want({ kind: 'BND', term });
    work.saturate();
    for (const term of inputs.filter((input) => !sheet.has(input))) {
      const fact = work.known({ kind: 'BND', term });
      if (!fact) continue;
      this.premises.push(fact);
      sheet.addInput(term, work.rangeOf(term));
      if (term.isClosed) this.takeRow({ term, reading: 'constant' }, false);
    }
  }

  /** Returns whether it is worth going on. */
  takeRow(row: Row, isReused: boolean): boolean {
    const { sheet, work } = this;
    const form = sheet.formOf(row);
    if (!form) return false;
    const isInlined = !isReused && form.parts.length < MOST_PARTS / 2;
    const { opened, range, cost } =
      isInlined || this.credit < 0 ? { opened: [], range: sheet.rangeOfForm(form), cost: 0 } : cancelled(sheet, form);
    sheet.addRow(row, form, { isInlined, opened, range });
    this.credit += SEARCH_PER_ROW - cost;
    work.meter.spend(1 + form.parts.length + cost);
    return isModerate(range) && !work.meter.interruption && !work.contradiction;
  }
}

/** A relative error follows from the difference and the exact value. */
function rootsOf(work: Workspace, target: Target): Term[] {
  const ratios = subjectsOf(target).flatMap(({ kind, term, other }) =>
    kind === 'REL' && other ? [work.terms.sub(term, other), other] : [],
  );
  return [...measuredTerms(target), ...ratios];
}

export function collectLikeTerms(work: Workspace, targets: readonly Target[]): void {
  const open = openTargets(work, targets);
  const roots = new Set(open.flatMap((target) => rootsOf(work, target)));
  const recurrence = recurrenceIn([...roots], (term) => isFollowed(work, term));
  if (!recurrence || !hasLikeTerms(recurrence)) return;
  const collection = new Collection(work);
  const { sheet } = collection;
  const takeRows = (rows: readonly Row[], reused: ReadonlySet<Term>) =>
    rows.every((row) => collection.takeRow(row, reused.has(row.term) || roots.has(row.term)));
  collection.takeInputs(recurrence.inputs);
  if (!takeRows(recurrence.operations.map(valueRow), recurrence.reused)) return;
  const differences = [...roots].filter((term) => term.op === 'sub' && sheet.storedForm(term) && !term.isClosed);
  if (differences.length > 0) {
    const errors = planErrors(work.terms, sheet, recurrence, differences);
    collection.takeInputs(errors.inputs);
    if (!takeRows(errors.rows, errors.reused)) return;
  }
  const narrowed = [...roots].filter((term) => !isWithin(work.rangeOf(term), sheet.rangeOf(term)));
  if (narrowed.length === 0) return;
  const { arithmetic } = work;
  const step = {
    kind: 'extension',
    method: 'LikeTerms.collected',
    arguments: [narrowed, sheet.rows],
    arithmetic,
  } as const;
  const parts = narrowed.map((term) => bounded(term, sheet.rangeOf(term)));
  work.learn(work.derive({ kind: 'all', parts }, step, collection.premises));
  work.saturate();
}
