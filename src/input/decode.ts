/** Text as editors and shells really save it. */

function encodingOf(bytes: Uint8Array): 'utf-8' | 'utf-16le' | 'utf-16be' | 'utf-32le' | 'utf-32be' {
  const [a, b, c, d] = bytes;
  const isUnit = (first: number, second: number) => (first === 0xff && second === 0xfe) || (first > 0 && second === 0);
  if (isUnit(a, b)) return c === 0 && d === 0 ? 'utf-32le' : 'utf-16le';
  if (isUnit(b, a)) return 'utf-16be';
  return a === 0 && b === 0 && isUnit(d, c) ? 'utf-32be' : 'utf-8';
}

/** Long texts are worked on in slices, since a replacement or a sum of strings costs many bytes a character. */
const SLICE = 1 << 16;

function decodeUtf32(bytes: Uint8Array, isLittleEndian: boolean): string {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.byteLength);
  const slices: string[] = [];
  for (let start = 0; start < bytes.length; start += SLICE) {
    const codes = Array.from({ length: Math.min(SLICE, bytes.length - start) >> 2 }, (_, index) =>
      view.getUint32(start + 4 * index, isLittleEndian),
    );
    slices.push(String.fromCodePoint(...codes.map((code) => (code <= 0x10ffff ? code : 0xfffd))));
  }
  return slices.join('');
}

function decodeBytes(bytes: Uint8Array): string {
  const encoding = encodingOf(bytes);
  if (encoding.startsWith('utf-32')) return decodeUtf32(bytes, encoding === 'utf-32le');
  if (encoding !== 'utf-8') return new TextDecoder(encoding).decode(bytes);
  try {
    return new TextDecoder(encoding, { fatal: true }).decode(bytes);
  } catch {
    // Every format is ASCII outside its comments and titles, so a wrong guess at the code page changes no result.
    const hasMark = bytes[0] === 0xef && bytes[1] === 0xbb && bytes[2] === 0xbf;
    // Unless it streams, Node reads this code page's dashes and quotation marks as control characters.
    return new TextDecoder('windows-1252').decode(bytes.subarray(hasMark ? 3 : 0), { stream: true });
  }
}

const UNUSUAL = /[^\n\t -~]/;
// biome-ignore lint/suspicious/noControlCharactersInRegex: a terminal's colours start with one
const INVISIBLE = /[\ufeff\u200b-\u200f\u2060]|\x1b\[[\d;]*m/g;
const SPACES = /[\u00a0\u2000-\u200a\u202f\u205f\u3000]/g;

/** The text as it looks: with `\n` for each line end, plain spaces, and no invisible marks or colour codes. */
export function decode(source: string | Uint8Array): string {
  const whole = typeof source === 'string' ? source : decodeBytes(source);
  if (!UNUSUAL.test(whole)) return whole;
  const text = whole.endsWith('\x1a') ? whole.slice(0, -1) : whole;
  // To a C compiler, Unicode's own line ends are part of a comment. So they count only where there are no others.
  const lineEnds = /[\r\n]/.test(text) ? /\r/g : /[\u0085\u2028\u2029]/g;
  const slices: string[] = [];
  const sliceEnd = /\r\n?|\n|$/g;
  for (let start = 0; start < text.length; start = sliceEnd.lastIndex) {
    sliceEnd.lastIndex = Math.min(start + SLICE, text.length);
    sliceEnd.exec(text);
    const slice = text.slice(start, sliceEnd.lastIndex).replace(/\r\n/g, '\n').replace(lineEnds, '\n');
    slices.push(slice.replace(INVISIBLE, '').replace(SPACES, ' '));
  }
  return slices.join('');
}
