/** Turns a goal and its constraints into nodes, operands first. */
import { subterms, type Term } from '../../expression/term.js';
import { fillIn } from '../../expression/traversal.js';
import type { Pairing } from './pairing.js';
import type { SensitivityNode } from './step.js';

type Plan = readonly [role: SensitivityNode['role'], operands: readonly Term[]];

export class Layout {
  /** They have no facts yet. */
  readonly nodes: SensitivityNode[] = [];
  readonly positions = new Map<Term, number>();
  /** The term that each ideal belongs to, once the main term is laid out. */
  private readonly owners = new Map<Term, Term>();
  /** The variables that the main term or its ideal uses other than inside one rounding. */
  private readonly exposed = new Set<Term>();

  constructor(
    private readonly pairing: Pairing,
    goal: Term,
    constraints: readonly Term[],
  ) {
    const seen = new Set<Term>();
    for (const term of subterms([goal, ...constraints])) {
      for (const operand of term.operands) {
        if (operand.op !== 'variable') continue;
        if (term.op !== 'round' || pairing.ideals.has(term) || seen.has(operand)) this.exposed.add(operand);
        seen.add(operand);
      }
    }
    if (pairing.error) {
      this.add(pairing.main);
      for (const { term, ideal } of this.nodes) if (!this.owners.has(ideal)) this.owners.set(ideal, term);
    }
    for (const term of [...constraints, goal]) this.add(term);
    // A constraint may hold the goal, which must come last.
    const position = this.positions.get(goal) as number;
    if (position < this.nodes.length - 1) this.nodes.push(this.nodes[position]);
  }

  private add(root: Term): void {
    const { pairing, positions } = this;
    fillIn(
      positions,
      root,
      (term) => this.plan(term)[1].toReversed(),
      (term) => {
        const [role, operands] = this.plan(term);
        positions.set(term, this.nodes.length);
        const ideal = pairing.ideals.get(term) ?? term;
        const sweeps = term === pairing.main && term !== ideal;
        this.nodes.push({
          role,
          term,
          ideal,
          sweeps,
          operands: operands.map((o) => positions.get(o) as number),
          facts: [],
        });
      },
    );
  }

  private plan(term: Term): Plan {
    const { main, error, partners, noisy } = this.pairing;
    const owner = this.owners.get(term);
    const partner = partners.get(term);
    if (term === error) return ['error', [main]];
    if (owner) return ['ideal', [owner]];
    if (partner) return ['near', [partner]];
    if (noisy.has(term)) return ['noisy', term.operands];
    switch (term.op) {
      case 'variable':
      case 'constant':
        return ['input', []];
      case 'inexact':
        return ['near', [term.exact]];
      case 'round': {
        const [operand] = term.operands;
        return operand.op === 'variable' && !this.exposed.has(operand) ? ['input', []] : ['rounding', [operand]];
      }
      default:
        return [term.op === 'call' && term.operands.length === 0 ? 'input' : 'operation', term.operands];
    }
  }
}
