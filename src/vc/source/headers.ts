/** What the standard headers define on LP64. Their functions need no declaration: see `run/library.ts`. */

function defining(macros: Readonly<Record<string, string | number>>): string {
  return Object.entries(macros)
    .map(([name, body]) => `#define ${name} ${body}\n`)
    .join('');
}

/** Macros whose values are not modelled. Each stands for its own name, so `#ifdef` finds it and any use fails. */
function opaque(names: string): string {
  return defining(Object.fromEntries(names.split(' ').map((name) => [name, name])));
}

function floatingLimits(prefix: string, suffix: string, bits: number, greatestExponent: number): string {
  const least = 2 - greatestExponent;
  return defining({
    [`${prefix}_DECIMAL_DIG`]: Math.ceil(1 + bits * Math.log10(2)),
    [`${prefix}_MAX_10_EXP`]: Math.floor(greatestExponent * Math.log10(2)),
    [`${prefix}_MIN_10_EXP`]: `(${Math.ceil(least * Math.log10(2))})`,
    [`${prefix}_HAS_SUBNORM`]: 1,
    [`${prefix}_MANT_DIG`]: bits,
    [`${prefix}_DIG`]: Math.floor((bits - 1) * Math.log10(2)),
    [`${prefix}_MAX_EXP`]: greatestExponent,
    [`${prefix}_MIN_EXP`]: `(${least + 1})`,
    [`${prefix}_EPSILON`]: `0x1p${1 - bits}${suffix}`,
    [`${prefix}_MIN`]: `0x1p${least}${suffix}`,
    [`${prefix}_TRUE_MIN`]: `0x1p${least + 1 - bits}${suffix}`,
    [`${prefix}_MAX`]: `0x${(2n ** BigInt(bits) - 1n).toString(16)}p${greatestExponent - bits}${suffix}`,
  });
}

function integerLimits(signed: string, unsigned: string, bits: number): string {
  const greatest = 2n ** BigInt(bits - 1) - 1n;
  return defining({
    [`${signed}_MAX`]: `${greatest}`,
    [`${signed}_MIN`]: `(-${greatest} - 1)`,
    [`${unsigned}_MAX`]: `${2n * greatest + 1n}${bits < 32 ? '' : 'u'}`,
  });
}

function sizedIntegers(type: string, bits: number): string {
  const suffix = bits === 64 ? '##l' : '';
  const unsignedSuffix = bits < 32 ? '' : bits === 32 ? '##u' : '##ul';
  return `typedef signed ${type} int${bits}_t; typedef unsigned ${type} uint${bits}_t;
${integerLimits(`INT${bits}`, `UINT${bits}`, bits)}${integerLimits(`INT_LEAST${bits}`, `UINT_LEAST${bits}`, bits)}
${opaque(`INT_FAST${bits}_MIN INT_FAST${bits}_MAX UINT_FAST${bits}_MAX`)}
${defining({ [`INT${bits}_C(n)`]: `n${suffix}`, [`UINT${bits}_C(n)`]: `n${unsignedSuffix}` })}`;
}

const STDDEF = `typedef unsigned long size_t; typedef long ptrdiff_t;\n${defining({ NULL: '((void *)0)' })}`;

const STDINT = `${['char', 'short', 'int', 'long'].map((type, index) => sizedIntegers(type, 8 << index)).join('')}
typedef long intptr_t, intmax_t; typedef unsigned long uintptr_t, uintmax_t;
${integerLimits('INTPTR', 'UINTPTR', 64)}${integerLimits('INTMAX', 'UINTMAX', 64)}
${defining({ SIZE_MAX: 'UINT64_MAX', PTRDIFF_MIN: 'INT64_MIN', PTRDIFF_MAX: 'INT64_MAX' })}
${opaque('INTMAX_C UINTMAX_C WCHAR_MIN WCHAR_MAX WINT_MIN WINT_MAX SIG_ATOMIC_MIN SIG_ATOMIC_MAX')}`;

const MATH_MACROS = [
  'INFINITY NAN HUGE_VAL HUGE_VALF HUGE_VALL FP_INFINITE FP_NAN FP_NORMAL FP_SUBNORMAL FP_ZERO FP_ILOGB0 FP_ILOGBNAN',
  'MATH_ERRNO MATH_ERREXCEPT math_errhandling fpclassify isfinite isinf isnan isnormal signbit',
  'isgreater isgreaterequal isless islessequal islessgreater isunordered',
];

const FENV_MACROS = [
  'FE_DIVBYZERO FE_INEXACT FE_INVALID FE_OVERFLOW FE_UNDERFLOW FE_ALL_EXCEPT',
  'FE_DOWNWARD FE_TONEAREST FE_TOWARDZERO FE_UPWARD FE_DFL_ENV',
];

export const STANDARD_HEADERS: ReadonlyMap<string, string> = new Map(
  Object.entries({
    'assert.h': opaque('assert static_assert'),
    'complex.h': `${defining({ complex: '_Complex' })}${opaque('I _Complex_I CMPLX CMPLXF CMPLXL')}`,
    'errno.h': opaque('errno EDOM EILSEQ ERANGE'),
    'fenv.h': opaque(FENV_MACROS.join(' ')),
    'float.h': `${floatingLimits('FLT', 'f', 24, 128)}${floatingLimits('DBL', '', 53, 1024)}
${floatingLimits('LDBL', 'l', 64, 16384)}${defining({ FLT_RADIX: 2, DECIMAL_DIG: 21 })}
${opaque('FLT_EVAL_METHOD FLT_ROUNDS')}`,
    'inttypes.h': STDINT,
    'limits.h': [
      integerLimits('SCHAR', 'UCHAR', 8),
      integerLimits('SHRT', 'USHRT', 16),
      integerLimits('INT', 'UINT', 32),
      integerLimits('LONG', 'ULONG', 64),
      integerLimits('LLONG', 'ULLONG', 64),
      defining({ CHAR_BIT: 8, CHAR_MIN: 'SCHAR_MIN', CHAR_MAX: 'SCHAR_MAX' }),
      opaque('MB_LEN_MAX'),
    ].join(''),
    'math.h':
      opaque(MATH_MACROS.join(' ')) +
      defining({
        M_E: '2.7182818284590452354',
        M_LOG2E: '1.4426950408889634074',
        M_LOG10E: '0.43429448190325182765',
        M_LN2: '0.69314718055994530942',
        M_LN10: '2.30258509299404568402',
        M_PI: '3.14159265358979323846',
        M_PI_2: '1.57079632679489661923',
        M_PI_4: '0.78539816339744830962',
        M_1_PI: '0.31830988618379067154',
        M_2_PI: '0.63661977236758134308',
        M_2_SQRTPI: '1.12837916709551257390',
        M_SQRT2: '1.41421356237309504880',
        M_SQRT1_2: '0.70710678118654752440',
      }),
    'stdbool.h': defining({ bool: '_Bool', true: 1, false: 0, __bool_true_false_are_defined: 1 }),
    'stddef.h': `${STDDEF}${opaque('offsetof')}`,
    'stdint.h': STDINT,
    'stdio.h': `${STDDEF}${opaque('EOF BUFSIZ stdin stdout stderr')}`,
    'stdlib.h': `${STDDEF}${defining({ EXIT_SUCCESS: 0, EXIT_FAILURE: 1 })}${opaque('RAND_MAX')}`,
    'string.h': STDDEF,
  }),
);

export const PREDEFINED = defining({
  __STDC__: 1,
  __STDC_VERSION__: '201112L',
  __STDC_HOSTED__: 1,
  __STDC_IEC_559__: 1,
  __LP64__: 1,
  __ROUNDPROOF__: 1,
});
