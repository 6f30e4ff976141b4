/** Claims that compare an error with a multiple of the true value or of its ulp, such as |y − f| ≤ c·|f|. */
import type { Subject } from '../../expression/property.js';
import { withoutBars } from '../../expression/shape.js';
import type { Term } from '../../expression/term.js';
import { rangeSubject } from '../functions/inference.js';
import { equate } from '../identity/equate.js';
import type { Workspace } from '../workspace.js';

/** The term as a closed factor times the rest. */
function factored({ terms }: Workspace, term: Term): [factor: Term, rest: Term] {
  const [a, b] = term.operands as readonly Term[];
  if (term.op === 'mul' && (a.isClosed || b.isClosed)) return a.isClosed ? [a, b] : [b, a];
  return term.op === 'div' && b.isClosed ? [terms.div(terms.integer(1), b), a] : [terms.integer(1), term];
}

function measureOf({ terms }: Workspace, error: Term, unit: Term): Subject | undefined {
  if (unit.op === 'ulp') return rangeSubject(terms.div(error, unit));
  const other = withoutBars(unit);
  if (error.op !== 'sub' || !error.operands.includes(other)) return undefined;
  return { kind: 'REL', term: error.operands[error.operands[0] === other ? 1 : 0], other };
}

/** For the difference of the two sides: the error in that unit, and c. Saturation is shown the wording that its rules know. */
export function toleranceOf(work: Workspace, term: Term): { subject: Subject; factor: Term } | undefined {
  if (term.op !== 'sub') return undefined;
  const { terms } = work;
  for (const [size, limit] of [term.operands, term.operands.toReversed()]) {
    const [factor, unit] = factored(work, limit);
    const subject = size.op === 'abs' ? measureOf(work, size.operands[0], unit) : undefined;
    if (!subject) continue;
    const excess = terms.sub(size, terms.mul(factor, unit));
    equate(work, term, size === term.operands[0] ? excess : terms.neg(excess));
    work.want(rangeSubject(factor));
    work.saturate();
    return { subject, factor };
  }
  return undefined;
}
