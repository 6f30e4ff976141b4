import type { Term } from '../../expression/term.js';

const NONE: readonly Term[] = [];
/** Up to this length a list is copied when it grows, since `push` would reserve room for sixteen more. */
const SHORT = 4;

/** A list of terms for each term. Most have one member, and that needs no array. */
export class TermLists {
  private readonly lists = new Map<Term, Term | Term[]>();

  get(key: Term): readonly Term[] {
    const list = this.lists.get(key);
    return Array.isArray(list) ? list : list ? [list] : NONE;
  }

  add(key: Term, member: Term): void {
    const list = this.lists.get(key);
    if (!list) this.lists.set(key, member);
    else if (!Array.isArray(list)) this.lists.set(key, [list, member]);
    else if (list.length < SHORT) this.lists.set(key, list.concat(member));
    else list.push(member);
  }
}
