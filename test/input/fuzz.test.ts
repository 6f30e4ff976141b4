/** Damages real inputs, and runs all that follows on those that can be read. `FUZZ_RUNS` and `FUZZ_SEED` set the runs. */
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { certificateFile, certify } from '../../src/certificate/certificate.js';
import { parseGappaOptions } from '../../src/cli/gappa-options.js';
import { runGappaTask } from '../../src/cli/gappa-task.js';
import { UsageError } from '../../src/cli/main.js';
import { parseFlags } from '../../src/cli/options.js';
import { watchdog } from '../../src/cli/watchdog.js';
import { type FormatName, InputError, readEntries, solve, textOf } from '../../src/index.js';
import { formatNamedBy } from '../../src/input/index.js';
import { errorAnswer } from '../../src/report/answer.js';
import { reportPage } from '../../src/report/html/page.js';
import { plotsOfGoals } from '../../src/report/html/plots.js';
import { latexDocument } from '../../src/report/latex.js';
import { scriptsOf } from '../../src/report/scripts.js';
import { answerText, diagnosticsText } from '../../src/report/text.js';
import { ROOT } from '../support/command.js';
import { type Random, seeded } from '../support/random.js';
import { SAMPLES } from '../support/samples.js';

const RUNS = Number(process.env.FUZZ_RUNS ?? 150);
const SEED = Number(process.env.FUZZ_SEED ?? 1);
const SECONDS_TO_SEARCH = 0.1;
const SECONDS_OF_A_HANG = 30;

const NUMBERS = '0 1 -1 0.0 1e308 1e-400 1e9999 1e999999999 99999999999999999999 4294967296 0x1p-1075 100000'.split(
  ' ',
);
const ODDITIES = [...'()[]{}"\'|?-#@\\\0\n−', '', '/*', '*/', '//', '1/0', '__proto__', 'constructor', ...NUMBERS];

const wordsOf = (text: string): string[] => text.match(/\d[\w.]*|\\?\w+|\s+|[<>=!]=|[/\\]{2}|->|&&|\|\||./gs) ?? [];
const classOf = (word: string) => [/^\d/, /^\\?\w/, /^\s/, /^[-+*/]$/, /^[<>=!]/].findIndex((kind) => kind.test(word));

/** A word that is swapped for its like often leaves a text that can be read. */
function withDamagedWords(text: string, vocabulary: readonly string[], random: Random): string {
  const words = wordsOf(text);
  for (let count = random.between(1, 3); count > 0; count--) {
    const at = random.between(0, words.length - 1);
    const word = words[at] ?? '';
    const likes = classOf(word) === 0 ? NUMBERS : vocabulary.filter((other) => classOf(other) === classOf(word));
    const [like, any] = [random.pick(likes) ?? '', random.pick(random.chance(0.5) ? ODDITIES : vocabulary)];
    const span = words.slice(at, at + random.between(1, 12));
    if (random.chance(0.6)) words[at] = like;
    else words.splice(at, random.pick([0, 1, span.length]), ...random.pick([[any], [], span]));
  }
  return words.join('');
}

function damaged(text: string, vocabulary: readonly string[], random: Random): Uint8Array {
  if (random.chance(0.8)) return Buffer.from(withDamagedWords(text, vocabulary, random));
  const bytes = Buffer.from(text, random.chance(0.8) ? 'utf8' : 'utf16le');
  for (let count = random.between(0, 3); count > 0; count--)
    bytes[random.between(0, bytes.length)] = random.between(0, 255);
  return random.chance(0.3) ? bytes.subarray(0, random.between(0, bytes.length)) : bytes;
}

/** Tries damaged copies of the texts, of which some must be accepted and some refused. */
async function fuzz(texts: readonly string[], attempt: (bytes: Uint8Array, random: Random) => Promise<boolean>) {
  const random = seeded(SEED);
  for (const text of texts) assert.ok(await attempt(Buffer.from(text), random), text);
  const vocabulary = [...new Set(texts.flatMap(wordsOf))];
  const failures = new Map<string, string>();
  let accepted = 0;
  for (let run = 0; run < RUNS; run++) {
    const bytes = damaged(random.chance(0.4) ? texts[0] : random.pick(texts), vocabulary, random);
    try {
      if (await attempt(bytes, random)) accepted++;
    } catch (error) {
      failures.set(error.message, `${error.stack}\non ${JSON.stringify(textOf(bytes))}\n`);
    }
  }
  assert.ok(failures.size === 0, [...failures.values()].join('\n'));
  assert.ok(accepted > RUNS / 20 && accepted < RUNS, `${accepted} of ${RUNS} were accepted`);
}

function checkPlace(error: Pick<InputError, 'line' | 'column' | 'message'>, text: string): false {
  assert.ok(
    error.line >= 1 && error.column >= 1 && error.line <= text.split('\n').length,
    `misplaced: ${error.message}`,
  );
  assert.match(diagnosticsText(errorAnswer('a', 'a', error), text), /^a:\d+:\d+: error: \S/);
  return false;
}

/** Whether the text holds a problem. */
async function answer(text: string, format: FormatName | undefined, random: Random): Promise<boolean> {
  const guard = watchdog(SECONDS_OF_A_HANG);
  const entries = await readEntries(text, { format, guard }).catch((error) => {
    if (!(error instanceof InputError)) throw error;
    return [{ name: 'a', error }];
  });
  for (const entry of entries) {
    if ('error' in entry) return checkPlace(entry.error, text);
    const isFull = random.chance(0.3);
    const options = {
      timeoutSeconds: SECONDS_TO_SEARCH,
      guard,
      keepsProof: isFull,
      explains: isFull,
      seeksWorstCases: isFull,
    };
    const { answer, problem, outcome } = await solve(entry, 'a', { ...options, effort: random.pick([0, 1] as const) });
    assert.ok(answer.seconds < SECONDS_OF_A_HANG, 'the search had to be broken off');
    assert.not.match(answerText(answer, true, text), /\bNaN\b|\[object/);
    if (!problem || !outcome?.proof) continue;
    reportPage([{ answer, source: text, plots: plotsOfGoals(problem, outcome) }]);
    certificateFile([certify(problem, outcome.proof)]);
    latexDocument(problem, outcome.proof);
    for (const script of scriptsOf(problem)) await readEntries(script.text, { format: 'gappa' });
  }
  return true;
}

for (const [format, sample] of Object.entries(SAMPLES) as [FormatName, string][]) {
  test(`a damaged ${format} file is answered, or refused with a place`, async () => {
    const files = readdirSync(join(ROOT, 'examples')).filter((file) => formatNamedBy(file) === format);
    const texts = [sample, ...files.map((file) => readFileSync(join(ROOT, 'examples', file), 'utf8'))];
    await fuzz(texts, (bytes, random) => answer(textOf(bytes), random.chance(0.8) ? format : undefined, random));
  });
}

test("a damaged goal of Coq's tactic is answered or refused", async () => {
  const goals = [
    '{ ((x in [3b-2, 3]) -> ((y <= 1e-1) -> ((y >= 0) -> (|(float<53,-1074,ne>((x * y)) - (x * y))| <= 1b-53)))) }',
    '{ (not ((x in [1, 2]) /\\ (not ((sqrt(x) -/ x in [-1, 1]) \\/ (fixed<-3,dn>(x) = (- x)))))) }',
  ];
  const options = parseGappaOptions(['-Bcoq-lambda', '--timeout=10']);
  await fuzz(goals, async (source) => (await runGappaTask({ source, options })).status === 0);
});

const COMMAND_LINES = [
  {
    parse: (args: string[]) => parseFlags(args, '', () => {}),
    lines: [
      '--json --effort 2 --timeout=1.5 --coq out --html a.html --no-abs-error -ulp a.g -- b.c',
      '--jobs 2 --format c --target fma -',
    ],
  },
  {
    parse: parseGappaOptions,
    lines: ['-Eprecision=70 -Eno-auto-dichotomy -Wno-hint-difference -Mschemes=a.dot -Bcoq --timeout=2 a.g'],
  },
];

test('a damaged command line is read, or refused in one line', async () => {
  for (const { parse, lines } of COMMAND_LINES) {
    await fuzz(lines, async (bytes) => {
      try {
        const {
          timeout = 1,
          timeoutSeconds = 1,
          coq = '',
          html = '',
        } = { ...parse(textOf(bytes).split(/\s+/)) } as Record<string, unknown>;
        assert.ok(
          Number(timeout) > 0 && Number(timeoutSeconds) > 0 && typeof coq === 'string' && typeof html === 'string',
        );
        return true;
      } catch (error) {
        if (!(error instanceof UsageError) || error.message.includes('\n')) throw error;
        return false;
      }
    });
  }
});

test.run();
