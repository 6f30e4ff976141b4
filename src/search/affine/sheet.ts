/** The form and the range of each term so far, and the rows that gave them. rules/coq/LikeTerms.v replays the rows. */
import type { Term } from '../../expression/term.js';
import type { Arithmetic } from '../../number/directed.js';
import { type Interval, intersect, ONLY_ZERO, WHOLE_LINE } from '../../number/interval.js';
import { quotient } from '../../number/interval-arithmetic.js';
import type { Rounding } from '../../number/rounding.js';
import { roundingError } from '../../number/rounding-bounds.js';
import type { Datum } from '../../proof/datum.js';
import {
  atomForm,
  constantForm,
  JUST_ONE,
  type LocalForm,
  oppositeForm,
  rangeOfLocalForm,
  scaledForm,
  substituted,
  sumOfForms,
} from './local-forms.js';

/**
 * How a row reads its term. The order belongs to the certificate format.
 * - `value`: by its operation. A product takes its coefficient from the left factor, or with `leftValue` from the right.
 * - `constant`: as its known range.
 * - `leftRounding`, `rightRounding`: x − y, where that side is a rounding.
 * - `parallel`: x − y, where both sides have the same operation.
 */
const READINGS = ['value', 'leftValue', 'constant', 'leftRounding', 'rightRounding', 'parallel'] as const;

/** A term is replaced by its form. `[x − y]` replaces x by (x − y) + y. */
export type Move = Term | readonly [Term];

export interface Row {
  readonly term: Term;
  readonly reading: (typeof READINGS)[number];
  /** The differences of the operands of x and y. One of equal operands is left out. */
  readonly gaps?: readonly (Term | undefined)[];
  readonly moves?: readonly Move[];
}

/** How a row's form is put to use. */
export interface Use {
  /** Whether the form stands for the term where that is an operand. Otherwise the term stands for itself. */
  readonly isInlined: boolean;
  /** Further terms to replace, only to find the range. */
  readonly opened: readonly Term[];
  readonly range: Interval;
}

interface Entry {
  readonly form: LocalForm | undefined;
  readonly isInlined: boolean;
  readonly range: Interval;
}

export class Sheet {
  readonly rows: Datum[] = [];
  private readonly entries = new Map<Term, Entry>();

  constructor(private readonly arithmetic: Arithmetic) {}

  has(term: Term): boolean {
    return this.entries.has(term);
  }

  /** Undefined for an input. */
  storedForm(term: Term): LocalForm | undefined {
    return this.entries.get(term)?.form;
  }

  readonly rangeOf = (term: Term): Interval => this.entries.get(term)?.range ?? WHOLE_LINE;

  rangeOfForm(form: LocalForm): Interval {
    return rangeOfLocalForm(form, this.rangeOf, this.arithmetic);
  }

  addInput(term: Term, range: Interval): void {
    this.entries.set(term, { form: undefined, isInlined: false, range });
  }

  /** Undefined where a divisor may be zero. */
  formOf(row: Row): LocalForm | undefined {
    const first = this.firstForm(row);
    return first && (row.moves ?? []).reduce((form, move) => this.moved(form, move), first);
  }

  addRow({ term, reading, gaps = [], moves = [] }: Row, form: LocalForm, { isInlined, opened, range }: Use): void {
    this.entries.set(term, { form, isInlined, range: intersect(this.rangeOf(term), range) });
    const lists = [moves, opened].map((list) => (list.length > 0 ? list : 0));
    const fields = [term, Number(!isInlined), READINGS.indexOf(reading), gaps[0] ?? 0, gaps[1] ?? 0, ...lists];
    // The checker reads a missing field as zero.
    this.rows.push(fields.slice(0, fields.findLastIndex((field) => field !== 0) + 1));
  }

  moved(form: LocalForm, move: Move): LocalForm {
    if ('op' in move) return substituted(form, move, this.storedForm(move) ?? atomForm(move), this.arithmetic);
    const [x, y] = move[0].operands as readonly Term[];
    return substituted(form, x, this.sum(atomForm(move[0]), atomForm(y)), this.arithmetic);
  }

  /** The form of a term as an operand. That of a missing gap is zero. */
  operand(term: Term | undefined): LocalForm {
    if (!term) return constantForm(ONLY_ZERO);
    const entry = this.entries.get(term);
    return (entry?.isInlined && entry.form) || atomForm(term);
  }

  private firstForm({ term, reading, gaps = [] }: Row): LocalForm | undefined {
    const [x, y] = term.operands as readonly Term[];
    switch (reading) {
      case 'constant':
        return constantForm(this.rangeOf(term));
      case 'leftRounding':
        return this.sum(this.operand(gaps[0]), this.errorOf(x));
      case 'rightRounding':
        return this.difference(this.operand(gaps[0]), this.errorOf(y));
      case 'parallel':
        return this.parallelForm(x, y, this.operand(gaps[0]), this.operand(gaps[1]));
      default:
        return this.valueForm(term, reading === 'leftValue');
    }
  }

  private valueForm(term: Term, keepsLeft: boolean): LocalForm | undefined {
    const [a, b] = term.operands as readonly Term[];
    switch (term.op) {
      case 'neg':
        return oppositeForm(this.operand(a));
      case 'round':
        return this.sum(this.operand(a), this.errorOf(term));
      case 'add':
        return this.sum(this.operand(a), this.operand(b));
      case 'sub':
        return this.difference(this.operand(a), this.operand(b));
      case 'mul':
        return keepsLeft ? this.times(b, this.operand(a)) : this.times(a, this.operand(b));
      default:
        return this.over(this.operand(a), b);
    }
  }

  /** f and g are the forms of the differences of the operands. */
  private parallelForm(x: Term, y: Term, f: LocalForm, g: LocalForm): LocalForm | undefined {
    const [[a, b], [idealA, idealB]] = [x.operands, y.operands] as (readonly Term[])[];
    switch (x.op) {
      case 'neg':
        return oppositeForm(f);
      case 'add':
        return this.sum(f, g);
      case 'sub':
        return this.difference(f, g);
      case 'mul':
        return this.sum(this.times(idealB, f), this.times(a, g));
      default: {
        const ratio = quotient(this.rangeOf(idealA), this.rangeOf(idealB), this.arithmetic);
        return ratio && this.over(this.difference(f, scaledForm(ratio, g, this.arithmetic)), b);
      }
    }
  }

  private errorOf(rounded: Term): LocalForm {
    const { rounding, operands } = rounded as Term & { rounding: Rounding; operands: readonly [Term] };
    return constantForm(roundingError(rounding, this.rangeOf(operands[0]), this.arithmetic));
  }

  private sum(f: LocalForm, g: LocalForm): LocalForm {
    return sumOfForms(f, g, this.arithmetic);
  }

  private difference(f: LocalForm, g: LocalForm): LocalForm {
    return this.sum(f, oppositeForm(g));
  }

  private times(factor: Term, f: LocalForm): LocalForm {
    return scaledForm(this.rangeOf(factor), f, this.arithmetic);
  }

  private over(f: LocalForm, divisor: Term): LocalForm | undefined {
    const inverse = quotient(JUST_ONE, this.rangeOf(divisor), this.arithmetic);
    return inverse && scaledForm(inverse, f, this.arithmetic);
  }
}
