/** Reads the clauses of an annotation, and gathers those of a contract. */
import { failOnCharacter, pieceParser } from '../../expression/syntax.js';
import grammar from '../generated/grammar.js';
import { reject, type Token, Unsupported } from '../source/token.js';
import type { TypeToken } from './annotation-actions.js';
import type { Behaviour, Clause, Contract, Coverage, Expression } from './tree.js';
import { LOGIC_TYPES, TYPE_KEYWORDS, type Type } from './types.js';

const words = (text: string) => text.split(' ');

const KEYWORDS = new Set(words('\\forall \\exists \\lambda \\let \\from \\set_model'));
const DEFINING = new Set(words('logic predicate lemma axiomatic axiom inductive type global'));
const UNSUPPORTED_CLAUSES = new Set([
  ...words('axiomatic axiom inductive type global terminates decreases allocates frees exits breaks continues returns'),
  ...words('admit for invariant ghost pragma model volatile'),
]);

const parse = pieceParser(grammar, [
  [
    'an expression',
    words('%number %character %name %builtin %string ( - + ! ~ * & ? \\forall \\exists \\lambda \\let'),
  ],
  ['an operator', words('/ * % + - << >> < <= > >= == != & ^ | && ^^ || ==> <==> ? in [ . -> ( {')],
]);

/** Whether the annotation stands on its own at the top level, and is no function's contract. */
export function isGlobal({ inner }: Token): boolean {
  return DEFINING.has(inner?.[0]?.text ?? '');
}

/** The C code of a ghost annotation. */
export function ghostCode({ inner = [] }: Token): readonly Token[] | undefined {
  return inner[0]?.text === 'ghost' && inner[1]?.text !== '\\set_model' ? inner.slice(1) : undefined;
}

/** `meaningOf` gives the type that a typedef name, or `struct name`, stands for. */
export function readClauses(annotation: Token, meaningOf: (name: string) => Type | undefined): Clause[] {
  const written = annotation.inner ?? [];
  const tokens = written.map((token, index): TypeToken => {
    const { text } = token;
    const [before, after] = [written[index - 1]?.text ?? ';', written[index + 1]?.text];
    if (token.type === 'stray') failOnCharacter(token);
    const startsClause = before === 'loop' ? text !== 'invariant' : before === ';' && after !== '\\set_model';
    if ((startsClause && UNSUPPORTED_CLAUSES.has(text)) || text === 'sizeof' || text === '\\with') {
      throw new Unsupported(`'${text}' in an annotation`, { first: token });
    }
    if (KEYWORDS.has(text)) return { ...token, type: 'keyword' };
    if (TYPE_KEYWORDS.has(text) || text === 'const' || text === 'struct') return { ...token, type: 'type' };
    if (before === '.' || before === '->') return token;
    const meaning = meaningOf(before === 'struct' ? `struct ${text}` : text) ?? LOGIC_TYPES.get(text);
    return meaning ? { ...token, type: 'type', meaning } : token;
  });
  const last = written.at(-1) ?? annotation;
  return parse(tokens, 'clauses', { ...last, col: last.col + last.end - last.start, text: '*/' }) as Clause[];
}

export function readExpression(tokens: readonly Token[], before: Token): Expression {
  return parse(tokens, 'expression', { ...(tokens.at(-1) ?? before), text: '' }) as Expression;
}

/** A behaviour ends with its comment, or at `complete` or `disjoint`. */
export function contractOf(comments: readonly Clause[][], parameterNames: readonly string[], at: Token): Contract {
  const behaviour = (name: string): Behaviour => ({ name, assumes: [], requires: [], ensures: [] });
  const behaviours = [behaviour('')];
  const coverage: Coverage[] = [];
  for (const clauses of comments) {
    let [current] = behaviours;
    for (const clause of clauses) {
      if (clause.kind === 'behaviour') {
        current = behaviour(clause.name);
        behaviours.push(current);
      } else if (clause.kind === 'complete' || clause.kind === 'disjoint') {
        coverage.push(clause);
        [current] = behaviours;
      } else if (clause.kind === 'assigns') current.assigns = [...(current.assigns ?? []), ...clause.locations];
      else if (clause.kind === 'requires' || clause.kind === 'ensures') current[clause.kind].push(clause.body);
      else if (clause.kind === 'assumes' && current.name) current.assumes.push(clause.body);
      else reject(`a contract cannot have this '${clause.kind}' clause`, at);
    }
  }
  for (const { names, first } of coverage) {
    const missing = names.find((name) => !behaviours.some((known) => known.name === name));
    if (missing) reject(`there is no behavior '${missing}'`, first);
  }
  return { behaviours, coverage, parameterNames };
}
