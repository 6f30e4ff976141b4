/** The statement that a user reads, and the few tactics that bring it to the form that the checker proves. */
import { contractOf, type InexactTerm } from '../expression/contract.js';
import { type Formula, propertiesOf } from '../expression/formula.js';
import type { Problem } from '../expression/problem.js';
import { termsOf } from '../expression/property.js';
import { type FunctionName, type InexactOperator, subterms, type Term } from '../expression/term.js';
import { TermStore } from '../expression/term-store.js';
import type { Argument } from '../proof/proof.js';
import { FormulaPrinter } from './formula-text.js';
import { Identifiers } from './identifiers.js';
import { nameTerms } from './naming.js';
import { rowsOf } from './rows.js';
import {
  applied,
  DEFINED_FUNCTIONS,
  definitionPhrase,
  type Phrase,
  termPhrase,
  type Vocabulary,
  word,
} from './term-text.js';

/** How named terms are stated: by `let`s, as variables with an equation each, or by definitions before the theorem. */
export type Style = 'lets' | 'equations' | 'definitions';

export interface Theorem {
  readonly style: Style;
  /** Coq commands that the statement relies on. */
  readonly definitions: readonly string[];
  readonly statement: string;
  /** Tactics that introduce every name, and put the contracts that the proof uses in front of the goal. */
  readonly opening: readonly string[];
  readonly named: readonly Term[];
  /** The Coq list of the named terms; for definitions, a list of rows. */
  readonly values: string;
  /** The problem's own names for the free variables, in the order in which the statement takes them. */
  readonly variables: readonly string[];
}

/** In nodes. Coq's kernel unfolds every `let` of a statement, which can take time exponential in the statement's length. */
const LARGEST_UNFOLDED = 20_000;
/** Coq takes quadratic time over the binders of a statement, and linear time over definitions. */
const MOST_BINDERS = 500;
/** The name of the sequence of free variables that definitions take. */
const INPUTS = 'i';

function unfoldedSize(ordered: readonly Term[], roots: readonly Term[]): number {
  const sizes = new Map<Term, number>();
  const total = (terms: readonly Term[]) => terms.reduce((sum, term) => sum + (sizes.get(term) as number), 0);
  for (const term of ordered) sizes.set(term, 1 + total(term.operands));
  return total(roots);
}

function formulasOf(argument: Argument): Formula[] {
  if (argument.kind === 'goal') return [argument.formula];
  if (argument.kind === 'each') return argument.parts.flatMap(formulasOf);
  return [...argument.hypotheses, ...formulasOf(argument.conclusion)];
}

function operatorKey({ operation, precision, leastExponent }: InexactOperator): string {
  return `${operation}_rel_${precision}${leastExponent === -Infinity ? '' : `_${leastExponent}`.replace('-', 'm')}`;
}

function operatorType({ operands }: InexactTerm): string {
  return `${'R -> '.repeat(operands.length)}R`;
}

/** The contract of an operator on all operands. */
function generalContract({ operator, operands }: InexactTerm, name: string, ratio: string): Phrase {
  const terms = new TermStore();
  const bound = ['a', 'b', 'c'].slice(0, operands.length);
  const variables = bound.map((parameter) => terms.variable(parameter));
  const names = new Map(variables.map((variable, i) => [variable, bound[i]]));
  const vocabulary: Vocabulary = { names, functionName: String, operatorName: () => name };
  const printer = new FormulaPrinter((term) => termPhrase(term, vocabulary), ratio);
  const contract = printer.formula(contractOf(terms, terms.inexact(operator, variables) as InexactTerm));
  return word(`(forall ${bound.join(' ')} : R, ${contract.text})`);
}

/** Names each key once, when it is first asked for. */
function namer<Key extends string>(identifiers: Identifiers): (key: Key) => string {
  const names = new Map<Key, string>();
  return (key) => {
    if (!names.has(key)) names.set(key, identifiers.take(key));
    return names.get(key) as string;
  };
}

function styleFor(ordered: readonly Term[], roots: readonly Term[], named: readonly Term[]): Style {
  if (named.length > MOST_BINDERS) return 'definitions';
  return unfoldedSize(ordered, [...roots, ...named]) > LARGEST_UNFOLDED ? 'equations' : 'lets';
}

/** The parts of a theorem that bind and define its names. */
class Preamble {
  readonly definitions: string[] = [];
  readonly binders: string[] = [];
  readonly introduced: string[] = [];
  readonly tactics: string[] = [];
  readonly vocabulary: Vocabulary;
  /** One use of each inexact operator. */
  private readonly operators: ReadonlyMap<string, InexactTerm>;

  /** `ordered` has every term, operands first. Those that are not `stated` occur in the proof alone. */
  constructor(
    private readonly style: Style,
    private readonly ordered: readonly Term[],
    private readonly stated: ReadonlySet<Term>,
    names: ReadonlyMap<Term, string>,
    private readonly nameFor: (key: string) => string,
  ) {
    this.operators = new Map(
      ordered.flatMap((term) => (term.op === 'inexact' ? [[operatorKey(term.operator), term] as const] : [])),
    );
    this.vocabulary = {
      names,
      parameters: style === 'definitions' ? [...this.operators.keys(), INPUTS].map(nameFor).join(' ') : undefined,
      functionName: nameFor,
      operatorName: (operator) => nameFor(operatorKey(operator)),
    };
  }

  isFree(term: Term): boolean {
    return term.op === 'variable' && this.stated.has(term);
  }

  write(contracts: readonly InexactTerm[]): void {
    const { style, nameFor, vocabulary } = this;
    this.declareFunctions();
    const named = [...vocabulary.names.keys()];
    if (style === 'definitions') this.define(named);
    else this.bindNames(named);
    for (const term of contracts.toReversed()) {
      const operands = term.operands.map((operand) => termPhrase(operand, vocabulary));
      const instance = applied(nameFor(`${operatorKey(term.operator)}_contract`), ...operands);
      const folding = style === 'equations' ? `; rewrite <- ${this.equationOf(term)}` : '';
      this.tactics.push(`generalize (${instance.text})${folding}`);
    }
    const moved = this.movesEquations ? named.filter(({ op }) => op !== 'variable' && op !== 'inexact') : [];
    if (moved.length > 0) this.tactics.push(`revert ${moved.map((term) => this.equationOf(term)).join(' ')}`);
  }

  /** Without inexact operators, the equations already stand where the checker wants them. */
  private get movesEquations(): boolean {
    return this.style === 'equations' && this.operators.size > 0;
  }

  private equationOf(term: Term): string {
    return this.nameFor(`${this.vocabulary.names.get(term)}_definition`);
  }

  private bind(binder: string, bound: readonly string[]): void {
    this.binders.push(binder);
    for (const name of bound) this.introduced.push(name);
  }

  private declareFunctions(): void {
    const { nameFor } = this;
    const callees = new Set<FunctionName>(this.ordered.flatMap((term) => (term.op === 'call' ? [term.callee] : [])));
    for (const callee of [...callees].filter((callee) => callee in DEFINED_FUNCTIONS)) {
      const definition = `${nameFor(callee)} := ${DEFINED_FUNCTIONS[callee]}`;
      if (this.style === 'definitions') this.definitions.push(`Definition ${definition}.`);
      else this.bind(`let ${definition} in`, [nameFor(callee)]);
    }
    for (const [key, term] of this.operators) {
      const contract = generalContract(term, nameFor(key), nameFor('eps'));
      this.bind(`forall ${nameFor(key)} : ${operatorType(term)},`, [nameFor(key)]);
      this.bind(`${contract.text} ->`, [nameFor(`${key}_contract`)]);
    }
  }

  /** Each name is a function of the inexact operators and of one sequence that holds all the free variables. */
  private define(named: readonly Term[]): void {
    const { nameFor, vocabulary } = this;
    const inputs = nameFor(INPUTS);
    const operators = [...this.operators].map(([key, term]) => `(${nameFor(key)} : ${operatorType(term)}) `);
    const parameters = `${operators.join('')}(${inputs} : Z -> R)`;
    let count = 0;
    for (const term of named) {
      const body = this.isFree(term) ? `${inputs} ${count++}%Z` : definitionPhrase(term, vocabulary).text;
      this.definitions.push(`Definition ${vocabulary.names.get(term)} ${parameters} := ${body}.`);
    }
    this.bind(`forall ${inputs} : Z -> R,`, [inputs]);
  }

  private bindNames(named: readonly Term[]): void {
    const { stated, vocabulary, tactics } = this;
    const usesEquations = this.style === 'equations';
    const nameOf = (term: Term) => vocabulary.names.get(term) as string;
    const quantified = named.filter((term) => this.isFree(term) || (usesEquations && stated.has(term))).map(nameOf);
    if (quantified.length > 0) this.bind(`forall ${quantified.join(' ')} : R,`, quantified);
    for (const term of named.filter((term) => !this.isFree(term))) {
      const [name, body] = [nameOf(term), definitionPhrase(term, vocabulary).text];
      if (!stated.has(term)) {
        tactics.push(`pose (${name} := ${body})`);
        if (usesEquations) tactics.push(`pose proof (eq_refl : ${name} = ${body}) as ${this.equationOf(term)}`);
      } else if (usesEquations) {
        // Coq is slow to infer the type of an equation among many variables.
        this.bind(`${name} = ${body} :> R ->`, this.movesEquations ? [this.equationOf(term)] : []);
      } else {
        this.bind(`let ${name} := ${body} in`, [name]);
      }
    }
  }
}

function listText(items: readonly string[], type: string): string {
  return `(${[...items, `@nil ${type}`].join(' :: ')})%list`;
}

/** `contracts` are the uses of inexact operators whose contracts the proof needs. */
export function theoremOf(
  problem: Problem,
  argument: Argument,
  assumptions: readonly Formula[],
  contracts: readonly InexactTerm[],
  keepsLets: boolean,
): Theorem {
  const roots = [...assumptions, ...formulasOf(argument)].flatMap(propertiesOf).flatMap(termsOf);
  const ordered = subterms([...roots, ...contracts]);
  const stated = new Set(contracts.length > 0 ? subterms(roots) : ordered);
  const identifiers = new Identifiers();
  const names = nameTerms(ordered, roots, problem.names, identifiers);
  const named = [...names.keys()];
  const nameFor = namer(identifiers);
  const style = keepsLets ? 'lets' : styleFor(ordered, roots, named);
  const preamble = new Preamble(style, ordered, stated, names, nameFor);
  const say = (term: Term) => termPhrase(term, preamble.vocabulary);
  const printer = new FormulaPrinter(say, nameFor('eps'));
  preamble.write(contracts);
  const { definitions, binders, introduced, tactics } = preamble;
  const premises = assumptions.map((assumption) => printer.formula(assumption));
  const values = named.map((term) => say(term).text);
  const rows = () => rowsOf(values).map((row) => `\n    ${listText(row, 'R')}`);
  return {
    style,
    definitions,
    statement: [...binders, printer.supposing(premises, argument, '  ').text].join('\n  '),
    opening: [...(introduced.length > 0 ? [`intros ${introduced.join(' ')}`] : []), ...tactics],
    named,
    values: style === 'definitions' ? listText(rows(), '_') : listText(values, 'R'),
    variables: named.flatMap((term) => (term.op === 'variable' && preamble.isFree(term) ? term.name : [])),
  };
}
