/**
 * Seeded C programs on integers, arrays, structs and pointers, written with few brackets. Each is verified over a range
 * of inputs, and run by gcc at one of them. For a longer run: `PROGRAMS=400 SEED=2 npx tsx test/vc/programs.test.ts`.
 */
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { compare, integer } from '../../src/number/rational.js';
import { exactValue } from '../../src/report/decimal.js';
import { verify } from '../support/code.js';
import { folderWith, run } from '../support/command.js';
import { seeded } from '../support/random.js';

const PROGRAMS = Number(process.env.PROGRAMS ?? 40);
const TYPES = ['signed char', 'unsigned char', 'short', 'int', 'unsigned', 'long', 'unsigned long', '_Bool', 'word'];
const OPERATORS = '+ - * + - & | ^ < <= > >= == != && ||'.split(' ');
const LITERALS = "0 1 2 3 7 010 255 300 1u 0x80000000 2147483648 5l 'a' ONE MANY sizeof(word) sizeof(short)".split(' ');

const PRELUDE = `typedef unsigned short word; enum { ONE = -1 < 1u ? 2 : 1, MANY = (char)200 / 3 }; struct pair { char c; int v[2]; };
static const int table[4] = {3, [2] = -5, 9}; static int bump(int *p) { return (*p)++; }
static struct pair swapped(struct pair s) { return (struct pair){s.c, {s.v[1], s.v[0]}}; }
#define TWICE(x) x + x
`;

function body(random) {
  const index = (mask) =>
    random.pick([`n & ${mask}`, `x & ${mask}`, `${random.between(0, mask)}`, `(n + 1) & ${mask}`]);
  const place = () => random.pick(['x', 'y', 'x', 'y', `t[${index(3)}]`, `s.v[${index(1)}]`, 's.c', '*p', 'p[1]']);
  const operand = (depth) =>
    random.pick([
      place,
      place,
      () => random.pick(['n', '(n)', '(x)']),
      () => random.pick(LITERALS),
      () => random.pick(LITERALS),
      () => `table[${index(3)}]`,
      () => `${random.pick(['-', '~', '!', '+', 'sizeof', `(${random.pick(TYPES)})`])} ${place()}`,
      () => `${place()} ${random.pick(['/ 3', '% 4', '/ -2', '% 3u'])}`,
      () => `(${place()} ${random.pick(['>> 1', '>> 5', '+ 1u << 2'])})`,
      () => (depth > 0 ? random.pick([`(${expression(depth - 1)})`, `TWICE(${operand(0)})`]) : 'n'),
    ])();
  const expression = (depth) => {
    let text = operand(depth);
    for (let count = random.between(0, 2); count > 0; count--) text += ` ${random.pick(OPERATORS)} ${operand(depth)}`;
    return depth > 0 && random.chance(0.15) ? `${text} ? ${expression(0)} : ${expression(0)}` : text;
  };
  const statement = (depth) => {
    const simple = [
      () => `${place()} ${random.pick(['=', '=', '+=', '-=', '^='])} ${expression(1)};`,
      () => `${place()} = ${expression(0)};`,
      () => random.pick([`y = ++${place()};`, `y = ${place().replace('*p', '(*p)')}--;`, 'y += bump(p);']),
      () => random.pick(['s = swapped(s);', 'p = t + (n & 1);', 'p = &t[2];', 'x = p - t;', 'x = (y++, y);']),
    ];
    const inner = () => statement(depth - 1);
    const compound = [
      () => `if (${expression(0)}) ${inner()}`,
      () => `if (${expression(0)}) ${inner()} else ${inner()}`,
      () => `for (int i = 0; i < 2; i++) { if (n == i) ${random.pick(['break', 'continue'])}; ${inner()} }`,
      () => `switch (n) { case 1: ${inner()} default: ${inner()} break; case -1: ${inner()} }`,
      () => `{ ${random.pick(TYPES)} y = n; ${inner()} }`,
    ];
    return random.pick(depth > 0 ? [...simple, ...compound] : simple)();
  };
  return `${random.pick(TYPES)} x = n + 1; ${random.pick(TYPES)} y = ${random.pick(LITERALS)};
    int t[4] = {1, n, -3}, *p = t; struct pair s = {.v[1] = 4, .c = n};
    ${statement(1)} ${statement(2)} return (long)(${expression(1)}) / 2 + t[1] + s.v[0];`.replace(/\s+/g, ' ');
}

test('where all is proved, gcc meets nothing undefined and returns a value within the bounds', async () => {
  const random = seeded(Number(process.env.SEED ?? 1));
  const samples = Array.from({ length: PROGRAMS }, (_, index) => {
    const n = random.between(-2, 2);
    // Half are run on symbols, so that paths fork and indices are unknown. The others fold to constants.
    const requires = index % 2 === 0 ? `n == ${n}` : '-2 <= n <= 2';
    const contract = `/*@ requires ${requires}; ensures n == ${n} ==> \\result in ?; */`;
    return { call: `f${index}(${n})`, line: `${contract} long f${index}(int n) { ${body(random)} }\n` };
  });
  const code = PRELUDE + samples.map(({ line }) => line).join('');
  const main = `int main(void) { ${samples.map(({ call }) => `printf("%ld\\n", ${call});`).join('\n')} }`;
  const folder = folderWith({ 'main.c': `${code}#include <stdio.h>\n${main}` });
  const built = run('gcc', ['-w', '-fsanitize=undefined', 'main.c', '-o', 'main'], { cwd: folder });
  assert.is(built.status, 0, built.stderr);
  const { stdout, stderr } = run(join(folder, 'main'), []);
  const results = stdout.trim().split('\n').map(BigInt);
  const answers = await verify(code, { effort: 0 });
  let checked = 0;
  for (const [index, { line }] of samples.entries()) {
    const { status, goals } = answers.find(({ name }) => name === `f${index}`);
    if (status !== 'proved') continue;
    assert.not.match(stderr, `main.c:${PRELUDE.split('\n').length + index}:`, line);
    const { lower, upper } = goals.find(({ kind }) => kind === 'bound');
    const result = integer(results[index]);
    const isInside = compare(exactValue(lower), result) <= 0 && compare(result, exactValue(upper)) <= 0;
    assert.ok(isInside, `${results[index]} is outside [${lower}, ${upper}]:\n${line}`);
    checked++;
  }
  assert.ok(checked >= PROGRAMS / 2, `only ${checked} programs were proved`);
});

test.run();
