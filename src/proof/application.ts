/** Applies one rule to chosen facts. The rule's own patterns and computation determine what follows. */
import { type Property, property, type Subject } from '../expression/property.js';
import type { Term } from '../expression/term.js';
import type { TermStore } from '../expression/term-store.js';
import type { Arithmetic } from '../number/directed.js';
import { equals } from '../number/rational.js';
import type { Rounding } from '../number/rounding.js';
import type { Pattern } from './compile/declaration.js';
import { RULES } from './generated/rules.js';
import type { Fact, Step } from './proof.js';
import type { Parameter, Rule } from './rule.js';

/** What a rule's names stand for. A rounding must be that of a term of the store. */
export type Bindings = Readonly<Record<string, Term | Rounding>>;

const RULES_BY_NAME = new Map(RULES.map((rule) => [rule.name, rule]));

function matches(pattern: Pattern, term: Term, bound: Record<string, Term | Rounding>): boolean {
  const binds = (name: string, value: Term | Rounding) => {
    bound[name] ??= value;
    return bound[name] === value;
  };
  if (pattern.op === 'any') return binds(pattern.name, term);
  if (pattern.op === 'literal') return term.op === 'constant' && binds(pattern.name, term);
  if (pattern.op === 'constant') return term.op === 'constant' && equals(term.value, pattern.value);
  if (pattern.op !== term.op) return false;
  if (pattern.op === 'round' && term.op === 'round' && !binds(pattern.name, term.rounding)) return false;
  if (pattern.op === 'call' && term.op === 'call' && pattern.callee !== term.callee) return false;
  return pattern.operands.every((operand, i) => matches(operand, term.operands[i], bound));
}

function build(pattern: Pattern, bound: Bindings, terms: TermStore): Term {
  const operands = pattern.operands.map((operand) => build(operand, bound, terms));
  switch (pattern.op) {
    case 'any':
    case 'literal':
      return bound[pattern.name] as Term;
    case 'constant':
      return terms.constant(pattern.value);
    case 'round':
      return terms.round(bound[pattern.name] as Rounding, operands[0]);
    case 'call':
      return terms.call(pattern.callee, operands);
    default:
      return terms[pattern.op](operands[0], operands[1]);
  }
}

function parameterOf(value: Term | Rounding): Parameter {
  if (!('op' in value)) return value;
  if (value.op !== 'constant') throw new Error('a literal of a rule is bound to another kind of term');
  return value.value;
}

export function ruleNamed(name: string): Rule {
  const rule = RULES_BY_NAME.get(name);
  if (!rule) throw new Error(`there is no rule ${name}`);
  return rule;
}

/** What the rule needs for a chosen conclusion, if that has its shape. `chosen` gives the names that it leaves open. */
export function premisesFor(
  name: string,
  { kind, term, other }: Subject,
  chosen: Bindings,
  terms: TermStore,
): { readonly rule: Rule; readonly premises: Subject[]; readonly parameters: Parameter[] } | undefined {
  const rule = ruleNamed(name);
  const shape = rule.shape();
  const bound = { ...chosen };
  const fits = shape.conclusion.every((pattern, side) => matches(pattern, side === 0 ? term : (other as Term), bound));
  if (kind !== rule.predicate || !fits) return undefined;
  const premises = shape.premises.map(({ predicate, patterns }) => {
    const [first, second] = patterns.map((pattern) => build(pattern, bound, terms));
    return { kind: predicate, term: first, other: second };
  });
  return { rule, premises, parameters: shape.parameters.map((parameter) => parameterOf(bound[parameter])) };
}

/** `chosen` gives the names that the premises leave open. The result is undefined when a condition of the rule fails. */
export function applyRule(
  name: string,
  premises: readonly Fact[],
  chosen: Bindings,
  terms: TermStore,
  arithmetic: Arithmetic,
): { readonly statement: Property; readonly step: Step } | undefined {
  const rule = ruleNamed(name);
  const shape = rule.shape();
  const bound = { ...chosen };
  const values = shape.premises.map(({ predicate, patterns }, i) => {
    const { kind, term, other, value } = premises[i].statement as Property;
    const fits =
      kind === predicate && patterns.every((p, side) => matches(p, side === 0 ? term : (other as Term), bound));
    if (!fits) throw new Error(`premise ${i + 1} does not fit the rule ${name}`);
    return value;
  });
  const parameters = shape.parameters.map((parameter) => parameterOf(bound[parameter]));
  const value = rule.compute(values, parameters, arithmetic);
  if (value === undefined) return undefined;
  const [term, other] = shape.conclusion.map((pattern) => build(pattern, bound, terms));
  const statement = property({ kind: rule.predicate, term, other }, value);
  return { statement, step: { kind: 'rule', rule, parameters, arithmetic } };
}
