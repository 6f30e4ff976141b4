/** Writes the steps of a proof, in the shape that `read_plan` of rules/coq/Format1.v reads. */
import { propertyDatum } from '../proof/datum.js';
import type { Argument, Fact, Proof, Scope } from '../proof/proof.js';
import { isProperty } from '../proof/statement.js';
import { Schedule } from './schedule.js';
import { type Check, checkOf, partCheck } from './steps.js';
import type { TermTable } from './term-table.js';
import { type Item, WordWriter } from './words.js';

/** Facts are numbered along the path to their scope, so two scopes side by side reuse the same numbers. */
interface Block {
  readonly scope: Scope;
  /** The depth of the innermost scope around it that is not part of a split. */
  readonly baseDepth: number;
  next: number;
}

export class PlanWriter {
  /** As `File.name`, in the order of first use. */
  readonly methods: string[] = [];
  private readonly words = new WordWriter();
  private readonly kinds = new Map<Item, number>();
  private readonly numbers = new Map<Fact | Scope, number>();
  private readonly factsByScope = new Map<Scope, Fact[]>();
  private readonly schedule: Schedule;

  /**
   * `given` has the place of each trusted fact among the theorem's outermost premises.
   * `rowLengths` has the scopes whose hypotheses the theorem states in rows.
   * With `isAudited`, the checker also compares each property that it computes with the one in the proof.
   */
  constructor(
    private readonly table: TermTable,
    support: readonly Fact[],
    private readonly given: ReadonlyMap<Fact, number>,
    private readonly rowLengths: ReadonlyMap<Scope, number>,
    private readonly isAudited: boolean,
  ) {
    this.schedule = new Schedule(support);
    for (const fact of support) {
      if (!this.factsByScope.get(fact.scope)?.push(fact)) this.factsByScope.set(fact.scope, [fact]);
    }
  }

  text({ scope, argument }: Proof): string {
    const plan = this.supposing(scope, 1, argument);
    return this.words.text(this.words.group([this.words.group([...this.kinds.keys()]), plan]));
  }

  private plan(argument: Argument, next: number): Item {
    const { words } = this;
    if (argument.kind === 'suppose') return this.supposing(argument.scope, next, argument.conclusion);
    if (argument.kind === 'each') {
      const parts = argument.parts.map((part) => this.plan(part, next));
      return parts.reduceRight((rest, part) => words.group([words.integer(0), part, rest]));
    }
    const { scope, contradiction } = argument;
    return words.group([this.block(this.enter(scope, scope.depth, next), [contradiction], [contradiction])]);
  }

  private supposing(scope: Scope, next: number, conclusion: Argument): Item {
    const block = this.enter(scope, scope.depth, next);
    const proof = this.block(block, this.factsByScope.get(scope) ?? [], []);
    return this.words.group([proof, this.plan(conclusion, block.next)]);
  }

  private enter(scope: Scope, baseDepth: number, next: number): Block {
    this.numbers.set(scope, next);
    return { scope, baseDepth, next: next + 1 };
  }

  private block(block: Block, wanted: readonly Fact[], results: readonly Fact[]): Item {
    const { words } = this;
    const parts: Item[][] = [];
    for (const { split, facts } of this.schedule.stages(block.scope, wanted)) {
      if (!split) {
        const steps = facts.flatMap((fact) => this.steps(block, fact));
        if (steps.length > 0) parts.push([words.group(steps)]);
        continue;
      }
      const sides = split.scopes.map((scope, side) => {
        const handedBack = facts.map(({ premises }) => premises[side]);
        return this.block(this.enter(scope, block.baseDepth, block.next), handedBack, handedBack);
      });
      parts.push([this.table.write(words, propertyDatum(split.property)), ...sides]);
      for (const fact of facts) this.numbers.set(fact, block.next++);
    }
    const done = words.group([words.group(results.map((fact) => this.reference(block, fact)))]);
    return parts.reduceRight((rest, part) => words.group([...part, rest]), done);
  }

  private steps(block: Block, fact: Fact): Item[] {
    const steps: Item[] = [];
    const derive = (check: Check, references: readonly Item[]) => {
      steps.push(this.step(check, references));
      this.numbers.set(fact, block.next++);
    };
    const index = this.given.get(fact);
    const { step, premises } = fact;
    const references = premises.map((premise) => this.reference(block, premise));
    const rowLength = premises[0]?.step.kind === 'supposed' && this.rowLengths.get(premises[0].scope);
    if (step.kind === 'supposed') {
      this.numbers.set(fact, this.numbers.get(fact.scope) as number);
    } else if (index !== undefined) {
      derive(partCheck(index), [this.words.integer(1)]);
    } else if (step.kind === 'part' && rowLength) {
      derive(partCheck(Math.floor(step.index / rowLength)), references);
      derive(partCheck(step.index % rowLength), [this.reference(block, fact)]);
    } else {
      derive(checkOf(fact), references);
    }
    if (this.isAudited && isProperty(fact.statement)) {
      derive({ method: 'Logic.restated', arguments: [propertyDatum(fact.statement)] }, [this.reference(block, fact)]);
    }
    return steps;
  }

  private step({ method, arguments: data, arithmetic }: Check, references: readonly Item[]): Item {
    const { words, table, methods, kinds } = this;
    if (!methods.includes(method)) methods.push(method);
    const precision = arithmetic ? [arithmetic.precision, arithmetic.keepsFractions] : [];
    const kind = table.write(words, [methods.indexOf(method), references.length, ...precision]);
    if (!kinds.has(kind)) kinds.set(kind, kinds.size + 1);
    const head = words.integer(kinds.get(kind) as number);
    return words.group([head, ...references, ...data.map((datum) => table.write(words, datum))]);
  }

  /** The cells of a bisection lie at different depths. They share their steps if they name outer facts by number. */
  private reference({ scope, baseDepth, next }: Block, fact: Fact): Item {
    const number = this.numbers.get(fact) as number;
    const isOutsideSplit = scope.depth > baseDepth && fact.scope.depth <= baseDepth;
    return this.words.integer(isOutsideSplit ? number : number - next);
  }
}
