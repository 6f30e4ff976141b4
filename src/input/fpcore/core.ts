/** The forms of FPCore that hold expressions: cores, arguments, properties and bindings. */
import { InputError } from '../../expression/input-error.js';
import type { Position } from '../../expression/problem.js';
import type { Datum, List } from './datum.js';

export type Properties = ReadonlyMap<string, Datum>;

/** Tools differ on which of two values of these they take. */
const MEANINGFUL = new Set([':precision', ':round', ':pre', ':spec']);

export interface Argument {
  readonly name: string;
  readonly properties: Properties;
  readonly dimensions: readonly Datum[];
  readonly position: Position;
}

export interface Core {
  /** What other cores call it by. */
  readonly identifier: string | undefined;
  readonly parameters: readonly Argument[];
  readonly properties: Properties;
  readonly body: Datum;
  readonly position: Position;
}

/** `[name value]`, or `[name initial update]` in a loop. */
export interface Binding {
  readonly name: string;
  readonly values: readonly Datum[];
}

export function isSymbol(datum: Datum | undefined, text: string): boolean {
  return datum?.kind === 'symbol' && datum.text === text;
}

export function symbolOf(datum: Datum): string {
  if (datum.kind !== 'symbol') throw new InputError('a name is expected here', datum.position);
  return datum.text;
}

/** The leading `:key value` pairs, and what follows them. */
export function splitProperties(items: readonly Datum[]): [Properties, Datum[]] {
  const properties = new Map<string, Datum>();
  let next = 0;
  for (let key = items[0]; key?.kind === 'symbol' && key.text.startsWith(':'); key = items[next]) {
    if (next + 1 === items.length) throw new InputError(`the property ${key.text} has no value`, key.position);
    if (MEANINGFUL.has(key.text) && properties.has(key.text)) {
      throw new InputError(`the property ${key.text} is given twice`, key.position);
    }
    properties.set(key.text, items[next + 1]);
    next += 2;
  }
  return [properties, items.slice(next)];
}

export function coreOf(datum: Datum): Core {
  if (datum.kind !== 'list' || !isSymbol(datum.items[0], 'FPCore')) {
    throw new InputError('(FPCore (arguments) body) is expected here', datum.position);
  }
  const { items, position } = datum;
  const identifier = items[1]?.kind === 'symbol' ? items[1].text : undefined;
  const [signature, ...rest] = items.slice(identifier === undefined ? 1 : 2);
  if (signature?.kind !== 'list')
    throw new InputError('a list of arguments is expected', signature?.position ?? position);
  const [properties, [body, extra]] = splitProperties(rest);
  if (!body) throw new InputError('this core has no body', position);
  if (extra) throw new InputError('a core has one body; this is a second', extra.position);
  const parameters = signature.items.map(argumentOf);
  const names = new Set<string>();
  for (const { name, position } of parameters) {
    if (names.has(name)) throw new InputError(`the argument ${name} is declared twice`, position);
    names.add(name);
  }
  return { identifier, parameters, properties, body, position };
}

function argumentOf(datum: Datum): Argument {
  const items = datum.kind === 'list' ? datum.items : [datum];
  const [properties, [name, ...dimensions]] = isSymbol(items[0], '!')
    ? splitProperties(items.slice(1))
    : [new Map(), items];
  if (!name) throw new InputError('this argument has no name', datum.position);
  return { name: symbolOf(name), properties, dimensions, position: name.position };
}

/** The items after the head, which must be as many as the shape has words. */
export function partsOf(form: List, shape: string): Datum[] {
  if (form.items.length !== shape.split(' ').length + 1) {
    throw new InputError(`(${symbolOf(form.items[0])} ${shape}) is expected here`, form.position);
  }
  return form.items.slice(1);
}

export function bindingsOf(datum: Datum, shape: 'name value' | 'name count' | 'name initial update'): Binding[] {
  if (datum.kind !== 'list') throw new InputError(`a list of [${shape}] is expected here`, datum.position);
  return datum.items.map((item) => {
    if (item.kind !== 'list' || item.items.length !== shape.split(' ').length) {
      throw new InputError(`[${shape}] is expected here`, item.position);
    }
    return { name: symbolOf(item.items[0]), values: item.items.slice(1) };
  });
}
