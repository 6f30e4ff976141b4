/** Tidies ground hypotheses: settles the guards that the plain ones decide, and substitutes what equalities define. */
import { bounded } from '../../expression/property.js';
import { subterms, type Term } from '../../expression/term.js';
import { fillIn } from '../../expression/traversal.js';
import { intersect, isEmpty, onlyMember } from '../../number/interval.js';
import { all, conjunctsOf, FALSE, junction, keyOf, type Literal, type Proposition } from '../model/proposition.js';
import type { Symbols } from '../model/symbols.js';

const PASSES = 8;

export interface Simplified {
  readonly hypotheses: readonly Proposition[];
  /** Gives, for a term or a proposition, one that is equivalent under the original hypotheses. */
  readonly term: (term: Term) => Term;
  readonly proposition: (proposition: Proposition) => Proposition;
}

export function simplify(symbols: Symbols, given: readonly Proposition[]): Simplified {
  const steps: ((term: Term) => Term)[] = [];
  let hypotheses = conjunctsOf(all(given));
  for (let pass = 0; pass < PASSES && !hypotheses.includes(FALSE); pass++) {
    const isPlain = ({ kind }: Proposition) => kind === 'literal';
    const plain = hypotheses.filter(isPlain);
    const context = plain.length < hypotheses.length ? symbols.root.with(all(plain)) : symbols.root;
    hypotheses = conjunctsOf(all(hypotheses.map((part) => (isPlain(part) ? part : context.simplify(part)))));
    const solved = solve(symbols, hypotheses);
    if (solved.size > 0) {
      const replace = substitution(symbols, solved);
      steps.push(replace);
      hypotheses = conjunctsOf(all(hypotheses.map((part) => restate(symbols, part, replace))));
    } else if (hypotheses.filter(isPlain).length === plain.length) break;
  }
  return {
    hypotheses: withoutRepeats(hypotheses),
    term: (term) => steps.reduce((current, replace) => replace(current), term),
    proposition: (proposition) => steps.reduce((current, replace) => restate(symbols, current, replace), proposition),
  };
}

/** Variables with their values, where no value mentions any of the variables. */
function solve({ algebra, limits }: Symbols, hypotheses: readonly Proposition[]): Map<Term, Term> {
  const solved = new Map<Term, Term>();
  const mentioned = new Set<Term>();
  for (const hypothesis of hypotheses) {
    if (hypothesis.kind !== 'literal' || !hypothesis.holds) continue;
    const { property } = hypothesis;
    const only = property.kind === 'BND' && onlyMember(property.value);
    const other = only ? algebra.terms.constant(only) : property.kind === 'EQL' && property.other;
    if (!other) continue;
    for (const [variable, value] of [
      [property.term, other],
      [other, property.term],
    ]) {
      if (variable.op !== 'variable' || limits.has(variable) || solved.has(variable) || mentioned.has(variable))
        continue;
      const parts = subterms([value]);
      if (parts.some((part) => part === variable || solved.has(part))) continue;
      solved.set(variable, value);
      for (const part of parts) mentioned.add(part);
    }
  }
  return solved;
}

function substitution(symbols: Symbols, solved: ReadonlyMap<Term, Term>): (term: Term) => Term {
  const images = new Map(solved);
  return (root) => {
    fillIn(
      images,
      root,
      ({ operands }) => operands,
      (term) => {
        const operands = term.operands.map((operand) => images.get(operand) as Term);
        const image = operands.every((operand, index) => operand === term.operands[index])
          ? term
          : symbols.algebra.rebuild(term, operands);
        images.set(term, image);
        symbols.inherit(term, image);
      },
    );
    return images.get(root) as Term;
  };
}

function restate(symbols: Symbols, proposition: Proposition, replace: (term: Term) => Term): Proposition {
  if (proposition.kind === 'literal') return symbols.logic.restated(proposition, replace);
  if (!('parts' in proposition)) return proposition;
  return junction(
    proposition.kind,
    proposition.parts.map((part) => restate(symbols, part, replace)),
  );
}

/** Also joins the two ends of a range that were written side by side. */
function withoutRepeats(hypotheses: readonly Proposition[]): Proposition[] {
  const isRange = (part: Proposition | undefined): part is Literal =>
    part?.kind === 'literal' && part.holds && !part.isComparison;
  const kept: Proposition[] = [];
  for (const part of new Map(hypotheses.map((each) => [keyOf(each), each])).values()) {
    const last = kept.at(-1);
    if (
      isRange(last) &&
      isRange(part) &&
      last.property.kind === 'BND' &&
      part.property.kind === 'BND' &&
      last.property.term === part.property.term
    ) {
      const range = intersect(last.property.value, part.property.value);
      kept[kept.length - 1] = isEmpty(range) ? FALSE : { ...last, property: bounded(last.property.term, range) };
    } else kept.push(part);
  }
  return kept;
}
