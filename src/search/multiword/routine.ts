/** The code that some aims are about, and the ways to work on it that adders and multipliers share. */
import { property, type Subject } from '../../expression/property.js';
import { subterms, type Term } from '../../expression/term.js';
import type { Fact } from '../../proof/proof.js';
import { otherOf, termOf } from '../../proof/proof.js';
import { ask, learnIfAny, link } from '../exact/apply.js';
import type { Task } from '../meter.js';
import type { Target } from '../target.js';
import type { Workspace } from '../workspace.js';
import { type Aim, isOpen } from './aims.js';
import { Analysis } from './analysis.js';
import type { ScaledRoutine, Scaling } from './scaled-routine.js';
import { isSameUnit, type Unit } from './units.js';
import { readWords, termsAbove, type Words } from './words.js';

/** Narrows a ratio in the scaled copy. */
export type Refiner = (target: Target, ratio: Subject) => Task;

export class Routine {
  readonly words: Words;
  /** The terms down to the inputs, operands first. */
  readonly program: readonly Term[];
  private readonly roots: readonly Term[];

  constructor(
    readonly work: Workspace,
    readonly aims: readonly Aim[],
    normalisations: readonly Fact[],
  ) {
    const roots = aims.flatMap((aim) => aim.roots);
    this.words = readWords(work, roots, normalisations);
    this.roots = [...this.words.normalisations.map((fact) => termOf(fact)), ...roots];
    // The normalisations bound the lower words, so they come before the code that uses those.
    const first = termsAbove(this.roots.slice(0, this.words.normalisations.length), this.words.inputs);
    this.program = [...new Set([...first, ...termsAbove(roots, this.words.inputs)])];
  }

  get openAims(): Aim[] {
    return this.aims.filter((aim) => isOpen(this.work, aim));
  }

  /** Whether some open aim is homogeneous with these units. */
  reaches(units: Scaling['units']): boolean {
    return this.openAims.some(({ roots }) => roots.every((root) => units.has(root)));
  }

  /** Looks for exact roundings with what is known now, and settles the equations that follow. */
  analyse(): Analysis {
    const { work } = this;
    const analysis = new Analysis(work, this.words, this.roots).examine(subterms(this.roots));
    for (const { subject, roots } of this.openAims) {
      if (subject.kind === 'EQL') link(work, analysis.equalities.prove(roots[0], work.terms.integer(0)), ['BND']);
    }
    work.saturate();
    return analysis;
  }

  /** Bounds the aims' ratios in a scaled copy. */
  *boundRatios(scaled: ScaledRoutine, { units }: Scaling, analysis: Analysis, refine: Refiner): Task {
    const { inner } = scaled;
    for (const { ratio } of this.openAims) {
      const [copy, reference] = [ratio?.term, ratio?.reference].map((term) => term && scaled.copyOf(term));
      if (!ratio || !copy || !reference || inner.contradiction) continue;
      if (!isSameUnit(units.get(ratio.term) as Unit, units.get(ratio.reference) as Unit)) continue;
      const expanded = analysis.expansion.overlaps(copy)
        ? analysis.expanded(copy)
        : analysis.equalities.prove(copy, copy);
      if (!expanded) continue;
      const form = otherOf(expanded);
      if (copy.op === 'sub' && copy.operands[1] === reference) {
        // Where the inputs cancel, only the computed result shows that the exact one is large.
        link(inner, analysis.equalities.prove(reference, inner.terms.sub(copy.operands[0], copy)), ['BND']);
      }
      const subject: Subject = { kind: 'LIN', term: form, other: reference };
      ask(inner, subject);
      const claim = ratio.wanted && property(subject, ratio.wanted);
      const { effort, tightensHoles } = inner.context.options;
      if (effort > 0 && (claim ? !inner.holds(claim) : tightensHoles)) {
        yield* refine(claim ? { kind: 'claim', statement: claim } : { kind: 'hole', subject }, subject);
      }
      const found = inner.known(subject);
      if (found) scaled.exportRatio(ratio.term, ratio.reference, found, expanded);
    }
    learnIfAny(this.work, inner.contradiction);
    this.work.saturate();
  }
}
