/** The operations on pointers and places that C and its annotations share. */
import { fieldIndex, isSameType, LONG, partOf, pointerTo, type Type } from '../syntax/types.js';
import { isZeroTerm, toInteger } from './algebra.js';
import type { Memory, State, UnsetListener } from './memory.js';
import { type Proposition, truth } from './proposition.js';
import { type Symbols, Unmodelled } from './symbols.js';
import { type Pointer, type Scalar, uniform, type Value } from './value.js';

interface Machine {
  readonly symbols: Symbols;
  readonly memory: Memory;
}

export function asScalar(value: Value): Scalar {
  if (value.kind !== 'scalar') throw new Unmodelled('this use of a value that is not a number');
  return value;
}

export function asPointer(value: Value): Pointer {
  if (value.kind !== 'pointer') throw new Unmodelled('this use of a value that is not a pointer');
  return value;
}

/** What a place gives when it is used as a value: an array gives the address of its first element. */
export function contentOf({ memory }: Machine, state: State, place: Pointer, onUnset?: UnsetListener): Value {
  const { target } = place.type;
  if (target.kind === 'array') return { ...memory.layout.enclosed(place), type: pointerTo(target.element) };
  const value = memory.load(state, place, onUnset);
  return value.kind === 'scalar' && value.type.kind === 'integer'
    ? uniform(value.type, state.context.settled(value.computed))
    : value;
}

export function fieldOf(type: Type, name: string): [type: Type, offset: number] {
  if (type.kind === 'foreign') throw new Unmodelled(type.name);
  const index = fieldIndex(type, name);
  if (index < 0) throw new Unmodelled(`the unknown member '${name}'`);
  return partOf(type, index) as [Type, number];
}

export function memberPlace({ memory: { layout } }: Machine, place: Pointer, name: string): Pointer {
  const member = layout.inside(place, ...fieldOf(place.type.target, name));
  return member.type.target.kind === 'array' ? member : layout.enclosed(member);
}

export function toPointer({ memory: { layout } }: Machine, value: Value, target: Type): Pointer {
  const isNull =
    value.kind === 'scalar' ? isZeroTerm(value.computed) : value.kind === 'pointer' && value.block === layout.nowhere;
  if (isNull) return layout.placeOf(layout.nowhere, target);
  if (value.kind !== 'pointer' || !isSameType(value.type.target, target)) {
    throw new Unmodelled('a conversion to another type of pointer');
  }
  return value;
}

/** `+` or `-` with a pointer on at least one side. */
export function pointerArithmetic(
  { symbols: { algebra }, memory: { layout } }: Machine,
  operator: string,
  a: Value,
  b: Value,
): Value {
  if (operator === '-' && a.kind === 'pointer' && b.kind === 'pointer' && a.block === b.block) {
    return uniform(
      LONG,
      algebra.round(toInteger('zr'), algebra.div(algebra.sub(a.offset, b.offset), layout.stride(a))),
    );
  }
  const [pointer, count] = operator === '+' && b.kind === 'pointer' ? [b, a] : [a, b];
  if (
    pointer.kind !== 'pointer' ||
    count.kind !== 'scalar' ||
    count.type.kind !== 'integer' ||
    !'+-'.includes(operator)
  ) {
    throw new Unmodelled(`'${operator}' on these operands`);
  }
  return layout.shifted(pointer, operator === '-' ? algebra.neg(count.computed) : count.computed);
}

export function compareValues(machine: Machine, { context }: State, a: Value, operator: string, b: Value): Proposition {
  const { logic } = machine.symbols;
  const { layout } = machine.memory;
  if (a.kind === 'scalar' && b.kind === 'scalar') return logic.compare(a.computed, operator, b.computed);
  const [p, q] = [a, b].map((side) => (side.kind === 'pointer' ? side : toPointer(machine, side, { kind: 'void' })));
  if (p.block === q.block) return logic.compare(p.offset, operator, q.offset);
  if (operator !== '==' && operator !== '!=') throw new Unmodelled('the order of pointers into different objects');
  const isValid = ({ block, offset }: Pointer) =>
    context.simplify(layout.isValid(context, { block, first: offset, last: offset }, 'read', [])) === truth(true);
  const isNull = p.block === layout.nowhere || q.block === layout.nowhere;
  // Just past one object, another may begin.
  const isInside = (pointer: Pointer) => pointer.block.size !== undefined && isValid(pointer);
  const isElsewhere = (own: Pointer, { block }: Pointer) =>
    isNull
      ? isValid(own) || own.block.home === 'local'
      : own.block.home === 'local' && isInside(own) && !block.size && block.home === 'outer';
  const differ = (isInside(p) && isInside(q)) || isElsewhere(p, q) || isElsewhere(q, p);
  if (differ) return truth(operator === '!=');
  return logic.compare(layout.addressOf(p.block, p.offset), operator, layout.addressOf(q.block, q.offset));
}

export function isTrue(machine: Machine, state: State, value: Value): Proposition {
  return compareValues(machine, state, value, '!=', uniform(LONG, machine.symbols.algebra.zero));
}
