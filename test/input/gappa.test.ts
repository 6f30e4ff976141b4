import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { InputError } from '../../src/expression/input-error.js';
import { constantText, formulaText, termText } from '../../src/expression/print.js';
import { goalsOf } from '../../src/expression/problem.js';
import { readGappa } from '../../src/input/gappa/index.js';
import { literalValue, readLiteral } from '../../src/number/literal.js';
import { equals, exactText, multiply } from '../../src/number/rational.js';

const read = (text) => readGappa(text, 'test');

/** The term of the script's first hole, with no names. */
const termOf = (expression, definitions = '') =>
  termText(goalsOf(read(`${definitions} { ${expression} in ? }`).claim)[0].subject.term);

function outline(claim) {
  if (claim.kind === 'each') return `each(${claim.parts.map(outline).join('; ')})`;
  if (claim.kind === 'hole') return `${claim.subject.kind} ${claim.text}?`;
  if (claim.kind === 'assertion') return formulaText(claim.formula);
  return `if ${claim.hypotheses.map((formula) => formulaText(formula)).join('; ')} then ${outline(claim.conclusion)}`;
}

function errorOf(text) {
  try {
    read(text);
  } catch (error) {
    assert.instance(error, InputError);
    return `${error.line}:${error.column} ${error.message}`;
  }
  return assert.unreachable(`accepted: ${text}`);
}

test('literals are exact', () => {
  const values = { '57.5e-1': '23b-2', '0x5.Cp0': '23b-2', '23B-2': '23b-2', '1p-1': '1b-1', '.1': '1/10', '1.': '1' };
  for (const [text, value] of Object.entries({ ...values, '-2.50e2': '-250', '0x.8': '1b-1', '0e99': '0' })) {
    assert.is(exactText(literalValue(readLiteral(text))), value, text);
  }
  for (const text of ['', '.', '1.5b2', '0x', 'e5', '1e']) assert.is(readLiteral(text), undefined, text);
  assert.is(constantText(literalValue(readLiteral('0.0120'))), '12e-3');
  const [tiny, small] = ['1e-200000', '25e-100000'].map((text) => literalValue(readLiteral(text)));
  assert.ok(equals(multiply(tiny, literalValue(readLiteral('2.5e100001'))), small));
  assert.is(termOf('0x1b-2'), '27 - 2');
});

test('a sign covers the product after it, unless it belongs to a literal', () => {
  const readings = {
    '-x*y': '-(x * y)',
    '(-x)*y': '-x * y',
    '-5*x': '-5 * x',
    '- 5*x': '-(5 * x)',
    'x -1*y': 'x - 1 * y',
    '-x+y': '-x + y',
    'x/-y/z': 'x / -(y / z)',
    'x/+4*y': 'x / (4 * y)',
    'x*-y*-z*t+1': 'x * -(y * -(z * t)) + 1',
    '||x|-|y||': '||x| - |y||',
    'x-(y-z)-t': 'x - (y - z) - t',
  };
  for (const [text, reading] of Object.entries(readings)) assert.is(termOf(text), reading);
});

test('the reach of a sign is warned of only where it changes a value', () => {
  const warns = (definition) =>
    read(`${definition}; { x = y }`).warnings.some(({ code }) => code === 'sign-precedence');
  assert.equal(['a float<4,up>= -x*x', 'a = x / -y * x', 'a float<4,ne>= x * -y * x'].map(warns), [true, true, true]);
  assert.equal(['a float<4,ne>= -x*x', 'a = -x*x', 'a float<4,up>= -2*x', 'a int<up>= (-x)*x'].filter(warns), []);
});

test('a rounded definition rounds operations, and leaves the rest', () => {
  const rounded = (body) => termOf('y', `@r = int<ne>; y r = ${body};`).replaceAll('fixed<0,ne>', 'r');
  assert.is(rounded('|x + 0.1| - (-x)'), 'r(|r(x + 1e-1)| - -x)');
  assert.is(rounded('fma(a, b, c)'), 'r(a * b + c)');
  assert.is(rounded('int<dn>(sqrt(x))'), 'fixed<0,dn>(r(sqrt(x)))');
  assert.is(rounded('sin(@pi) * add_rel<9>(a, b)'), 'r(r(sin(@pi)) * add_rel<9>(a, b))');
  assert.is(termOf('y', 'y float<ieee_16,zr>=x/3;'), 'float<11,-24,zr>(x / 3)');
  assert.is(termOf('fma(a, b, c)', '#@-Wno-unbound-variable -Ereverted-fma\n'), 'c + a * b');
});

test("a script's own names win over the added ones", () => {
  assert.is(termOf('exp(x)', '@exp = int<up>;'), 'fixed<0,up>(x)');
  assert.is(termOf('sin(sin) + ulp + pi(@pi)', '@pi = int<zr>; ulp = 2;'), 'sin(sin) + 2 + fixed<0,zr>(@pi)');
  assert.is(termOf('ulp<bfloat16>(x) + constructor'), 'ulp<8,-133>(x) + constructor');
});

test('relations become properties', () => {
  const readings = {
    '0 <= x': 'x >= 0',
    'x < 1/3': 'x < 1/3',
    'x > y + 1': 'x > y + 1',
    'x in [-1/2; 1 + 1]': 'x in [-1b-1, 2]',
    'x in [0, @pi]': 'x >= 0 /\\ x <= @pi',
    'x <> 0.0': 'x <> 0',
    'x <> y': 'not x = y',
    '|x -/ y| <= 1b-3': '|x -/ y| <= 1b-3',
    'x // y in [0, 2]': 'x // y in [0, 2]',
    '@FIX(x, -3) \\/ @FLT(x, 5)': '@FIX(x, -3) \\/ @FLT(x, 5)',
    '@FAITHFUL(int<ne>(x), y)': 'fixed<0,ne>(x) >= fixed<0,dn>(y) /\\ fixed<0,ne>(x) <= fixed<0,up>(y)',
  };
  for (const [text, reading] of Object.entries(readings)) assert.is(outline(read(`{ ${text} }`).claim), reading);
});

test('a formula becomes goals under hypotheses', () => {
  const readings = {
    'a = 1 /\\ (b = 1 /\\ c = 1) -> (d = 1 -> x in ? /\\ x = 1)':
      'if a = 1; b = 1; c = 1; d = 1 then each(BND x?; x = 1)',
    '(a = 1 -> x = 1) /\\ x -/ y in ?': 'each(if a = 1 then x = 1; REL x -/ y?)',
    'a = 1 \\/ x in ? \\/ not b = 1': 'if not a = 1; b = 1 then BND x?',
    'not (a = 1 /\\ (b = 1 /\\ (not x = 1 \\/ not y = 1)))': 'if a = 1; b = 1 then each(x = 1; y = 1)',
    'not (a = 1 /\\ b = 1)': 'not (a = 1 /\\ b = 1)',
    '(not x in ?) -> not a = 1': 'if a = 1 then BND x?',
    '(a = 1 -> b = 1 -> c = 1) -> not x = 1 \\/ y = 1 /\\ z = 1':
      'if a = 1 /\\ b = 1 -> c = 1 then not x = 1 \\/ y = 1 /\\ z = 1',
  };
  for (const [text, reading] of Object.entries(readings)) assert.is(outline(read(`{ ${text} }`).claim), reading);
});

test('a claim is quoted as written, and a hole as Gappa prints it', () => {
  const { claim } = read('y = x*2;\n{ x in [0,1] ->\n (y) <=  # why\n 2.50 /\\ (x*2)+0.50+0x1.8p3 in ? }');
  assert.equal(
    goalsOf(claim).map(({ text, position }) => `${position.line} ${text}`),
    ['3 (y) <= 2.50', '4 y + 5e-1 + 12'],
  );
});

test('every kind of hint is read', () => {
  const { hints, tuning } = read(`#@ -Eprecision=80 -Eno-auto-dichotomy
    { x = y } x -> y { x <> 0, y > 1.5 }; x ~ y; $ x in 3, y in (2, 0.5); x, y $ x; x <= 1 -> y >= 0 $ y;`);
  assert.equal(tuning, { precision: 80, splitsAutomatically: false });
  assert.equal(
    hints[0].guards.map((guard) => formulaText(guard)),
    ['x <> 0', 'y > 3b-1'],
  );
  assert.equal([hints[1].approximate.name, hints[1].exact.name], ['x', 'y']);
  assert.equal([hints[2].axes[0].pieces, hints[2].axes[1].points.map(exactText)], [3, ['1b-1', '2']]);
  assert.equal(
    hints[3].untilBounded.map(({ name }) => name),
    ['x', 'y'],
  );
  assert.is(formulaText(hints[4].until), 'x <= 1 -> y >= 0');
});

test('an error names its place and its cause', () => {
  const errors = {
    'y = x + ;': "1:9 expected an expression, but found ';'",
    'y = (x + 1;': "1:11 expected an operator or ')', but found ';'",
    'y = 1\nz = 2;': "2:1 expected an operator or ';', but found 'z'",
    '{ x in [0, 1] -> ': '1:17 expected a formula, but found the end of the input',
    'y = 1;': "1:7 expected a formula between '{' and '}'",
    'y = x \u2212 1;': "1:7 unexpected character '\u2212' (U+2212)",
    'y = 0,5;': "1:6 expected an operator or ';', but found ','",
    'b = a; a = 1;': "1:8 redefinition of identifier 'a', which was used before as a variable",
    'y = int<zr>(a, b);': "1:5 'int' takes 1 argument, not 2",
    'y add_rel<5>= 1;': "1:3 expected a rounding operator, but found 'add_rel'",
    '{ x in [2, 1] }': '1:8 this interval is empty: its lower end is above its upper end',
    '#@ -Bcoq\n{ x = x }': "1:4 unrecognized option '-Bcoq'",
  };
  for (const [text, error] of Object.entries(errors)) assert.is(errorOf(text), error);
  assert.match(errorOf('{ x in ? -> x = 1 }'), '1:3 undefined intervals are restricted to conclusions');
  assert.match(errorOf('y = float<ieee_99,ne>(x);'), "1:11 'ieee_99' is not a format");
});

test('long and deep input is read as short input is', () => {
  const count = 3000;
  const terms = Array.from({ length: count }, (_, i) => `x${i} * ${i + 2}`);
  assert.is(termOf(terms.join(' - ')), terms.join(' - '));
  const horner = `${'1 + x * ('.repeat(count)}|y - 1| + 1${')'.repeat(count)}`;
  assert.is(termOf(horner), horner);
  const { claim } = read(
    `{ (${terms.map((term) => `${term} <= 1`).join(' /\\ ')}) -> |${terms.join(' + ')} -/ y| <= 1 }`,
  );
  assert.is(claim.hypotheses.length, count);
  assert.is(claim.conclusion.formula.property.term.height, count);
  assert.is(read(`{ ${'x = 1 -> ('.repeat(count)}x = 1${')'.repeat(count)} }`).claim.hypotheses.length, count);
});

test('the limits hold on both sides', () => {
  const nested = (depth) => `{ ${'('.repeat(depth)}x${')'.repeat(depth)} in ? }`;
  assert.is(read(nested(100_000)).claim.text, 'x');
  assert.match(errorOf(nested(100_001)), 'limit of 100,000 deep');
  assert.match(errorOf(`y = ${'('.repeat(5000)}x;`), "but found ';'");
  assert.is(termOf('1b-10000000'), '1b-10000000');
  assert.match(errorOf('y = 1e10000001;'), 'limit of ±10,000,000');
  assert.is(termOf('float<100000,ne>(x)'), 'float<100000,ne>(x)');
  for (const text of ['y = float<100001,ne>(x);', '#@ -Eprecision=100001', '{ @FLT(x, 1e9) }']) {
    assert.match(errorOf(text), 'limit of 100,000 bits');
  }
});

test.run();
