/** Warnings for what is valid, but seldom meant. */

import { termsIn } from '../expression/premises.js';
import { termText } from '../expression/print.js';
import { goalsOf } from '../expression/problem.js';
import { withoutBars } from '../expression/shape.js';
import { subterms, type Term } from '../expression/term.js';
import { isBounded, isWithin, isZero, symmetric } from '../number/interval.js';
import { largestFinite, MACHINE_FORMATS } from '../number/rounding.js';
import { measureOf } from '../proof/measures.js';
import { warn } from './warn.js';
import type { Context, Workspace } from './workspace.js';

function nameOf(term: Term, { problem }: Context): string {
  const text = termText(term, problem.names);
  return text.length > 60 ? 'this value' : text;
}

const FINITE_RANGES = Object.entries(MACHINE_FORMATS).map(([name, format]) => {
  return { ...format, name, finite: symmetric(largestFinite(format)) };
});

/** Only the first rounding of each kind of slip is named, since those after it inherit the trouble. */
export function warnOfRanges(work: Workspace, roots: readonly Term[]): void {
  const { context } = work;
  const note = (code: string, term: Term, message: string) => {
    if (context.warnings.some((warning) => warning.code === code)) return;
    warn(
      context,
      code,
      message.replace('%', () => nameOf(term, context)),
      context.problem.positions.get(term),
    );
  };
  for (const term of work.contradiction ? [] : subterms(roots)) {
    if (term.op !== 'round') continue;
    const { precision, leastExponent } = term.rounding;
    const range = work.rangeOf(term);
    const format = FINITE_RANGES.find((f) => f.precision === precision && f.leastExponent === leastExponent);
    if (format && isBounded(range) && !isWithin(range, format.finite)) {
      note(
        'overflow',
        term,
        `% may exceed the largest number of ${format.name}; the bounds hold for a format that has none`,
      );
    }
    if (isZero(range) && !isZero(work.rangeOf(term.operands[0])) && leastExponent !== 0 && !term.isClosed) {
      const advice = leastExponent > 0 ? `; for a spacing of 2^-${leastExponent}, write -${leastExponent}` : '';
      note(
        'rounds-to-zero',
        term,
        `% is always zero: the least positive number of its format is 2^${leastExponent}${advice}`,
      );
    }
  }
}

export function warnOfText(context: Context): void {
  const { stated, asked } = termsIn(context.problem.claim);
  const written = subterms([...stated, ...asked]);
  warnOfMisspellings(context, written, new Set(subterms(stated)));
  warnOfNoRounding(context, written);
}

/** They differ in case alone, or by one letter added, dropped, changed or swapped. */
function areClose(a: string, b: string): boolean {
  if (a.toLowerCase() === b.toLowerCase()) return true;
  let [start, end] = [0, 0];
  const shorter = Math.min(a.length, b.length);
  while (start < shorter && a[start] === b[start]) start++;
  while (end < shorter - start && a[a.length - 1 - end] === b[b.length - 1 - end]) end++;
  const [x, y] = [a, b].map((name) => name.slice(start, name.length - end));
  return start + end > 0 && ((x.length <= 1 && y.length <= 1) || (x.length === 2 && y === x[1] + x[0]));
}

/** A variable that occurs once, in no hypothesis, and not as the `x_` of `x = rnd(x_)`. */
function warnOfMisspellings(context: Context, written: readonly Term[], constrained: ReadonlySet<Term>): void {
  const { names, positions } = context.problem;
  const uses = new Map<Term, number>();
  for (const term of written) {
    const weight = term.op === 'round' && names.has(term) ? 2 : 1;
    for (const operand of term.operands)
      if (operand.op === 'variable') uses.set(operand, (uses.get(operand) ?? 0) + weight);
  }
  const variables = written.filter((term) => term.op === 'variable');
  const isSuspect = (variable: Term) => !constrained.has(variable) && (uses.get(variable) ?? 1) === 1;
  const known = [
    ...names.values(),
    ...variables.filter((variable) => constrained.has(variable)).map(({ name }) => name),
  ];
  for (const variable of variables.filter(isSuspect).slice(0, 20)) {
    const meant = known.find((name) => name !== variable.name && areClose(name, variable.name));
    const message = `${variable.name} is used once and never defined; did you mean ${meant}?`;
    if (meant && positions.has(variable)) warn(context, 'misspelling', message, positions.get(variable));
  }
}

/** An error is asked for, as the distance from a named computation, and nothing in the problem is rounded. */
function warnOfNoRounding(context: Context, written: readonly Term[]): void {
  const { claim, names, realisations } = context.problem;
  if (realisations?.size || written.some(({ op }) => op === 'round' || op === 'inexact')) return;
  for (const goal of goalsOf(claim)) {
    const subject =
      goal.kind === 'hole'
        ? goal.subject
        : goal.formula.kind === 'atom' && !goal.formula.isComparison
          ? goal.formula.property
          : undefined;
    if (!subject || subject.kind === 'EQL') continue;
    const gap = withoutBars(subject.term);
    const [computed, exact] = subject.other ? [gap, subject.other] : gap.op === 'sub' ? gap.operands : [];
    if (!computed || !exact || computed.height < (computed.op === 'neg' || computed.op === 'abs' ? 2 : 1)) continue;
    const inputsOf = (term: Term) => `${subterms([term]).flatMap(({ op, id }) => (op === 'variable' ? [id] : []))}`;
    const isError =
      computed === exact || (!measureOf(goal) && names.has(computed) && inputsOf(computed) === inputsOf(exact));
    if (!isError) continue;
    const example = measureOf(goal) ? 'in FPTaylor, write "y rnd64= …"' : 'write "y float<ieee_64,ne>= …"';
    warn(
      context,
      'no-rounding',
      `nothing here is rounded, so no rounding error is counted; to round, ${example}`,
      goal.position,
    );
    return;
  }
}
