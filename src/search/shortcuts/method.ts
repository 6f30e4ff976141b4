/** Recognises shapes whose errors are known to follow from an identity, and hands that to saturation as a hint. */

import { operandsFirst } from '../../expression/shape.js';
import type { Term } from '../../expression/term.js';
import { regionAround } from '../linear/region.js';
import { type Method, termsOfTargets } from '../target.js';
import { hintConvergence } from './convergence.js';
import { stepFrom } from './iterations.js';
import { completeParabolas } from './parabolas.js';
import { pairProducts } from './products.js';

export const shortcuts: Method = {
  name: 'finding hints',
  refines: true,
  isQuick: true,
  *run(work, targets) {
    const { terms } = regionAround(work, termsOfTargets(targets));
    const ordered = operandsFirst(terms);
    pairProducts(work, ordered);
    completeParabolas(work, ordered);
    const isWritten = (term: Term) => terms.has(term);
    for (const estimate of ordered) {
      const step = estimate.isClosed ? undefined : stepFrom(work, estimate, isWritten);
      if (step && work.graph.relations.after('models', step.exact).length === 0) hintConvergence(work, step);
    }
    yield 'finding hints';
  },
};
