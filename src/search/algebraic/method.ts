/** Exact decisions where intervals only touch: closed terms with square roots, and polynomials of one variable. */
import { atomsOf, coefficientsIn, degreeOf } from '../../expression/polynomial.js';
import type { Term } from '../../expression/term.js';
import { type Algebraic, isRational, negate } from '../../number/algebraic.js';
import { onlyMember } from '../../number/interval.js';
import { trimmed } from '../../number/sturm.js';
import type { Fact } from '../../proof/proof.js';
import { termOf } from '../../proof/proof.js';
import { type Inequality, inequalitiesOf } from '../linear/inequality.js';
import { regionAround } from '../linear/region.js';
import { Vocabulary } from '../linear/vocabulary.js';
import { isDenied, isMet, type Method, termsOfTargets } from '../target.js';
import { Positivity } from './positivity.js';
import { Radicals } from './radicals.js';

const SIZE_LIMIT = { monomials: 200, degree: 16 };
const SECONDS = 0.3;

/** The values of the terms that are rational although they have roots in them. */
function rationalValues(algebra: Vocabulary, radicals: Radicals): Fact[] {
  const { region, terms } = algebra;
  const differences = region.mentioned.flatMap(({ kind, term, other }) =>
    kind === 'EQL' ? [terms.sub(term, other)] : [],
  );
  return [...region.terms, ...differences].flatMap((term) => {
    const polynomial = algebra.polynomialOf(term);
    const value = degreeOf(polynomial) > 0 && !onlyMember(algebra.work.rangeOf(term)) && radicals.numberOf(polynomial);
    if (!value || !isRational(value)) return [];
    const zero = radicals.vanishing(algebra.terms.sub(term, algebra.terms.constant(value)));
    return algebra.restate(algebra.attempt('sum_bounds', [zero, algebra.literal(value)]), term) ?? [];
  });
}

/** A contradiction, if the inequality has one variable and fails throughout its range. */
function refute(
  algebra: Vocabulary,
  radicals: Radicals,
  { polynomial, proof }: Inequality,
  limit: number,
): Fact | undefined {
  const [variable, other] = atomsOf(polynomial).filter((atom) => !radicals.isNumber(atom));
  if (!variable || other) return undefined;
  const opposite = trimmed(coefficientsIn(polynomial, variable).map((p) => negate(radicals.numberOf(p) as Algebraic)));
  const range = algebra.range(variable);
  if (opposite.length < 3 || onlyMember(algebra.work.rangeOf(variable))) return undefined;
  const denial = new Positivity(algebra, radicals, variable, limit).prove(
    algebra.terms.neg(termOf(proof())),
    opposite,
    range,
  );
  const positive = algebra.restate(algebra.attempt('sum_bounds', [denial, proof()]), algebra.terms.integer(0));
  return algebra.absurdity(positive);
}

/** The terms that the hypotheses and the denied claim bound, directly or through a root, a rounding or bars. */
function boundedTerms({ region, operations }: Vocabulary): Set<Term> {
  const operands = operations.flatMap((term) => (term.op === 'div' ? [] : term.operands));
  return new Set([...region.mentioned.map(({ term }) => term), ...operands.filter((term) => region.terms.has(term))]);
}

export const exactSigns: Method = {
  name: 'deciding signs exactly',
  refines: true,
  isQuick: true,
  *run(work, targets) {
    const isRefuting = targets.some((target) => isDenied(work, target));
    const region = regionAround(work, termsOfTargets(targets));
    const hasRadical = [...region.terms].some((term) => term.op === 'sqrt' && term.isClosed);
    if (!isRefuting && !hasRadical) return;
    const limit = work.meter.limitAfter(SECONDS);
    const algebra = new Vocabulary(work, region, SIZE_LIMIT);
    const radicals = new Radicals(algebra);
    for (const fact of hasRadical ? rationalValues(algebra, radicals) : []) work.learn(fact);
    work.saturate();
    for (const term of isRefuting ? boundedTerms(algebra) : []) {
      const range = degreeOf(algebra.polynomialOf(term)) > 1 && algebra.range(term);
      for (const inequality of range ? inequalitiesOf(algebra, range) : []) {
        if (!work.meter.isBefore(limit) || targets.every((target) => isMet(work, target))) return;
        const contradiction = refute(algebra, radicals, inequality, limit);
        if (contradiction) work.learn(contradiction);
      }
    }
    yield 'deciding signs exactly';
  },
};
