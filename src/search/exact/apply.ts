/** Applies a chosen rule to a chosen conclusion, with premises from a workspace. */
import { equal, isSameSubject, type Predicate, property, type Subject } from '../../expression/property.js';
import type { Term } from '../../expression/term.js';
import { type Bindings, premisesFor } from '../../proof/application.js';
import type { Fact, Scope } from '../../proof/proof.js';
import { propertyIn } from '../../proof/proof.js';
import type { Workspace } from '../workspace.js';

export interface Application {
  /** The names of the rule that its conclusion leaves open. */
  readonly chosen?: Bindings;
  /** Premises that the workspace need not find. They stay out of its graph. */
  readonly given?: readonly (Fact | undefined)[];
}

function isFact(premise: Fact | Subject): premise is Fact {
  return 'step' in premise;
}

function matchRule({ terms }: Workspace, name: string, conclusion: Subject, { chosen = {}, given = [] }: Application) {
  const match = premisesFor(name, conclusion, chosen, terms);
  const settled = (subject: Subject) => given.find((fact) => fact && isSameSubject(propertyIn(fact), subject));
  return match && { ...match, premises: match.premises.map((subject) => settled(subject) ?? subject) };
}

/** The best fact that saturation finds about the subject. */
export function ask(work: Workspace, subject: Subject): Fact | undefined {
  const node = work.want(subject);
  work.saturate();
  return node.fact;
}

/** The rule's conclusion, if it applies now. The workspace does not learn it. */
export function byRule(work: Workspace, name: string, conclusion: Subject, how: Application = {}): Fact | undefined {
  const match = matchRule(work, name, conclusion, how);
  const facts = match?.premises.map((premise) => (isFact(premise) ? premise : ask(work, premise)));
  if (!match || !facts?.every((fact) => fact !== undefined)) return undefined;
  const { rule, parameters } = match;
  const { arithmetic } = work;
  const values = facts.map((fact) => propertyIn(fact).value);
  const value = rule.compute(values, parameters, arithmetic);
  if (value === undefined) return undefined;
  return work.derive(property(conclusion, value), { kind: 'rule', rule, parameters, arithmetic }, facts);
}

function liesWithin(inner: Scope | undefined, outer: Scope): boolean {
  let scope = inner;
  while (scope && scope.depth > outer.depth) scope = scope.parent;
  return scope === outer;
}

/** Has saturation apply the rule whenever a premise improves, for as long as the given facts are in scope. */
export function keepApplying(work: Workspace, name: string, conclusion: Subject, how: Application = {}): void {
  const match = matchRule(work, name, conclusion, how);
  if (!match) return;
  const { rule, parameters, premises } = match;
  const given = premises.filter(isFact);
  const sought = premises.filter((premise): premise is Subject => !isFact(premise));
  const merged = <T>(found: readonly T[], ofGiven: (fact: Fact) => T) =>
    premises.map((premise) => (isFact(premise) ? ofGiven(premise) : found[sought.indexOf(premise)]));
  const valueIn = (fact: Fact) => propertyIn(fact).value;
  work.graph.addInference(conclusion, sought, {
    compute(values, _, arithmetic) {
      const isInScope = given.every(({ scope }) => liesWithin(work.scope, scope));
      return isInScope ? rule.compute(merged(values, valueIn), parameters, arithmetic) : undefined;
    },
    justify(statement, facts, arithmetic) {
      const all = merged(facts, (fact) => fact);
      return work.derive(statement, { kind: 'rule', rule, parameters, arithmetic }, all);
    },
  });
}

const RULES_OF_EQUALS = {
  BND: 'bounds_of_equal',
  ABS: 'magnitude_of_equal',
  FIX: 'grid_of_equal',
  FLT: 'bits_of_equal',
  NZR: 'nonzero_of_equal',
} as const satisfies Partial<Record<Predicate, string>>;

type Inherited = keyof typeof RULES_OF_EQUALS;

/** From EQL(a, b): a keeps up with what is known of b. */
export function link(work: Workspace, equality: Fact | undefined, kinds: readonly Inherited[]): void {
  const { term, other } = equality ? propertyIn(equality) : { term: undefined, other: undefined };
  if (!term || term === other) return;
  for (const kind of kinds)
    keepApplying(work, RULES_OF_EQUALS[kind], { kind, term }, { chosen: { b: other as Term }, given: [equality] });
}

/** From EQL(a, b) and a fact about b: the same fact about a. */
export function carry(work: Workspace, equality: Fact | undefined, known: Fact | undefined): Fact | undefined {
  if (!equality || !known) return undefined;
  const { term, other } = propertyIn(equality);
  const kind = propertyIn(known).kind as Inherited;
  return byRule(
    work,
    RULES_OF_EQUALS[kind],
    { kind, term },
    { chosen: { b: other as Term }, given: [equality, known] },
  );
}

/** From EQL(a, b): EQL(b, a). */
export function reversed(work: Workspace, equality: Fact | undefined): Fact | undefined {
  if (!equality) return undefined;
  const { term, other } = propertyIn(equality);
  return byRule(work, 'equal_both_ways', equal(other as Term, term), { given: [equality] });
}

export function learnIfAny(work: Workspace, fact: Fact | undefined): void {
  if (fact) work.learn(fact);
}
