/** Tells code that makes up for its rounding errors from other code, at next to no cost. */
import { subterms, type Term } from '../../expression/term.js';
import type { TermStore } from '../../expression/term-store.js';
import { abs, equals } from '../../number/rational.js';
import { directionOf } from '../identity/equalities.js';
import type { Aim } from './aims.js';
import { ErrorExpansion } from './expansion.js';
import { splitValuesOf } from './split-products.js';

/** A compensation shows in a few monomials. */
const LONGEST_SHADOW = 8;

/** Whether the code subtracts what, but for rounding, it has just added, multiplied or divided. */
export function compensates(terms: TermStore, { roots, subject }: Aim): boolean {
  const program = subterms(roots);
  const rounded = program.flatMap((term) => (term.op === 'round' ? term.operands : []));
  if (rounded.length === 0) return false;
  const isAboutExactness = ['EQL', 'FLT', 'FIX'].includes(subject.kind);
  const sums = (isAboutExactness ? program : subterms(rounded)).filter(({ op }) => op === 'add' || op === 'sub');
  const squares = new Map<Term, Term>();
  const shadows = new ErrorExpansion(terms, {
    longest: LONGEST_SHADOW,
    atoms: new Set(program.filter(({ op }) => op === 'sqrt')),
    lowerWords: new Set(),
    equalTo: (term) => squares.get(term) ?? (term.op === 'round' ? term.operands[0] : undefined),
    roundedFrom: () => undefined,
  });
  for (const root of program) if (root.op === 'sqrt') squares.set(root.operands[0], terms.mul(root, root));
  if (sums.some((sum) => shadows.cancels(sum))) return true;
  const isSame = (a: Term, b: Term) => {
    const [first, second] = [a, b].map((term) => directionOf(shadows.of(term)));
    return first.key === second.key && equals(abs(first.weight), abs(second.weight));
  };
  return [...splitValuesOf(program)].some((value) => sums.some((sum) => sum.id > value.id && isSame(sum, value)));
}
