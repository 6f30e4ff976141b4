/** Error-free transformations and multi-word arithmetic, as the code is written. docs/multi-word.md describes it. */
import { subterms, type Term } from '../../expression/term.js';
import type { Task } from '../meter.js';
import type { Method } from '../target.js';
import type { Workspace } from '../workspace.js';
import { analyseAdder, commonUnits } from './adders.js';
import { type Aim, aimsOf, connect, connectInlined, inlinedAim, isOpen } from './aims.js';
import { compensates } from './compensation.js';
import { Inlining } from './inlining.js';
import { byLargerInput, byScaling, isHomogeneous } from './products.js';
import { expandRatio, pursueRatios } from './references.js';
import { Routine } from './routine.js';
import { settleSplitProducts } from './split-products.js';
import { assumedRatios, relate } from './words.js';

const MOST_TERMS = 1500;
const MOST_TERMS_TO_SCALE = 500;
const SHORT_ROUTINE = 120;

function* analyseRoutine(routine: Routine): Task {
  let analysis = routine.analyse();
  if (routine.openAims.length > 0 && (yield* settleSplitProducts(routine, analysis))) analysis = routine.analyse();
  // An absolute bound gains from scaling only through the roundings that it shows exact, which takes a short routine.
  const hasRatio = routine.openAims.some(({ ratio }) => ratio);
  if (!hasRatio && analysis.doubtful.size === 0) return;
  if (routine.program.length > (hasRatio ? MOST_TERMS_TO_SCALE : SHORT_ROUTINE)) return;
  if (isHomogeneous(routine)) return yield* byScaling(routine);
  const units = commonUnits(routine);
  if (!routine.reaches(units)) return;
  const isLinear = [...units].every(([term, [degree]]) => term.isClosed || degree === 1);
  yield* isLinear ? analyseAdder(routine, analysis) : byLargerInput(routine, units);
}

/** A goal that divides by something, where the script itself speaks of ratios. */
function followRatios(work: Workspace, aims: readonly Aim[]): void {
  const ratios = aims.some(({ ratio }) => ratio) ? assumedRatios(work) : [];
  const references: Term[] = [];
  for (const aim of aims) {
    if (!aim.ratio || (ratios.length === 0 && aim.subject.kind !== 'LIN') || !isOpen(work, aim)) continue;
    connect(work, aim);
    expandRatio(
      work,
      aim.ratio,
      ratios.map(({ small }) => small),
    );
    references.push(aim.ratio.reference);
  }
  if (references.length === 0) return;
  for (const { small, large } of ratios) relate(work, small, large);
  pursueRatios(work, references);
}

export const multiword: Method = {
  name: 'following the rounding errors',
  refines: false,
  isQuick: false,
  *run(work, targets) {
    if (work.graph.isLean) return;
    const aims = aimsOf(work, targets);
    const inlining = new Inlining(work);
    const normalisations = inlining.normalisations();
    const isSuitable = (aim: Aim) =>
      subterms(aim.roots).length <= MOST_TERMS && (normalisations.length > 0 || compensates(work.terms, aim));
    const chosen = aims.filter((aim) => isSuitable(inlinedAim(inlining, aim)));
    for (const aim of chosen) {
      connect(work, aim);
      connectInlined(work, inlining, aim);
    }
    const inlined = chosen.map((aim) => inlinedAim(inlining, aim));
    if (chosen.length > 0) yield* analyseRoutine(new Routine(work, inlined, normalisations));
    followRatios(work, aims);
  },
};
