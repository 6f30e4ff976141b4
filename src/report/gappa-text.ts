/** What Gappa 1.4.1 prints on standard error. Build scripts and Why3 parse it. */
import type { Formula } from '../expression/formula.js';
import type { InputError } from '../expression/input-error.js';
import { formulaText, type Labels, termText } from '../expression/print.js';
import type { Goal, Hole, Problem, Warning } from '../expression/problem.js';
import { excludes, hasRange, isSameSubject, type Subject, termsOf } from '../expression/property.js';
import { hull, type Interval, isBounded } from '../number/interval.js';
import { fromDouble, isDyadic, type Rational, withOddMantissa } from '../number/rational.js';
import { round } from '../number/rounding.js';
import type { Assumption, GoalOutcome, Outcome } from '../proof/outcome.js';
import { isProperty, literalsOf, statementOf } from '../proof/statement.js';
import { binaryLogarithm, decimalText } from './decimal.js';
import { excerpt, printable } from './diagnostic.js';

/** A problem, with what only a Gappa script has. */
export interface ScriptView extends Problem {
  readonly labels: Labels;
  readonly spareGoals: ReadonlySet<Goal>;
  readonly settings: { readonly silenced: readonly string[] };
}

/** Gappa's bounds are dyadic, so a fraction is rounded outward. */
function endText(end: Rational, direction: 'dn' | 'up', precision: number): string {
  const x = withOddMantissa(isDyadic(end) ? end : round(end, { precision, leastExponent: -Infinity, direction }));
  const isInteger = x.exponent >= 0 && x.magnitude < 20;
  const exact = isInteger || x.exponent === 0 ? `${x.mantissa << BigInt(x.exponent)}` : `${x.mantissa}b${x.exponent}`;
  if (isInteger && exact.replace('-', '').length < 5) return exact;
  return `${exact} {${decimalText(x)}, ${x.sign < 0 ? '-' : ''}2^(${decimalText(fromDouble(binaryLogarithm(x)))})}`;
}

function predicateText(subject: Subject, labels: Labels): string {
  return `${subject.kind}(${termsOf(subject)
    .map((term) => termText(term, labels))
    .join(', ')})`;
}

function bestText(range: Interval | undefined): string {
  if (!range?.lower && !range?.upper) return '';
  return `, best: [${range.lower ? decimalText(range.lower) : '-inf'}, ${range.upper ? decimalText(range.upper) : 'inf'}]`;
}

/** Gappa gives one result a subject, however often it is asked for, in the order in which the terms first occur. */
function resultLines(outcomes: readonly GoalOutcome[], script: ScriptView): string[] {
  const holes = outcomes.filter((outcome): outcome is GoalOutcome & { goal: Hole } => outcome.goal.kind === 'hole');
  const keyOf = ({ subject: { kind, term, other } }: Hole) => `${kind} ${term.id} ${other?.id}`;
  const failed = new Set(holes.filter((hole) => !isMet(hole)).map(({ goal }) => keyOf(goal)));
  const results = new Map<string, { readonly goal: Hole; readonly range: Interval }>();
  for (const { goal, range, isVacuous } of holes) {
    const key = keyOf(goal);
    if (!range || isVacuous || failed.has(key)) continue;
    results.set(key, { goal, range: hull(range, results.get(key)?.range ?? range) });
  }
  const rank = ({ subject }: Hole) => 2 * subject.term.id + (subject.other ? 1 : 0);
  const precision = script.tuning.precision ?? 60;
  const lines = [...results.values()]
    .sort((a, b) => rank(a.goal) - rank(b.goal))
    .map(({ goal, range }) => {
      const [lower, upper] = [range.lower as Rational, range.upper as Rational];
      return `  ${goal.text} in [${endText(lower, 'dn', precision)}, ${endText(upper, 'up', precision)}]`;
    });
  const isPointless = ({ goal }: { goal: Hole }) => !results.has(keyOf(goal)) && !failed.has(keyOf(goal));
  if (holes.some(isPointless) || (script.spareGoals.size > 0 && failed.size === 0)) {
    lines.push('  remaining results are pointless, anything can be proved.');
  }
  return lines.length > 0 ? ['Results:', ...lines] : [];
}

function isMet({ goal, status, range, isVacuous }: GoalOutcome): boolean {
  return (
    status === 'proved' && (goal.kind !== 'hole' || isVacuous === true || (range !== undefined && isBounded(range)))
  );
}

/** The properties that the goal wants and that are not known to be false, each with its best range. */
function wantedLines({ goal, range, best = [] }: GoalOutcome, labels: Labels): string[] {
  if (goal.kind === 'hole') return [`  ${predicateText(goal.subject, labels)}${bestText(range)}`];
  return literalsOf(statementOf(goal.formula, true)).flatMap((literal) => {
    if (!isProperty(literal)) return [];
    const known = best.find((property) => isSameSubject(property, literal));
    if (known && excludes(known, literal)) return [];
    return [`  ${predicateText(literal, labels)}${bestText(known && hasRange(known) ? known.value : undefined)}`];
  });
}

function failureLines(failures: readonly GoalOutcome[], labels: Labels): string[] {
  if (failures.length === 0) return [];
  const wanted = new Set(failures.flatMap((failure) => wantedLines(failure, labels)));
  return wanted.size > 0 ? [UNSATISFIED, ...wanted] : ['Error: no contradiction was found.'];
}

const UNSATISFIED = 'Error: some properties were not satisfied:';

/** For a run that ended with no outcome. Why3 reads these words as "unknown". */
export function gappaShortage(cause: string): string {
  return `${UNSATISFIED}\n  ${cause}\n`;
}

/** Scripts may read the second line as the first result, so a warning is printed only where Gappa would print one. */
function warningLines(warnings: readonly Warning[], silenced: readonly string[], hasFailed: boolean): string[] {
  const shown = ['renaming', 'unbound-variable', 'hint-difference'];
  if (hasFailed) shown.push('dichotomy-failure', 'split-without-range');
  return warnings
    .filter(({ code }) => shown.includes(code) && !silenced.includes(code))
    .map(({ code, message, position }) =>
      code === 'renaming'
        ? `Warning: ${message} at line ${position?.line} column ${position?.column}`
        : `Warning: ${message}.`,
    );
}

function assumedText(formula: Formula, labels: Labels): string {
  const isNonzero = formula.kind === 'atom' && formula.property.kind === 'NZR';
  return isNonzero ? predicateText(formula.property, labels) : formulaText(formula, labels);
}

function divisorLines(assumptions: readonly Assumption[], { hints, labels, settings }: ScriptView): string[] {
  if (settings.silenced.includes('hint-divisor')) return [];
  const guarded = new Set(
    hints.filter((hint) => hint.kind === 'rewrite' && hint.guards.length > 0).map((hint) => hint.position),
  );
  return assumptions.flatMap(({ cause, formula, position }) => {
    if (cause !== 'divisor' || formula.kind !== 'atom' || (position && guarded.has(position))) return [];
    const divisor = termText(formula.property.term, labels);
    return [`Warning: the expression (${divisor}) has been assumed to be nonzero when checking a rewriting rule.`];
  });
}

export function gappaReport(
  script: ScriptView,
  outcome: Outcome,
): { readonly text: string; readonly isProved: boolean } {
  const { labels, spareGoals, settings } = script;
  const outcomes = outcome.goals.filter(({ goal }) => !spareGoals.has(goal));
  const failures = outcomes.filter((goal) => !isMet(goal));
  const assumed = outcome.assumptions.filter(({ cause }) => cause !== 'divisor');
  const lines = [
    ...new Set(warningLines([...script.warnings, ...outcome.warnings], settings.silenced, failures.length > 0)),
    ...new Set(divisorLines(outcome.assumptions, script)),
    ...(failures.length > 0 && outcome.interruption ? ['Warning: the time ran out.'] : []),
    ...resultLines(outcomes, script),
    ...(assumed.length > 0 ? ['Warning: some properties were assumed:'] : []),
    ...new Set(assumed.map(({ formula }) => `  ${assumedText(formula, labels)}`)),
    ...failureLines(failures, labels),
  ];
  return { text: lines.map((line) => `${line}\n`).join(''), isProved: failures.length === 0 };
}

export function gappaStatistics({ statistics: { subjects, instances, steps } }: Outcome): string {
  const counts = [
    `${subjects} expressions were considered`,
    `${instances} theorems were considered`,
    `${steps} applications were tried`,
  ];
  return `Statistics:\n${counts.map((count) => `  ${count}.\n`).join('')}`;
}

export function gappaError(error: InputError, text: string): string {
  const { message, line, column } = error;
  const kind = /^(?:expected|unexpected) /.test(message) ? 'syntax error, ' : '';
  return printable(`Error: ${kind}${message} at line ${line} column ${column}\n`) + excerpt(text, error);
}
