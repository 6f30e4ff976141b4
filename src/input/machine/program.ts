import { Evaluation } from '../../expression/evaluate.js';
import { atom, type Formula } from '../../expression/formula.js';
import type { Position, Warning } from '../../expression/problem.js';
import { bounded, property } from '../../expression/property.js';
import type { Term } from '../../expression/term.js';
import { TermStore } from '../../expression/term-store.js';
import { roundedInward } from '../../number/grid.js';
import { type Interval, intersect, interval, isBounded, isEmpty, WHOLE_LINE } from '../../number/interval.js';
import { isFixedPoint } from '../../number/rounding.js';
import type { NumberType } from './number-type.js';

/** A valid construct that cannot be bounded. It makes one problem unknown, and the file's others still run. */
export class Obstacle extends Error {
  constructor(cause: string, position: Position) {
    super(located(cause, position));
  }
}

export function located(clause: string, { line, column }: Position): string {
  return `${clause} (line ${line}, column ${column})`;
}

export interface Input {
  readonly variable: Term;
  readonly name: string;
  readonly position: Position;
  /** The type that its values belong to. A real input has none. */
  type: NumberType | undefined;
  range: Interval;
}

/** What all the paths of one machine program share: its terms, its inputs and what is supposed of them. */
export class Program {
  readonly terms = new TermStore();
  readonly names = new Map<Term, string>();
  readonly positions = new Map<Term, Position>();
  readonly realisations = new Map<Term, Term>();
  readonly warnings: Warning[] = [];
  private readonly inputs = new Map<Term, Input>();
  private readonly constraints: Formula[] = [];
  private readonly usedNames = new Set<string>();
  private auxiliaries = 0;

  declare(name: string, type: NumberType | undefined, position: Position): Input {
    const input = { variable: this.terms.variable(name), name, position, type, range: WHOLE_LINE };
    this.inputs.set(input.variable, input);
    this.usedNames.add(name);
    return input;
  }

  /** A variable that is not the user's: no name of either language holds a `#`. */
  auxiliary(purpose: string): Term {
    return this.terms.variable(`${purpose}#${++this.auxiliaries}`);
  }

  /** Once for each place, however many paths pass it. */
  warn(code: string, message: string, position: Position): void {
    if (!this.warnings.some((known) => known.code === code && known.position === position))
      this.warnings.push({ code, message, position });
  }

  /** A name goes to the first value that asks for it, and with a prime to that value without rounding. */
  name({ computed, exact }: { readonly computed: Term; readonly exact: Term }, name: string): void {
    if (computed.operands.length === 0 || this.names.has(computed) || this.usedNames.has(name)) return;
    this.names.set(computed, name);
    if (exact.operands.length > 0 && !this.names.has(exact)) this.names.set(exact, `${name}'`);
    this.usedNames.add(name);
  }

  /** Bounds on an input are gathered into its range. */
  suppose(formula: Formula): void {
    const pending = [formula];
    for (let next = pending.pop(); next; next = pending.pop()) {
      if (next.kind === 'and') {
        for (const part of next.parts.toReversed()) pending.push(part);
      } else if (next.kind !== 'atom' || next.property.kind !== 'BND') {
        this.constraints.push(next);
      } else if (!this.narrow(next.property.term, next.property.value)) {
        this.constraints.push(next);
        if (next.isComparison) this.narrowByComparison(next.property.term, next.property.value);
      }
    }
  }

  supposeTyped(term: Term, type: NumberType): void {
    if (!isFixedPoint(type)) this.suppose(atom(property({ kind: 'FLT', term }, type.precision)));
    this.suppose(atom(property({ kind: 'FIX', term }, type.leastExponent)));
  }

  /** Ends the suppositions about an input's range. If no number of its type is in there, it becomes a real. */
  settle(input: Input): void {
    const { type, name, position } = input;
    if (isEmpty(input.range)) throw new Obstacle(`the range of ${name} is empty`, position);
    if (!type) return;
    const members = roundedInward(intersect(input.range, type.range), type);
    if (isEmpty(members)) {
      if (isFixedPoint(type)) throw new Obstacle(`the range of ${name} holds no number of type ${type.name}`, position);
      const message = `the range of ${name} holds no ${type.name} number, so it is read as a real, rounded on entry`;
      this.warn('no-float-in-range', message, position);
      input.type = undefined;
      return;
    }
    this.supposeTyped(input.variable, type);
  }

  /** The inputs whose range the user left unbounded. */
  unboundedInputs(): string[] {
    return [...this.inputs.values()].filter(({ range }) => !isBounded(range)).map(({ name }) => name);
  }

  hypotheses(): Formula[] {
    const ranges = this.ranges().filter(([, range]) => range.lower || range.upper);
    return [...ranges.map(([variable, range]) => atom(bounded(variable, range))), ...this.constraints];
  }

  /** An evaluation over the inputs' ranges. */
  evaluation(): Evaluation {
    const evaluation = new Evaluation();
    for (const [variable, range] of this.ranges()) if (!isEmpty(range)) evaluation.assume(variable, range);
    return evaluation;
  }

  private ranges(): [Term, Interval][] {
    return [...this.inputs.values()].map(({ variable, type, range }) => [
      variable,
      type ? roundedInward(intersect(range, type.range), type) : range,
    ]);
  }

  private narrow(term: Term, range: Interval): boolean {
    const input = this.inputs.get(term);
    if (input) input.range = intersect(input.range, range);
    return input !== undefined;
  }

  /** An input compared with an irrational constant, such as 2π, is bounded by the far end of its enclosure. */
  private narrowByComparison(gap: Term, range: Interval): void {
    const [left, right] = gap.operands as readonly Term[];
    const [input, limit] = right.isClosed ? [left, right] : [right, left];
    if (!limit.isClosed) return;
    const { lower, upper } = new Evaluation([], 160).rangeOf(limit);
    const isBelow = (range.lower === undefined) === (input === left);
    this.narrow(input, isBelow ? interval(undefined, upper) : interval(lower, undefined));
  }
}
