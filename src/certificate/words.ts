/** Packs nested data into the 60-bit words that rules/coq/Format1.v reads. Coq parses nothing faster. */
import { absolute } from '../number/bits.js';
import { isDyadic, type Rational, withOddMantissa } from '../number/rational.js';
import { Groups } from './groups.js';
import { rowsOf } from './rows.js';

/** An integer, or a group of items. Equal data of one writer are the same item. */
export type Item = number;

const TAGS = 4;
const [NONNEGATIVE, NEGATIVE, GROUP, COMMAND] = [0, 1, 2, 3];
const KEEP = COMMAND;
const MAKE_NUMBER = TAGS + COMMAND;
const FIRST_KEPT = 2;

const LIMB_BITS = 48;
/** A word has ten units of six bits. */
const UNITS_PER_HALF = 5;
/** The bit of a unit that says that the token goes on. */
const MORE = 32;
const WORDS_PER_LINE = 64;
/** Coq's parser recurses over a list, so words come in rows: of one line each, until there would be more than this. */
const MOST_ROWS = 1024;

/** Tokens, as the text of a Coq list of lists of words. */
class WordText {
  private readonly lines: string[] = [];
  private words: string[] = [];
  /** The word at hand, in two halves that each fit a small integer. */
  private readonly halves = [0, 0];
  private units = 0;

  addToken(token: number): void {
    let rest = token;
    for (; rest >= MORE; rest = Math.floor(rest / MORE)) this.addUnit(MORE + (rest % MORE));
    this.addUnit(rest);
  }

  finished(): string {
    while (this.units > 0) this.addUnit(MORE);
    if (this.words.length > 0) this.endLine();
    const rows = rowsOf(this.lines, Math.ceil(this.lines.length / MOST_ROWS)).map((row) => `[${row.join(';\n')}]`);
    return `[${rows.join(';\n')}]%uint63`;
  }

  private addUnit(unit: number): void {
    const { halves, units } = this;
    halves[units < UNITS_PER_HALF ? 0 : 1] |= unit << (6 * (units % UNITS_PER_HALF));
    if (++this.units < 2 * UNITS_PER_HALF) return;
    // Seven hexadecimal digits take 28 of the lower half's 30 bits.
    const [high, low] = [halves[1] * 4 + (halves[0] >> 28), (halves[0] & 0xfffffff).toString(16)];
    this.words.push(high > 0 ? `0x${high.toString(16)}${low.padStart(7, '0')}` : `0x${low}`);
    halves.fill(0);
    this.units = 0;
    if (this.words.length === WORDS_PER_LINE) this.endLine();
  }

  private endLine(): void {
    this.lines.push(this.words.join(';'));
    this.words = [];
  }
}

export class WordWriter {
  /** A number is the group of its parts, followed by `MAKE_NUMBER`. */
  private readonly groups = new Groups();

  integer(n: number): Item {
    if (!Number.isSafeInteger(n * TAGS)) throw new RangeError(`${n} is not an integer that a certificate can hold`);
    return Math.abs(n) * TAGS + (n < 0 ? NEGATIVE : NONNEGATIVE);
  }

  group(items: readonly Item[]): Item {
    return this.groups.intern(items) * TAGS + GROUP;
  }

  number(x: Rational): Item {
    const { exponent, mantissa, denominator } = withOddMantissa(x);
    const parts = isDyadic(x) ? [mantissa] : [mantissa, denominator];
    return this.group([this.integer(exponent), ...parts.map((part) => this.limbs(part)), MAKE_NUMBER]);
  }

  /** The Coq list of lists of words. Tokens come in postfix order. A group that recurs is written once and then recalled. */
  text(root: Item): string {
    const { groups } = this;
    const text = new WordText();
    const uses = this.useCounts();
    const keptAt = new Int32Array(groups.count);
    let nextKept = FIRST_KEPT;
    // The end of group g stands here as −1 − g.
    const pending = [root];
    for (let next = pending.pop(); next !== undefined; next = pending.pop()) {
      if (next >= 0 && next % TAGS !== GROUP) {
        text.addToken(next);
        continue;
      }
      const group = next < 0 ? -1 - next : (next - GROUP) / TAGS;
      const length = groups.lengthOf(group);
      const isNumber = length > 0 && groups.itemOf(group, length - 1) === MAKE_NUMBER;
      const count = length - Number(isNumber);
      if (next < 0) {
        text.addToken(count * TAGS + GROUP);
        if (isNumber) text.addToken(MAKE_NUMBER);
        if (uses[group] < 2 || count === 0) continue;
        text.addToken(KEEP);
        keptAt[group] = nextKept++;
      } else if (keptAt[group] > 0) {
        text.addToken(keptAt[group] * TAGS + COMMAND);
      } else {
        pending.push(-1 - group);
        for (let i = count - 1; i >= 0; i--) pending.push(groups.itemOf(group, i));
      }
    }
    return text.finished();
  }

  private useCounts(): Int32Array {
    const { groups } = this;
    const uses = new Int32Array(groups.count);
    for (let group = 0; group < groups.count; group++) {
      for (let i = 0; i < groups.lengthOf(group); i++) {
        const item = groups.itemOf(group, i);
        if (item % TAGS === GROUP) uses[(item - GROUP) / TAGS]++;
      }
    }
    return uses;
  }

  private limbs(n: bigint): Item {
    const digits = absolute(n).toString(16);
    const limbs: Item[] = [];
    for (let end = digits.length; end > 0; end -= LIMB_BITS / 4) {
      const limb = Number.parseInt(digits.slice(Math.max(0, end - LIMB_BITS / 4), end), 16);
      limbs.push(this.integer(n < 0n ? -limb : limb));
    }
    return this.group(limbs.reverse());
  }
}
