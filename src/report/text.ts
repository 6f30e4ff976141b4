/** Answers for people. */
import { abs, isPowerOfTwo, max, type Rational } from '../number/rational.js';
import type { Answer, GoalAnswer } from './answer.js';
import { binaryLogarithm, decimalText, exactValue } from './decimal.js';
import { excerpt, printableLine } from './diagnostic.js';
import { explanationLines } from './explanation.js';

const MOST_INPUTS_SHOWN = 100;
const LONGEST_GOAL = 300;
const LONGEST_NUMBER = 1000;

/** The JSON output has every digit. */
function abridged(exact: string): string {
  return exact.length > LONGEST_NUMBER
    ? `${exact.slice(0, 30)}…(${exact.length - 60} more)…${exact.slice(-30)}`
    : exact;
}

/** Decimals rounded outward, then the size as a power of two where that helps. */
export function rangeText(lowerText: string, upperText: string): string {
  const [lower, upper] = [exactValue(lowerText), exactValue(upperText)];
  const ends = `[${lower ? decimalText(lower, 'down') : '-inf'}, ${upper ? decimalText(upper, 'up') : 'inf'}]`;
  const size = lower && upper && max(abs(lower), abs(upper));
  if (!size || size.sign === 0 || size.magnitude > -4) return ends;
  // The logarithm is approximate, and a size just above a power of two is not within that power.
  const margin = isPowerOfTwo(size) ? 0 : 1e-4;
  return `${ends}, within 2^${Math.min(Math.ceil(binaryLogarithm(size) * 100 + margin) / 100, size.magnitude)}`;
}

/** Exact, with a decimal beside it where the two differ. */
export function numberText(exact: string): string {
  const decimal = decimalText(exactValue(exact) as Rational, 'nearest', 17);
  return decimal === exact ? exact : `${abridged(exact)} (${decimal})`;
}

export function attainedText({ attained, ratio, exhaustive }: GoalAnswer): string {
  if (!attained) return '';
  const notes = [exhaustive && 'the worst of all inputs', ratio && `the bound is ${ratio} times that`].filter(Boolean);
  return `${decimalText(exactValue(attained) as Rational)}${notes.length > 0 ? ` (${notes.join('; ')})` : ''}`;
}

function witnessLines(goal: GoalAnswer): string[] {
  if (!goal.witness) return [];
  const values = Object.entries(goal.witness);
  const inputs = values.slice(0, MOST_INPUTS_SHOWN).map(([name, value]) => `  ${name} = ${numberText(value)}`);
  if (values.length > inputs.length) inputs.push(`  … and ${values.length - inputs.length} more, which --json lists`);
  const refutation = goal.attained ? `false: the value is ${attainedText(goal)}` : 'false';
  const lead = goal.status !== 'refuted' && goal.attained ? `attained: ${attainedText(goal)}` : refutation;
  return [inputs.length > 0 ? `${lead} at` : lead, ...inputs];
}

function goalLines(goal: GoalAnswer, lineWidth: number, source: string): string[] {
  const { kind, line, status, lower, upper, best, reason } = goal;
  const text = goal.text.length > LONGEST_GOAL ? `${goal.text.slice(0, LONGEST_GOAL)}…` : goal.text;
  let statement = kind === 'claim' || kind === 'bound' ? text : `${kind}: ${text}`;
  const details: string[] = [];
  const range = lower && upper && (lower !== '-inf' || upper !== 'inf') ? rangeText(lower, upper) : undefined;
  if (status === 'proved' && range) {
    statement += ` in ${range}${goal.about ? ` ≈ ${goal.about}` : ''}`;
    if (!range.startsWith(`[${lower}, ${upper}]`))
      details.push(`exactly [${abridged(lower as string)}, ${abridged(upper as string)}]`);
  } else if (status === 'unknown') {
    if (kind === 'bound') statement += ' in ?';
    if (range) details.push(`best bound found: ${range}`);
    else if (best) details.push(...best.slice(0, 10).map((known) => `best found: ${known}`));
    else if (!reason) details.push('no bound was found');
  }
  if (goal.path) details.unshift(`where ${goal.path}`);
  if (reason) details.push(reason);
  const findings = [...witnessLines(goal), ...(goal.explanation ? explanationLines(goal.explanation, source) : [])];
  const margin = `  line ${`${line}`.padEnd(lineWidth)}  ${status.padEnd(7)}  `;
  return [margin + statement, ...[...details, ...findings].map((detail) => ' '.repeat(margin.length) + detail)];
}

/** For standard output. The problem is named when its file holds several, or when it has a name of its own. */
export function answerText(answer: Answer, showsName: boolean, source = ''): string {
  const { file, name, status, goals, reason, assumptions } = answer;
  if (status === 'error') return '';
  const lineWidth = `${goals.reduce((last, { line }) => Math.max(last, line), 0)}`.length;
  const condition = assumptions.length > 0 ? ', under assumptions' : '';
  const lines = [
    `${file}${showsName ? `: ${name}` : ''}: ${status}${condition}${reason ? ` (${reason})` : ''}`,
    ...goals.flatMap((goal) => goalLines(goal, lineWidth, source)),
    ...assumptions.map((assumption) => `  assumed: ${assumption}`),
  ];
  return lines.map(printableLine).join('');
}

/** For standard error: the warnings, and the error with its place in the text. */
export function diagnosticsText({ file, warnings, error }: Answer, text: string): string {
  const warned = warnings.map((warning) => {
    const [, line, message] = /^(?:line (\d+): )?(.*)$/s.exec(warning) as RegExpExecArray;
    return `${file}${line ? `:${line}` : ''}: warning: ${message}`;
  });
  const place = error?.line ? `${file}:${error.line}:${error.column}` : file;
  const lines = error ? [...warned, `${place}: error: ${error.message}`] : warned;
  return lines.map(printableLine).join('') + (error?.line ? excerpt(text, error) : '');
}
