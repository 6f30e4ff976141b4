import { isInput, withoutBars } from '../../expression/shape.js';
import type { Term } from '../../expression/term.js';
import { ruleNamed } from '../../proof/application.js';
import type { Rule } from '../../proof/rule.js';
import { isProperty } from '../../proof/statement.js';
import { collectLikeTerms } from '../affine/like-terms.js';
import { boundRecurrences } from '../affine/method.js';
import type { Task } from '../meter.js';
import { hypothesesOf } from '../relevance.js';
import { isMet, subjectsOf, type Target } from '../target.js';
import type { Workspace } from '../workspace.js';
import { saturateWithExactness } from './exactness.js';
import type { Node } from './graph.js';
import { comparedTerms } from './relations.js';

/** Counts of written terms: from the first a program starts lean, and from the second it stays so. */
const LONG = 700;
const VERY_LONG = 20_000;
const BOUNDS_FROM_MAGNITUDE = ruleNamed('bounds_from_magnitude');

/** Whether the hypothesis gives an input's range, format or error, which the lean rules put to full use. */
function describesInput({ term, other }: Node): boolean {
  const measured = withoutBars(term);
  return !other && (isInput(measured) || (measured.op === 'sub' && measured.operands.every(isInput)));
}

/** The rules that turn a hypothesis on |x|, or on the error of x against X, into plain ranges are not basic. */
function readHypotheses(work: Workspace, supposed: readonly Node[]): void {
  const { graph, terms } = work;
  const rangeNode = (term: Term) => work.want({ kind: 'BND', term });
  for (const { kind, term, other } of supposed) {
    if (term.op === 'abs') graph.enrichWith(rangeNode(term.operands[0]), (rule) => rule === BOUNDS_FROM_MAGNITUDE);
    const pair = other ? ([term, other] as const) : comparedTerms(term);
    for (const side of pair ?? []) graph.enrichWith(rangeNode(side), relatesApproximations);
    if (pair && kind !== 'BND') graph.enrichWith(rangeNode(terms.sub(...pair)), relatesApproximations);
  }
  graph.expand();
}

function relatesApproximations({ consults }: Rule): boolean {
  return consults.includes('models') || consults.includes('approximates');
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
    readHypotheses(
      work,
      supposed.filter((node) => node !== false),
    );
    // No basic rule gives a relative error, but one step takes it from an absolute one.
    for (const subject of targets.flatMap(subjectsOf)) if (subject.kind !== 'BND') graph.enrich(work.want(subject));
    saturateWithExactness(work);
    yield 'saturating';
    if (context.options.effort > 0) collectLikeTerms(work, targets);
    const claims = targets.filter(({ kind }) => kind === 'claim');
    if (context.options.effort > 0) boundRecurrences(work, claims);
    if (claims.length === targets.length && claims.every((claim) => isMet(work, claim))) return;
    const isPlain = context.problem.hints.length === 0 && supposed.every((node) => node && describesInput(node));
    if (length >= VERY_LONG || (isPlain && targets.every((target) => isMet(work, target) && !asksForQuotient(target))))
      return;
    graph.isLean = false;
    for (const node of [...graph.nodes]) graph.enrich(node);
  }
  work.saturate();
}
