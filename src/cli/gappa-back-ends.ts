/** The proofs that `roundproof-gappa -B…` prints on standard output. Each is loaded only when it is asked for. */
import type { Guard } from '../index.js';
import { type GappaSolution, tacticTerm } from '../index.js';
import type { GappaOptions } from './gappa-options.js';

export type BackEnd = (solution: GappaSolution, guard: Guard) => Promise<string>;

export const BACK_ENDS: Record<Exclude<GappaOptions['backEnd'], 'null'>, BackEnd> = {
  coq: async ({ problem, outcome: { proof } }, guard) => {
    const { certificateFile, certify } = await import('../certificate/certificate.js');
    return guard(() => certificateFile([proof && certify(problem, proof)]));
  },
  'coq-lambda': async ({ text, problem, outcome: { proof, goals } }) => {
    if (!proof || goals.some(({ status }) => status !== 'proved')) return '';
    return tacticTerm(text, problem, proof);
  },
  latex: async ({ problem, outcome }, guard) => {
    const { latexDocument } = await import('../report/latex.js');
    return guard(() => latexDocument(problem, outcome.proof));
  },
};

/** For `-Mschemes`. */
export const graphOf: BackEnd = async ({ problem, outcome }, guard) => {
  const { proofGraph } = await import('../report/graph.js');
  return guard(() => proofGraph(problem, outcome.proof));
};
