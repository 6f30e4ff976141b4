/** Each goal of a problem as a script in the Gappa language, with its hypotheses and the names of its terms. */
import { type Formula, propertiesOf } from '../expression/formula.js';
import { premisesOf } from '../expression/premises.js';
import { formulaText, subjectText, termText } from '../expression/print.js';
import { type Goal, goalsOf, type Problem } from '../expression/problem.js';
import { termsOf } from '../expression/property.js';
import { subterms, type Term } from '../expression/term.js';

export interface Script {
  /** Safe as a file's name, and unlike that of any other goal of the problem. */
  readonly name: string;
  readonly text: string;
}

const KEYWORDS = 'in not sqrt fma float fixed int add_rel sub_rel mul_rel fma_rel'.split(' ');
/** In operators. A very long term is not printed whole. */
const LARGEST_UNNAMED = 200;

export function scriptsOf(problem: Problem): Script[] {
  const premises = premisesOf(problem.claim);
  return goalsOf(problem.claim).map((goal, index) => ({
    name: `${problem.name}-${goal.position.line}-${goal.role}-${index + 1}`.replace(/[^\w-]/g, '_'),
    text: scriptText(problem, premises.get(goal) ?? [], goal),
  }));
}

/**
 * Gives each name a new identifier of the Gappa language: itself, if it is one and is free. Other formats have names
 * such as `x-1`, and may use one name twice. No name is changed into one of the `wanted`.
 */
function identifiers(wanted: readonly string[]): (name: string) => string {
  const [reserved, taken] = [new Set(wanted), new Set(KEYWORDS)];
  return (name) => {
    let label = name.replace(/\W/g, '_').replace(/^(?![a-zA-Z])/, 'v');
    while (taken.has(label) || (label !== name && reserved.has(label))) label = `${label}_${taken.size}`;
    taken.add(label);
    return label;
  };
}

function scriptText({ name, names }: Problem, hypotheses: readonly Formula[], goal: Goal): string {
  const formulas = goal.kind === 'hole' ? hypotheses : [...hypotheses, goal.formula];
  const subjects = [...formulas.flatMap(propertiesOf), ...(goal.kind === 'hole' ? [goal.subject] : [])];
  const terms = subterms(subjects.flatMap(termsOf));
  const uses = new Map<Term, number>();
  for (const term of terms) for (const operand of term.operands) uses.set(operand, (uses.get(operand) ?? 0) + 1);
  const labels = new Map<Term, string>();
  const sizes = new Map<Term, number>();
  const identifierFor = identifiers(
    terms.flatMap((term) => (term.op === 'variable' ? term.name : (names.get(term) ?? []))),
  );
  const lines = [`# ${name}, line ${goal.position.line}, ${goal.role}: ${goal.text}`.replace(/\s+/g, ' ')];
  if (goal.path) lines.push(`# where ${goal.path}`.replace(/\s+/g, ' '));
  for (const term of terms) {
    if (term.op === 'variable') {
      labels.set(term, identifierFor(term.name));
      continue;
    }
    const size = term.operands.reduce((sum, operand) => sum + (sizes.get(operand) ?? 0), 1);
    // A shared term is named too, or the text could grow exponentially.
    if (!names.has(term) && (term.height < 2 || (uses.get(term) ?? 0) < 2) && size < LARGEST_UNNAMED) {
      sizes.set(term, size);
      continue;
    }
    const label = identifierFor(names.get(term) ?? `t${lines.length}`);
    lines.push(`${label} = ${termText(term, labels)};`);
    labels.set(term, label);
  }
  const bracketed = (formula: Formula) =>
    formula.kind === 'atom' ? formulaText(formula, labels) : `(${formulaText(formula, labels)})`;
  const conclusion =
    goal.kind === 'hole' ? `${subjectText(goal.subject, labels)} in ?` : formulaText(goal.formula, labels);
  const supposed = hypotheses.length > 0 ? `${hypotheses.map(bracketed).join('\n  /\\ ')}\n  -> ` : '';
  return `${lines.join('\n')}\n\n{ ${supposed}${conclusion} }\n`;
}
