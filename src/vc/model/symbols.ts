/** The unknowns of one function's obligations, and what holds of them on every path. */
import { equal, property } from '../../expression/property.js';
import type { Term } from '../../expression/term.js';
import type { Interval } from '../../number/interval.js';
import { type FloatType, INTEGER, type NumberType, rangeOfType, type Type } from '../syntax/types.js';
import { Algebra, toInteger } from './algebra.js';
import { Context } from './context.js';
import { all, FALSE, keyOf, Logic, literal, type Proposition, some, TRUE } from './proposition.js';
import { type Cell, type Scalar, termsOfCell, uniform, withTerms } from './value.js';

/** An unknown element of an array. */
export interface Element {
  /** Elements with the same key and equal offsets are equal. */
  readonly array: string;
  /** So are those with the same origin and equal addresses, which only outer memory has a base for. */
  readonly origin: string;
  readonly base: Term | undefined;
  readonly offset: Term;
  readonly value: Scalar;
}

/** Something in the program that has no meaning here. Whoever knows the line adds it. */
export class Unmodelled extends Error {}

/** Words of the Gappa language, which cannot name a variable in a script. */
const RESERVED = 'in not sqrt fma float fixed int add_rel sub_rel mul_rel fma_rel homogen80x homogen80x_init'.split(
  ' ',
);

export class Symbols {
  readonly algebra = new Algebra();
  readonly logic = new Logic(this.algebra);
  readonly limits = new Map<Term, Interval>();
  readonly definitions = new Map<Term, Proposition>();
  readonly elements = new Map<Term, Element>();
  readonly names = new Map<Term, string>();
  readonly inputs = new Map<string, Term>();
  readonly realisations = new Map<Term, Term>();
  /** The terms that are numbers of a type, though their shapes do not show it. */
  readonly stored = new Map<Term, FloatType>();
  readonly root = new Context(this.algebra, this.limits);
  /** Whether some unknown may take values that the code never gives it. */
  isAbstracted = false;
  private readonly uses = new Map(RESERVED.map((word) => [word, 1]));
  private readonly choices = new Map<string, Cell>();
  private readonly openResults = new Map<string, Scalar>();

  /** With a range, it stands for an error of which only the size is known. */
  variable(name: string, range?: Interval): Term {
    const variable = this.algebra.terms.variable(this.unusedName(name));
    if (range) this.limits.set(variable, range);
    this.isAbstracted ||= range !== undefined;
    return variable;
  }

  /** Names a term after the variable that first holds it. */
  christen(term: Term, name: string): void {
    if (term.operands.length > 0 && !this.names.has(term)) this.names.set(term, this.unusedName(name));
  }

  /** The image of a term under a substitution is named after it. */
  inherit(term: Term, image: Term): void {
    const name = this.names.get(term);
    if (name) this.christen(image, name);
  }

  /** Any finite value of the type. One that is not `isStored` may have more bits than its type. */
  unknown(type: NumberType, name: string, isStored = true): Scalar {
    const rounding = type.kind === 'float' ? isStored && { ...type.format, direction: 'ne' as const } : toInteger('ne');
    const isRounded = rounding && type.kind !== 'real';
    const computed = isRounded ? this.algebra.round(rounding, this.variable(`${name}_`)) : this.variable(name);
    this.christen(computed, name);
    const range = rangeOfType(type);
    if (range) this.limits.set(computed, range);
    const label = this.inputs.has(name) ? `${name} (${this.inputs.size})` : name;
    this.inputs.set(label, computed);
    if (type.kind !== 'float') return uniform(type, computed);
    const [exact, model] = [this.variable(`${name}_exact`), this.variable(`${name}_model`)];
    this.inputs.set(`\\exact(${label})`, exact).set(`\\model(${label})`, model);
    return { ...uniform(type, computed), exact, model };
  }

  /** The integer that an operator gives outside its domain, about which nothing is known. */
  unspecified(operator: string, a: Term, b: Term): Scalar {
    const key = `${a.id} ${operator} ${b.id}`;
    const result = this.openResults.get(key) ?? this.unknown(INTEGER, 'unspecified');
    this.openResults.set(key, result);
    this.isAbstracted = true;
    return result;
  }

  /** The value of the one alternative whose condition holds. The conditions must cover every case. */
  choice(alternatives: readonly (readonly [Proposition, Cell])[], name: string): Cell {
    const keys = alternatives.map(([condition, cell]) => {
      const key = keyOf(condition);
      return key && `${key} ${cell.kind === 'pointer' ? cell.block.id : ''} ${termsOfCell(cell).map(({ id }) => id)}`;
    });
    const key = keys.includes(undefined) ? undefined : keys.join(';');
    const cells = alternatives.map(([, cell]) => cell);
    const known = key && this.choices.get(key);
    if (known) return withTerms(cells[0], termsOfCell(known));
    const { cell, equations, variables } = this.blend(cells, name);
    const definition = some(alternatives.map(([condition], index) => all([condition, equations[index]])));
    for (const variable of variables)
      this.definitions.set(variable, all([definition, this.definitions.get(variable) ?? TRUE]));
    if (key) this.choices.set(key, cell);
    return cell;
  }

  select<Kind extends Cell>(condition: Proposition, yes: Kind, no: Kind, name: string): Kind {
    if (condition === TRUE || condition === FALSE) return condition === TRUE ? yes : no;
    const alternatives = [[condition, yes] as const, [this.logic.not(condition), no] as const];
    return this.choice(alternatives, name) as Kind;
  }

  /** One value for several, with new variables where they differ, and the equations that make it each of them. */
  blend(cells: readonly Cell[], name: string): { cell: Cell; equations: Proposition[]; variables: Term[] } {
    const [first] = cells;
    if (cells.some((cell) => first.kind !== cell.kind || (cell.kind === 'pointer' && !isAlike(cell, first)))) {
      throw new Unmodelled('a pointer into one of several objects');
    }
    const rows = cells.map(termsOfCell);
    const columns = new Map<string, { variable: Term; terms: Term[] }>();
    const merged = rows[0].map((term, view) => {
      const terms = rows.map((row) => row[view] ?? row[0]);
      if (terms.every((other) => other === term)) return term;
      const key = `${terms.map(({ id }) => id)}`;
      const column = columns.get(key) ?? {
        variable: this.oneOf(terms, `${name}${['', '_exact', '_model'][view]}`),
        terms,
      };
      columns.set(key, column);
      return column.variable;
    });
    const defined = [...columns.values()];
    const equations = cells.map((_, index) =>
      all(
        defined.map(({ variable, terms }) => ({
          kind: 'definition',
          variable,
          body: literal(equal(variable, terms[index])),
        })),
      ),
    );
    const cell = withTerms(first, merged);
    const isWide = cells.some((other) => other.kind === 'scalar' && other.isWide);
    const variables = defined.map(({ variable }) => variable);
    return { cell: cell.kind === 'scalar' ? { ...cell, isWide, product: undefined } : cell, equations, variables };
  }

  /** Records that a term is a number of the type's format, which its shape does not show. */
  declareStored(term: Term, type: Type): void {
    if (type.kind !== 'float') return;
    this.stored.set(term, type);
    const { precision, leastExponent } = type.format;
    const facts = [property({ kind: 'FLT', term }, precision), property({ kind: 'FIX', term }, leastExponent)];
    this.definitions.set(term, all([this.definitions.get(term) ?? TRUE, ...facts.map((fact) => literal(fact))]));
  }

  private oneOf(terms: readonly Term[], name: string): Term {
    const variable = this.variable(name);
    if (terms.every((term) => this.algebra.linear(term))) {
      this.algebra.declareInteger(variable);
      this.definitions.set(variable, literal(property({ kind: 'FIX', term: variable }, 0)));
    }
    return variable;
  }

  private unusedName(wanted: string): string {
    const stem = wanted.replace(/\W+/g, '_').replace(/^(?![A-Za-z])/, 'v');
    let name = stem;
    while (this.uses.has(name)) {
      const count = (this.uses.get(stem) as number) + 1;
      this.uses.set(stem, count);
      name = `${stem}_${count}`;
    }
    this.uses.set(name, 1);
    return name;
  }
}

/** Whether two pointers differ in their offsets at most. */
export function isAlike(a: Cell, b: Cell): boolean {
  if (a.kind !== 'pointer' || b.kind !== 'pointer' || a.block !== b.block) return false;
  const ends = ({ enclosures }: typeof a) => `${enclosures.map(({ first, last }) => [first.id, last.id])}`;
  return ends(a) === ends(b);
}
