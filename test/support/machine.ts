import { Evaluation } from '../../src/expression/evaluate.js';
import { premisesOf } from '../../src/expression/premises.js';
import { approximate, fromDouble } from '../../src/number/rational.js';
import { holdsAt } from './holds-at.js';

/** Runs a machine problem at one input: the value of each figure, and the conditions that fail there. */
export function runAt(problem, inputs) {
  const values = new Map(Object.entries(inputs).map(([name, x]) => [problem.terms.variable(name), fromDouble(x)]));
  const evaluation = new Evaluation(values, 1024, problem.realisations);
  const figures = {};
  const failures = [];
  for (const [goal, hypotheses] of premisesOf(problem.claim)) {
    if (hypotheses.some((hypothesis) => holdsAt(hypothesis, values) === false)) continue;
    if (goal.kind === 'assertion') {
      if (evaluation.holds(goal.formula) === false) failures.push(goal.text);
      continue;
    }
    const key = goal.role + goal.text.slice(problem.name.length);
    if (key in figures) throw new Error(`two paths give ${key}`);
    const { lower } = evaluation.measure(goal.subject);
    figures[key] = lower && approximate(lower);
  }
  return { ...figures, failures };
}
