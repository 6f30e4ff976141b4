/** Which method of the Coq library checks each kind of step, and with what arguments. */
import { type Property, termsOf } from '../expression/property.js';
import type { Arithmetic } from '../number/directed.js';
import type { Datum } from '../proof/datum.js';
import type { Fact } from '../proof/proof.js';
import { ruleMethod } from './compile/rule-names.js';

export interface Check {
  /** `File.name`, in rules/coq. */
  readonly method: string;
  readonly arguments: readonly Datum[];
  readonly arithmetic?: Arithmetic | undefined;
}

/** A proof that no certificate can express. */
export class UncertifiableError extends Error {}

export function partCheck(index: number): Check {
  return { method: 'Logic.part', arguments: [index] };
}

/** For a fact that is derived from its premises alone. */
export function checkOf({ step, statement }: Fact): Check {
  switch (step.kind) {
    case 'rule':
      return { method: ruleMethod(step.rule), arguments: termsOf(statement as Property), arithmetic: step.arithmetic };
    case 'part':
      return partCheck(step.index);
    case 'simplified':
    case 'meet':
      return { method: `Logic.${step.kind}`, arguments: [] };
    case 'complement':
      return { method: 'Logic.complement', arguments: statement.kind === 'NZR' ? [statement.term] : [] };
    case 'identity': {
      const moves = step.expansions.map(({ term, premise }) => (premise === undefined ? term : [term, premise]));
      return { method: 'Identity.identity', arguments: [...termsOf(statement as Property), ...moves] };
    }
    case 'extension':
      return step;
    default:
      throw new UncertifiableError(`the proof uses a '${step.kind}' step, which has no checker in Coq`);
  }
}
