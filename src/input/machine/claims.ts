/** Turns the paths of a machine program into the goals of a problem. */
import type { Formula } from '../../expression/formula.js';
import type { Assertion, Claim, Hole, Measure, Position, Problem } from '../../expression/problem.js';
import type { Subject } from '../../expression/property.js';
import type { Term } from '../../expression/term.js';
import type { TermStore } from '../../expression/term-store.js';
import { BINARY64 } from './number-type.js';
import type { MachineOptions } from './options.js';
import { Obstacle, Program } from './program.js';
import type { Condition, Quantity, Run } from './trace.js';

/** One outcome of one test. Equal tests have the same key. */
export interface Choice {
  readonly key: string;
  readonly outcome: boolean;
  readonly formula: Formula;
}

export interface Path {
  /** What makes each run take this path. A run that cannot take it has no entry. */
  readonly choices: Partial<Record<Run, readonly Choice[]>>;
  readonly conditions: Readonly<Record<Run, readonly Condition[]>>;
  /** One number, or an array's, each with the suffix that selects it. */
  readonly results: ReadonlyMap<string, Quantity>;
}

export interface Execution {
  readonly paths: readonly Path[];
  /** What the program is meant to compute. It may set precisions of its own, so its computed run counts. */
  readonly specification?: Omit<Path, 'choices'>;
}

export interface Heading {
  readonly name: string;
  readonly position: Position;
}

/** An obstacle met while executing gives a problem whose goals cannot be proved, and that says why. */
export function machineProblem(
  heading: Heading,
  options: MachineOptions,
  execute: (program: Program) => Execution,
): Problem {
  let program = new Program();
  let claim: Claim;
  try {
    const conclusion = new GoalWriter(program, heading, options).claimOf(execute(program));
    claim = { kind: 'suppose', hypotheses: program.hypotheses(), conclusion };
  } catch (error) {
    if (!(error instanceof Obstacle)) throw error;
    const obstacle = [error.message, missingRanges(program)].filter(Boolean).join('; ');
    program = new Program();
    const subject: Subject = { kind: 'BND', term: program.auxiliary('result') };
    const parts = ['range', 'absolute-error'].map((role): Hole => {
      const { name, position } = heading;
      return { kind: 'hole', role, text: name, position, subject, measure: { requires: [], obstacle } };
    });
    claim = { kind: 'each', parts };
  }
  const { terms, names, positions, warnings, realisations } = program;
  return { name: heading.name, terms, claim, hints: [], tuning: {}, names, positions, warnings, realisations };
}

function missingRanges(program: Program): string | undefined {
  const names = program.unboundedInputs();
  if (names.length === 0) return undefined;
  return `${names.length === 1 ? 'the input' : 'the inputs'} ${names.join(', ')} should be given a finite range`;
}

function under(choices: readonly Choice[], parts: readonly Claim[]): Claim[] {
  if (choices.length === 0 || parts.length === 0) return [...parts];
  return [{ kind: 'suppose', hypotheses: choices.map(({ formula }) => formula), conclusion: { kind: 'each', parts } }];
}

class GoalWriter {
  private readonly requires: Assertion[] = [];
  private readonly specificationRequires: Assertion[] = [];
  private readonly measures = new Map<string, Measure>();
  private readonly terms: TermStore;

  constructor(
    private readonly program: Program,
    private readonly heading: Heading,
    private readonly options: MachineOptions,
  ) {
    this.terms = program.terms;
  }

  /** The conditions come first, since the rest is of no use when one fails. */
  claimOf({ paths, specification }: Execution): Claim {
    const shapes = new Set(
      [...paths, ...(specification ? [specification] : [])].map((p) => `${[...p.results.keys()]}`),
    );
    if (shapes.size > 1) throw new Obstacle('the size of the result is not always the same', this.heading.position);
    const conditions = paths.flatMap((path) => this.conditionsOf(path));
    for (const required of this.requires) this.specificationRequires.push(required);
    const ofSpecification = this.assertions(specification?.conditions.computed ?? [], this.specificationRequires);
    const holes = paths.flatMap((path) => {
      const choices = path.choices.computed;
      if (!choices) return [];
      const ranges = [...path.results].map(([suffix, { computed }]) => this.hole('range', suffix, bound(computed)));
      const errors = paths.flatMap((reference) => this.errorsOf(path, choices, reference));
      const deviations = [...(specification?.results ?? [])].map(([suffix, { computed: meant }]) => {
        const { computed } = path.results.get(suffix) as Quantity;
        return this.hole('spec-error', suffix, bound(this.terms.sub(computed, meant)));
      });
      return under(choices, [...ranges, ...errors, ...deviations]);
    });
    return { kind: 'each', parts: [...conditions, ...ofSpecification, ...holes] };
  }

  private conditionsOf({ choices, conditions }: Path): Claim[] {
    return [
      ...(choices.computed ? under(choices.computed, this.assertions(conditions.computed, this.requires)) : []),
      ...(choices.exact ? under(choices.exact, this.assertions(conditions.exact, this.requires)) : []),
    ];
  }

  private assertions(conditions: readonly Condition[], list: Assertion[]): Assertion[] {
    return conditions.map(({ role, formula, danger, position }) => {
      const assertion: Assertion = { kind: 'assertion', role, formula, text: danger, position };
      list.push(assertion);
      return assertion;
    });
  }

  /** The errors when the computed run takes one path and the exact run the same or another. */
  private errorsOf(path: Path, choices: readonly Choice[], reference: Path): Claim[] {
    const outcomes = new Map(choices.map(({ key, outcome }) => [key, outcome]));
    const further = reference.choices.exact?.filter(({ key, outcome }) => outcomes.get(key) !== outcome);
    if (!further || further.some(({ key }) => outcomes.has(key))) return [];
    const { absError = true, relError = true, ulpError = false } = this.options;
    const holes: Hole[] = [];
    for (const [suffix, { computed, type = BINARY64 }] of path.results) {
      const { exact } = reference.results.get(suffix) as Quantity;
      const error = this.terms.sub(computed, exact);
      if (absError) holes.push(this.hole('absolute-error', suffix, bound(error)));
      if (relError) holes.push(this.hole('relative-error', suffix, { kind: 'REL', term: computed, other: exact }));
      if (ulpError)
        holes.push(this.hole('ulp-error', suffix, bound(this.terms.div(error, this.terms.ulp(type, exact)))));
    }
    if (further.length === 0) return holes;
    const divergence: Formula = { kind: 'and', parts: further.map(({ formula }) => formula) };
    return under(
      further,
      holes.map((hole) => ({ ...hole, divergence })),
    );
  }

  private hole(role: string, suffix: string, subject: Subject): Hole {
    const measure = this.measures.get(role + suffix) ?? {
      requires: role === 'spec-error' ? this.specificationRequires : this.requires,
      onlyAwayFromZero: role === 'relative-error' ? this.measures.get(`range${suffix}`) : undefined,
      obstacle: missingRanges(this.program),
    };
    this.measures.set(role + suffix, measure);
    return { kind: 'hole', role, text: this.heading.name + suffix, position: this.heading.position, subject, measure };
  }
}

function bound(term: Term): Subject {
  return { kind: 'BND', term };
}
