/** The report of `--html`: one page that needs nothing else. */
import type { Answer, GoalAnswer } from '../answer.js';
import {
  CANCELLATION_ADVICE,
  cancellationText,
  type Explanation,
  type Place,
  percentText,
  whereText,
} from '../explanation.js';
import { attainedText, numberText, rangeText } from '../text.js';
import { SCRIPT, STYLE } from './assets.js';
import { PLOT_LIBRARY } from './generated/plot-library.js';
import { html, Markup } from './markup.js';
import type { Plot } from './plots.js';
import { sourceView } from './source-view.js';

export interface Chapter {
  readonly answer: Answer;
  readonly source: string;
  /** For each of the answer's goals. */
  readonly plots: readonly (readonly Plot[])[];
}

const SHARES_LISTED = 12;
/** Each of these goals repeats the source. */
const MOST_DETAILED = 100;
const MOST_SOURCE_LINES = 5_000_000;
const POLICY = "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'";

function titleOf({ file, name }: Answer): string {
  return file.includes(`${name}.`) ? file : `${file}: ${name}`;
}

function goalTitle({ kind, text }: GoalAnswer): Markup {
  return html`${kind !== 'claim' && kind !== 'bound' && `${kind}: `}<code>${text.slice(0, 300)}</code>`;
}

function verdict(status: Answer['status']): Markup {
  return html`<strong class="${status}">${status}</strong>`;
}

function verdictTable(goals: readonly GoalAnswer[]): Markup {
  const rows = goals.map((goal) => {
    const { line, status, lower, upper, reason } = goal;
    return html`<tr><td>${line}</td><td>${verdict(status)}</td><td>${goalTitle(goal)}</td>
      <td>${lower && upper && rangeText(lower, upper)} ${reason}</td><td>${attainedText(goal)}</td></tr>`;
  });
  const headings = ['Line', 'Verdict', 'Goal', 'Bound', 'Attained'].map((name) => html`<th scope="col">${name}</th>`);
  return html`<table><tr>${headings}</tr>${rows}</table>`;
}

function link(place: Place, prefix: string): Markup {
  return html`${place.line !== undefined && html`<a href="#${prefix}-${place.line}">${whereText(place)}</a>`}`;
}

function shareTable({ shares = [], methodShare = 0 }: Explanation, prefix: string): Markup {
  const listed = [...shares.slice(0, SHARES_LISTED), { operation: 'method error', share: methodShare }];
  const rows = listed.map(
    (row) => html`<tr><td>${row.operation}</td><td>${link(row, prefix)}</td>
      <td><span class="bar" style="width:${(6 * row.share).toFixed(2)}rem"></span>${percentText(row.share)}</td></tr>`,
  );
  return html`<div><h3>Where the error comes from</h3><table>${rows}</table></div>`;
}

function inputTable({ status, witness = {} }: GoalAnswer): Markup | false {
  const rows = Object.entries(witness).map(
    ([name, value]) =>
      html`<tr><th scope="row"><code>${name}</code></th><td><code>${numberText(value)}</code></td></tr>`,
  );
  return (
    rows.length > 0 &&
    html`<div><h3>${status === 'refuted' ? 'Counter-example' : 'Worst input found'}</h3><table>${rows}</table></div>`
  );
}

function remarks({ cancellations = [], loss }: Explanation, prefix: string): Markup {
  const cancelled = cancellations.map(
    (place) =>
      html`<p><strong>Cancellation</strong> ${link(place, prefix)}: ${cancellationText(place)}.<br>Try: ${CANCELLATION_ADVICE}.</p>`,
  );
  return html`${cancelled}${loss && html`<p><strong>The bound was lost</strong> ${link(loss, prefix)} (${loss.operation}): ${loss.cause}.<br>Try: ${loss.advice}.</p>`}`;
}

function canvas(plot: Plot): Markup {
  const largest = plot.ys.reduce((most, y) => Math.max(most, Math.abs(y)), 0).toPrecision(3);
  const label = `The error along ${plot.input}: ${plot.xs.length} samples, the largest ${largest}`;
  return html`<div class="plot"><canvas role="img" aria-label="${label}" data-plot="${JSON.stringify(plot)}"></canvas></div>`;
}

function chapterOf({ answer, source, plots }: Chapter, index: number, lines: readonly string[]): Markup {
  const { status, reason, error, goals, warnings, assumptions } = answer;
  const detailed = [...goals.entries()].filter(([, goal]) => goal.explanation || goal.status === 'refuted');
  const details = detailed.slice(0, MOST_DETAILED).map(([i, goal], rank) => {
    const [prefix, explanation] = [`p${index}-g${i}`, goal.explanation ?? {}];
    return html`<details ${(rank === 0 || goal.status !== 'proved') && 'open'}><summary>${goalTitle(goal)}</summary>
      ${sourceView(lines, goal.line, explanation, prefix)}${remarks(explanation, prefix)}
      <div class="columns">${explanation.total !== undefined && shareTable(explanation, prefix)}${inputTable(goal)}</div>
      <div class="columns">${plots[i]?.map(canvas)}</div></details>`;
  });
  const notes = [...warnings.map((text) => `Warning: ${text}`), ...assumptions.map((text) => `Assumed: ${text}`)];
  return html`<section id="p${index}"><h2>${titleOf(answer)}: ${verdict(status)}</h2>
    ${reason && html`<p>${reason}</p>`}${error && html`<p class="error">Line ${error.line}:${error.column}: ${error.message}</p>`}
    ${notes.map((note) => html`<p class="warning">${note}</p>`)}${goals.length > 0 && verdictTable(goals)}
    ${detailed.length > MOST_DETAILED && html`<p>Details are shown for the first ${MOST_DETAILED} of ${detailed.length} goals.</p>`}
    ${details.length > 0 ? details : source !== '' && sourceView(lines, error?.line ?? goals[0]?.line ?? 1, {}, `p${index}`)}</section>`;
}

export function reportPage(chapters: readonly Chapter[]): string {
  const sources = new Set(chapters.map(({ source }) => source));
  const lines = new Map([...sources].map((source) => [source, source.trimEnd().split('\n', MOST_SOURCE_LINES)]));
  const contents = chapters.map(
    ({ answer }, i) => html`<li><a href="#p${i}">${titleOf(answer)}</a>: ${verdict(answer.status)}</li>`,
  );
  return html`<!doctype html>
<html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="${POLICY}">
<title>Roundproof report</title><style>${new Markup(STYLE)}</style></head>
<body><h1>Roundproof report</h1>${chapters.length > 1 && html`<nav aria-label="Problems"><ul>${contents}</ul></nav>`}
<main>${chapters.map((chapter, i) => chapterOf(chapter, i, lines.get(chapter.source) as string[]))}</main>
<script>${new Markup(PLOT_LIBRARY)}</script><script>${new Markup(SCRIPT)}</script></body></html>
`.text;
}
