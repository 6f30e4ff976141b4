/** The predicates of annotations. A quantifier stays a function, to be applied to the indices in use. */
import type { Term } from '../../expression/term.js';
import type { Interval } from '../../number/interval.js';
import { compareValues, isTrue } from '../model/pointers.js';
import { all, FALSE, type Proposition, some, TRUE, truth } from '../model/proposition.js';
import { Unmodelled } from '../model/symbols.js';
import { type Scalar, uniform, type Value } from '../model/value.js';
import { binding, blaming } from '../run/run.js';
import type { Binder, Expression, ExpressionOf } from '../syntax/tree.js';
import { cellCount, INTEGER, isNumber, isSameType, pointerTo, rangeOfType } from '../syntax/types.js';
import { regionOfRow, rowsPointedTo } from './locations.js';
import { assuming, definitionOf, hasPlace, type Standpoint, scalarOf, termOf, transparent } from './terms.js';

const COMPARED_CELLS = 4096;
const CONNECTIVES = new Set(['&&', '||', '==>', '<==>', '^^']);
const BUILTINS =
  /^\\(true|false|valid|valid_read|separated|is_finite|is_NaN|is_infinite|is_plus_infinity|is_minus_infinity)$/;

export function isPredicate(view: Standpoint, expression: Expression): boolean {
  switch (expression.kind) {
    case 'chain':
    case 'forall':
    case 'exists':
      return true;
    case 'unary':
      return expression.operator === '!';
    case 'binary':
      return CONNECTIVES.has(expression.operator);
    case 'name':
    case 'call': {
      const definition = definitionOf(view, expression);
      return definition
        ? !definition.type
        : BUILTINS.test(expression.kind === 'name' ? expression.name : expression.callee);
    }
    default:
      return false;
  }
}

export function predicateOf(view: Standpoint, expression: Expression): Proposition {
  return blaming(expression, () => {
    const { run } = view;
    const inner = transparent(view, expression);
    if (inner && !inner.type) return predicateOf(inner.view, inner.body);
    if (expression.kind === 'conditional') {
      const test = predicateOf(view, expression.condition);
      const arms = [[test, expression.consequence] as const, [run.logic.not(test), expression.alternative] as const];
      return all(arms.map(([premise, arm]) => run.logic.implies(premise, given(view, premise, arm))));
    }
    if (!isPredicate(view, expression)) return isTrue(run, view, termOf(view, expression));
    if (expression.kind === 'chain') return chain(view, expression);
    if (expression.kind === 'unary') return run.logic.not(predicateOf(view, expression.operand));
    if (expression.kind === 'binary') return connective(view, expression);
    if (expression.kind === 'name') return builtin(view, expression.name, []);
    if (expression.kind === 'call') return builtin(view, expression.callee, expression.operands);
    return quantified(view, expression as ExpressionOf<'forall'>, 0);
  });
}

/** Equivalent to the expression wherever the premise holds. */
function given(view: Standpoint, premise: Proposition, expression: Expression): Proposition {
  return premise === FALSE ? TRUE : predicateOf(assuming(view, premise), expression);
}

function connective(view: Standpoint, { operator, left, right }: ExpressionOf<'binary'>): Proposition {
  const { logic } = view.run;
  const a = predicateOf(view, left);
  if (operator === '&&') return all([a, given(view, a, right)]);
  if (operator === '==>') return logic.implies(a, given(view, a, right));
  if (operator === '||') return some([a, given(view, logic.not(a), right)]);
  const b = operator === '^^' ? logic.not(predicateOf(view, right)) : predicateOf(view, right);
  return all([logic.implies(a, b), logic.implies(b, a)]);
}

function chain(view: Standpoint, { operands, operators }: ExpressionOf<'chain'>): Proposition {
  const values = operands.map((operand) => termOf(view, operand));
  if (
    operators.length > 1 &&
    (operators.includes('!=') || (operators.some((o) => o[0] === '<') && operators.some((o) => o[0] === '>')))
  ) {
    throw new Unmodelled('a chain of comparisons in different directions');
  }
  return all(
    operators.map((operator, index) => {
      const [a, b] = comparable(view, values[index], values[index + 1]);
      if (a.kind !== 'aggregate' || b.kind !== 'aggregate') return compareValues(view.run, view, a, operator, b);
      if (!isSameType(a.type, b.type) || (operator !== '==' && operator !== '!='))
        throw new Unmodelled(`'${operator}' on these operands`);
      const parts = a.cells.map((cell, position) => compareValues(view.run, view, cell, operator, b.cells[position]));
      return operator === '==' ? all(parts) : some(parts);
    }),
  );
}

/** Two arrays are compared by their contents. */
function comparable({ run, context }: Standpoint, a: Value, b: Value): Value[] {
  if (a.kind !== 'pointer' || b.kind !== 'pointer' || !a.array || !b.array) return [a, b];
  return [[a, a.array] as const, [b, b.array] as const].map(([start, { type, store }]) => {
    if (cellCount(type) > COMPARED_CELLS) throw new Unmodelled('a comparison of arrays of this size');
    return run.memory.load({ context, store }, { ...start, type: pointerTo(type) });
  });
}

export function boundVariable({ run }: Standpoint, { name, type }: Binder): Scalar {
  if (!isNumber(type)) throw new Unmodelled('a quantifier over anything but numbers');
  return run.symbols.unknown(type, name);
}

function quantified(
  view: Standpoint,
  expression: ExpressionOf<'forall' | 'exists' | 'lambda'>,
  position: number,
): Proposition {
  const binder = expression.binders[position];
  if (!binder) return predicateOf(view, expression.body);
  const { logic } = view.run;
  const kind = expression.kind === 'forall' ? 'forall' : 'exists';
  const probe = boundVariable(view, binder);
  const variables = new Map([[probe.computed, probe]]);
  const variable = () => {
    const fresh = boundVariable(view, binder);
    variables.set(fresh.computed, fresh);
    return fresh.computed;
  };
  const instance = (term: Term) => {
    const body = quantified(
      binding(view, binder.name, variables.get(term) ?? uniform(probe.type, term)),
      expression,
      position + 1,
    );
    const isOfType = probe.type.kind !== 'integer' || probe.type === INTEGER || variables.has(term);
    const guard = isOfType ? TRUE : logic.within(term, rangeOfType(probe.type) as Interval);
    return kind === 'forall' ? logic.implies(guard, body) : all([guard, body]);
  };
  // An instance is otherwise built later, when nobody hears what it reads.
  if (view.run.memory.log.listeners > 0) instance(probe.computed);
  return { kind, variable, instance };
}

/** Every value of the program is finite, but a rounding in an annotation may not be. */
function classification(view: Standpoint, name: string, operand: Expression): Proposition {
  const { logic, symbols, algebra } = view.run;
  const { type, computed } = scalarOf(view, operand);
  const inner = operand.kind === 'cast' ? scalarOf(view, operand.operand).type : undefined;
  const isWidened = inner?.kind === 'float' && type.kind === 'float' && inner.bytes <= type.bytes;
  if (operand.kind === 'cast' && isWidened) return classification(view, name, operand.operand);
  const isOfProgram = hasPlace(view, operand) || (operand.kind === 'name' && operand.name === '\\result');
  const mayOverflow = type.kind === 'float' && !isOfProgram && !symbols.limits.has(computed);
  const staysFinite = mayOverflow ? logic.within(computed, rangeOfType(type) as Interval) : TRUE;
  if (name === '\\is_finite') return staysFinite;
  if (name === '\\is_NaN') return FALSE;
  const side = name === '\\is_plus_infinity' ? '>' : '<';
  return all([logic.not(staysFinite), name === '\\is_infinite' ? TRUE : logic.compare(computed, side, algebra.zero)]);
}

function builtin(view: Standpoint, name: string, operands: readonly Expression[]): Proposition {
  const { layout } = view.run.memory;
  if (name === '\\true' || name === '\\false') return truth(name === '\\true');
  if (operands.length === 0) throw new Unmodelled(`'${name}' without an argument`);
  if (name.startsWith('\\is_')) return classification(view, name, operands[0]);
  const sets = operands.map((operand) => rowsPointedTo(view, operand));
  if (name !== '\\separated') {
    const kind = name === '\\valid' ? 'write' : 'read';
    return all(
      sets.flat().map((row): Proposition => {
        const region = regionOfRow(view, row, layout.endless(row[0].block));
        if (region.block.home === 'local' && !view.store.has(region.block)) return layout.isEmpty(region);
        const evidence = layout.isValid(view.context, region, kind, row[0].enclosures);
        return { kind: 'permission', grant: { kind, region }, holds: true, evidence };
      }),
    );
  }
  const regions = sets.map((rows) => rows.map((row) => regionOfRow(view, row)));
  return all(
    regions.flatMap((own, index) =>
      own.flatMap((region) =>
        regions
          .slice(index + 1)
          .flat()
          .map((other): Proposition => {
            const evidence = layout.areApart(view.context, region, other);
            if (region.block === other.block) return evidence;
            return { kind: 'permission', grant: { kind: 'separated', region, other }, holds: true, evidence };
          }),
      ),
    ),
  );
}
