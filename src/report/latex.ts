/** A proof's steps as a LaTeX document that needs no package. */
import type { Problem } from '../expression/problem.js';
import type { Proof } from '../proof/proof.js';
import { indentOf, proofLines } from './proof-steps.js';

const SYMBOLS: ReadonlyMap<string, string> = new Map([
  ['/\\', '\\land '],
  ['\\/', '\\lor '],
  ['->', '\\Rightarrow '],
  ['<=', '\\le '],
  ['>=', '\\ge '],
  ['<>', '\\ne '],
  ['-/', '\\mathbin{-\\!/}'],
  ['//', '\\mathbin{/\\!/}'],
  ['*', '\\cdot '],
  ['/', '\\mathbin{/}'],
  [',', ',\\allowbreak '],
  ['in', '\\in '],
  ['not', '\\lnot '],
  ['@pi', '\\pi '],
  ['…', '\\ldots '],
]);

const TOKEN =
  /(float|fixed)<([-\d,]+),(\w+)>|(\d[\d.]*)(?:([be])\+?(-?)0*(\d+))?|@?[A-Za-z_][\w']*|\/\\|\\\/|->|[<>]=|<>|[-/]\/|\S/gu;

/** No character of the user's can start a command. */
function escaped(text: string): string {
  return text.replace(/[^A-Za-z\d ,.()'@:-]/gu, (character) => (character === '_' ? '\\_' : '?'));
}

/** A variable may be named `inf` too. */
const BEFORE_INFINITY = /\bin [[(](?:-|[^\s,]+, )$/;
/** TeX reads a line at a time, into a buffer of limited size. */
const LONG_LINE = /(.{500}\S*) /g;

function mathematics(statement: string): string {
  const typeset = statement.replace(TOKEN, (token, family, format, direction, digits, base, sign, exponent, offset) => {
    if (family) return `\\mathrm{${family}}_{${format}}^{\\mathrm{${escaped(direction)}}}`;
    const before = statement.slice(Math.max(0, offset - 40), offset);
    if (token === 'inf' && BEFORE_INFINITY.test(before)) return '\\infty ';
    const power = `${base === 'b' ? 2 : 10}^{${sign}${exponent}}`;
    if (digits && (!base || digits === '1')) return base ? power : digits;
    if (digits) return / \/ -?$/.test(before) ? `(${digits}{\\cdot}${power})` : `${digits}{\\cdot}${power}`;
    const isPlain = /^(?:[-+=<>|()[\]]|[A-Za-z])$/.test(token);
    return SYMBOLS.get(token) ?? (isPlain ? token : `\\textit{${escaped(token)}}`);
  });
  return typeset.replaceAll('\n', ' ').replace(LONG_LINE, '$1\n');
}

export function latexDocument(problem: Problem, proof: Proof | undefined): string {
  const body = (proof ? proofLines(problem, proof) : []).map((line) => {
    const label = line.kind === 'step' ? `(${line.number})` : line.kind === 'goal' ? '\\textbf{Hence}' : 'Let';
    return `\\step{${label}}{${indentOf(line)}}{${mathematics(line.statement)}}{${escaped(line.reason)}}`;
  });
  return String.raw`\documentclass{article}
\setlength{\textwidth}{17cm}\setlength{\oddsidemargin}{-0.5cm}
\newcommand{\step}[4]{\par\smallskip{\raggedright\leftskip=#2em\hangindent=5em\noindent
  \makebox[4em][l]{#1}$#3$\quad{\footnotesize\textsf{#4}}\par}}
\begin{document}
\section*{Proof}
Ranges are rounded outward to six digits. An indented step holds within one case.

${body.join('\n')}
\end{document}
`;
}
