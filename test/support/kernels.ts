/** Scripts about elementary functions, in formats so small that every input can be tried. */

/** A function, a program that approximates it, and the range of x. */
export const KERNELS = [
  ['exp(x)', '1 + x * (1 + x * (0.5 + x / 6))', -0.5, 0.5],
  ['exp2(x)', '1 + x * (0.6953125 + x * 0.2421875)', -0.5, 0.5],
  ['expm1(x)', 'x + x * x * (0.5 + x / 6)', -0.375, 0.375],
  ['log(x)', '2 * (x - 1) / (x + 1)', 0.75, 1.375],
  ['log2(x)', '(x - 1) * (2.1875 - 0.734375 * x)', 0.75, 1.25],
  ['log10(x)', '(x - 1) * 0.875 / (x + 1)', 1.25, 2],
  ['log1p(x)', 'x - x * x * (0.5 - x / 3)', -0.25, 0.25],
  ['cbrt(x)', '(2 * (0.75 + x / 4) + x / ((0.75 + x / 4) * (0.75 + x / 4))) / 3', 1, 2],
  ['sqrt(x)', '((1 + x) / 2 + x / ((1 + x) / 2)) / 2', 0.5, 2],
  ['sin(x)', 'x - x * x * x / 6', -0.75, 0.75],
  ['cos(x)', '1 - x * x * (0.5 - x * x / 24)', -0.75, 1],
  ['tan(x)', 'x / (1 - x * x / 3)', 0, 0.75],
  ['asin(x)', 'x + x * x * x / 6', -0.5, 0.5],
  ['acos(x)', 'sqrt(1 - x) * (1.5625 - 0.15625 * x)', 0, 1],
  ['atan(x)', 'x / (1 + 0.28125 * x * x)', -1, 1],
  ['sinh(x)', 'x + x * x * x / 6', -0.5, 1],
  ['cosh(x)', '1 + x * x / 2', -0.5, 0.5],
  ['tanh(x)', 'x * (27 + x * x) / (27 + 9 * x * x)', -1, 1],
  ['atan2(1, x)', '1.5625 - x / (1 + 0.28125 * x * x)', -1, 1],
  ['pow(x, 1.5)', 'x * (1 + x) / 2', 0.75, 1.25],
  ['pow(x, -2)', '3 - 2 * x', 0.875, 1.125],
  ['hypot(1, x)', '1 + x * x / 2', -0.5, 0.5],
  ['max(sin(x), |x| / 4)', 'max(x, |x| / 4)', -0.5, 0.5],
  ['exp(x - int<ne>(x * 1.4375) * log(2))', '1 + r * (1 + r / 2)', -4, 4],
  ['exp(x)', '(1 + r * (1 + r / 2)) * exp2(k)', -2, 4],
] as const;

const DIRECTIONS = ['ne', 'ne', 'zr', 'na', 'up', 'ne', 'od'];

export const KERNEL_FORMAT = { precision: 8, leastExponent: -14 };

export const SMALL_KERNELS = KERNELS.map(([f, program, low, high], i) => ({
  name: `${f} by ${program}`,
  low,
  high,
  /** The goals may name the program `y` and the function `f`. */
  script: (goals: string) => `@rn = float<8,-14,${DIRECTIONS[i % DIRECTIONS.length]}>;
    x = rn(x_);
    k = int<ne>(x * 1.4375);
    r rn= (x - k * 0.6875) - k * 0x1.72p-8;
    f = ${f};
    y ${program.includes('exp2(k)') ? `= rn(${program})` : `rn= ${program}`};
    { x in [${low}, ${high}] -> ${goals} }`,
}));

export const ALL_ERRORS = 'y - f in ? /\\ y -/ f in ? /\\ (y - f) / ulp<8,-14>(f) in ?';

const SINE = `@rn = float<ieee_32,ne>; x = rn(x_); s rn= x * x; f = sin(x);
  y rn= x + x * s * (-0x1.555546p-3 + s * (0x1.11073cp-7 - s * 0x1.9943f2p-13));`;

/** True claims, one for each kind of step. */
export const FUNCTION_CLAIMS = [
  '{ exp(x) > 0 /\\ |sin(x)| <= 1 /\\ tanh(x) < 1 /\\ expm1(x) > -1 /\\ cosh(x) >= 1 /\\ |atan(x)| <= 1.5708 }',
  '{ x in [1, 1000] -> log10(x) in [0, 3] /\\ cbrt(x) in [1, 10] /\\ log2(x) >= 0 /\\ min(x, y) <= 1000 }',
  '{ x in [-3, 4] -> exp2(x) in [0.125, 16] /\\ pow(x, 3) in [-27, 64] /\\ hypot(x, 3) in [3, 5] }',
  '{ x > 0 /\\ x <= 1 -> log(x) <= 0 /\\ acos(x) in [0, 1.571] /\\ asin(x) >= 0 /\\ pow(x, 0.3) <= 1 }',
  '{ x in [1b-900, 3] -> sin(x) >= 1b-901 /\\ sinh(x) >= 1b-901 /\\ log1p(x) >= 1b-901 }',
  '{ sin(1e22) in [-0.8523, -0.8522] /\\ tan(11) in [-226, -225] /\\ @pi in [3.14159, 3.1416] /\\ exp(1e20) >= 1e300 }',
  '{ x in [7, 8] /\\ y in [-2, -1] -> cos(x) in [-0.146, 0.754] /\\ atan2(x, y) in [1.69, 1.85] /\\ atan2(y, y) <= -2 }',
  '{ |a - b| <= 1b-20 /\\ |b| <= 2 -> |sin(a) - sin(b)| <= 1b-19 /\\ |exp(a) -/ exp(b)| <= 1e-6 }',
  '{ |a -/ b| <= 1b-20 /\\ b >= 1 -> |log2(a) - log2(b)| <= 1.4e-6 /\\ |pow(a, 2.5) -/ pow(b, 2.5)| <= 2.4e-6 }',
  '{ |a -/ b| <= 1b-20 /\\ |b| <= 1 -> |atan(a) -/ atan(b)| <= 2e-6 /\\ |hypot(a, 2) - hypot(b, 2)| <= 1e-6 }',
  '{ x in [0, 1] -> sin(x) <= x /\\ exp(x) >= 1 + x /\\ |sin(x) * sin(x) + cos(x) * cos(x) - 1| <= 1e-12 }',
  '{ |x| <= 1 /\\ x <> 0 -> sin(x) / x in [0.84, 1] /\\ (exp(x) - 1) / x in [0.63, 1.72] }',
  '{ x >= 1 /\\ x < 4 -> ulp<ieee_32>(x) in [1b-23, 1b-22] }',
  `${SINE} { |x| <= 0.75 -> |y - f| <= 1.3e-7 * |f| /\\ |f - y| <= 0.9 * ulp<ieee_32>(f) /\\ @FAITHFUL(y, f) }`,
  `@rn = float<ieee_64,ne>; x = rn(x_); t = rn(T); p rn= x + x * x * (0.5 + x * (1/6 + x * (1/24 + x / 120)));
   y rn= t + t * p; { |x| <= 0.0028 /\\ T in [1, 2] -> |y -/ T * exp(x)| <= 2.3e-16 }`,
  `@rn = float<ieee_32,ne>; x = rn(x_); k = int<ne>(x); r rn= x - k; p rn= 1 + r * (0.6931 + r * (0.2422 + r * 0.0555));
   { |x| <= 100 -> |rn(p * pow(2, k)) -/ exp2(x)| <= 3e-4 }`,
  `@rn = float<ieee_32,ne>; x = rn(x_); k rn= (x * 0x1.715476p0 + 0x1.8p23) - 0x1.8p23;
   r rn= (x - k * 0x1.62e4p-1) - k * 0x1.7f7d1cp-20; y rn= 1 + r * (1 + r * (0.5 + r / 6));
   { |x| <= 80 -> |y -/ exp(x - k * log(2))| <= 8e-4 }`,
  `@rn = float<ieee_64,ne>; { |x| <= 0.003 /\\ x = rn(x0) /\\ |x - X| <= 1b-60 /\\ s = rn(x * x)
   /\\ y = rn(x + rn(s * rn(0.5 + rn(x / 6)))) -> |y - expm1(X)| <= 3.4e-12 }`,
];
