/**
 * Under `any`, a variable stands for the value with the most bits that the compiler keeps of it. Each use finds that value,
 * or its rounding to the type, since a register may be spilled at any time.
 */
import type { Term } from '../../expression/term.js';
import { interval, isWithin, symmetric } from '../../number/interval.js';
import { ONE, powerOfTwo, ZERO } from '../../number/rational.js';
import { some } from '../model/proposition.js';
import type { Value } from '../model/value.js';
import { type FloatType, LONG_DOUBLE } from '../syntax/types.js';
import { roundedAnyhow } from './floating.js';
import type { Path, Site } from './run.js';

/** The value as one use finds it. */
export function used(site: Site, path: Path, value: Value): Value {
  const { run, settings } = site;
  if (settings.target !== 'any' || value.kind !== 'scalar') return value;
  const { type, computed: kept } = value;
  if (type.kind !== 'float' || type === LONG_DOUBLE || isStored(site, path, kept, type)) return value;
  const computed = near(site, kept, type);
  const ways = [kept, spilled(site, kept, type)].map((way) => run.logic.compare(computed, '==', way));
  run.symbols.definitions.set(computed, some(ways));
  return { ...value, computed };
}

function spilled({ run, settings: { direction } }: Site, term: Term, type: FloatType): Term {
  return run.algebra.round({ ...type.format, direction }, term);
}

/** Where the operation that gave the term is known, a spill is just another way to round it, and adds no error. */
function near(site: Site, term: Term, type: FloatType): Term {
  const { algebra, symbols, looseRoundings } = site.run;
  const { direction } = site.settings;
  const rounding = looseRoundings.get(term);
  if (rounding?.direction === direction) return roundedAnyhow(site, rounding.term, rounding.type, direction);
  if (direction === 'ne' && (term.op === 'neg' || term.op === 'abs')) {
    return algebra[term.op](near(site, term.operands[0], type));
  }
  const share = symbols.variable('spill', interval(ZERO, ONE));
  return algebra.add(term, algebra.mul(share, algebra.sub(spilled(site, term, type), term)));
}

/** Whether the term plainly has no more bits than the type. */
function isStored(site: Site, path: Path, term: Term, type: FloatType): boolean {
  const { algebra, symbols } = site.run;
  const isOperand = term.op === 'call' ? /^(min|max)$/.test(term.callee) : term.op === 'neg' || term.op === 'abs';
  return (
    (isOperand && term.operands.every((operand) => isStored(site, path, operand, type))) ||
    (symbols.stored.get(term)?.bytes ?? Infinity) <= type.bytes ||
    spilled(site, term, type) === term ||
    (!!algebra.linear(term) && isWithin(path.context.rangeOf(term), symmetric(powerOfTwo(type.format.precision))))
  );
}
