/** Plans the rows that bound computed minus exact, from the same difference at the steps before. */
import { subterms, type Term } from '../../expression/term.js';
import type { TermStore } from '../../expression/term-store.js';
import { idealFingerprints } from '../identity/fingerprint.js';
import { MOST_PARTS } from './cancellation.js';
import type { Recurrence } from './recurrence.js';
import type { Move, Row, Sheet } from './sheet.js';

/** Two runs of one program have under two differences for each of their operations. Unrelated terms can have far more. */
const MOST_ROWS_PER_OPERATION = 2;

export interface ErrorPlan {
  /** Each after those that it needs. */
  readonly rows: readonly Row[];
  /** The differences that are taken from the known ranges. */
  readonly inputs: readonly Term[];
  readonly reused: ReadonlySet<Term>;
}

function needsOf({ gaps = [], moves = [] }: Row): Term[] {
  return [...gaps.filter((gap) => gap !== undefined), ...moves.flatMap((move) => ('op' in move ? [] : move))];
}

class ErrorPlanner {
  private readonly operations: ReadonlySet<Term>;
  private readonly fingerprints: ReadonlyMap<Term, bigint>;
  /** How many of the reused terms and inputs have each fingerprint. */
  private readonly twins = new Map<bigint | undefined, number>();

  /** The sheet has the values of the recurrence. */
  constructor(
    private readonly terms: TermStore,
    private readonly sheet: Sheet,
    { operations, inputs, reused }: Recurrence,
  ) {
    this.operations = new Set(operations);
    this.fingerprints = idealFingerprints(subterms(operations));
    for (const term of new Set([...inputs, ...reused])) {
      const fingerprint = this.fingerprints.get(term);
      this.twins.set(fingerprint, (this.twins.get(fingerprint) ?? 0) + 1);
    }
  }

  /** Undefined for a difference of inputs. */
  rowOf(term: Term): Row | undefined {
    const [x, y] = term.operands as readonly Term[];
    const [xIsComputed, yIsComputed] = [x, y].map((side) => this.operations.has(side));
    if (!xIsComputed && !yIsComputed) return undefined;
    if (xIsComputed && x.op === 'round') return { term, reading: 'leftRounding', gaps: [this.gap(x.operands[0], y)] };
    if (yIsComputed && y.op === 'round') return { term, reading: 'rightRounding', gaps: [this.gap(x, y.operands[0])] };
    const operandsAgree = () => x.operands.every((operand, i) => this.areAlike(operand, y.operands[i]));
    // Where the sides differ by more than roundings, as by a truncated coefficient, their shape is the only guide.
    if (xIsComputed && yIsComputed && x.op === y.op && (!this.areAlike(x, y) || operandsAgree())) {
      return { term, reading: 'parallel', gaps: x.operands.map((operand, i) => this.gap(operand, y.operands[i])) };
    }
    return { term, reading: 'value', moves: this.movesToTwins(x, y) };
  }

  private gap(x: Term, y: Term): Term | undefined {
    return x === y ? undefined : this.terms.sub(x, y);
  }

  private areAlike(x: Term, y: Term): boolean {
    return this.fingerprints.get(x) === this.fingerprints.get(y);
  }

  /**
   * For two sides that are written differently. Both are opened until they have the same terms but for roundings.
   * Each such u is then replaced by (u − U) + U, and the multiples of U cancel.
   */
  private movesToTwins(x: Term, y: Term): Move[] {
    const { sheet } = this;
    const sides = [x, y].map((side) => new Set([side]));
    const moves: Move[] = [];
    const open = (term: Term) => {
      const parts = sheet.storedForm(term)?.parts;
      if (!parts) return;
      moves.push(term);
      for (const side of sides) if (side.delete(term)) for (const [inner] of parts) side.add(inner);
    };
    const twinIn = (side: ReadonlySet<Term>, term: Term) => [...side].find((other) => this.areAlike(term, other));
    open(x);
    open(y);
    while (moves.length < MOST_PARTS && sides[0].size + sides[1].size < MOST_PARTS) {
      const single = sides.flatMap((side, i) =>
        [...side].filter((term) => this.operations.has(term) && !twinIn(sides[1 - i], term)),
      );
      if (single.length === 0) break;
      open(single.find((term) => (this.twins.get(this.fingerprints.get(term)) ?? 0) < 2) ?? single[0]);
    }
    for (const term of sides[0]) {
      const twin = sides[1].has(term) ? undefined : twinIn(sides[1], term);
      if (twin) moves.push([this.terms.sub(term, twin)]);
    }
    return moves;
  }
}

/** `roots` are differences. A plan that is cut short stays sound: a difference without a row has no bounds. */
export function planErrors(terms: TermStore, sheet: Sheet, recurrence: Recurrence, roots: readonly Term[]): ErrorPlan {
  const planner = new ErrorPlanner(terms, sheet, recurrence);
  const planned = new Map<Term, Row | undefined>();
  const reused = new Set<Term>();
  const limit = MOST_ROWS_PER_OPERATION * recurrence.operations.length;
  const pending = [...roots];
  for (let term = pending.pop(); term && planned.size < limit; term = pending.pop()) {
    if (planned.has(term)) {
      reused.add(term);
      continue;
    }
    const row = planner.rowOf(term);
    planned.set(term, row);
    if (row) pending.push(...needsOf(row));
  }
  // Both sides of a difference that is needed are no later than those of the one that needs it.
  const lateness = ({ term }: Row) => term.operands.reduce((total, side) => total + side.id, 0);
  return {
    rows: [...planned.values()].filter((row) => row !== undefined).sort((a, b) => lateness(a) - lateness(b)),
    inputs: [...planned.keys()].filter((term) => !planned.get(term)),
    reused,
  };
}
