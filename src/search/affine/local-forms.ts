/**
 * Linear combinations of a few terms, with interval coefficients and an interval remainder.
 * rules/coq/LocalForms.v does the same operations in the same order.
 */
import type { Term } from '../../expression/term.js';
import type { Arithmetic } from '../../number/directed.js';
import { type Interval, ONLY_ZERO, opposite, point } from '../../number/interval.js';
import { product, sum } from '../../number/interval-arithmetic.js';
import { ONE } from '../../number/rational.js';

export type Summand = readonly [term: Term, coefficient: Interval];

export interface LocalForm {
  /** No term occurs twice. */
  readonly parts: readonly Summand[];
  readonly rest: Interval;
}

export const JUST_ONE = point(ONE);

export function constantForm(rest: Interval): LocalForm {
  return { parts: [], rest };
}

export function atomForm(term: Term): LocalForm {
  return { parts: [[term, JUST_ONE]], rest: ONLY_ZERO };
}

function mapped({ parts, rest }: LocalForm, change: (range: Interval) => Interval): LocalForm {
  return { parts: parts.map(([term, coefficient]) => [term, change(coefficient)]), rest: change(rest) };
}

export function oppositeForm(f: LocalForm): LocalForm {
  return mapped(f, opposite);
}

export function scaledForm(factor: Interval, f: LocalForm, arithmetic: Arithmetic): LocalForm {
  return mapped(f, (range) => product(factor, range, arithmetic));
}

export function coefficientOf(term: Term, { parts }: LocalForm): Interval | undefined {
  return parts.find(([other]) => other === term)?.[1];
}

export function sumOfForms(f: LocalForm, g: LocalForm, arithmetic: Arithmetic): LocalForm {
  const parts = [...f.parts];
  for (const summand of g.parts) {
    const place = parts.findIndex(([term]) => term === summand[0]);
    if (place < 0) parts.push(summand);
    else parts[place] = [summand[0], sum(parts[place][1], summand[1], arithmetic)];
  }
  return { parts, rest: sum(f.rest, g.rest, arithmetic) };
}

/** The form f with the term replaced by g. */
export function substituted(f: LocalForm, term: Term, g: LocalForm, arithmetic: Arithmetic): LocalForm {
  const coefficient = coefficientOf(term, f);
  if (!coefficient) return f;
  const others = { parts: f.parts.filter(([other]) => other !== term), rest: f.rest };
  return sumOfForms(others, scaledForm(coefficient, g, arithmetic), arithmetic);
}

export function rangeOfLocalForm(f: LocalForm, rangeOf: (term: Term) => Interval, arithmetic: Arithmetic): Interval {
  return f.parts.reduce(
    (total, [term, coefficient]) => sum(total, product(coefficient, rangeOf(term), arithmetic), arithmetic),
    f.rest,
  );
}
