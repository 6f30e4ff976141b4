/** A script word by word, with the brackets and the spellings of numbers that a `Problem` forgets. */
import { fail, type Token } from '../../expression/syntax.js';
import type { Rounding } from '../../number/rounding.js';
import { scan } from './lexer.js';
import { builtinOperator } from './operators.js';

type Word = Token & { readonly type: string; readonly rounding?: Rounding };

function operatorWord([name, ...parameters]: readonly Token[]): Word {
  const operator = builtinOperator(name, parameters);
  if (operator.kind === 'sqrt') return { ...name, type: 'sqrt' };
  if (operator.kind !== 'round') fail(`Coq's gappa tactic has no '${name.text}'`, name);
  return { ...name, type: 'round', rounding: operator.rounding };
}

/** The tokens of a script that Coq's `gappa` tactic wrote. An operator and its parameters make one word. */
export function verbatimWords(script: string): Word[] {
  const words: Word[] = [];
  let operator: Token[] = [];
  const take = (token: Word) => {
    const { type } = token;
    if (type === 'builtin' || (operator.length > 0 && type !== '(')) {
      if (['builtin', 'name', 'number'].includes(type)) operator.push(token);
    } else if (type !== 'end') {
      if (operator.length > 0) words.push(operatorWord(operator));
      operator = [];
      words.push(token);
    }
  };
  scan(script, take, () => {});
  return words;
}
