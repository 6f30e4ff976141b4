/** Products of two inequalities, chosen for the monomials that a model gets wrong. */
import { degreeOf, keyOf } from '../../expression/polynomial.js';
import { operandsFirst } from '../../expression/shape.js';
import type { Term } from '../../expression/term.js';
import { equals, multiply } from '../../number/rational.js';
import { type Inequality, multipleOf, productOf } from './inequality.js';
import type { Model } from './model.js';
import type { Relaxation } from './relaxation.js';
import type { System } from './system.js';

const ADDED_PER_ROUND = 6;
const MOST_ATOMS_TO_RAISE = 6;
const LARGEST_PRODUCT = 64;
/** The bounds of a machine format say little, and make long numbers of all that they multiply. */
const LARGEST_USEFUL_MAGNITUDE = 120;

export type Factors = readonly Term[];

export function timesFactors(left: Factors, right: Factors): Factors {
  return operandsFirst([...left, ...right]);
}

/** The monomials of the premises and of what has been loaded. */
export function monomialsOf(relaxation: Relaxation): Map<string, Factors> {
  const monomials = new Map(relaxation.monomials);
  for (const { polynomial } of relaxation.premises)
    for (const [key, { factors }] of polynomial) monomials.set(key, factors);
  relaxation.system.work.meter.spend(monomials.size);
  return monomials;
}

/** The ways to write a monomial as an atom times the rest, or as two products of two. */
export function factorisations(factors: Factors): [Factors, Factors][] {
  const without = (...indices: number[]) => factors.filter((_, i) => !indices.includes(i));
  const single = factors.flatMap((atom, i): [Factors, Factors][] =>
    atom === factors[i - 1] ? [] : [[[atom], without(i)]],
  );
  if (factors.length <= 2) return factors.length === 2 ? single.slice(0, 1) : [];
  const halves = factors.length === 4 ? [1, 2, 3] : [];
  return [...single, ...halves.map((i): [Factors, Factors] => [[factors[0], factors[i]], without(0, i)])];
}

export function termOfMonomial(system: System, factors: Factors): Term {
  return factors.reduce((left, right) => system.algebra.terms.mul(left, right));
}

function isModest({ polynomial }: Inequality): boolean {
  return [...polynomial.values()].every(
    ({ coefficient }) => Math.abs(coefficient.magnitude) <= LARGEST_USEFUL_MAGNITUDE,
  );
}

export class Products {
  private readonly made = new Map<Inequality, Map<Inequality | Term, Inequality>>();
  /** Those that have served may be factors in their turn. */
  private readonly served = new Set<Inequality>();

  constructor(private readonly system: System) {}

  /**
   * Loads products that the model violates, and returns whether there were any. A closed product has no monomial that
   * is not there already.
   */
  loadViolated(relaxation: Relaxation, model: Model, which: 'closed' | 'open'): boolean {
    const known = monomialsOf(relaxation);
    const found: { product: Inequality; novelty: number }[] = [];
    const seen = new Set<Inequality>();
    for (const product of this.candidates(relaxation, model, known)) {
      if (found.length >= ADDED_PER_ROUND * (which === 'closed' ? 1 : 4) || !this.system.hasTime) break;
      if (seen.has(product)) continue;
      seen.add(product);
      let novelty = 0;
      for (const key of product.polynomial.keys()) if (key !== '' && !known.has(key)) novelty++;
      this.system.work.meter.spend(1);
      if ((novelty === 0) === (which === 'closed') && model.violates(product)) found.push({ product, novelty });
    }
    for (const { product } of found.sort((a, b) => a.novelty - b.novelty).slice(0, ADDED_PER_ROUND)) {
      relaxation.load(product);
      this.served.add(product);
    }
    return found.length > 0;
  }

  private *candidates(relaxation: Relaxation, model: Model, known: ReadonlyMap<string, Factors>): Iterable<Inequality> {
    const { premises } = relaxation;
    const seeds = new Map(this.system.isThorough ? known : []);
    for (const { polynomial } of premises) for (const [key, { factors }] of polynomial) seeds.set(key, factors);
    for (const polynomial of relaxation.objectives)
      for (const [key, { factors }] of polynomial) seeds.set(key, factors);
    const highest = Math.max(...[...premises.map((p) => p.polynomial), ...relaxation.objectives].map(degreeOf));
    const degreeLimit = highest + (this.system.isThorough ? 1 : 0);
    const atoms = new Set([...seeds.values()].filter(({ length }) => length > 1).flat());
    if (this.system.isThorough && atoms.size <= MOST_ATOMS_TO_RAISE) {
      const raised = [...seeds.values()]
        .filter(({ length }) => length === highest)
        .flatMap((factors) => [...atoms].map((atom) => timesFactors(factors, [atom])));
      // Products of distinct atoms come first: a multilinear claim needs no others.
      for (const factors of raised.sort((a, b) => new Set(b).size - new Set(a).size))
        seeds.set(keyOf(factors), factors);
    }
    const holders = new Map<string, Inequality[]>();
    for (const inequality of [...premises, ...[...this.served].filter((product) => relaxation.hasLoaded(product))]) {
      if (inequality.relation !== '=' && !isModest(inequality)) continue;
      for (const key of inequality.polynomial.keys()) holders.set(key, [...(holders.get(key) ?? []), inequality]);
    }
    for (const factors of seeds.values()) {
      for (const [left, right] of factorisations(factors)) {
        if (right.length > 1) seeds.set(keyOf(right), right);
        if (
          equals(model.ofMonomial(factors), multiply(model.ofMonomial(left), model.ofMonomial(right))) &&
          factors.length === 2 &&
          !this.system.isThorough
        )
          continue;
        const [firsts, seconds] = [left, right].map((part) => holders.get(keyOf(part)) ?? []);
        for (const [equations, part] of [
          [firsts, right],
          [seconds, left],
        ] as const) {
          for (const equation of equations) {
            if (equation.relation !== '=' || degreeOf(equation.polynomial) + part.length > degreeLimit + 1) continue;
            const factor = termOfMonomial(this.system, part);
            yield this.remember(equation, factor, () => multipleOf(this.system.algebra, equation, factor));
          }
        }
        for (const first of firsts) {
          for (const second of seconds) {
            const [p, q] = [first.polynomial, second.polynomial];
            if (first.relation === '=' || second.relation === '=' || p.size * q.size > LARGEST_PRODUCT) continue;
            if (degreeOf(p) + degreeOf(q) > degreeLimit) continue;
            yield this.remember(first, second, () => productOf(this.system.algebra, first, second));
          }
        }
      }
    }
  }

  private remember(first: Inequality, second: Inequality | Term, make: () => Inequality): Inequality {
    const row = this.made.get(first) ?? new Map<Inequality | Term, Inequality>();
    const product = row.get(second) ?? make();
    this.made.set(first, row.set(second, product));
    return product;
  }
}
