/** The command line of `roundproof`. */
import yargs from 'yargs/yargs';
import { FORMAT_NAMES, TARGETS } from '../index.js';
import { UsageError } from './main.js';
import { packageVersion } from './package-files.js';

const USAGE = `Usage: roundproof [OPTION…] [FILE…]

Proves each file's claims and fills its ? holes. With no file, or -, it reads standard input.`;

const EPILOGUE = `Exit status: 0 if all is proved, 1 if something is refuted or unknown, 2 for bad input or usage.`;

/** Each of these is one flag. */
const FLAGS = {
  format: { choices: FORMAT_NAMES, requiresArg: true, describe: 'Default: from the extension, then the content' },
  json: { type: 'boolean', describe: 'Print one JSON object a problem' },
  coq: { type: 'string', requiresArg: true, describe: 'Write Coq certificates: to a .v file, or into a folder' },
  effort: {
    type: 'number',
    choices: [0, 1, 2, 3] as const,
    default: 1 as const,
    requiresArg: true,
    describe: '0: saturation and hints only. 1: also refine. 2, 3: ten, a hundred times as much',
  },
  timeout: { type: 'number', default: 60, requiresArg: true, describe: 'Seconds for each problem' },
  jobs: { type: 'number', default: 1, requiresArg: true, describe: 'Problems to work on in parallel' },
  witness: { type: 'boolean', describe: 'Also search for the inputs that come closest to each bound' },
  explain: { type: 'boolean', describe: 'Show where each error comes from, and the steps of the proof' },
  html: { type: 'string', requiresArg: true, describe: 'Write a report with plots to this file' },
  'trust-hints': { type: 'boolean', describe: 'Use hints that cannot be proved, and list them as assumptions' },
  target: { choices: TARGETS, requiresArg: true, describe: 'C: how the compiler evaluates. Overrides the pragma' },
  obligations: { type: 'string', requiresArg: true, describe: 'Write each goal as a Gappa script into this folder' },
  'real-inputs': {
    type: 'boolean',
    describe: 'FPCore and untyped FPTaylor inputs are reals that are rounded on entry',
  },
  'abs-error': { type: 'boolean', describe: 'FPCore and FPTaylor: bound the absolute error (default). Also -abs' },
  'rel-error': { type: 'boolean', describe: 'FPCore and FPTaylor: bound the relative error (default). Also -rel' },
  'ulp-error': { type: 'boolean', describe: 'FPCore and FPTaylor: bound the error in ulps. Also -ulp' },
  'default-var-type': {
    choices: ['real', 'int', 'float16', 'float32', 'float64', 'float128'],
    requiresArg: true,
    describe: "The type of FPTaylor's untyped variables, by default float64",
  },
  'default-rnd': { type: 'string', requiresArg: true, describe: "What FPTaylor's rnd stands for, by default rnd64" },
  uncertainty: { type: 'boolean', describe: "Count the +/- of FPTaylor's variables" },
} as const;

/** FPTaylor's short options have several letters after one dash. */
function spelledOut(arg: string): string {
  return arg.replace(/^-(abs|rel|ulp)$/, '--$1-error');
}

/** Gives undefined once it has shown the help or the version. */
export function parseFlags(args: readonly string[], subcommands: string, show: (text: string) => void) {
  let shown = '';
  const { _, $0, ...flags } = yargs()
    .scriptName('roundproof')
    .usage(`${USAGE}\n\nSubcommands:\n${subcommands}`)
    .options(FLAGS)
    .epilogue(EPILOGUE)
    .version(packageVersion())
    .alias('h', 'help')
    .parserConfiguration({
      'parse-positional-numbers': false,
      'duplicate-arguments-array': false,
      'dot-notation': false,
    })
    .strictOptions()
    .detectLocale(false)
    .wrap(110)
    .fail((message, error) => {
      throw new UsageError(`${(message ?? error.message).replace(/\s*\n\s*/g, ' ')}. See roundproof --help`);
    })
    .parseSync(args.map(spelledOut), {}, (_error: unknown, _flags: unknown, output: string) => {
      shown = output;
    });
  if (shown) {
    show(`${shown}\n`);
    return undefined;
  }
  if (!(flags.timeout > 0)) throw new UsageError('--timeout takes a positive number of seconds');
  if (!Number.isInteger(flags.jobs) || flags.jobs < 1) throw new UsageError('--jobs takes a positive whole number');
  return { ...flags, files: _.length > 0 ? _.map(String) : ['-'] };
}

export type Flags = NonNullable<ReturnType<typeof parseFlags>>;
