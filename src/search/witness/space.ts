/**
 * Expresses a problem's variables by coordinates, so that the hypotheses which random points never meet hold by
 * construction: a format, an equation, a thin range. What is left of them becomes margins, which the search must climb.
 */
import type { Formula } from '../../expression/formula.js';
import type { Problem } from '../../expression/problem.js';
import { subterms, type Term } from '../../expression/term.js';
import type { TermStore } from '../../expression/term-store.js';
import { fillIn } from '../../expression/traversal.js';
import {
  type Interval,
  interval,
  isWithin,
  largestMagnitude,
  ONLY_ZERO,
  onlyMember,
  symmetric,
} from '../../number/interval.js';
import { approximate, dyadic, ONE, powerOfTwo, type Rational, ZERO } from '../../number/rational.js';
import { type Format, isNearest, isRepresentable } from '../../number/rounding.js';
import { conjunctsOf, type Statement, statementOf, TRUE } from '../../proof/statement.js';
import { termsOfStatement } from '../relevance.js';
import { Coordinate, commonFormat, DOUBLE } from './coordinate.js';
import { carrierOf, Domains } from './domains.js';
import { marginOf } from './margin.js';
import { Solutions } from './solutions.js';

const BIT: Format = { precision: 1, leastExponent: 0 };

export interface Purpose {
  /** The terms that will be measured. */
  readonly quantities: readonly Term[];
  /** A statement about them that is hoped for, and that variables may be solved from. */
  readonly wished?: Statement;
  /** Whether real variables also take exact ties, and the exact ends of their ranges. */
  readonly seeksEdges?: boolean;
  /** Whether every real variable has more bits than a double, and not only one that gets rounded. */
  readonly hasLongReals?: boolean;
}

export class Space {
  readonly coordinates: Coordinate[] = [];
  readonly variables: readonly Term[];
  /** Terms over the coordinates, none of which may be negative. */
  readonly margins: readonly Term[];
  /** The problem's constants, and a few more. */
  readonly notable: readonly number[];
  /** Whether the coordinates' values are all the values that matter. */
  isComplete: boolean;
  private readonly terms: TermStore;
  private readonly domains: Domains;
  readonly solutions: Solutions;
  private readonly expressed = new Map<Term, Term>();
  private readonly seeksEdges: boolean;
  private readonly hasLongReals: boolean;

  constructor(
    private readonly problem: Problem,
    conjuncts: readonly Statement[],
    { quantities, wished = TRUE, seeksEdges = false, hasLongReals = false }: Purpose,
  ) {
    this.seeksEdges = seeksEdges;
    this.hasLongReals = hasLongReals;
    this.terms = problem.terms;
    const stated = conjuncts.flatMap(termsOfStatement);
    const written = subterms([...stated, ...quantities]);
    this.variables = written.filter(({ op }) => op === 'variable');
    this.notable = [0, 1, ...written.flatMap((term) => (term.op === 'constant' ? [approximate(term.value)] : []))];
    this.domains = new Domains(conjuncts, written, [...stated, ...quantities]);
    this.solutions = new Solutions(problem, this.domains, (range) => this.coordinate(range, DOUBLE));
    const needed = this.needed(quantities, conjuncts);
    for (const variable of this.variables)
      if (!needed.has(variable)) this.expressed.set(variable, this.terms.integer(0));
    this.solutions.solveAll(conjuncts, wished, this.variables);
    this.isComplete = this.solutions.areUnique;
    const open = conjuncts.filter((conjunct) => !this.isBuiltIn(conjunct));
    this.margins = open.map((conjunct) => this.express(marginOf(this.terms, conjunct)));
    for (const variable of this.variables) this.express(variable);
  }

  /** The term over the coordinates. */
  express(root: Term): Term {
    const partsOf = (term: Term) => this.solutions.partsOf(term);
    fillIn(this.expressed, root, partsOf, (term) => {
      const values = partsOf(term).map((part) => this.expressed.get(part) as Term);
      const isReplaced = term.op === 'inexact' || this.problem.realisations?.has(term);
      const built = isReplaced ? values[0] : this.terms.withOperands(term, values);
      this.expressed.set(term, term.op === 'variable' ? this.valueOf(term, values) : built);
    });
    return this.expressed.get(root) as Term;
  }

  /** Leaves out the variables that are only bounded, by a range that holds zero. */
  private needed(quantities: readonly Term[], conjuncts: readonly Statement[]): Set<Term> {
    const isIdle = (s: Statement) => s.kind === 'BND' && s.term.op === 'variable' && isWithin(ONLY_ZERO, s.value);
    return this.solutions.reach([
      ...quantities,
      ...conjuncts.filter((conjunct) => !isIdle(conjunct)).flatMap(termsOfStatement),
    ]);
  }

  private valueOf(variable: Term, solutions: readonly Term[]): Term {
    const { terms } = this;
    const { lower, upper } = this.domains.rangeOf(variable);
    const member = onlyMember(this.domains.rangeOf(variable));
    if (member) return terms.constant(member);
    if (this.solutions.of(variable)?.isForced) return solutions[0];
    const ends = this.seeksEdges && this.isReal(variable) ? [lower, upper] : [];
    const inexactEnds = ends.flatMap((end) => (end && !isDouble(end) ? [terms.constant(end)] : []));
    return [...inexactEnds, ...solutions].reduce((otherwise, value) => {
      const bit = this.coordinate(interval(ZERO, ONE), BIT, true);
      return terms.add(terms.mul(terms.sub(terms.integer(1), bit), otherwise), terms.mul(bit, value));
    }, this.freeValue(variable));
  }

  private isReal(variable: Term): boolean {
    return !this.domains.formats.has(variable) && this.domains.bare.has(variable);
  }

  /** A real that gets rounded is a number of that format plus a share of the gap, and so is a float wider than a double. */
  private freeValue(variable: Term): Term {
    const { terms, domains } = this;
    const rounding = domains.roundings.get(variable);
    const required = domains.formats.get(variable);
    const format = required ?? rounding ?? DOUBLE;
    const isReal = this.isReal(variable);
    const top = largestMagnitude(domains.rangeOf(variable))?.magnitude ?? Infinity;
    const isWide = Math.min(format.precision, top - format.leastExponent) > DOUBLE.precision;
    const grid = this.coordinate(domains.rangeOf(variable), format);
    this.isComplete &&= !isReal && this.coordinates[this.coordinates.length - 1].isComplete;
    if (!isWide && !(isReal && (rounding || this.hasLongReals))) return grid;
    const isHalf = isWide || (rounding && isNearest(rounding.direction));
    const reach = this.seeksEdges && isHalf ? powerOfTwo(-1) : dyadic((1n << 30n) - 1n, isHalf ? -31 : -30);
    const share = this.coordinate(symmetric(reach), DOUBLE, !isWide && rounding !== undefined);
    const value = terms.add(grid, terms.mul(share, terms.ulp(commonFormat(format, DOUBLE), grid)));
    return isReal ? value : terms.round({ ...format, direction: 'ne' }, value);
  }

  private coordinate(range: Interval, format: Format, isExtreme = false): Term {
    const variable = this.terms.variable(`#${this.coordinates.length}`);
    this.expressed.set(variable, variable);
    this.coordinates.push(new Coordinate(variable, range, format, isExtreme));
    return variable;
  }

  /** Whether the conjunct is about a variable that is one coordinate, which keeps to it. */
  private isBuiltIn(conjunct: Statement): boolean {
    if (conjunct.kind !== 'BND' && conjunct.kind !== 'FIX' && conjunct.kind !== 'FLT') return false;
    const variable = carrierOf(conjunct.term);
    return (
      variable.op === 'variable' &&
      !this.solutions.of(variable) &&
      this.express(variable).op === 'variable' &&
      (variable === conjunct.term || !this.domains.formats.has(variable))
    );
  }
}

export function spaceOf(problem: Problem, hypotheses: readonly Formula[], quantities: readonly Term[]): Space {
  return new Space(problem, conjunctsOf(statementOf({ kind: 'and', parts: hypotheses }, true)), { quantities });
}

function isDouble(x: Rational): boolean {
  return isRepresentable(x, DOUBLE) && x.magnitude <= DOUBLE.overflowExponent;
}
