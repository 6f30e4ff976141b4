/** The proof term for Coq's `gappa` tactic: a certificate's theorem, restated as the tactic's goal by `Bridge.v`. */

import type { Problem } from '../../expression/problem.js';
import type { Proof } from '../../proof/proof.js';
import { certify, closingTactic } from '../certificate.js';
import { type ScriptWord, tacticGoal } from './goal.js';

/** The term is read in the user's file, where these names may be hidden or mean something else. */
const HOMES = {
  'Reals.Rdefinitions': ['R', 'IZR'],
  'Reals.Rbasic_fun': ['Rabs'],
  'Reals.R_sqrt': ['sqrt'],
  'Flocq.Core.Zaux': ['radix2'],
  'Flocq.Core.Raux': ['bpow', 'Ztrunc', 'Zfloor', 'Zceil'],
  'Flocq.Core.Generic_fmt': ['round', 'ZnearestA'],
  'Flocq.Core.Round_NE': ['ZnearestE'],
  ...Object.fromEntries(['FIX', 'FLT', 'FLX'].map((format) => [`Flocq.Core.${format}`, [`${format}_exp`]])),
};

function qualified(text: string): string {
  const homes = new Map(Object.entries(HOMES).flatMap(([home, names]) => names.map((name) => [name, home] as const)));
  return text.replace(/%?[\w.']+/g, (word) => (homes.has(word) ? `${homes.get(word)}.${word}` : word));
}

export function tacticTerm(script: readonly ScriptWord[], problem: Problem, proof: Proof): string {
  const { variables, constants, formula } = tacticGoal(script);
  const claim = certify(problem, proof, { keepsLets: true });
  const evidence = `(${claim.evidence.replaceAll('%uint63', '%roundproof_words')})%list`;
  const steps = ['clear', ...claim.opening, closingTactic({ ...claim, values: `(${claim.values})%R` }, evidence)];
  const instance = ['roundproof_claim', ...claim.variables.map((name) => `_${name}`)];
  const tactics = 'Roundproof.Bridge.Tactics';
  const body = `((ltac:(assert (roundproof_claim : (${claim.statement})%R) by (${steps.join('; ')});
  ${'intros ? ->; '.repeat(constants.length)}${tactics}.restate (${instance.join(' ')}))
  : (${constants.map(({ ours }, i) => `forall c${i} : R, c${i} = ${ours} -> `).join('')}${formula})%R)
  ${constants.map(({ theirs }) => `${theirs} ltac:(${tactics}.same_number)`).join('\n  ')})`;
  const binders = variables.map((name) => `(_${name} : R)`).join(' ');
  return qualified(variables.length > 0 ? `(fun ${binders} =>\n${body})\n` : `${body}\n`);
}
