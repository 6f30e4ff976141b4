/** From proofs to the text of a Coq file. docs/certificates.md describes it. */
import { contractOf, type InexactTerm } from '../expression/contract.js';
import type { Formula } from '../expression/formula.js';
import type { Problem } from '../expression/problem.js';
import type { Term } from '../expression/term.js';
import type { Argument, Fact, Proof } from '../proof/proof.js';
import { ClaimWriter } from './claim-data.js';
import { PlanWriter } from './plan-writer.js';
import { bracketed } from './rows.js';
import { withLeastPrecision } from './shrink.js';
import { TermTable } from './term-table.js';
import { type Style, type Theorem, theoremOf } from './theorem.js';
import { WordWriter } from './words.js';

/** One problem's share of a certificate. It is plain data, which a worker thread can hand back. */
export interface CertifiedClaim extends Omit<Theorem, 'named'> {
  /** The files of the library that it needs. */
  readonly modules: readonly string[];
  /** A term of type `Format1.certificate`, to be read with `Format1.Syntax` imported. */
  readonly evidence: string;
}

const CLOSING_TACTICS: Readonly<Record<Style, string>> = {
  lets: 'Format1.certify',
  equations: 'Format1.certify_with_equations',
  definitions: 'LongPrograms.certify',
};

export interface CertifyOptions {
  /** For tests: Coq also checks that it computes exactly each property that the proof records. */
  readonly isAudited?: boolean;
  /** For the `gappa` tactic, whose goal is unfolded anyway: names are `let`s however large the statement is. */
  readonly keepsLets?: boolean;
}

/** The contracts and the assumptions that the facts rest on, and the place of each such fact among them all. */
function premisesOf(support: readonly Fact[]) {
  const contracts = new Set(
    support.flatMap(({ step }) => (step.kind === 'contract' ? [step.term as InexactTerm] : [])),
  );
  const assumptions = new Set(support.flatMap(({ step }) => (step.kind === 'assumed' ? [step.formula] : [])));
  const places = new Map<unknown, number>([...contracts, ...assumptions].map((premise, place) => [premise, place]));
  const given = new Map<Fact, number>();
  for (const fact of support) {
    const { step } = fact;
    const place = places.get(step.kind === 'contract' ? step.term : step.kind === 'assumed' ? step.formula : undefined);
    if (place !== undefined) given.set(fact, place);
  }
  return { contracts: [...contracts], assumptions: [...assumptions], given };
}

function claimText(table: TermTable, named: readonly Term[], premises: readonly Formula[], argument: Argument): string {
  const words = new WordWriter();
  const claim = new ClaimWriter(words, table).supposing(premises, argument);
  const places = table.write(words, named);
  return words.text(words.group([table.writeNodes(words), places, claim]));
}

/** Throws an `UncertifiableError` if Coq has no checker for one of the steps. */
export function certify(problem: Problem, found: Proof, options: CertifyOptions = {}): CertifiedClaim {
  const { isAudited = false, keepsLets = false } = options;
  const { proof, support } = withLeastPrecision(found);
  const { contracts, assumptions, given } = premisesOf(support);
  const { argument, rowLengths } = bracketed(proof.argument, support);
  const { named, ...theorem } = theoremOf(problem, argument, assumptions, contracts, keepsLets);
  const premises = [...contracts.map((term) => contractOf(problem.terms, term)), ...assumptions];
  const table = new TermTable(problem.terms);
  const planWriter = new PlanWriter(table, support, given, rowLengths, isAudited);
  const plan = planWriter.text({ ...proof, argument });
  const claim = claimText(table, named, premises, argument);
  const { methods } = planWriter;
  return {
    ...theorem,
    modules: [...new Set([...methods, CLOSING_TACTICS[theorem.style]].map((name) => name.split('.')[0]))],
    evidence: `Roundproof.Format1.Certificate\n[${methods.join('; ')}]\n${claim}\n${plan}`,
  };
}

/** After the claim's `opening`, it proves the statement. */
export function closingTactic({ values, style }: CertifiedClaim, evidence: string): string {
  return `Roundproof.${CLOSING_TACTICS[style]} ${evidence} ${values}`;
}

/** The definitions of `Module Evidence` for one claim, by name. The closing tactic takes them in this order. */
function evidenceOf({ evidence, style }: CertifiedClaim, name: string): (readonly [string, string])[] {
  const wording = `Eval vm_compute in Roundproof.LongPrograms.wording_in_rows for_${name}`;
  return [[`for_${name}`, evidence], ...(style === 'definitions' ? [[`wording_of_${name}`, wording] as const] : [])];
}

function theoremText(claim: CertifiedClaim, name: string): string {
  const module = `Terms_of_${name}`;
  const definitions = ['', `Module ${module}.`, ...claim.definitions, `End ${module}.`, `Import ${module}.`, ''];
  const evidence = evidenceOf(claim, name).map(([constant]) => `Evidence.${constant}`);
  const tactics = [...claim.opening, closingTactic(claim, evidence.join(' '))].map((tactic) => `  ${tactic}.\n`);
  const theorem = `\nTheorem ${name} :\n  ${claim.statement}.\nProof.\n${tactics.join('')}Qed.\n`;
  return claim.definitions.length > 0 ? definitions.join('\n') + theorem : theorem;
}

/** The file for the problems of one input, in order. One that has no proof keeps its number and gets no theorem. */
export function certificateFile(claims: readonly (CertifiedClaim | undefined)[]): string {
  const named = claims.flatMap((claim, i) =>
    claim ? [{ claim, name: claims.length > 1 ? `claim_${i + 1}` : 'claim' }] : [],
  );
  const modules = new Set(['Format1', ...named.flatMap(({ claim }) => claim.modules).sort()]);
  const usesOdd = named.some(({ claim }) =>
    [claim.statement, ...claim.definitions].some((text) => text.includes('Zrnd_odd')),
  );
  const evidence = named.flatMap(({ claim, name }) => evidenceOf(claim, name));
  const theorems = named.map(({ claim, name }) => theoremText(claim, name));
  return `(* Written by Roundproof. Only what follows its evidence needs reading. To check it, run: roundproof check FILE *)
Set Warnings "-deprecated-from-Coq".
From Coq Require Import Reals.
From Flocq Require Import Core${usesOdd ? ' Round_odd' : ''}.
From Roundproof Require ${[...modules].join(' ')}.

Module Evidence.
Import Roundproof.Format1.Syntax.
${evidence.map(([constant, body]) => `Definition ${constant} := ${body}.\n`).join('')}End Evidence.

Local Open Scope R_scope.
${theorems.join('')}`;
}
