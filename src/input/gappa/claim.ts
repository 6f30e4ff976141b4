/** From the formula as it is written to goals under hypotheses. */
import { type Formula, not } from '../../expression/formula.js';
import { InputError } from '../../expression/input-error.js';
import { type Labels, subjectText } from '../../expression/print.js';
import type { Claim, Goal } from '../../expression/problem.js';
import { leavesOf } from '../../expression/traversal.js';
import type { Proposition } from './propositions.js';

/** The proposition and all under it, each before its parts, left to right. */
export function partsUnder(root: Proposition): Proposition[] {
  const found: Proposition[] = [];
  const pending = [root];
  for (let next = pending.pop(); next; next = pending.pop()) {
    found.push(next);
    if ('parts' in next) for (const part of next.parts.toReversed()) pending.push(part);
  }
  return found;
}

function junction(kind: 'and' | 'or', formulas: readonly Formula[]): Formula {
  return formulas.length === 1 ? formulas[0] : { kind, parts: formulas };
}

/** The operands of a chain of one connective, however it is bracketed. */
function chained(kind: 'and' | 'or', roots: readonly Proposition[]): Proposition[] {
  return leavesOf(roots, (part) => (part.kind === kind ? part.parts : undefined));
}

function misplacedHole({ place: { position } }: Proposition): InputError {
  return new InputError("undefined intervals are restricted to conclusions: '?' cannot be supposed", position);
}

export function formulaOf(root: Proposition): Formula {
  if (root.kind === 'formula') return root.formula;
  const order: Proposition[] = [root];
  const operands = new Map<Proposition, Proposition[]>();
  for (const next of order) {
    if (next.kind === 'hole') throw misplacedHole(next);
    if (next.kind === 'formula') continue;
    const parts = next.kind === 'and' || next.kind === 'or' ? chained(next.kind, next.parts) : next.parts;
    operands.set(next, parts);
    for (const part of parts) if (part.kind !== 'formula') order.push(part);
  }
  const done = new Map<Proposition, Formula>();
  for (const next of order.toReversed()) {
    const parts = (operands.get(next) ?? []).map((p) => (p.kind === 'formula' ? p.formula : (done.get(p) as Formula)));
    if (next.kind === 'not') done.set(next, not(parts[0]));
    else if (next.kind === 'and' || next.kind === 'or') done.set(next, junction(next.kind, parts));
    else done.set(next, { kind: 'implies', parts: [junction('and', parts.slice(0, -1)), parts[parts.length - 1]] });
  }
  return done.get(root) as Formula;
}

/** A proposition that is to hold, or to fail. */
type Signed = readonly [proposition: Proposition, holds: boolean];

function isConjunctive([{ kind }, holds]: Signed): boolean {
  return (kind === 'and') === holds;
}

function signedParts([proposition, holds]: Signed): Signed[] {
  if (!('parts' in proposition)) return [];
  const { kind } = proposition;
  const parts = kind === 'and' || kind === 'or' ? chained(kind, [proposition]) : proposition.parts;
  const isFlipped = (index: number) => kind === 'not' || (kind === 'implies' && index < parts.length - 1);
  return parts.map((part, index) => [part, holds !== isFlipped(index)]);
}

/** Whether the last part is a negation, or a choice of negations, however the conjunction is bracketed. */
function endsInDenial(conjunction: Proposition): boolean {
  const last = chained('and', [conjunction]).at(-1) as Proposition;
  return chained('or', [last]).every(({ kind }) => kind === 'not');
}

/** Besides `H -> G` and `G /\ G`, there is their denied form `not (H /\ not G)`, which Coq's tactic writes. */
function hasConclusions([proposition, holds]: Signed): boolean {
  const { kind } = proposition;
  if (holds) return kind === 'and' || kind === 'implies' || (kind === 'not' && endsInDenial(proposition.parts[0]));
  return kind !== 'implies' && endsInDenial(proposition);
}

/** What may be supposed when an alternative is set aside. */
function denialsOf([proposition, holds]: Signed): Formula[] {
  if (!holds) return chained('and', [proposition]).map(formulaOf);
  return chained('or', [proposition]).flatMap((part) =>
    part.kind === 'not' ? chained('and', part.parts).map(formulaOf) : [not(formulaOf(part))],
  );
}

export interface Translation {
  readonly claim: Claim;
  /** Goals of an alternative that an earlier alternative with holes makes needless. */
  readonly spareGoals: ReadonlySet<Goal>;
}

/** The claims under one list of hypotheses, while they are collected. */
interface Branch {
  readonly kind: 'branch';
  readonly hypotheses: Formula[];
  readonly parts: (Goal | Branch)[];
}

interface Task {
  readonly signed: Signed;
  readonly branch: Branch;
  /** Nothing else goes into the branch, so the task's hypotheses can join those of the branch. */
  readonly isAlone: boolean;
  readonly isSpare: boolean;
}

export function translate(root: Proposition, source: string, labels: Labels): Translation {
  const spareGoals = new Set<Goal>();
  const branches: Branch[] = [{ kind: 'branch', hypotheses: [], parts: [] }];
  const pending: Task[] = [{ signed: [root, true], branch: branches[0], isAlone: true, isSpare: false }];
  for (let task = pending.pop(); task; task = pending.pop()) {
    let { signed, branch, isAlone, isSpare } = task;
    const [{ kind, hasHole }] = signed;
    if (hasHole ? kind === 'hole' : !hasConclusions(signed)) {
      const goal = goalOf(signed, source, labels);
      branch.parts.push(goal);
      if (isSpare) spareGoals.add(goal);
      continue;
    }
    let parts = signedParts(signed);
    const isChoice = kind !== 'not' && !isConjunctive(signed);
    if (isChoice) {
      const last = parts[parts.length - 1];
      const isWanted = (part: Signed) => (hasHole ? part[0].hasHole : part === last);
      const denials = parts.filter((part) => !isWanted(part)).flatMap(denialsOf);
      if (!isAlone && denials.length > 0) {
        const inner: Branch = { kind: 'branch', hypotheses: [], parts: [] };
        branch.parts.push(inner);
        branches.push(inner);
        [branch, isAlone] = [inner, true];
      }
      for (const denial of denials) branch.hypotheses.push(denial);
      parts = parts.filter(isWanted);
    }
    isAlone &&= parts.length === 1;
    for (let index = parts.length - 1; index >= 0; index--) {
      pending.push({ signed: parts[index], branch, isAlone, isSpare: isSpare || (isChoice && index > 0) });
    }
  }
  return { claim: claimOf(branches), spareGoals };
}

/** Each branch comes after the one around it. */
function claimOf(branches: readonly Branch[]): Claim {
  const claims = new Map<Branch, Claim>();
  for (const branch of branches.toReversed()) {
    const { hypotheses } = branch;
    const parts = branch.parts.map((part) => (part.kind === 'branch' ? (claims.get(part) as Claim) : part));
    const conclusion: Claim = parts.length === 1 ? parts[0] : { kind: 'each', parts };
    claims.set(branch, hypotheses.length > 0 ? { kind: 'suppose', hypotheses, conclusion } : conclusion);
  }
  return claims.get(branches[0]) as Claim;
}

function goalOf([proposition, holds]: Signed, source: string, labels: Labels): Goal {
  const { position, start, end } = proposition.place;
  if (proposition.kind === 'hole') {
    if (!holds) throw misplacedHole(proposition);
    const { subject } = proposition;
    return { kind: 'hole', role: 'bound', text: subjectText(subject, labels), position, subject };
  }
  const formula = holds ? formulaOf(proposition) : not(formulaOf(proposition));
  const written = source.slice(start, end).replace(/#.*/g, '').replace(/\s+/g, ' ');
  return { kind: 'assertion', role: 'claim', text: holds ? written : `not (${written})`, position, formula };
}
