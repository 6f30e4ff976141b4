/** One text of each format, which uses much of its grammar. */
export const SAMPLES = {
  gappa: String.raw`# café
#@ -Eprecision=70 -Wno-hint-difference -Echange-threshold=0.1 -Edichotomy=9
@rnd = float<24,-149,ne>; x = rnd(x_); y rnd= -x * (1.5 - |x|) / sqrt(0x1p3) + fma(x, x, 3b-2);
z = add_rel<20>(fixed<-8,dn>(x), ulp<ieee_16>(x));
{ x in [0, 1] /\ not x <= 0.25 -> |y -/ x| <= 1 \/ @FIX(y, -3) /\ y - sin(@pi) in ? /\ z // x in ? }
y -> x { x <> 0 }; y ~ x; y $ x in (0.5, 1), x in 4;
`,
  fpcore: `; café
(FPCore f (x y) :name "n" :precision binary32 :pre (and (<= 0 x 1) (< 1/2 y 2))
  (let* ([z (- x 0.1)]) (if (< z y) (sqrt (+ y 1e3)) (while (< i 3) ([i 0 (+ i 1)]) (* i z)))))
(FPCore ((! :precision (float 5 16) a)) :round toZero :pre (<= 1 a 2) (cast (pow (digits 3 -1 2) (* PI a))))
`,
  fptaylor: `// café
Constants c = 0.1;
Variables float32 x in [0, 1] +/- 0.01, real y in [1, 2];
Definitions z rnd32= -x * y + c;
Constraints k: x <= y;
Expressions r = rnd[64, ne, 1.5](sin(z)) / y^2;
`,
  c: String.raw`// café
#include <math.h>
#pragma roundproof target sse2
#define SCALE(a, b) ((a) * b ## f)
#if defined(SCALE) && 3 / 2 > 0
#define N 3
#elif 0
#error "no"
#else
#undef N
#endif
typedef struct { float re, im; } pair;
enum { LOW = 1 << 2, HIGH };
static const double table[N] = { 0.5, 0x1p-3, 'a' };
/*@ logic real twice(real a) = 2 * a;
    predicate small(real a) = \abs(a) <= 1;
    lemma grows: \forall real a; a >= 0 ==> twice(a) >= a; */
/*@ requires \valid(p) && small(p->re) && 0 <= n < N;
    assigns p->im;
    ensures \let r = \result; n == 0 ? r <= 200 : \round_error(r) <= 1; */
double f(pair *p, unsigned n) {
  double sum = 0;
  /*@ loop invariant 0 <= i <= N && 0 <= sum <= 100 * i; loop assigns i, sum; */
  for (int i = 0; i < N; i++) sum += fabs((double)p->re);
  switch (n) { case 1: sum = table[n % HIGH]; break; default: ; }
  p->im = SCALE(p->re, 0.5);
  //@ assert sum >= 0;
  return sum / sizeof(pair);
}
`,
};
