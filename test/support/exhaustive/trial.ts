/** Puts one generated program to the search, and compares each answer with the program's values at its inputs. */
import * as assert from 'uvu/assert';
import { Evaluation } from '../../../src/expression/evaluate.js';
import { atom, type Formula } from '../../../src/expression/formula.js';
import { premisesOf } from '../../../src/expression/premises.js';
import { type Goal, goalsOf, type Problem } from '../../../src/expression/problem.js';
import { property } from '../../../src/expression/property.js';
import { readGappa } from '../../../src/input/gappa/index.js';
import { intersect, interval, isBounded, isEmpty, magnitudes, onlyMember } from '../../../src/number/interval.js';
import * as rational from '../../../src/number/rational.js';
import { round } from '../../../src/number/rounding.js';
import { boundOf, type GoalOutcome, witnessText } from '../../../src/proof/outcome.js';
import { Meter } from '../../../src/search/meter.js';
import { DEFAULT_OPTIONS, type SearchOptions } from '../../../src/search/options.js';
import { search } from '../../../src/search/search.js';
import { Inquiry } from '../../../src/search/witness/inquiry.js';
import type { Proved } from '../certificates.js';
import { holdsAt } from '../holds-at.js';
import { type Random, seeded } from '../random.js';
import { familyOf } from './families.js';
import { anyFormula } from './formulas.js';
import { anyScale, type Program } from './inputs.js';

type Point = ReadonlyMap<string, rational.Rational>;

/** Past these, a sample of the inputs is tried. */
const MOST_POINTS = 4000;
const MOST_ADMISSIBLE_POINTS = 500;
const CANDIDATE_FORMULAS = 24;
/** Of its usual steps, so that every method has its turn in a short run. */
const SHARE_OF_STEPS = 0.03;
const MOST_STEPS = 400_000;

/** `roundproof`, `roundproof-gappa`, and their options. */
const MODES: readonly Partial<SearchOptions>[] = [
  ...[{}, {}, {}, { seeksWorstCases: true }, { effort: 0 } as const],
  { tightensHoles: false, assumesDivisors: true, refutesThoroughly: false },
  { tightensHoles: false, assumesDivisors: true, refutesThoroughly: false, isUnconstrained: true },
  { trustsHints: true },
];

interface Brevity {
  /** The search is cancelled at this step, which unlike a time-out is repeatable. */
  readonly mostSteps: number;
  /** A false claim is usually refuted before any method sees it. Without that, they all have a go at proving it. */
  readonly refutes: boolean;
}

async function briefSearch(problem: Problem, options: SearchOptions, { mostSteps, refutes }: Brevity) {
  const [{ limitAfter, spend }, { refute }] = [Meter.prototype, Inquiry.prototype];
  Meter.prototype.limitAfter = function (seconds) {
    return limitAfter.call(this, seconds * SHARE_OF_STEPS);
  };
  Meter.prototype.spend = function (steps) {
    spend.call(this, steps);
    if (this.steps > mostSteps) this.interruption ??= 'cancelled';
  };
  if (!refutes) Inquiry.prototype.refute = function* () {};
  try {
    return await search(problem, options);
  } finally {
    Object.assign(Meter.prototype, { limitAfter, spend });
    Inquiry.prototype.refute = refute;
  }
}

function pointsOf({ inputs }: Program, random: Random): Point[] {
  const axes = Object.entries(inputs);
  const count = axes.reduce((product, [, values]) => product * values.length, 1);
  return Array.from({ length: Math.min(count, MOST_POINTS) }, (_, i) => {
    let rest = count > MOST_POINTS ? random.between(0, count - 1) : i;
    const point = new Map();
    for (const [name, values] of axes) {
      point.set(name, values[rest % values.length]);
      rest = Math.floor(rest / values.length);
    }
    return point;
  });
}

const valuationOf = ({ terms }: Problem, point: Point) =>
  new Map([...point].map(([name, value]) => [terms.variable(name), value]));

const all = (parts: readonly Formula[]): Formula => ({ kind: 'and', parts });

export class Trial {
  readonly proofs: Proved[] = [];
  readonly counts = { bounds: 0, falseClaims: 0, provedClaims: 0, witnesses: 0 };
  readonly family: string;
  private readonly random: Random;
  private readonly shift: number;
  private readonly program: Program;
  private readonly settings: string;
  private points: Point[];

  constructor(
    private readonly seed: number,
    private readonly keepsProof: boolean,
  ) {
    const random = seeded(seed);
    const { name, make, isScalable } = familyOf(seed);
    [this.random, this.family, this.shift] = [random, name, isScalable ? anyScale(random) : 0];
    this.program = make(random, this.shift);
    // With few bits in the bounds, an end that is rounded the wrong way shows.
    this.settings = random.chance(0.2) ? `#@ -Eprecision=${random.pick([2, 4, 8, 12, 200])}\n` : '';
    this.points = pointsOf(this.program, random);
  }

  async run(): Promise<void> {
    const { random, program } = this;
    const holes = program.subjects.map((subject) => `${subject} in ?`);
    const problem = this.problemOf(holes);
    const goals = goalsOf(problem.claim);
    const hypotheses = all(premisesOf(problem.claim).get(goals[0]) ?? []);
    const admissible = this.points.filter((point) => new Evaluation(valuationOf(problem, point)).holds(hypotheses));
    this.points = admissible.filter(() => random.chance(MOST_ADMISSIBLE_POINTS / admissible.length));
    const runs = this.runsOf(problem);
    await this.check(problem, runs);
    if (runs.length === 0) return;
    const index = random.between(0, goals.length - 1);
    const claims = [...this.extremeClaims(program.subjects[index], goals[index], runs), ...this.closeFormulas()];
    for (const claim of claims) {
      const asked = this.problemOf([claim]);
      await this.check(asked, this.runsOf(asked));
    }
  }

  private problemOf(goals: readonly string[]): Problem {
    const { definitions, hypotheses, hints = '' } = this.program;
    const premises = hypotheses.length > 0 ? `${hypotheses.join(' /\\ ')} -> ` : '';
    const script = `${this.settings}${definitions}\n{ ${premises}${goals.join(' /\\ ')} }\n${hints}\n`;
    try {
      return readGappa(script, `seed ${this.seed}:\n${script}`);
    } catch (cause) {
      throw new Error(`seed ${this.seed} cannot be read: ${cause.message}\n${script}`, { cause });
    }
  }

  private runsOf(problem: Problem): Evaluation[] {
    return this.points.map((point) => new Evaluation(valuationOf(problem, point)));
  }

  /** One claim that misses an extreme value by a hair, and one that allows it, with or without room to spare. */
  private extremeClaims(text: string, { subject }: Goal, runs: readonly Evaluation[]): string[] {
    const { random } = this;
    const ranges = runs.map((run) => run.measure(subject)).filter(isBounded);
    if (ranges.length === 0) return [];
    const [lowers, uppers] = [ranges.map(({ lower }) => lower), ranges.map(({ upper }) => upper)];
    const [least, most] = [lowers.reduce(rational.min), uppers.reduce(rational.max)];
    // Where values are only enclosed, some value surely reaches these.
    const [lowest, highest] = [uppers.reduce(rational.min), lowers.reduce(rational.max)];
    const size = Math.max(least.magnitude, most.magnitude, -20_000);
    if (size > 20_000) return [];
    const moved = (x: rational.Rational, sign: number, bits: number) => {
      const grid = { precision: Infinity, leastExponent: size - 100, direction: 'ne' } as const;
      return rational.exactText(rational.add(round(x, grid), rational.dyadic(BigInt(sign), size - bits)));
    };
    const isUpper = random.chance(0.5);
    const [far, room] = [random.pick([-20, -1]), random.pick([0, 1, 3, 6, 40])];
    const missing = isUpper
      ? `${text} in [${moved(least, -1, far)}, ${moved(highest, -1, 70)}]`
      : `${text} in [${moved(lowest, 1, 70)}, ${moved(most, 1, far)}]`;
    const strict = isUpper ? `${text} < ${moved(highest, 0, 0)}` : `${text} > ${moved(lowest, 0, 0)}`;
    const spare = Number(random.chance(0.8));
    return [
      !subject.other && ranges.every(onlyMember) && random.chance(0.4) ? strict : missing,
      `${text} in [${moved(least, -spare, room)}, ${moved(most, spare, room)}]`,
    ];
  }

  /** Of many formulas, some that fail at no input, and the false ones that fail at the fewest. */
  private closeFormulas(): string[] {
    const { random, program } = this;
    const texts = Array.from({ length: CANDIDATE_FORMULAS }, () => anyFormula(random, program.values, this.shift));
    if (program.claims) texts.unshift(...program.claims);
    // A double negation keeps each formula one goal.
    const problem = this.problemOf(texts.map((text) => `not not (${text})`));
    const [runs, goals] = [this.runsOf(problem), goalsOf(problem.claim)];
    assert.is(goals.length, texts.length);
    const failures = goals.map(({ formula }) => runs.filter((run) => run.holds(formula) === false).length);
    const ranked = [...texts.keys()].sort((i, j) => failures[i] - failures[j]);
    const groups = [ranked.filter((i) => failures[i] === 0).slice(0, 6), ranked.filter((i) => failures[i]).slice(0, 2)];
    return groups.filter(({ length }) => length > 0).map((group) => group.map((i) => texts[i]).join(' /\\ '));
  }

  private async check(problem: Problem, runs: readonly Evaluation[]): Promise<void> {
    const { random, keepsProof } = this;
    const mostSteps = random.chance(0.1) ? random.between(1, MOST_STEPS / 5) : MOST_STEPS;
    const options = { ...DEFAULT_OPTIONS, ...random.pick(MODES), keepsProof };
    const brevity = { mostSteps, refutes: random.chance(0.25) };
    const { goals, proof, assumptions } = await briefSearch(problem, options, brevity);
    if (proof) this.proofs.push({ problem, proof });
    const premises = premisesOf(problem.claim);
    for (const outcome of goals) {
      const hypotheses = all(premises.get(outcome.goal) ?? []);
      const given = all([hypotheses, ...assumptions.map(({ formula }) => formula)]);
      const admissible = runs.filter((run) => run.holds(given));
      this.checkAnswer(problem, outcome, admissible);
      if (outcome.witness) this.checkWitness(problem, outcome, hypotheses);
      if (outcome.attained) this.checkAttained(problem, outcome, admissible);
    }
  }

  private checkAnswer({ name }: Problem, outcome: GoalOutcome, runs: readonly Evaluation[]): void {
    const { goal, range, status, isVacuous, best = [] } = outcome;
    const fails = (formula: Formula) => runs.some((run) => run.holds(formula) === false);
    assert.not.ok(isVacuous && runs.length > 0, `an input meets the "contradictory" hypotheses of ${name}`);
    const found = goal.kind === 'hole' && range && !isVacuous ? [property(goal.subject, range)] : best;
    // An unbounded ratio says nothing, not even that there is one.
    const stated = found.filter(({ value }) => typeof value !== 'object' || value.lower || value.upper);
    assert.not.ok(stated.map(atom).some(fails), `the bounds of ${goal.text} exclude the truth in ${name}`);
    if (runs.length === 0) return;
    if (goal.kind === 'hole') this.counts.bounds += Number(status === 'proved');
    else if (fails(goal.formula)) {
      assert.is.not(status, 'proved', `proved the false ${goal.text} in ${name}`);
      this.counts.falseClaims++;
    } else this.counts.provedClaims += Number(status === 'proved');
  }

  private checkWitness(problem: Problem, outcome: GoalOutcome, hypotheses: Formula): void {
    const { goal, status, witness } = outcome;
    const valuation = valuationOf(problem, witness);
    const where = `${witnessText(witness)} in ${problem.name}`;
    assert.ok(holdsAt(hypotheses, valuation), `the hypotheses do not hold at ${where}`);
    const [subject, range] = boundOf(outcome) ?? [];
    const formula = goal.kind === 'hole' ? atom(property(subject, range)) : goal.formula;
    if (status === 'refuted') assert.is(holdsAt(formula, valuation), false, `${goal.text} does not fail at ${where}`);
    if (status === 'proved') assert.is.not(holdsAt(formula, valuation), false, `${goal.text} fails at ${where}`);
    this.counts.witnesses++;
  }

  /** The value is that at the witness, cut to 64 bits. If every input is said to be tried, none gives more. */
  private checkAttained(problem: Problem, outcome: GoalOutcome, runs: readonly Evaluation[]): void {
    const { goal, attained, witness, isExhaustive } = outcome;
    const [subject] = boundOf(outcome);
    const size = rational.abs(attained);
    const about = interval(size, rational.add(size, rational.scale(size, -60)));
    const sizesIn = (run: Evaluation) => magnitudes(run.measure(subject));
    const what = `${goal.text} = ${rational.exactText(attained)}`;
    const found = sizesIn(new Evaluation(valuationOf(problem, witness)));
    assert.not.ok(isEmpty(intersect(found, about)), `${what} is not attained in ${problem.name}`);
    const isPassed = isExhaustive && runs.some((run) => rational.compare(sizesIn(run).lower, about.upper) > 0);
    assert.not.ok(isPassed, `${what} is not the worst case in ${problem.name}`);
  }
}
