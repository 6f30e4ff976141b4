/** The sizes past which input is refused. A literal's exponent is limited where it is read, in `number/literal.ts`. */
import { InputError } from './input-error.js';
import type { Position } from './problem.js';

const INPUT_SIZE_LIMIT = 200_000_000;
export const NESTING_LIMIT = 100_000;
export const PRECISION_LIMIT = 100_000;

export function checkInputSize(size: number): void {
  if (size > INPUT_SIZE_LIMIT) throw new InputError('the input is past the limit of 200 MB', { line: 1, column: 1 });
}

export function checkNesting(depth: number, position: Position): void {
  if (depth > NESTING_LIMIT) throw new InputError('brackets are nested past the limit of 100,000 deep', position);
}

export function checkPrecision(bits: number, position: Position): void {
  if (bits > PRECISION_LIMIT) throw new InputError('this precision is past the limit of 100,000 bits', position);
  if (bits < 1) throw new InputError('a precision must be at least 1 bit', position);
}
