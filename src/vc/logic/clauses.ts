/** Supposing a clause, and demanding it: one obligation for each conjunct, and one hole for each `?`. */
import { wholeValue } from '../model/algebra.js';
import type { Store } from '../model/memory.js';
import { all, FALSE, type Proposition, TRUE } from '../model/proposition.js';
import { uniform, type Value } from '../model/value.js';
import { binding, blaming, labelAt, type Path, type Site } from '../run/run.js';
import { type Span, textOf, Unsupported } from '../source/token.js';
import type { Behaviour, Contract, Expression, ExpressionOf } from '../syntax/tree.js';
import { boundVariable, predicateOf } from './predicates.js';
import { assuming, type Standpoint, scalarOf, termOf } from './terms.js';

/** A `\forall` over at most this many known values is demanded of each. */
const ENUMERATION_LIMIT = 256n;

export function standpoint(site: Site, { context, store, labels }: Path): Standpoint {
  return {
    ...site,
    context,
    store,
    labels: new Map([...labels, ...site.labels, ['Here', store]]),
    isGhost: true,
    unfolding: [],
  };
}

/** In a contract, a parameter is the value that was passed. */
export function contractSite(site: Site, { parameterNames }: Contract, values: readonly Value[], before: Store): Site {
  const empty: Site = { ...site, scope: undefined, labels: new Map([['Pre', before]]) };
  return values.reduce((inner, value, index) => binding(inner, parameterNames[index], value), empty);
}

/** Where the postconditions of a contract are read. */
export function resultSite(site: Site, result: Value, { store }: Path): Site {
  return binding({ ...site, labels: new Map(site.labels).set('Post', store) }, '\\result', result);
}

export function assumptionOf(view: Standpoint, { assumes }: Behaviour): Proposition {
  return all(assumes.map((clause) => predicateOf(view, clause)));
}

function asksForBound(expression: Expression): expression is ExpressionOf<'chain'> {
  return expression.kind === 'chain' && expression.operands.some(({ kind }) => kind === 'hole');
}

/** What the clause states. A `?` states nothing. */
export function statementOf(view: Standpoint, clause: Expression): Proposition {
  const withoutHoles = (part: Expression): Expression => {
    if (asksForBound(part)) return { ...part, kind: 'name', name: '\\true' };
    if (part.kind === 'forall' || part.kind === 'let') return { ...part, body: withoutHoles(part.body) };
    if (part.kind !== 'binary' || (part.operator !== '&&' && part.operator !== '==>')) return part;
    return {
      ...part,
      left: part.operator === '&&' ? withoutHoles(part.left) : part.left,
      right: withoutHoles(part.right),
    };
  };
  return predicateOf(view, withoutHoles(clause));
}

export function suppose(site: Site, path: Path, clauses: readonly Expression[]): void {
  for (const clause of clauses) path.context = path.context.with(statementOf(standpoint(site, path), clause));
}

/** How an obligation is shown: words before its text, and a place to blame other than its own. */
export interface Wording {
  readonly prefix: string;
  readonly span?: Span;
}

export function demand(view: Standpoint, clause: Expression, role: string, wording: Wording = { prefix: '' }): void {
  const { run } = view;
  const labelOf = (kind: string, part: Span) =>
    labelAt(view, kind, wording.span ?? part, `${wording.prefix}${textOf(part)}`);
  if (clause.kind === 'binary' && clause.operator === '&&') {
    for (const part of [clause.left, clause.right]) demand(view, part, role, wording);
  } else if (clause.kind === 'binary' && clause.operator === '==>') {
    const premise = view.context.simplify(predicateOf(view, clause.left));
    if (premise === FALSE) run.obligations.push({ ...labelOf(role, clause), context: view.context, goal: TRUE });
    else
      demand(assuming(view, premise), clause.right, role, {
        ...wording,
        prefix: `${wording.prefix}${textOf(clause.left)} ==> `,
      });
  } else if (clause.kind === 'forall') {
    for (const inner of blaming(clause, () => instances(view, clause))) demand(inner, clause.body, role, wording);
  } else if (clause.kind === 'let') {
    demand(binding(view, clause.name, termOf(view, clause.value)), clause.body, role, wording);
  } else if (asksForBound(clause)) {
    const [subject, other] = clause.operands.filter(({ kind }) => kind !== 'hole');
    if (!subject || other) throw new Unsupported("a '?' that does not bound one term", clause);
    if (role === 'requires') return;
    run.obligations.push({
      ...labelOf('bound', subject),
      context: view.context,
      hole: scalarOf(view, subject).computed,
    });
  } else {
    run.obligations.push({ ...labelOf(role, clause), context: view.context, goal: predicateOf(view, clause) });
  }
}

/** The binders stand for new variables, or for each value in turn where the guard leaves them few. */
function instances(view: Standpoint, { binders, body }: ExpressionOf<'forall' | 'exists' | 'lambda'>): Standpoint[] {
  const { algebra } = view.run;
  const variables = binders.map((binder) => boundVariable(view, binder));
  const general = variables.reduce((inner, value, index) => binding(inner, binders[index].name, value), view);
  let [guarded, rest] = [general, body];
  for (; rest.kind === 'binary' && rest.operator === '==>'; rest = rest.right) {
    guarded = assuming(guarded, predicateOf(guarded, rest.left));
  }
  const bare = view.run.symbols.root.with(all(guarded.context.since(view.context).map(({ hypothesis }) => hypothesis)));
  let views = [view];
  for (const [index, { type, computed }] of variables.entries()) {
    const { lower, upper } = bare.rangeOf(computed);
    const [first, last] = [lower, upper].map((end) => end && wholeValue(algebra.terms.constant(end)));
    const count = type.kind === 'integer' && first !== undefined && last !== undefined ? last - first + 1n : 0n;
    if (count < 1n || count * BigInt(views.length) > ENUMERATION_LIMIT) return [general];
    const values = Array.from({ length: Number(count) }, (_, step) =>
      uniform(type, algebra.integer((first as bigint) + BigInt(step))),
    );
    views = views.flatMap((inner) => values.map((value) => binding(inner, binders[index].name, value)));
  }
  return views;
}
