/** The command line of `roundproof`. */
import yargs from 'yargs/yargs';
import { FORMAT_NAMES, formatNamedBy, TARGETS } from '../index.js';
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

/**
 * Spells out FPTaylor's short options, and refuses what yargs would let pass in silence or misread: `--json=yes` as
 * false, `--no-coq` as a path, and its own hidden options.
 */
function checked(arg: string): string {
  const [, name, value] = /^--([^=]*)(?:=(.*))?$/s.exec(arg) ?? [];
  if (name === undefined) return arg.replace(/^-(abs|rel|ulp)$/, '--$1-error');
  const flags = new Map<string, object>(Object.entries(FLAGS));
  const isSwitch = (known: string) => flags.has(known) && !('requiresArg' in (flags.get(known) as object));
  const isKnown = flags.has(name) || name === 'help' || name === 'version' || isSwitch(name.replace(/^no-/, ''));
  if (!isKnown) throw new UsageError(`unknown option --${name}. See roundproof --help`);
  if (value !== undefined && (flags.has(name) ? isSwitch(name) && !/^(?:true|false)$/.test(value) : true)) {
    throw new UsageError(`--${name} takes no value`);
  }
  return arg;
}

/** `--html a.g b.g` lacks the page's name, and would destroy a.g. */
function checkPaths(paths: Readonly<Record<string, string | undefined>>): void {
  for (const [name, path] of Object.entries(paths)) {
    if (path === '' || path === '-') throw new UsageError(`--${name} takes a path`);
    if (path && formatNamedBy(path))
      throw new UsageError(`--${name} takes a path to write to, but ${path} is named like an input`);
  }
}

/** Gives undefined once it has shown the help or the version. */
export function parseFlags(args: readonly string[], subcommands: string, show: (text: string) => void) {
  let shown = '';
  const end = args.includes('--') ? args.indexOf('--') : args.length;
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
    .parseSync(args.slice(0, end).map(checked), {}, (_error: unknown, _flags: unknown, output: string) => {
      shown = output;
    });
  if (shown) {
    // yargs takes a last word `help` for the option, and a script would take the exit status for a proof.
    if (!args.some((arg) => /^(?:-h|--help|--version)$/.test(arg)))
      throw new UsageError('for help, use --help; for a file named help, ./help');
    show(`${shown}\n`);
    return undefined;
  }
  if (!(flags.timeout > 0)) throw new UsageError('--timeout takes a positive number of seconds, such as 2.5');
  if (!Number.isInteger(flags.jobs) || flags.jobs < 1) throw new UsageError('--jobs takes a positive whole number');
  checkPaths({ coq: flags.coq, html: flags.html, obligations: flags.obligations });
  const files = [..._.map(String), ...args.slice(end + 1)];
  return { ...flags, files: files.length > 0 ? files : ['-'] };
}

export type Flags = NonNullable<ReturnType<typeof parseFlags>>;
