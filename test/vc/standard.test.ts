/** The corners of C and ACSL where a plain reading would prove a false claim. Each is modelled or refused. */
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { failuresOf, verify } from '../support/code.js';

/** `expected` has a part of each failure, in order. `§` ends a line, and `@@ n` claims that the result is n. */
function check(name, code, ...expected) {
  test(name, async () => {
    const text = code
      .replace(/\n\s*/g, ' ')
      .replaceAll('§', '\n')
      .replace(/@@ (\S+)/, '/*@ ensures \\result == $1; */');
    const failures = await failuresOf(text, { effort: 0 }).catch(({ message }) => [message]);
    assert.equal(
      failures.map((failure, index) => (failure.includes(expected[index]) ? expected[index] : failure)),
      expected,
    );
  });
}

const f = (statements) => `int f(void) { ${statements} }`;

// The preprocessor

check('a line ends between two tokens', `#define N 1 +\\§2§@@ 3 ${f('return N;')}`);
check('a line ends inside a token', f('int a = 1; +\\§+a; return a;'), 'splits this token');
for (const [name, comment] of Object.entries({
  'a space after a backslash': '// c \\ §',
  'a trigraph': '// what??/§',
  'a backslash after an annotation': '//@ assert a == 1; // \\§',
  'a split end': '/* *\\§/ /* */',
})) {
  check(`${name} moves the end of a comment`, f(`int a = 1; ${comment} a = 2;§return a;`), 'where this comment ends');
}
const chosen = (head, n) => `${head}§#define N 1§#else§#define N 2§#endif§@@ ${n} ${f('return N;')}`;
check('an arm that is not taken still gives its type', chosen('#if (1 ? -1 : 0u) < 0', 2));
check(
  'a condition computes on 64 bits',
  chosen('#if 0xFFFFFFFF > -1 && 1 << 40 && 0u - 1 > 0xFFFFFFFF && !(0 && 1 / 0)', 1),
);
check("a header's macros are defined", chosen('#include <math.h>§#ifdef INFINITY', 1));
check('an unknown value is not 0', chosen('#include <float.h>§#if FLT_EVAL_METHOD == 0', 1), 'is not known');
check('a named rest of arguments', `#define LAST(args...) (args)§@@ 2 ${f('return LAST(1, 2);')}`);
check('a pragma that changes macros', '#pragma pop_macro("N")§void f(void) {}', 'pop_macro');
check('an annotation in a directive', `#define CHECK(x) /*@ assert x; */§${f('return 0;')}`, 'part of a directive');
check('an annotation that a macro drops', `#define NO(x)§${f('NO(/*@ assert 0; */) return 0;')}`, 'drops');
check("Doxygen's groups are comments", `/*@{*/ @@ 1 ${f('return 1;')} //@}`);
check('a pragma inside a function', 'void f(void) {§#pragma roundproof rounding up§}', 'not inside it');

test("a compiler's own macro is warned of", async () => {
  const [{ warnings }] = await verify('#ifndef __A_H__\n#ifdef __FMA__\n#endif\n#endif\nvoid f(void) {}');
  assert.equal(warnings, ["line 2: '__FMA__' is taken to be undefined; define it if your compiler does"]);
});

// Declarations

for (const declaration of [
  '#pragma pack(1)§struct s { char c; double d; };',
  'struct s { char c; double d; } __attribute__((packed));',
  'struct s { char c; _Alignas(16) char d; };',
  'typedef char wide __attribute__((aligned(8))); struct s { char c; wide d; };',
]) {
  check(`the size of ${declaration}`, `${declaration} ${f('return sizeof(struct s[2]);')}`, 'packing or alignment');
}
check(
  'harmless attributes',
  `@@ 16 [[nodiscard]] __attribute__((__noinline__, section("x"))) ${f('double a[2] __attribute__((aligned(32))); return sizeof a;')}`,
);
check('a packed enumeration', `enum e { A } __attribute__((packed)); ${f('enum e x = 256; return x;')}`, "'packed'");
check('an enumeration of chars', `enum e : char { A }; ${f('enum e x = 256; return x;')}`, 'a fixed type');
check('an alias', `int a; extern int b __asm__("a"); extern int b; ${f('b = 2; return a;')}`, "'__asm__'");
check('options for one function', '__attribute__((optimize("fast-math"))) void f(void) {}', "'optimize'");
check('an enumerator that overflows', 'enum { A = (1 << 31) >> 31 };', "the enumerator 'A'");
check('a volatile pointer', `int *volatile p; ${f('return p == p;')}`, "'volatile'");
check('an effect in a length', 'int f(int n, int a[n++]) { return n; }', 'in the length of an array');
check('an array that is not reached', 'int f(int n) { return 0; int a[n]; }');
check('a product is no declaration', `int g(int); ${f('int a = 1; a * g(a); return 0;')}`, "the type 'a'");
check('a variable named nullptr', `@@ 5 ${f('int nullptr = 5; return nullptr;')}`);
check('a pointer hides a function', 'double f(double (*sqrt)(double)) { return sqrt(1); }', 'through a pointer');
check('a decimal comma', f('return 2 * 0,5;'), 'decimal comma');
check(
  'an initialiser that is overridden',
  `struct p { int x, y; }; ${f('struct p o = {1, 2}, v[1] = {o, [0].x = 5}; return v[0].y;')}`,
  'overrides',
);
check(
  'a constant that overflows',
  'const double c = 1e308 * 10; void f(int n) { /*@ loop invariant 1; */ while (n > 0) { double y = c; n--; } }',
  'may overflow',
);
check(
  'a constant has the target of its declaration',
  `const float c = 0.1f * 0.1f - 0.01f;§#pragma roundproof target x87§@@ 0x1p-30 float f(void) { return c; }`,
);

check(
  'a name in brackets is no cast',
  `#define SQR(x) ((x) * (x))§@@ 7 ${f('int a = 3; return SQR(a) - (a) + (a) / (int)+3;')}`,
);
check('a size past 2^53', f('return sizeof(char[0x1000000000000001]) & 1;'), 'the size of this type');
check('an empty array', f('int a[] = {}; return sizeof a;'), 'no elements');
check("the user's own log2", `int log2(int); ${f('return log2(3);')}`, 'no contract and no body');
check("a declaration of the library's", `double floor(double); @@ 1 ${f('return floor(1.5);')}`);
check('generic functions', '#include <tgmath.h>§void f(void) {}', 'tgmath.h');
check('a pragma that rearranges', '#pragma GCC optimize("fast-math")§void f(void) {}', 'changes the arithmetic');

// The order of evaluation

const next = 'static int next(int *p) { return ++*p; } static int sub(int a, int b) { return a - b; }';
const ordered = (statement) => `${next} ${f(`int i = 0, j = 0, t[3] = {0}; sub(next(&j), 0); ${statement} return 0;`)}`;
for (const statement of [
  'sub(next(&i), next(&i));',
  'j = i + next(&i);',
  'i = i++;',
  't[i] = i++;',
  'j = i++ < i;',
  'int u[2] = {i++, i++};',
]) {
  check(`the order matters in ${statement}`, ordered(statement), 'evaluation-order');
}
check(
  'the order does not matter',
  ordered(
    'sub(next(&i), next(&j)); i = next(&i); i += next(&i); t[0] = t[0] = i++; j = (i++, i++) && i++; t[1] = t[2]++;',
  ),
);
const counted = (ensures) =>
  `int g[1]; /*@ assigns g[0]; ensures ${ensures}; */ int h(void); ${f('return h() == h();')}`;
check('two calls that change a cell', counted('\\result == 0'));
check('two calls that change and read it', counted('\\forall integer k; g[k] == \\result'), 'evaluation-order');
check('an assert that NDEBUG removes', `#include <assert.h>§${f('int a = 0; assert(++a); return a;')}`, 'may change');
check('printf may write', f('int n = 0; printf("%n", &n); return n;'), "'printf'");

// Memory

for (const pointer of ['a + 3', 'a - 1', '&a[3]', 'm[3]', '&s.x + 2']) {
  const code = `struct s { int x, y, z; } s; int a[2], m[2][2]; void f(void) { int *p = ${pointer}; }`;
  check(`${pointer} leaves its array`, code, 'pointer-arithmetic');
}
const moved = (count) =>
  `/*@ requires 0 <= n && \\valid(p + (0 .. n - 1)); */ void f(int *p, int n) { p += ${count}; }`;
check('a pointer just past the valid cells', moved('n'));
check('a pointer further on', moved('n + 1l'), 'pointer-arithmetic');
check('two variables differ', `@@ 0 ${f('int a, b; return &a == &b || !&a;')}`);
check('one may follow the other', `@@ 0 ${f('int a, b; return &a + 1 == &b;')}`, 'ensures');
check('an unset pointer is not null', 'void f(void) { int *p; /*@ assert p == \\null; */ }', 'assert');
const partlySet = (last) =>
  `/*@ requires 0 <= i <= ${last}; */ int f(int i) { int t[3]; t[0] = t[1] = 1; return t[i]; }`;
check('the elements that are set', partlySet(1));
check('an element that may be unset', partlySet(2), 'initialisation');
check(
  'a constant may be pointed to',
  'const int c = 1; /*@ ensures \\separated(p, &c); */ void f(int *p) {}',
  'ensures',
);
check('a local constant is not written', 'void f(void) { const int a = 1; *(int *)&a = 2; }', 'array-bounds');
check(
  'an open range stays in its member',
  'struct { int a[2], b; } g; /*@ assigns g.a[..]; */ void f(void) { g.a[1] = 1;§g.b = 1; }',
  '2 assigns',
);
check(
  'a callee makes more cells valid in a loop',
  `/*@ assigns \\nothing; ensures \\valid(p + 1); */ void h(int *p); /*@ requires \\valid(p) && 0 <= k <= 1; */
  void f(int *p, int k, int n) { /*@ loop invariant 1; */ while (n > 0) { h(p); p[k] = 7; n--; } }`,
  'array-bounds',
);
check(
  'an address escapes in a later round',
  `/*@ assigns \\nothing; */ void keep(int *p); /*@ requires 1; */ void poke(void); @@ 0 int f(int n) { int a = 0, b = 0;
  /*@ loop invariant 1; */ while (n > 0) { poke(); if (b) keep(&a); b = 1; n--; } return a; }`,
  'ensures',
);

check(
  'a union may hold what a pointer reaches',
  `struct s { union { double d; } u; }; /*@ assigns *s; */ void h(struct s *s);
  /*@ requires \\valid(d); ensures *d == 1; */ void f(struct s *s, double *d) { *d = 1; h(s); }`,
  'ensures',
);
check('an endless range is not valid', 'int a[3]; /*@ ensures \\valid(a + (0 ..)); */ void f(void) {}', 'ensures');
check('a literal ends with its branch', f('int *p = 0; if (1) p = (int[]){1}; return *p;'), 'outside its lifetime');
check(
  'a result ends with its expression',
  `struct s { int a[1]; }; static struct s g(void) { return (struct s){{1}}; } ${f('int *p = g().a; return *p;')}`,
  'into a temporary',
);

// Targets

const third = (claim, statements) => `#pragma roundproof target any§/*@ requires 1 <= x <= 2; ensures ${claim}; */
  double f(double x) { double y = x / 3; ${statements} }`;
check('a spill between two uses', third('\\result == 0', 'return y - y;'), 'ensures');
check('a spill after an assignment', third('\\result > 0.5', 'return (y = x / 2 + 0x1p-60) > 0.5 ? y : 1;'), 'ensures');
check('a spill keeps the order', third('\\result >= 0.5', 'return y > 0.5 ? y : 1;'));
check('a spill adds no error', third('\\abs(\\result - x / 3) <= 0x1.01p-54', 'double z = y; return z;'));
check('an input has no bits to lose', third('\\result == 0', 'return x - x;'));
check(
  'a call to another target',
  '/*@ requires 1; */ void h(double x) {}§#pragma roundproof target any§void f(double x) { h(x / 3); }',
  'whose target is sse2',
);
check('isinf converts its argument', `#pragma roundproof target x87§${f('return isinf(1e300 * 1e300);')}`, 'overflow');

// ACSL

const flip = (claim) => `int a[2], b[2]; /*@ ensures ${claim}; */ void f(void) { a[0] = !a[0]; }`;
check('an old array has its old contents', flip('\\old(a)[0] == \\old(a[0]) && b == \\old(b) && \\old(a)[1] == a[1]'));
for (const claim of ['a[0] == \\old(a)[0]', 'a == \\old(a)', 'a != b', '\\let c = a; \\old(c[0]) == \\old(a[0])']) {
  check(`arrays are values in ${claim}`, flip(claim), 'ensures');
}
const labelled = (claim) => `/*@ predicate is{L}(int *p, integer v) = \\at(*p, L) == v; */ int g;
  /*@ requires g == 1 && x == 1; */ void f(int x) { g = x = 2; /*@ assert ${claim}; */ }`;
check('a label says where a definition reads', labelled('is{Pre}(&g, 1) && is(&g, x)'));
check('a label does not move the operands', labelled('is{Pre}(&g, x)'), 'assert');
check('Post is the end of the function', labelled('\\at(g, Post) == 2'), "the label 'Post'");
check('Post in a postcondition', flip('\\at(a[0], Post) == a[0]'));
check('a test binds tighter than &', '/*@ requires x & 1 == 0; */ void f(int x) {}', 'binds tighter');
check('a sum over reals', '/*@ lemma l: \\sum(1, 2, \\lambda real k; k / 2) == 1; */', 'other than integer');
check('a remainder by zero', '/*@ lemma l: \\forall integer n; n % 0 == n; */', 'lemma');
check('a negative shift', '/*@ lemma l: 1 << -1 == 0; */', 'lemma');
check('an argument is not truncated', '/*@ predicate z(integer n) = n == 0; lemma l: z(0.5); */', 'without a cast');
check('a wider infinity', '/*@ lemma l: \\is_finite((double)(float)1e300); */', 'lemma');
check('a parameter hides a type', 'typedef int n; /*@ ensures (n) - 1 == -1; */ void f(int n) {}', 'ensures');
check(
  'a behaviour ends with its comment',
  '/*@ behavior a: assumes x > 0; */ /*@ ensures \\result != 0; */ int f(int x) { return x; }',
  'ensures',
);
check(
  "disjointness does not rest on a behaviour's preconditions",
  '/*@ behavior a: assumes x > 0; requires x > 5; behavior b: assumes x < 3; disjoint behaviors; */ void f(int x) {}',
  'behaviours',
);
check(
  'a ghost recursion',
  '/*@ assigns \\nothing; ensures \\false; */ void f(void) { /*@ ghost f(); */ }',
  'ghost call',
);
check('a ghost type', `typedef int T; ${f('/*@ ghost typedef char T; */ T a = 256; return a;')}`, 'a ghost type');
check('a ghost closes its function', f('/*@ ghost } void g(void) { assert(0); */ return 0;'), 'must close only');

test.run();
