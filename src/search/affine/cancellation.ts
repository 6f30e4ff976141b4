/** Looks behind the terms of a form for like terms of the opposite sign. */
import type { Term } from '../../expression/term.js';
import { type Interval, isNonnegative, isNonpositive, isWithin } from '../../number/interval.js';
import { coefficientOf, type LocalForm } from './local-forms.js';
import type { Sheet, Use } from './sheet.js';

/** A form has at most about so many terms, which keeps the work on each operation bounded. */
export const MOST_PARTS = 48;

function signOf(coefficient: Interval | undefined): number {
  return coefficient ? Number(isNonnegative(coefficient)) - Number(isNonpositive(coefficient)) : 0;
}

/** Whether replacing the term, whose coefficient has the sign, takes something off another coefficient. */
function cancels(sheet: Sheet, form: LocalForm, term: Term, sign: number, looksThrough: boolean): boolean {
  const parts = sheet.storedForm(term)?.parts ?? [];
  return parts.some(([inner, coefficient]) => {
    const innerSign = sign * signOf(coefficient);
    if (innerSign * signOf(coefficientOf(inner, form)) < 0) return true;
    return looksThrough && parts.length === 1 && cancels(sheet, form, inner, innerSign, false);
  });
}

/**
 * The range of a form, after replacing those of its terms that cancel: in u + f − g with the fluxes f = k·(r − u) and
 * g = k·(u − l), both fluxes. `cost` counts the parts visited.
 */
export function cancelled(sheet: Sheet, form: LocalForm): Omit<Use, 'isInlined'> & { readonly cost: number } {
  const opened: Term[] = [];
  let [current, cost] = [form, 0];
  while (opened.length < MOST_PARTS && current.parts.length < MOST_PARTS) {
    let latest: Term | undefined;
    for (const [term, coefficient] of current.parts) {
      if (term.id > (latest?.id ?? -1) && cancels(sheet, current, term, signOf(coefficient), true)) latest = term;
    }
    if (!latest) break;
    opened.push(latest);
    cost += current.parts.length;
    current = sheet.moved(current, latest);
  }
  const plain = sheet.rangeOfForm(form);
  const range = opened.length > 0 ? sheet.rangeOfForm(current) : plain;
  return isWithin(range, plain) ? { opened, range, cost } : { opened: [], range: plain, cost };
}
