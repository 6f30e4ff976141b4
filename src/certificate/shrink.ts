/** Shortens the numbers that Coq computes with: it replays a proof at lower precisions for as long as it still closes. */
import { isSameSubject, type Property, property, weaker } from '../expression/property.js';
import { type Interval, intersect, isEmpty, WHOLE_LINE, without } from '../number/interval.js';
import { type Argument, type Fact, goalsIn, type Proof, supportOf } from '../proof/proof.js';
import {
  FALSE,
  isAbsurd,
  isJunction,
  isProperty,
  type Literal,
  type Negation,
  type Statement,
  simplify,
  verdictOn,
} from '../proof/statement.js';

/** Coq's words have 63 bits, and its big numbers double in size. At 31 bits, even a product fits one word. */
const PRECISIONS = [1008, 504, 252, 126, 63, 31];

/** A replay copies every fact, and the checker computes with a larger proof at a small fraction of Coq's time to read it. */
const MOST_REPLAYED = 300_000;

/** The checker of any other step may need its premises just as they are. */
const REPLAYED = new Set(['rule', 'meet', 'complement', 'cases', 'simplified', 'part', 'identity']);

export function contradictionsOf(argument: Argument): Fact[] {
  return goalsIn(argument).map(({ contradiction }) => contradiction);
}

function isSameFormula(a: Statement, b: Statement): boolean {
  if (!isJunction(a) || !isJunction(b)) return a === b;
  return (
    a.kind === b.kind &&
    a.parts.length === b.parts.length &&
    a.parts.every((part, i) => isSameFormula(part, b.parts[i]))
  );
}

function joined(premises: readonly Statement[]): Statement | undefined {
  const [first, second] = premises.filter((premise) => !isAbsurd(premise));
  if (!first || !second) return first ?? FALSE;
  if (!isProperty(first) || !isProperty(second) || !isSameSubject(first, second)) return undefined;
  return property(first, weaker(first.kind, first.value, second.value));
}

/** What the fact's step makes of other premises, if it still applies. */
function replayed({ step, statement }: Fact, premises: readonly Statement[]): Statement | undefined {
  const known = statement as Property;
  const values = premises.map((premise) => (premise as Property).value);
  switch (step.kind) {
    case 'rule': {
      const value = step.rule.compute(values, step.parameters, step.arithmetic);
      return value === undefined ? undefined : property(known, value);
    }
    case 'meet': {
      const [subject, common] = [premises[0] as Property, intersect(values[0] as Interval, values[1] as Interval)];
      if (subject.other && isEmpty(common)) return known.other ? undefined : known;
      return property(subject, common);
    }
    case 'complement': {
      const denied = (premises[0] as Negation).property.value;
      if (known.kind === 'NZR' || typeof denied !== 'object') return known;
      return property(known, without((values[1] as Interval | undefined) ?? WHOLE_LINE, denied));
    }
    case 'cases':
      return joined(premises);
    case 'simplified': {
      const [first, ...evidence] = premises as Literal[];
      const decide = (asked: Property) =>
        evidence.map((fact) => verdictOn(asked, fact)).find((verdict) => verdict !== undefined);
      return isSameFormula(simplify(first, decide), statement) ? statement : undefined;
    }
    default:
      return statement;
  }
}

/** Whether the steps that used one statement can take the other. */
function canReplace(now: Statement, before: Statement): boolean {
  return now === before || (isProperty(now) && isProperty(before) && isSameSubject(now, before));
}

function replay(support: readonly Fact[], pinned: ReadonlySet<Fact>, precision: number): Map<Fact, Fact> | undefined {
  const facts = new Map<Fact, Fact>();
  for (const fact of support) {
    const premises = fact.premises.map((premise) => facts.get(premise) as Fact);
    let { step } = fact;
    if (step.kind === 'rule' && step.arithmetic.precision > precision && !pinned.has(fact)) {
      step = { ...step, arithmetic: { ...step.arithmetic, precision } };
    } else if (premises.every((premise, i) => premise === fact.premises[i])) {
      facts.set(fact, fact);
      continue;
    }
    const statement = replayed(
      { ...fact, step },
      premises.map((premise) => premise.statement),
    );
    if (!statement || !canReplace(statement, fact.statement) || isAbsurd(statement) !== isAbsurd(fact.statement))
      return undefined;
    facts.set(fact, { statement, step, premises, scope: fact.scope });
  }
  return facts;
}

function withFacts(argument: Argument, facts: ReadonlyMap<Fact, Fact>): Argument {
  if (argument.kind === 'goal') return { ...argument, contradiction: facts.get(argument.contradiction) as Fact };
  if (argument.kind === 'each') return { ...argument, parts: argument.parts.map((part) => withFacts(part, facts)) };
  return { ...argument, conclusion: withFacts(argument.conclusion, facts) };
}

/** `support` has the facts of the shorter proof, each after its premises. */
export function withLeastPrecision(proof: Proof): { proof: Proof; support: Fact[] } {
  const support = supportOf(contradictionsOf(proof.argument));
  if (support.length > MOST_REPLAYED) return { proof, support };
  const pinned = new Set(supportOf(support.filter(({ step }) => !REPLAYED.has(step.kind))));
  const used = support.reduce(
    (most, { step }) => Math.max(most, step.kind === 'rule' ? step.arithmetic.precision : 0),
    0,
  );
  let shortest = proof;
  for (const precision of PRECISIONS.filter((candidate) => candidate < used)) {
    const facts = replay(support, pinned, precision);
    if (!facts) break;
    shortest = { ...proof, argument: withFacts(proof.argument, facts) };
  }
  return { proof: shortest, support: shortest === proof ? support : supportOf(contradictionsOf(shortest.argument)) };
}
