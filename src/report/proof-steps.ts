/** A proof as numbered steps that a person can follow. `--explain` prints them, and `-Blatex` typesets them. */
import { formulaText, propertyText, subjectText, termText } from '../expression/print.js';
import { goalsOf, type Problem } from '../expression/problem.js';
import { hasRange, type Property, termsOf } from '../expression/property.js';
import type { Term } from '../expression/term.js';
import { measureOf } from '../proof/measures.js';
import { type Argument, type Fact, goalsIn, type Proof, type Scope, type Step, supportOf } from '../proof/proof.js';
import { foldStatement, isJunction, literalsOf, propertyOf, type Statement } from '../proof/statement.js';
import { decimalText } from './decimal.js';
import { printable } from './diagnostic.js';

export interface ProofLine {
  readonly kind: 'definition' | 'step' | 'goal';
  /** How many suppositions and cases are in force. */
  readonly depth: number;
  readonly number?: number;
  /** In the syntax of the Gappa language. Ranges are rounded outward to six digits. */
  readonly statement: string;
  readonly reason: string;
}

/** A term with more operators than this gets a name. */
const LARGEST_UNNAMED = 9;

const REASONS: Record<Exclude<Step['kind'], 'rule' | 'extension'>, string> = {
  supposed: 'supposed',
  part: 'part',
  simplified: 'logic',
  complement: 'negation',
  meet: 'both ranges',
  identity: 'polynomial identity',
  cases: 'in both cases',
  contract: 'definition of the operator',
  assumed: 'ASSUMED',
};

function reasonOf(step: Step): string {
  if (step.kind === 'rule') return step.rule.name.replaceAll('_', ' ');
  return step.kind === 'extension'
    ? step.method.replace(/^(\w+)\.(\w+)$/, '$1: $2').replaceAll('_', ' ')
    : REASONS[step.kind];
}

function isHypothesis(fact: Fact): boolean {
  let whole = fact;
  while (whole.step.kind === 'part') [whole] = whole.premises;
  return whole !== fact && whole.step.kind === 'supposed';
}

/** What a literal is, and a list of hypotheses, whose parts are shown instead. */
function goesWithoutSaying(fact: Fact): boolean {
  const { statement, step, premises } = fact;
  if (statement.kind === 'all') return step.kind === 'supposed' || isHypothesis(fact);
  return statement.kind === 'BND' && statement.term.op === 'constant' && step.kind === 'rule' && premises.length === 0;
}

/** Keeps each fact after its premises, and brings those of one case together, just before the step that ends it. */
function caseByCase(facts: readonly Fact[]): Fact[] {
  const waiting = new Map<Scope, Fact[]>();
  for (const fact of facts) {
    const list = waiting.get(fact.scope) ?? [];
    for (const premise of fact.premises) {
      const inner: Scope[] = [];
      for (let scope = premise.scope; scope.depth > fact.scope.depth; scope = scope.parent as Scope) inner.push(scope);
      for (const scope of inner.reverse()) for (const step of waiting.get(scope)?.splice(0) ?? []) list.push(step);
    }
    list.push(fact);
    waiting.set(fact.scope, list);
  }
  return [...waiting].sort(([a], [b]) => a.depth - b.depth).flatMap(([, list]) => list);
}

/** Gives the rounding operators short names, since they are in nearly every line. */
function withShortRoundings(lines: readonly ProofLine[], taken: ReadonlySet<string>): ProofLine[] {
  const names = new Map<string, string>();
  const nameOf = (operator: string) => {
    let name = names.get(operator) ?? `rnd${names.size || ''}`;
    while (taken.has(name)) name += "'";
    names.set(operator, name);
    return name;
  };
  const short = lines.map((line) => ({
    ...line,
    statement: line.statement.replace(/\b(?:float|fixed)<[-\w,]+>/g, nameOf),
  }));
  return [...[...names].map(([operator, name]) => definition(name, operator)), ...short];
}

function definition(name: string, meaning: string): ProofLine {
  return { kind: 'definition', depth: 0, statement: `${name} = ${meaning}`, reason: '' };
}

class ProofWriter {
  readonly lines: ProofLine[] = [];
  private readonly numbers = new Map<Fact, number>();
  private readonly names: Map<Term, string>;
  readonly taken: Set<string>;
  private readonly sizes = new Map<Term, number>();
  private abbreviations = 0;

  constructor(problem: Problem) {
    this.names = new Map(problem.names);
    this.taken = new Set(problem.names.values());
  }

  /** A goal that follows directly is stated so, although the proof denies it and finds a contradiction. */
  goal({ formula, scope, contradiction }: Extract<Argument, { kind: 'goal' }>): void {
    const [first, ...others] = contradiction.premises;
    const isDirect =
      contradiction.step.kind === 'simplified' && first.step.kind === 'supposed' && first.scope === scope;
    const grounds = isDirect ? others : [contradiction];
    for (const fact of caseByCase(supportOf(grounds))) this.fact(fact);
    this.abbreviate(scope.supposition);
    const statement =
      formula.kind === 'atom' && !formula.isComparison
        ? this.property(formula.property)
        : formulaText(formula, this.names);
    const reason = `${isDirect ? 'from' : 'by the contradiction'} ${this.cite(grounds)}`;
    this.lines.push({ kind: 'goal', depth: scope.depth - 1, statement, reason });
  }

  private fact(fact: Fact): void {
    if (this.numbers.has(fact) || goesWithoutSaying(fact)) return;
    this.abbreviate(fact.statement);
    const number = this.numbers.size + 1;
    this.numbers.set(fact, number);
    const grounds = this.cite(fact.premises);
    const reason = isHypothesis(fact) ? 'hypothesis' : `${reasonOf(fact.step)}${grounds && `, from ${grounds}`}`;
    this.lines.push({
      kind: 'step',
      depth: fact.scope.depth,
      number,
      statement: this.statement(fact.statement),
      reason,
    });
  }

  private cite(facts: readonly Fact[]): string {
    return [...new Set(facts.flatMap((fact) => this.numbers.get(fact) ?? []))].map((number) => `(${number})`).join(' ');
  }

  private abbreviate(statement: Statement): void {
    const fresh = new Set(
      literalsOf(statement)
        .map(propertyOf)
        .flatMap(termsOf)
        .filter((term) => !this.sizes.has(term)),
    );
    for (const term of fresh) for (const operand of term.operands) if (!this.sizes.has(operand)) fresh.add(operand);
    for (const term of [...fresh].sort((a, b) => a.id - b.id)) {
      if (term.op === 'variable') this.taken.add(term.name);
      const size = term.operands.reduce(
        (sum, operand) => sum + (this.sizes.get(operand) ?? 0),
        term.operands.length > 0 ? 1 : 0,
      );
      if (size > LARGEST_UNNAMED && !this.names.has(term)) this.define(term);
      this.sizes.set(term, this.names.has(term) ? 0 : size);
    }
  }

  private define(term: Term): void {
    let name: string;
    do name = `t'${++this.abbreviations}`;
    while (this.taken.has(name));
    this.lines.push(definition(name, termText(term, this.names)));
    this.names.set(term, name);
  }

  private statement(whole: Statement): string {
    return foldStatement<string>(whole, (statement, texts) => {
      if (statement.kind === 'not') return `not ${this.property(statement.property)}`;
      if (!isJunction(statement)) return this.property(statement);
      if (texts.length === 0) return statement.kind === 'all' ? 'true' : 'false';
      // Unlike `join`, this copies no text, which would be quadratic in the depth.
      const text = texts.reduce((left, right) => `${left} ${statement.kind === 'all' ? '/\\' : '\\/'} ${right}`);
      return statement === whole ? text : `(${text})`;
    });
  }

  private property(property: Property): string {
    if (!hasRange(property)) return propertyText(property, this.names);
    const { lower, upper, lowerOpen, upperOpen } = property.value;
    const ends = `${lower ? decimalText(lower, 'down') : '-inf'}, ${upper ? decimalText(upper, 'up') : 'inf'}`;
    return `${subjectText(property, this.names)} in ${lowerOpen ? '(' : '['}${ends}${upperOpen ? ')' : ']'}`;
  }
}

/** A machine program's conditions are left out, as they are from its answer. */
export function proofLines(problem: Problem, { argument }: Proof): ProofLine[] {
  const writer = new ProofWriter(problem);
  const lists = new Set(goalsOf(problem.claim).map((goal) => measureOf(goal)?.requires ?? []));
  const conditions = new Set([...lists].flat().map(({ formula }) => formula));
  for (const goal of goalsIn(argument)) if (!conditions.has(goal.formula)) writer.goal(goal);
  return withShortRoundings(writer.lines, writer.taken);
}

const DEEPEST_INDENT = 12;
const MOST_LINES_PRINTED = 200;

/** Cases are indented; the hypotheses that every line shares are not. */
export function indentOf({ depth }: ProofLine): number {
  return Math.min(Math.max(depth - 1, 0), DEEPEST_INDENT);
}

/** The middle of a long proof is left out. */
export function proofText(problem: Problem, proof: Proof): string {
  const texts = proofLines(problem, proof).map((line) => {
    const { kind, number, statement, reason } = line;
    const label = kind === 'step' ? `(${number})` : kind === 'goal' ? 'hence' : 'let';
    return `${label.padStart(9)} ${'| '.repeat(indentOf(line))}${statement}${reason && `    -- ${reason}`}`;
  });
  const excess = texts.length - MOST_LINES_PRINTED;
  if (excess > 0) texts.splice(MOST_LINES_PRINTED / 2, excess, `          … ${excess} more lines …`);
  return texts.length > 0 ? printable(`  proof, with ranges rounded outward:\n${texts.join('\n')}\n`) : '';
}
