import { type Formula, partsOf } from '../expression/formula.js';
import { excludes, implies, type Property } from '../expression/property.js';
import { foldTree, leavesOf } from '../expression/traversal.js';
import { isEmpty } from '../number/interval.js';

export interface Negation {
  readonly kind: 'not';
  readonly property: Property;
}

export interface Junction {
  readonly kind: 'all' | 'any';
  readonly parts: readonly Statement[];
}

export type Literal = Property | Negation;

/** A formula in negation normal form. */
export type Statement = Literal | Junction;

export const TRUE: Statement = { kind: 'all', parts: [] };
export const FALSE: Statement = { kind: 'any', parts: [] };

export function isJunction(statement: Statement): statement is Junction {
  return statement.kind === 'all' || statement.kind === 'any';
}

export function isProperty(statement: Statement): statement is Property {
  return !isJunction(statement) && statement.kind !== 'not';
}

export function propertyOf(literal: Literal): Property {
  return literal.kind === 'not' ? literal.property : literal;
}

/** `FALSE`, or a term in an empty range. */
export function isAbsurd(statement: Statement): boolean {
  if (statement.kind === 'any') return statement.parts.length === 0;
  return (statement.kind === 'BND' || statement.kind === 'ABS') && isEmpty(statement.value);
}

/** The statement that the formula holds, or that it fails. Each connective becomes one junction, part for part. */
export function statementOf(formula: Formula, holds: boolean): Statement {
  type Signed = readonly [Formula, boolean];
  const signedParts = ([whole, isTrue]: Signed) =>
    partsOf(whole).map(
      (part, i): Signed => [part, isTrue !== (i === 0 && (whole.kind === 'not' || whole.kind === 'implies'))],
    );
  return foldTree<Signed, Statement>([formula, holds], signedParts, ([whole, isTrue], parts) => {
    if (whole.kind === 'atom') return isTrue ? whole.property : { kind: 'not', property: whole.property };
    if (whole.kind === 'not') return parts[0];
    return { kind: (whole.kind === 'and') === isTrue ? 'all' : 'any', parts };
  });
}

/** Combines each junction with the values of its parts, from the literals up. */
export function foldStatement<Value>(
  root: Statement,
  combine: (statement: Statement, values: Value[]) => Value,
): Value {
  return foldTree(root, (statement) => (isJunction(statement) ? statement.parts : []), combine);
}

export function literalsOf(statement: Statement): Literal[] {
  return leavesOf([statement], (part) => (isJunction(part) ? part.parts : undefined)) as Literal[];
}

export function conjunctsOf(statement: Statement): Statement[] {
  return leavesOf([statement], (part) => (part.kind === 'all' ? part.parts : undefined));
}

/** What a known literal says of a property of the same subject, if anything. */
export function verdictOn(property: Property, known: Literal): boolean | undefined {
  if (known.kind === 'not') return implies(property, known.property) ? false : undefined;
  if (implies(known, property)) return true;
  return excludes(known, property) ? false : undefined;
}

/**
 * Replaces the decided literals by `TRUE` or `FALSE` and folds those away; a junction left with one part becomes it.
 * The result is the same object when nothing was decided or folded.
 */
export function simplify(statement: Statement, decide: (property: Property) => boolean | undefined): Statement {
  if (!isJunction(statement)) return decided(statement, decide);
  const open = [{ junction: statement, done: 0, kept: [] as Statement[] }];
  let simpler: Statement | undefined;
  for (let frame = open.at(-1); frame; frame = open.at(-1)) {
    const { junction, kept } = frame;
    const [neutral, decisive] = junction.kind === 'all' ? [TRUE, FALSE] : [FALSE, TRUE];
    if (simpler && simpler !== neutral) kept.push(simpler);
    if (simpler === decisive || frame.done === junction.parts.length) {
      if (simpler !== decisive) simpler = kept.length > 1 ? withParts(junction, kept) : (kept[0] ?? neutral);
      open.pop();
      continue;
    }
    const part = junction.parts[frame.done++];
    if (isJunction(part)) open.push({ junction: part, done: 0, kept: [] });
    simpler = isJunction(part) ? undefined : decided(part, decide);
  }
  return simpler as Statement;
}

function decided(literal: Literal, decide: (property: Property) => boolean | undefined): Statement {
  const verdict = decide(propertyOf(literal));
  if (verdict === undefined) return literal;
  return verdict === (literal.kind !== 'not') ? TRUE : FALSE;
}

function withParts(junction: Junction, parts: readonly Statement[]): Junction {
  const isUnchanged = parts.length === junction.parts.length && parts.every((part, i) => part === junction.parts[i]);
  return isUnchanged ? junction : { kind: junction.kind, parts };
}
