import { checkInputSize } from '../expression/limits.js';
import { decode } from './decode.js';

/** The clean text of a file's bytes, or of a string. Throws an `InputError` if it is too long. */
export function textOf(source: string | Uint8Array): string {
  checkInputSize(source.length);
  return decode(source);
}
