/** Each case is a small program, with the obligations that must fail in it. Most come as a true and a false twin. */
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { failuresOf, verify } from '../support/code.js';

function check(name, code, expected = [], options = {}) {
  test(name, async () => assert.equal(await failuresOf(code, { effort: 0, ...options }), expected));
}

/** The function returns the first number, and so not the second. */
function returns(name, value, other, code) {
  const withResult = (result) =>
    code.replace('@@', `/*@ ensures \\result == ${result}; */`).replaceAll('\n', ' ').replaceAll('§', '\n');
  test(name, async () => {
    assert.equal(await failuresOf(withResult(value), { effort: 0 }), []);
    assert.match((await failuresOf(withResult(other), { effort: 0 })).join(), /^\d+ ensures$/);
  });
}

returns('division truncates', -31, -41, '@@ int f(void) { return -7 / 2 * 10 + -7 % 2; }');
returns('unsigned numbers wrap', 4294967295, -1, '@@ long f(void) { unsigned a = 0; return a - 1; }');
returns('a comparison converts its operands', 0, 1, '@@ int f(void) { return -1 < 1u; }');
returns('small types are promoted', 510, 254, '@@ int f(void) { unsigned char a = 255; return a + a; }');
returns('a narrowing conversion wraps', -56, 200, '@@ int f(void) { return (signed char)200; }');
returns('bit operators', 29, 28, '@@ int f(void) { return (6 & 3 | 8 ^ 1) + (-8 >> 2) + (~0 + 1) + (5 << 2); }');
returns('_Bool tests for zero', 1, 0, '@@ int f(void) { _Bool b = 0.25; return b; }');
returns('the arms of ?: share a type', 0.5, 0, '@@ double f(void) { return (1 ? 1 : 2.0) / 2; }');
returns('a float literal is rounded', '0x1.99999ap-4', 0.1, '@@ double f(void) { return 0.1f; }');
returns('a large int is rounded', 16777216, 16777217, '@@ float f(void) { int n = 16777217; return n; }');
returns('long double has 64 bits', '0x1p-63', 0, '@@ double f(void) { return (1 + 0x1p-63L) - 1; }');
returns('++ before and after', 13, 23, '@@ int f(void) { int i = 1; int a = i++; return 10 * a + ++i; }');
returns(
  'a cast to a typedef',
  -0.5,
  0,
  'typedef double real_t; @@ double f(void) { return (real_t)(1) / (real_t)-2; }',
);
returns(
  'a case falls through',
  6,
  2,
  `enum { A, B = 5, C }; @@ int f(void) { int r = 0;
  switch (C) { case B: r += 1; case C: r += 2; default: r += 4; break; case A: r += 8; } return r; }`,
);
returns(
  'do, break and continue',
  4,
  6,
  `@@ int f(void) { int i = 0, s = 0;
  do { i++; if (i == 2) continue; if (i == 4) break; s += i; } while (i < 9); return s; }`,
);
returns(
  'initialisers',
  75,
  70,
  `struct p { double x, y[2]; }; @@ double f(void) {
  struct p a[] = {1, 2, 3, {.y = {[1] = 5}}}; int m[2][2] = {{7}, {1, 2}};
  return a[1].y[1] + a[1].x + 10 * m[0][0] + m[0][1] + sizeof a - 48; }`,
);
returns(
  'a struct is copied',
  1,
  2,
  `typedef struct { double re, im; } z; static z id(z a) { a.im = 3; return a; }
  @@ double f(void) { z a = {1, 1}, b = a; b.re = 2; return id(a).re * a.im; }`,
);
returns(
  'a pointer reaches a local',
  2,
  1,
  'static void set(int *p) { *p = 2; } @@ int f(void) { int a = 1; set(&a); return a; }',
);
returns('a constant table', 3, 0, 'static const double t[] = {1, 3}; @@ double f(void) { return t[1]; }');
returns(
  'bounded recursion',
  24,
  6,
  'static int g(int n) { return n ? n * g(n - 1) : 1; } @@ int f(void) { return g(4); }',
);
returns(
  'macros',
  14,
  13,
  `#define TWICE(x) ((x) + (x))§#define JOIN(a, b) a##b§#if defined TWICE && 2 > 1§#define N 7§#else§
  #define N 0§#endif§@@ int f(void) { int ab = N; return TWICE(JOIN(a, b)); }`,
);
returns(
  'the exact library',
  5.5,
  6.5,
  `#include <math.h>§@@ double f(void) {
  return rint(2.5) + round(2.5) + floor(-0.5) + fmod(7, 3) + ldexp(1, -1) + fmin(0, 1) + copysign(0, -1); }`,
);
returns(
  'rounding upward',
  '1 + 0x1p-52',
  1,
  '#pragma roundproof rounding up§@@ double f(void) { return 1 + 0x1p-80; }',
);
returns(
  'a fused product',
  '0x1p-60',
  0,
  `#pragma roundproof target fma§@@ double f(void) {
  double a = 1 + 0x1p-30; return a * a - (1 + 0x1p-29); }`,
);
returns(
  'no fusing across statements',
  0,
  '0x1p-60',
  `#pragma roundproof target fma§@@ double f(void) {
  double a = 1 + 0x1p-30, p = a * a; return p - (1 + 0x1p-29); }`,
);
returns('ghost code is unseen', 1, 2, '@@ int f(void) { int a = 1; { /*@ ghost int a = 2; */ return a; } }');

check(
  '--target overrides the pragma',
  '#pragma roundproof target x87\n/*@ ensures \\result > 1; */ double f(void) { return 1 + (0x1p-53 + 0x1p-64); }',
  [],
  { target: 'sse2' },
);
check('integer overflow', 'int f(int a) { return -a; }', ['1 integer-overflow']);
check('the least integer over -1', '/*@ requires b != 0; */ int f(int a, int b) { return a % b; }', [
  '1 integer-overflow',
]);
check('a shift count', 'unsigned f(unsigned a, int b) { return a >> b; }', ['1 shift']);
check('a cast to an integer', '/*@ requires \\abs(x) <= 0x1p31; */ int f(double x) { return x; }', ['1 conversion']);
check('a cast that fits', '/*@ requires \\abs(x) < 0x1p31; */ int f(double x) { return x; }');
check('a cast to float', 'float f(double x) { return x; }', ['1 overflow']);
check(
  'an overflow in an early round of a long loop',
  'void f(double x) { double y = x; for (int i = 0; i < 99; i++) { y = 2 * y; y = sqrt(i + 2); } }',
  ['1 overflow'],
);
check('a domain', 'double f(double x) { return sqrt(x); }', ['1 domain']);
check('a guard protects', 'double f(double x) { return x > 1 && 1 / x < 0.5 ? sqrt(x) : 0; }');
check('an inner bound', 'int f(void) { int a[2][2] = {0}; return a[0][2]; }', ['1 array-bounds']);
check('a read-only array', '/*@ requires \\valid_read(p); */ void f(int *p) { *p = 0; }', ['1 array-bounds']);
check('an unset variable', 'int f(int c) { int a; if (c) a = 1; return a; }', ['1 initialisation']);
check('a missing return', 'int f(int c) { if (c) return 1; }', ['1 return']);
check("C's assert", '#include <assert.h>\nvoid f(int a) { assert(a > 0); assert(a >= 0); }', ['2 assert']);
check('one obligation a conjunct', '/*@ ensures \\result >= 0 &&\n \\result > 0; */ int f(void) { return 0; }', [
  '2 ensures',
]);

const pair = (contract, body = '*a = 1; *b = 2;', type = 'double') =>
  `/*@ requires \\valid(a) && \\valid(b); ${contract} */ void f(double *a, ${type} *b) { ${body} }`;
check('separated pointers', pair('requires \\separated(a, b); ensures *a == 1;'));
check('different pointers', pair('requires a != b; ensures *a == 1;'));
check('pointers that may alias', pair('ensures *a == 1 || *a == 2;\nensures *a == 1;'), ['2 ensures']);
check('different types do not alias', pair('ensures *a == 1;', undefined, 'int'));
check('bytes alias anything', pair('ensures *a == 1;', undefined, 'char'), ['1 ensures']);
check('a swap', pair('ensures *a == \\old(*b) && *b == \\at(*a, Pre);', 'double t = *a; *a = *b; *b = t;'));
check('assigns', pair('assigns *a;'), ['1 assigns']);
check('a global may be pointed to', `double g;\n${pair('ensures g == 1;', 'g = 1; *a = 2;')}`, ['2 ensures']);

const caller = (contract) => `int g;\n${contract} void h(int *p);
/*@ ensures \\result == 3; */ int f(void) { int a = 1, b = 2; g = 1; h(&a); return b + (g == 1); }`;
check('a call changes only what it assigns', caller('/*@ requires \\valid(p); assigns *p; */'));
check('with no assigns, it may change anything', caller('/*@ requires \\valid(p); */'), ['3 ensures']);
check("a call's precondition", caller('/*@ requires \\valid(p + (0 .. 1)); assigns *p; */'), ['3 requires']);

const behaviours = (test) => `/*@ behavior up: assumes x >= 0; ensures \\result == x;
  behavior down: assumes ${test}; ensures \\result == -x;
  complete behaviors; disjoint behaviors; */ double f(double x) { return x < 0 ? -x : x; }`;
check('behaviours', behaviours('x < 0'));
check('behaviours with a gap', behaviours('x < -1'), ['3 behaviours']);

const fill = (clauses, ensures = '') => `/*@ requires 0 <= n && \\valid(a + (0 .. n)); ${ensures}
  ensures \\forall integer k; 0 <= k < n ==> a[k] == 1; */ void f(double *a, int n) {
  /*@ loop invariant 0 <= i <= n; loop invariant \\forall integer k; 0 <= k < i ==> a[k] == 1;
      ${clauses} */ for (int i = 0; i < n; i++) a[i] = 1; }`;
const kept = 'ensures a[n] == \\old(a[n]);';
check('a quantified invariant', fill('loop assigns i, a[0 .. i - 1]; loop variant n - i;', kept));
check('an array is forgotten whole', fill('', kept), ['1 ensures']);
check('a wrong loop assigns', fill('loop assigns a[0 .. n - 1];'), ['4 loop-assigns']);
check('a variant is bounded below', fill('loop variant -i;'), ['4 variant']);
check('a variant decreases', fill('loop variant n;'), ['4 variant']);
check(
  'a write in a later round is forgotten',
  `/*@ ensures \\result == 0; */ int f(int n) { int a = 0, b = 0, c = 1;
  /*@ loop invariant c == 1; */ while (n > 0) { if (a) b = 1; a = 1; n--; } return b; }`,
  ['1 ensures'],
);
check(
  'what a loop does not write is kept',
  `/*@ ensures \\result == 1; */ int f(int n) { int t[2] = {0, 1};
  while (n > 0) { t[0] = n; n--; } return t[1]; }`,
);
check(
  'a table at an unknown index',
  `const double t[4] = {1, 2, 4, 3};
  /*@ ensures 1 <= \\result <= 4;\n ensures \\result <= 3; */ double f(unsigned i) { return t[i & 3]; }`,
  ['3 ensures'],
);
check(
  'a matrix',
  `/*@ requires \\valid_read(m + (0 .. 2)) && 0 <= i < 3;
  requires \\forall integer r, c; 0 <= r < 3 && 0 <= c < 3 ==> \\abs(m[r][c]) <= 1;
  ensures \\abs(\\result) <= 2; */ double f(double m[3][3], int i) { return m[i][1] + m[2][2]; }`,
);
check('an exact value is free', '/*@ ensures \\round_error(\\result) == 0; */ double f(double x) { return x; }', [
  '1 ensures',
]);
check(
  'a model',
  `/*@ requires 1 <= x <= 2; ensures \\total_error(\\result) <= 1.001 && \\model(\\result) == 2 * (x + 0.5); */
  double f(double x) { double y = x; /*@ \\set_model(y, x + 0.5); */ return 2 * y; }`,
);
check(
  'definitions and lemmas',
  `/*@ predicate small(real x) = \\abs(x) <= 1; logic real twice(real x) = 2 * x;
  lemma l: \\forall real x; small(x) ==> twice(x) <= 2;\n lemma m: \\forall real x; small(x) ==> twice(x) <= 1; */`,
  ['3 lemma'],
);
check('ghost code may not change the program', 'int f(int a) { /*@ ghost a = 1; */ return a; }', [
  'line 1: ghost code that changes a real variable is not supported',
]);
check('an unsupported function blocks no other', 'void f(void) {\n goto a; a: ; }\nint g(int a) { return 1 / a; }', [
  'line 2: a goto statement is not supported',
  '3 division-by-zero',
]);
check('a misplaced annotation is not ignored', 'int f(int a) { return /*@ assert a > 0; */ a; }', [
  'line 1: an annotation in this place is not supported',
]);
check('a bad annotation', '/*@ requires a <; */ int f(int a) { return a; }', [
  "error at 1:17: expected an expression, but found ';'",
]);
check('a local header', '#include "sub/a.h"\n/*@ ensures \\result == 2; */ int f(void) { return B; }', [], {
  readHeader: (path) => ({ 'sub/a.h': '#include "../b.h"', 'b.h': '#pragma once\n#include "b.h"\n#define B 2' })[path],
});

check(
  'a member keeps its type at an unknown index',
  `struct s { double x; int n; };
  /*@ requires \\valid(a + (0 .. 9)) && 0 <= i <= 9 && 0 <= j <= 9 && a[j].x == 1; ensures \\result == 0.5;
  ensures \\result == 0; */ double f(struct s *a, int i, int j) { a[i].n = 1; return a[j].x / 2; }`,
  ['3 ensures'],
);
const callInLoop = (contract) => `/*@ assigns p[i]; */ void h(int *p, int i);
  /*@ ${contract} ensures p[0] == \\old(p[0]); */ void f(int *p, int n) {
  /*@ loop invariant i >= 0; */ for (int i = 0; i < n; i++) h(p, i); }`;
check('a call in a loop changes valid cells only', callInLoop(''), ['3 array-bounds']);
check('what a call in a loop changes is forgotten', callInLoop('requires \\valid(p + (0 .. n));'), ['2 ensures']);
check(
  "an invariant's LoopCurrent is its own loop's",
  `void f(int n) { int x = 0; for (int k = 0; k < 1; k++) {
  /*@ loop invariant \\at(x, LoopCurrent) == 0; */ while (n > 0) { x = 1; n--; } } }`,
  ['2 invariant-step'],
);
check('a local ends with its function', '/*@ ensures \\valid(\\result); */ int *f(void) { int a = 1; return &a; }', [
  '1 ensures',
]);
check(
  'a dangling pointer is not valid',
  '/*@ requires \\valid(p); */ void h(int *p); void f(void) { int *p; { int a = 1; p = &a; } h(p); }',
  ['1 requires'],
);
for (const [jump, statement] of Object.entries({
  break: 'switch (1) { case 1: { int a = 1; p = &a; break; } } *p = 2;',
  continue: 'while (!p || *p < 0) { int a = 1; p = &a; continue; }',
})) {
  check(`a local ends at a ${jump}`, `void f(void) { int *p = 0; ${statement} }`, [
    "line 1: the use of 'a' outside its lifetime is not supported",
  ]);
}
check('a ghost loop must end', 'void f(int x) { /*@ ghost while (x > 0) {} */ }', [
  'line 1: a ghost loop that may not end is not supported',
]);
check('ghost code may not end the program', 'void f(void) { /*@ ghost abort(); */ }', [
  "line 1: a call of 'abort', which has no contract and no body, is not supported",
]);
check(
  'a rounding in an annotation may overflow',
  `/*@ requires x >= 0; ensures \\is_finite(x) && !\\is_minus_infinity((float)x);
  ensures \\is_finite(\\round_float(\\NearestEven, x));
  ensures !\\is_plus_infinity((float)x); */ void f(double x) {}`,
  ['2 ensures', '3 ensures'],
);
check('a variable hides a type', 'typedef int T; int f(void) { int T = 5; return (T) - 1; }', [
  'line 1: a variable named like a type is not supported',
]);
check('an attribute changes a type', 'typedef int q __attribute__((mode(QI))); int f(void) { q a = 200; return a; }', [
  "line 1: the attribute 'mode' is not supported",
]);
check(
  'a square root may keep extra bits',
  '/*@ requires 1 <= x <= 2; ensures \\result == (double)\\sqrt(x); */ double f(double x) { return sqrt(x); }',
  ['1 ensures'],
  { target: 'any' },
);

test('a ? is bounded over all paths', async () => {
  const [{ goals }] = await verify('/*@ ensures ? <= \\result <= ?; */ int f(int c) { return c ? 2 : 5; }');
  assert.equal(
    goals.map(({ kind, lower, upper }) => [kind, lower, upper]),
    [['bound', '2', '5']],
  );
});

test('a library function is an assumption', async () => {
  const code =
    '/*@ requires 0 <= x <= 1; ensures \\abs(\\result - \\exp(x)) <= 0x1p-51; */ double f(double x) { return exp(x); }';
  const [{ status, assumptions }] = await verify(code);
  assert.equal([status, assumptions], ['proved', ['exp is accurate to one ulp']]);
});

test('thirty branches are merged', async () => {
  const branches = Array.from({ length: 30 }, (_, i) => `if (t[${i}] > 0) count++;`).join('\n');
  const code = (most) => `/*@ requires \\valid_read(t + (0 .. 29)); ensures 0 <= \\result <= ${most}; */
    int f(double *t) { int count = 0; ${branches} return count; }`;
  const [{ status, goals }] = await verify(code(30));
  assert.equal([status, goals.length < 100], ['proved', true]);
  assert.equal(await failuresOf(code(29), { effort: 0 }), ['1 ensures']);
});

test.run();
