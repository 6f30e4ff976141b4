/** Order, linear and algebraic reasoning: what it proves without hints, what Coq makes of that, and what it must not prove. */
import { readdirSync, readFileSync } from 'node:fs';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { assertCertified, proved } from '../support/certificates.js';
import { searchScript } from '../support/script.js';

const FOLDER = new URL('../cases/unaided/', import.meta.url);
const FORMATS = '@r = float<ieee_64,ne>; @f = float<ieee_32,ne>;';
const floats = (rounding, names) => [...names].map((name) => `${name} = ${rounding}(${name}_);`).join(' ');
/** `&` stands for the conjunction, which a string would have to escape. */
const script = (text) => `${FORMATS} ${text.replaceAll('&', '/\\')}`;

const TRUE_CLAIMS = {
  'linear arithmetic': [
    '{ x - y <= 0 & y - z < 0 -> x < z }',
    '{ |x + y + z| <= |x| + |y| + |z| & |x * y| = |x| * |y| & ||x| - |y|| <= |x - y| }',
    '{ min(x, y) <= x & min(x, y) + max(x, y) = x + y }',
  ],
  'the wordings of a ratio': [
    '{ y > 0 & y / 2 <= x & x <= 2 * y -> x / y in [0.5, 2] & x // y in [0.5, 2] }',
    '{ y > 0 & x / y in [0.5, 2] -> y / 2 <= x & x <= 2 * y & x // y in [0.5, 2] }',
    '{ y > 0 & x // y in [0.5, 2] -> y / 2 <= x & x <= 2 * y & x / y in [0.5, 2] }',
    '{ |a - b| <= 1b-20 * |b| -> |a * a -/ b * b| <= 3b-20 }',
    `${floats('f', 'xy')} { y / 2 <= -x & -x <= 2 * y -> f(x + y) = x + y }`,
    `${floats('r', 'x')} y r= x * x * x + x; { x in [1, 1000] -> |y - (x * x * x + x)| <= 4b-53 * |x * x * x + x| }`,
  ],
  'products and squares': [
    '{ x * x + y * y + z * z >= x * y + y * z + z * x }',
    '{ (a * c + b * d) * (a * c + b * d) <= (a * a + b * b) * (c * c + d * d) }',
    '{ x * x + y * y <= 1 -> x * y <= 0.5 & x + y <= 1.42 }',
    '{ a >= 0 & b >= 0 -> sqrt(a * b) <= (a + b) / 2 }',
    '{ x > 0 -> x + 1 / x >= 2 }',
    '{ x in [0, 1] & y in [0, 1] & z in [0, 1] -> x + y + z - x * y - y * z - z * x <= 1 }',
  ],
  'the order of roundings': [
    '{ 0 < a & a <= b -> r(a * a) <= r(b * b) & r(sqrt(a)) <= r(sqrt(b)) & r(1 / b) <= r(1 / a) }',
    '{ r(x * (y + 1)) = r(x * y + x) & r(-x) = -r(x) & |int<zr>(x)| <= |x| }',
    `${floats('f', 'xy')} m f= (x + y) / 2; { x <= y -> x <= m & m <= y }`,
    `${floats('f', 'xy')} z f= x * x - y * y; { |y| < x -> z >= 0 }`,
  ],
  integers: [
    '{ @FIX(n, 0) & @FIX(m, 0) & n < m -> n + 1 <= m }',
    '{ @FIX(n, 0) -> int<dn>(n / 2) + int<up>(n / 2) = n }',
    '{ int<dn>(x) + int<dn>(y) <= int<dn>(x + y) }',
    '{ @FIX(n, 0) & @FIX(m, 0) & m > 0 & n >= 0 -> n - m * int<zr>(n / m) <= m - 1 }',
  ],
  'loop invariants': [
    `${floats('r', 't')} { @FIX(i, 0) & i in [0, 999] & |t - i * 0.1| <= i * 7.2e-15
       -> |r(t + r(0.1)) - (i + 1) * 0.1| <= (i + 1) * 7.2e-15 }`,
  ],
  'classical bounds': [
    '{ |r(x) - x| <= 1b-53 * |x| + 1b-1075 }',
    `${floats('r', 'ab')} { |r(a + b) - (a + b)| <= 1 / (1b53 + 1) * |a + b| & |r(a - b) - (a - b)| <= |a| }`,
    `${floats('r', 'abcde')} s r= a + b - c + (d + e);
       { |s - (a + b - c + d + e)| <= 4b-53 * (|a| + |b| + |c| + |d| + |e|) }`,
    `${floats('r', 'abcdeg')} s r= a + b + c + d + e + g;
       { a >= 0 & b >= 0 & c >= 0 & d >= 0 & e >= 0 & g >= 0 -> |s -/ (a + b + c + d + e + g)| <= 5b-53 }`,
    's r= a * b + c * d; { |s - (a * b + c * d)| <= 2.001 * 1b-53 * (|a * b| + |c * d|) + 1b-1070 }',
  ],
  norms: [
    `${floats('r', 'abcd')} x r= a * c - b * d; y r= a * d + b * c;
       { e in [0, 1b-20] & |a * a + b * b - 1| <= e & |c * c + d * d - 1| <= 1b-53
         -> |x * x + y * y - 1| <= e + 10b-53 }`,
  ],
  iterations: [
    `${floats('r', 'xy')} a r= (y + x / y) / 2; b r= (a + x / a) / 2;
       { x in [1, 1b40] & |y -/ sqrt(x)| <= 1b-14 -> |b -/ sqrt(x)| <= 3b-53 }`,
    `${floats('r', 'xy')} a r= y * (2 - x * y); { x in [1, 1b40] & |x * y - 1| <= 1b-14 -> |a * x - 1| <= 1b-27 }`,
    `${floats('f', 'xy')} h f= 0.5 * x; a f= y * (1.5 - h * y * y); b f= a * (1.5 - h * a * a);
       { x in [1b-20, 1b20] & |y -/ 1 / sqrt(x)| <= 0.035 -> |b -/ 1 / sqrt(x)| <= 6e-6 }`,
    `${floats('r', 'xy')} a r= y * (y * y + 3 * x) / (3 * y * y + x);
       { x in [1, 4] & |y - sqrt(x)| <= 1b-10 -> |a - sqrt(x)| <= 1b-31 }`,
  ],
  'algebraic numbers': [
    '{ sqrt(2) * sqrt(3) = sqrt(6) & 1 / (sqrt(2) - 1) - sqrt(2) in [1, 1] & int<dn>(sqrt(8) / sqrt(2)) in [2, 2] }',
    '{ sqrt(3 + 2 * sqrt(2)) = 1 + sqrt(2) }',
  ],
  'attained bounds of polynomials': [
    '{ x in [-1, 1] -> 16 * x * x * x * x * x - 20 * x * x * x + 5 * x in [-1, 1] }',
    '{ x * x * x * x - 4 * x + 3 >= 0 & x * x * x * x * x * x - x + 1 > 0 }',
    '{ x >= 0 -> x * x * x - 6 * x + 4 * sqrt(2) >= 0 }',
    '{ x in [0, 1] -> f(27 * x * x * (1 - x)) <= 4 }',
  ],
};

const FALSE_CLAIMS = [
  '{ x <= y & y <= z -> x < z }',
  '{ x < y -> r(x) < r(y) }',
  '{ x * x + y * y > 2 * x * y }',
  '{ y >= 0 & y / 2 <= x & x <= 2 * y -> x / y in [0.5, 2] }',
  '{ sqrt(x) * sqrt(x) = x }',
  '{ sqrt(x) >= 0 }',
  '{ float<ieee_64,dn>(-x) = -float<ieee_64,dn>(x) }',
  '{ |r(x) - x| <= 1b-53 * |x| }',
  `${floats('r', 'a')} { |r(a + b) - (a + b)| <= |a| }`,
  `${floats('r', 'abc')} s r= a + b + c; { |s - (a + b + c)| <= 1.99 * 1b-53 * (|a| + |b| + |c|) }`,
  '{ x in [0, 1] -> x - x * x * x <= 2 * sqrt(3) / 9 - 1b-200 }',
  '{ x in [0, 1] -> x - x * x * x < 2 * sqrt(3) / 9 }',
  '{ sqrt(2) * sqrt(3) = sqrt(6) + 1b-300 }',
  '{ x in [-1, 1] -> sqrt(x * x) + x in [0, 0] } sqrt(x * x) -> -x;',
];

const proofs = [];

for (const [theme, claims] of Object.entries(TRUE_CLAIMS)) {
  test(`${theme} need no hint`, async () => {
    for (const claim of claims) proofs.push(await proved(script(claim)));
  });
}

for (const file of readdirSync(FOLDER)) {
  const text = readFileSync(new URL(file, FOLDER), 'utf8');
  if (file.endsWith('.false.g'))
    test(`${file} is not proved`, async () => assert.not((await searchScript(text)).isProved));
  else test(`${file} is proved`, async () => void proofs.push(await proved(text)));
}

test('a hint may hold through roots, its guards and equalities', async () => {
  const hinted = [
    '{ x in [-4, -1] -> exp(sqrt(x * x)) in [2, 55] } sqrt(x * x) -> -x { x <= 0 };',
    '{ x in [1, 4] & a in [1, 2] & |a * a - x| <= 1b-20 -> a - sqrt(x) in ? } a - sqrt(x) -> (a * a - x) / (a + sqrt(x));',
    '{ x in [1, 2] & y = x + 1 -> y * y - x * x in ? } y * y - x * x -> 2 * x + 1;',
  ];
  for (const text of hinted) {
    assert.equal((await searchScript(script(text), { effort: 0 })).warningCodes, [], text);
    proofs.push(await proved(script(text), { effort: 0 }));
  }
});

test('a hole gets the range that the relations imply', async () => {
  const { ranges } = await searchScript(
    script('{ x in [0, 1] & y in [0, 1] & x <= y -> 1 / (y - x + 1) in ? & x + 1 - 2 * y in ? }'),
  );
  assert.equal(ranges, ['[1b-1, 1]', '[-1, 1]']);
});

test('Coq accepts all those proofs', () => assertCertified(proofs));

test('false claims are not proved', async () => {
  for (const claim of FALSE_CLAIMS)
    assert.not((await searchScript(`#@-Eno-auto-dichotomy\n${script(claim)}`)).isProved, claim);
});

test('a sum with one directed rounding among nearest ones is bounded', async () => {
  const text = `@n = float<24,ne>; @d = float<24,dn>; ${floats('n', 'abc')}
    { a in [1, 2] & b in [1, 2] & c in [-4, 4] & a <= b -> n(d(a + b) + c) - (a + b + c) in ? }`;
  assert.ok((await searchScript(text.replaceAll('&', '/\\'))).isProved);
});

test.run();
