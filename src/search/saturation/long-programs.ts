import { withoutBars } from '../../expression/shape.js';
import { ruleNamed } from '../../proof/application.js';
import { isProperty } from '../../proof/statement.js';
import { collectLikeTerms } from '../affine/like-terms.js';
import { boundRecurrences } from '../affine/method.js';
import type { Task } from '../meter.js';
import { hypothesesOf } from '../relevance.js';
import { isMet, subjectsOf, type Target } from '../target.js';
import type { Workspace } from '../workspace.js';
import { saturateWithExactness } from './exactness.js';
import type { Node } from './graph.js';

/** Counts of written terms: from the first a program starts lean, and from the second it stays so. */
const LONG = 700;
const VERY_LONG = 20_000;
const BOUNDS_FROM_MAGNITUDE = ruleNamed('bounds_from_magnitude');

function isInputRange({ kind, term }: Node): boolean {
  let inner = term;
  while (inner.op === 'abs' || inner.op === 'round') inner = inner.operands[0];
  return kind === 'BND' && inner.op === 'variable';
}

/** The basic rules bound a relative error only as an absolute one over a range. */
function asksForQuotient(target: Target): boolean {
  return target.kind === 'hole' && (target.subject.kind !== 'BND' || withoutBars(target.subject.term).op === 'div');
}

/** Saturates with the core rules, unless the basic ones give all that is asked or the program is too long for more. */
export function* saturateByCore(work: Workspace, targets: readonly Target[]): Task {
  const { graph, context } = work;
  const length = graph.relations.marked('written').size;
  if (length >= LONG) {
    graph.isLean = true;
    const supposed = hypothesesOf(work).map((hypothesis) => isProperty(hypothesis) && work.want(hypothesis));
    const barred = supposed.flatMap((node) => (node && node.term.op === 'abs' ? node.term.operands : []));
    const unbarred = barred.map((term) => work.want({ kind: 'BND', term }));
    graph.expand();
    for (const node of unbarred) graph.enrichWith(node, (rule) => rule === BOUNDS_FROM_MAGNITUDE);
    // No basic rule gives a relative error, but one step takes it from an absolute one.
    for (const subject of targets.flatMap(subjectsOf)) if (subject.kind !== 'BND') graph.enrich(work.want(subject));
    saturateWithExactness(work);
    yield 'saturating';
    if (context.options.effort > 0) collectLikeTerms(work, targets);
    const claims = targets.filter(({ kind }) => kind === 'claim');
    if (context.options.effort > 0) boundRecurrences(work, claims);
    if (claims.length === targets.length && claims.every((claim) => isMet(work, claim))) return;
    const isPlain = context.problem.hints.length === 0 && supposed.every((node) => node && isInputRange(node));
    if (length >= VERY_LONG || (isPlain && targets.every((target) => isMet(work, target) && !asksForQuotient(target))))
      return;
    graph.isLean = false;
    for (const node of [...graph.nodes]) graph.enrich(node);
  }
  work.saturate();
}
