/** The grammar's actions for formulas and hints. */
import { rationalValue } from '../../expression/constant.js';
import { atom, type Comparator, comparison, type Formula, halfLine, not } from '../../expression/formula.js';
import { checkPrecision } from '../../expression/limits.js';
import type { Position, SplitAxis } from '../../expression/problem.js';
import { bounded, equal, nonzero, property, type Subject } from '../../expression/property.js';
import { fail, positionOf, type Token } from '../../expression/syntax.js';
import type { Term } from '../../expression/term.js';
import { type Interval, interval, isEmpty } from '../../number/interval.js';
import { compare, equals, negate, type Rational } from '../../number/rational.js';
import { expectArguments, type Script } from './expressions.js';
import type { ScriptToken } from './lexer.js';
import { checkedExponent, integerIn, integerOf } from './operators.js';
import { endOf } from './pieces.js';

/** Where a formula starts, and the offsets of its text. */
interface Place {
  readonly position: Position;
  readonly start: number;
  readonly end: number;
}

/** Until the grammar has read the whole formula. */
const UNPLACED: Place = { position: { line: 1, column: 1 }, start: 0, end: 0 };

function spanning({ place }: Proposition, last: Proposition): Place {
  return { ...place, end: last.place.end };
}

/** A formula as it is written: it may have holes, and it knows its place. */
export type Proposition = { place: Place; readonly hasHole: boolean } & (
  | { readonly kind: 'formula'; readonly formula: Formula }
  | { readonly kind: 'hole'; readonly subject: Subject }
  | { readonly kind: 'and' | 'or' | 'implies' | 'not'; readonly parts: Proposition[] }
);

type Ratio = Subject & { readonly other: Term };

export interface Range {
  readonly token: Token;
  readonly ends: readonly [Term, Term];
}

const FLIPPED = { '<': '>', '<=': '>=', '>': '<', '>=': '<=' } as const;

function stated(formula: Formula): Proposition {
  return { kind: 'formula', formula, place: UNPLACED, hasHole: false };
}

function asked(subject: Subject): Proposition {
  return { kind: 'hole', subject, place: UNPLACED, hasHole: true };
}

/** Chains are flat. A value is used once, so its list of parts can be taken over. */
function joined(kind: 'and' | 'or', left: Proposition, right: Proposition): Proposition {
  const parts = left.kind === kind ? left.parts : [left];
  parts.push(right);
  return { kind, parts, place: spanning(left, right), hasHole: left.hasHole || right.hasHole };
}

function constantOf(term: Term, token: Token): Rational {
  return rationalValue(term) ?? fail('expected a rational constant here', token);
}

function rangeOf({ token, ends: [lower, upper] }: Range): Interval {
  const range = interval(constantOf(lower, token), constantOf(upper, token));
  return isEmpty(range) ? fail('this interval is empty: its lower end is above its upper end', token) : range;
}

export function propositionActions({ terms }: Script) {
  /** A constant side becomes the end of a range, so `0 <= x` and `x >= 1 - 1` both bound x itself. */
  function compared(left: Term, comparator: Comparator, right: Term): Formula {
    if (left.isClosed && !right.isClosed) return compared(right, FLIPPED[comparator], left);
    const limit = rationalValue(right);
    return limit ? atom(bounded(left, halfLine(comparator, limit))) : comparison(terms, left, comparator, right);
  }

  function between(term: Term, lower: Term, upper: Term): Formula {
    return { kind: 'and', parts: [comparison(terms, term, '>=', lower), comparison(terms, term, '<=', upper)] };
  }

  const isZero = (term: Term) => term.op === 'constant' && term.value.sign === 0;

  return {
    written(proposition: Proposition, first: ScriptToken, last: ScriptToken): Proposition {
      proposition.place = { position: positionOf(first), start: first.offset, end: endOf(last) };
      return proposition;
    },

    and: (left: Proposition, right: Proposition) => joined('and', left, right),
    or: (left: Proposition, right: Proposition) => joined('or', left, right),

    /** `a -> b -> c` has the parts a, b and c. */
    implication(parts: Proposition[]): Proposition {
      if (parts.length === 1) return parts[0];
      const place = spanning(parts[0], parts[parts.length - 1]);
      return { kind: 'implies', parts, place, hasHole: parts.some(({ hasHole }) => hasHole) };
    },

    negation(nots: Token[], part: Proposition): Proposition {
      if (nots.length % 2 === 0) return part;
      if (part.kind === 'not') return part.parts[0];
      return { kind: 'not', parts: [part], place: UNPLACED, hasHole: part.hasHole };
    },

    comparison: (left: Term, token: Token, right: Term) => stated(compared(left, token.text as Comparator, right)),

    equation(left: Term, token: Token, right: Term): Proposition {
      if (token.text === '=') return stated(atom(equal(left, right)));
      if (isZero(right) || isZero(left)) return stated(atom(nonzero(isZero(right) ? left : right)));
      return stated(not(atom(equal(left, right))));
    },

    range: (token: Token, lower: Term, upper: Term): Range => ({ token, ends: [lower, upper] }),

    enclosure(term: Term, range: Range): Proposition {
      if (range.ends.some(({ isClosed }) => !isClosed)) {
        fail("the ends of an interval must be constants; compare with '<=' and '>=' instead", range.token);
      }
      const isRational = range.ends.every((end) => rationalValue(end));
      return stated(isRational ? atom(bounded(term, rangeOf(range))) : between(term, ...range.ends));
    },

    hole: (term: Term) => asked({ kind: 'BND', term }),

    ratio: (term: Term, token: Token, other: Term): Ratio => ({
      kind: token.text === '-/' ? 'REL' : 'LIN',
      term,
      other,
    }),
    ratioHole: (ratio: Ratio) => asked(ratio),
    ratioEnclosure: (ratio: Ratio, range: Range) => stated(atom(property(ratio, rangeOf(range)))),
    ratioComparison: (ratio: Ratio, token: Token, limit: Term) =>
      stated(atom(property(ratio, halfLine(token.text as Comparator, constantOf(limit, token))))),

    ratioSize(ratio: Ratio, token: Token, limit: Term): Proposition {
      const radius = constantOf(limit, token);
      const range = interval(negate(radius), radius, token.text === '<', token.text === '<');
      if (isEmpty(range)) fail('no magnitude is this small, so the range is empty', token);
      return stated(atom(property(ratio, range)));
    },

    representable(token: Token, operands: Term[]): Proposition {
      expectArguments(token, operands, 2);
      const kind = token.text === '@FIX' ? 'FIX' : 'FLT';
      const value = integerOf(rationalValue(operands[1]), token);
      if (kind === 'FIX') checkedExponent(value, token);
      // No bits at all say that the term is zero.
      else if (value !== 0) checkPrecision(value, positionOf(token));
      return stated(atom(property({ kind, term: operands[0] }, value)));
    },

    faithful(token: Token, operands: Term[]): Proposition {
      expectArguments(token, operands, 2);
      const [result, real] = operands;
      if (result.op !== 'round') fail('the first argument of @FAITHFUL must be a rounded expression', token);
      const [down, up] = (['dn', 'up'] as const).map((direction) =>
        terms.round({ ...result.rounding, direction }, real),
      );
      return stated(between(result, down, up));
    },

    axis: (term: Term): SplitAxis => ({ term }),

    evenAxis(term: Term, count: Token): SplitAxis {
      const pieces = integerIn(count);
      if (pieces < 1 || pieces > 1_000_000) fail('the number of pieces must be from 1 to 1,000,000', count);
      return { term, pieces };
    },

    pointedAxis(term: Term, token: Token, written: Term[]): SplitAxis {
      const sorted = written.map((point) => constantOf(point, token)).sort(compare);
      return { term, points: sorted.filter((point, index) => index === 0 || !equals(point, sorted[index - 1])) };
    },
  };
}
