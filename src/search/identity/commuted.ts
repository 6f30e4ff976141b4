/**
 * Shows two terms equal that differ only in the order of operands, as `fma(x, y, s)` and `s + x * y` do, with one small
 * identity for each operation. Expanding a long program whole would take the square of its length.
 */
import { equal } from '../../expression/property.js';
import { subterms, type Term } from '../../expression/term.js';
import type { Fact } from '../../proof/proof.js';
import type { Workspace } from '../workspace.js';
import { Unfolding } from './unfolding.js';

const RING_OPERATORS = ['add', 'sub', 'mul', 'neg'];

/** For each term that repeats an older one up to the order of operands, the oldest such. Operands come first. */
function originalsUnder(root: Term): Map<Term, Term> {
  const originals = new Map<Term, Term>();
  const byShape = new Map<string, Term>();
  for (const term of subterms([root]).filter(({ op }) => RING_OPERATORS.includes(op))) {
    const ids = term.operands.map((operand) => (originals.get(operand) ?? operand).id);
    const shape = `${term.op}${term.op === 'sub' ? ids : ids.sort((a, b) => a - b)}`;
    const original = byShape.get(shape);
    if (original) originals.set(term, original);
    else byShape.set(shape, term);
  }
  return originals;
}

/** Learns that the difference a − b is zero, if its sides are the same but for the order of operands. */
export function cancelCommuted(work: Workspace, difference: Term): boolean {
  const originals = originalsUnder(difference);
  const [left, right] = difference.operands.map((side) => originals.get(side) ?? side);
  work.meter.spend(originals.size);
  if (left !== right) return false;
  const facts = new Map<Term, Fact>();
  const prove = (term: Term, other: Term) => {
    const unfolding = new Unfolding<Fact>(term, other);
    for (const side of [term, other]) unfolding.open(side);
    for (const operand of new Set([...term.operands, ...other.operands])) {
      const fact = facts.get(operand);
      if (fact) unfolding.replace(operand, originals.get(operand) as Term, fact);
    }
    const { expansions, premises, remainder } = unfolding;
    if (remainder.size === 0)
      facts.set(term, work.derive(equal(term, other), { kind: 'identity', expansions }, premises));
  };
  for (const [term, original] of originals) prove(term, original);
  const zero = work.terms.integer(0);
  prove(difference, zero);
  const fact = facts.get(difference);
  if (!fact) return false;
  work.graph.relations.addRewriting(difference, zero);
  work.learn(fact);
  return true;
}
