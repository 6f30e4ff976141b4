import { postorder } from '../../expression/traversal.js';
import { type Constant, checkedName, composed, Expression, type NumberFormat, type Operand } from './expression.js';

export type Relation = '<' | '<=' | '=' | '<>' | '>=' | '>';

/** A longer expression gets a definition of its own, so a shared one is never written out many times. */
const LONGEST_INLINE = 80;

function relation(left: Operand, sign: Relation, right: Operand): Expression {
  if (!/^(?:[<>]=?|=|<>)$/.test(sign)) throw new RangeError(`'${sign}' is not a relation`);
  return composed(['', ` ${sign} `, ''], [left, right]);
}

/** A problem made in code. It is a script of the Gappa language: `toString` gives it, and `prove` takes it as it is. */
export class ProblemBuilder {
  private readonly inputs = new Set<string>();
  private readonly hypotheses: Expression[] = [];
  private readonly goals: Expression[] = [];

  /** A real number, or a number of the format if one is given. */
  input(name: string, options: { range?: readonly [Constant, Constant]; format?: NumberFormat } = {}): Expression {
    const { range, format } = options;
    const variable = format ? `${checkedName(name)}_` : checkedName(name);
    for (const used of new Set([name, variable])) {
      if (this.inputs.has(used)) throw new RangeError(`the name '${used}' is taken`);
      this.inputs.add(used);
    }
    const input = format ? new Expression([variable]).round(format).named(name) : new Expression([variable]);
    if (range) this.hypotheses.push(composed(['', ' in [', ', ', ']'], [input, ...range]));
    return input;
  }

  /** A hypothesis of all the goals. */
  assume(left: Operand, sign: Relation, right: Operand): this {
    this.hypotheses.push(relation(left, sign, right));
    return this;
  }

  claim(left: Operand, sign: Relation, right: Operand): this {
    this.goals.push(relation(left, sign, right));
    return this;
  }

  /** Asks for the range of the expression. */
  bound(expression: Expression): this {
    this.goals.push(composed(['', ' in ?'], [expression]));
    return this;
  }

  /** Asks for the range of the ε with approximate = exact · (1 + ε). */
  boundRelativeError(approximate: Expression, exact: Expression): this {
    this.goals.push(composed(['', ' -/ ', ' in ?'], [approximate, exact]));
    return this;
  }

  toString(): string {
    const formulas = new Set([...this.hypotheses, ...this.goals]);
    const expressions = postorder([...formulas].reverse(), ({ operands }) => operands.toReversed());
    const taken = new Set([...this.inputs, ...[...expressions].map(({ name }) => name)]);
    const texts = new Map<Expression, string>();
    const names = new Map<string, string>();
    let definitions = '';
    let count = 0;
    for (const expression of expressions) {
      const { pieces, operands } = expression;
      const text = pieces.map((piece, i) => piece + (texts.get(operands[i]) ?? '')).join('');
      let name = expression.name ?? names.get(text);
      if (!name && text.length > LONGEST_INLINE && !formulas.has(expression)) {
        do name = `t${++count}`;
        while (taken.has(name));
      }
      if (name && name !== names.get(text)) {
        definitions += `${name} = ${text};\n`;
        names.set(text, name);
      }
      texts.set(expression, name ?? text);
    }
    const conjunction = (parts: readonly Expression[]) => parts.map((part) => texts.get(part)).join('\n  /\\ ');
    const premise = this.hypotheses.length > 0 ? `${conjunction(this.hypotheses)}\n  -> ` : '';
    return `${definitions}{ ${premise}${conjunction(this.goals)} }\n`;
  }
}
