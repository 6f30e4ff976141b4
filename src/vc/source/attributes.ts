/** The attributes and other decorations of a declaration, which are sorted out before the code is parsed. */
import type { Token } from './token.js';

/** A `layout` attribute changes only the sizes of structs. A `foreign` one may change what the code computes. */
type Effect = 'none' | 'layout' | 'foreign';

export interface Attribute {
  readonly effect: Effect;
  readonly name: string;
  /** The index of the token after it. */
  readonly end: number;
}

const HARMLESS = new Set(
  `always_inline artificial cold const constructor deprecated destructor fallthrough flatten format gnu gnu_inline hot
  leaf malloc maybe_unused no_instrument_function noclone nodiscard noinline noipa nonnull noreturn nothrow pure section
  unused used visibility warn_unused_result`.split(/\s+/),
);

/** The attribute that starts at this index, if there is one. */
export function attributeAt(tokens: readonly Token[], start: number): Attribute | undefined {
  const [{ text }, next] = [tokens[start], tokens[start + 1]?.text];
  const isBracketed = text === '[' && next === '[';
  if (!isBracketed && !(next === '(' && /^(__attribute(__)?|__declspec|_Alignas|alignas|(__)?asm(__)?)$/.test(text))) {
    return undefined;
  }
  const names: string[] = [];
  let [end, depth] = [isBracketed ? start : start + 1, 0];
  do {
    const token = tokens[end++];
    if (!token) return undefined;
    depth += /^[([]$/.test(token.text) ? 1 : /^[)\]]$/.test(token.text) ? -1 : 0;
    if (depth === 2 && token.type === 'name') names.push(token.text.replace(/^__(.+)__$/, '$1'));
  } while (depth > 0);
  if (/alignas/i.test(text)) return { effect: 'layout', name: text, end };
  if (!isBracketed && !text.startsWith('__attribute')) return { effect: 'foreign', name: text, end };
  const telling = names.filter((name) => !HARMLESS.has(name));
  const foreign = telling.find((name) => name !== 'aligned' && (name !== 'packed' || isOfEnumeration(tokens, start)));
  return { effect: foreign ? 'foreign' : telling.length > 0 ? 'layout' : 'none', name: foreign ?? text, end };
}

/** A packed enumeration has a narrower range. */
function isOfEnumeration(tokens: readonly Token[], start: number): boolean {
  for (let index = start; index >= 0 && tokens[index].text !== ';'; index--) {
    if (tokens[index].text === 'enum') return true;
  }
  return false;
}
