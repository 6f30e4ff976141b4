/** The obligations of one function against its contract, or of one lemma. */
import { assumptionOf, contractSite, demand, resultSite, standpoint, statementOf } from '../logic/clauses.js';
import { regionsOf } from '../logic/locations.js';
import { assuming } from '../logic/terms.js';
import { all, FALSE, type Proposition, some } from '../model/proposition.js';
import { DEFAULT_SETTINGS, type Settings } from '../source/settings.js';
import type { CFunction, Contract, Definition, Program, Statement } from '../syntax/tree.js';
import { runBody } from './calls.js';
import { TooManyPaths } from './join.js';
import { blaming, labelAt, type Path, Run, type RunOptions, release, type Site } from './run.js';
import { emptyPath } from './variables.js';

const NO_CONTRACT: Contract = { behaviours: [], coverage: [], parameterNames: [] };

function siteOf(run: Run, settings: Settings, stack: readonly CFunction[]): Site {
  return { run, scope: undefined, settings, stack, callLines: [], isGhost: false, labels: new Map() };
}

export function runLemma(program: Program, { body, label }: Definition): Run {
  const run = new Run(program, { merges: false, hasStoredInputs: true, hasEffects: () => false }, DEFAULT_SETTINGS);
  const path = emptyPath(run);
  const labels = new Map(label ? [[label, path.store]] : []);
  demand(standpoint({ ...siteOf(run, DEFAULT_SETTINGS, []), labels }, path), body, 'lemma');
  return run;
}

export function runFunction(program: Program, callee: CFunction, options: Omit<RunOptions, 'merges'>): Run {
  const attempt = (merges: boolean) => {
    const run = new Run(program, { ...options, merges }, callee.settings);
    blaming(callee, () => verify(siteOf(run, callee.settings, [callee]), callee));
    return run;
  };
  try {
    return attempt(false);
  } catch (error) {
    if (error instanceof TooManyPaths) return attempt(true);
    throw error;
  }
}

function verify(site: Site, { contract = NO_CONTRACT, body, parameters }: CFunction): void {
  if (contract instanceof Error) throw contract;
  if (body instanceof Error) throw body;
  const { run } = site;
  const path = emptyPath(run);
  const values = parameters.map(({ type, name }) => run.memory.unknown(type, name, 'given'));
  const inner = contractSite(site, contract, values, path.store);
  let general = path;
  const assumptions = contract.behaviours.map((behaviour) => {
    const assumption = assumptionOf(standpoint(inner, path), behaviour);
    for (const clause of behaviour.requires) {
      path.context = path.context.with(run.logic.implies(assumption, statementOf(standpoint(inner, path), clause)));
    }
    if (!behaviour.name) general = { ...path };
    const regions = behaviour.assigns?.flatMap((location) => regionsOf(standpoint(inner, path), location));
    if (regions) run.frames.push({ assumption, regions });
    return assumption;
  });
  checkCoverage(inner, general, contract, assumptions);
  const { mark } = run.memory.layout;
  const results = runBody(site, path, body as Statement, values);
  for (const [end, value] of results) {
    release(end, mark);
    const view = standpoint(resultSite(inner, value, end), end);
    for (const [index, { name, ensures }] of contract.behaviours.entries()) {
      const assumption = end.context.simplify(assumptions[index]);
      const wording = { prefix: name && `${name}: ` };
      if (assumption !== FALSE)
        for (const clause of ensures) demand(assuming(view, assumption), clause, 'ensures', wording);
    }
  }
}

function checkCoverage(site: Site, { context }: Path, contract: Contract, assumptions: readonly Proposition[]): void {
  const { logic, obligations } = site.run;
  for (const coverage of contract.coverage) {
    const isMeant = (name: string) => (coverage.names.length > 0 ? coverage.names.includes(name) : name !== '');
    const cases = assumptions.filter((_, index) => isMeant(contract.behaviours[index].name));
    const exclusions = cases.flatMap((a, index) => cases.slice(index + 1).map((b) => logic.not(all([a, b]))));
    const goal = coverage.kind === 'complete' ? some(cases) : all(exclusions);
    obligations.push({ ...labelAt(site, 'behaviours', coverage), context, goal });
  }
}
