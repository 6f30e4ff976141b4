/** The proofs that `roundproof-gappa -B…` prints on standard output. Each is loaded only when it is asked for. */
import { type GappaSolution, tacticTerm } from '../index.js';
import type { GappaOptions } from './gappa-options.js';
import { UsageError } from './main.js';
import { errorText } from './streams.js';

export type BackEnd = (solution: GappaSolution) => Promise<string>;

export const BACK_ENDS: Partial<Record<GappaOptions['backEnd'], BackEnd>> = {
  coq: async ({ problem, outcome }) => {
    const { certificateFile, certify } = await import('../certificate/certificate.js');
    return certificateFile([outcome.proof && certify(problem, outcome.proof)]);
  },
  'coq-lambda': async ({ text, problem, outcome: { proof, goals } }) => {
    if (!proof || goals.some(({ status }) => status !== 'proved')) return '';
    return tacticTerm(text, problem, proof);
  },
  latex: async ({ problem, outcome }) => (await import('../report/latex.js')).latexDocument(problem, outcome.proof),
};

/** For `-Mschemes`. */
export async function writeGraph(path: string, { problem, outcome }: GappaSolution): Promise<void> {
  const [{ proofGraph }, { writeAtomically }] = await Promise.all([import('../report/graph.js'), import('./files.js')]);
  try {
    writeAtomically(path, proofGraph(problem, outcome.proof));
  } catch (error) {
    throw new UsageError(`cannot write ${path}: ${errorText(error)}`);
  }
}
