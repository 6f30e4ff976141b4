/** Gappa 1.4.1's command line. */
import { DEFAULT_SETTINGS, type Settings, withOption } from '../index.js';
import { UsageError } from './main.js';

const BACK_ENDS = ['null', 'coq', 'coq-lambda', 'latex'] as const;

export interface GappaOptions {
  file: string;
  settings: Settings;
  backEnd: (typeof BACK_ENDS)[number];
  isUnconstrained: boolean;
  showsStatistics: boolean;
  /** Where to write the graph of the proof. */
  schemes?: string;
  timeoutSeconds: number;
  request?: 'help' | 'version';
}

export const USAGE = `Usage: roundproof-gappa [OPTIONS] [FILE]
Proves a Gappa script, from FILE or standard input. Results go to standard error, and a proof to standard output.

  -h, --help                 show this help
  -v, --version              show the version
  --timeout=SECONDS          report what is known after this time (default: 55; 0: never)

  -Eprecision=BITS           the precision that bounds start with (default: 60)
  -Edichotomy=DEPTH          how often a range may be halved (default: 100)
  -Echange-threshold=SHARE   the least improvement that is followed up (default: 0.01)
  -E[no-]reverted-fma        read fma(a,b,c) as c+a*b
  -E[no-]auto-dichotomy      split ranges without a hint

  -Munconstrained            assume that terms are nonzero where that is needed, and list them
  -Mstatistics               show how much work was done
  -Mschemes[=FILE]           write the proof as a dot graph (default: schemes.dot)

  -W[no-]dichotomy-failure   -W[no-]hint-difference   -W[no-]null-denominator   -W[no-]unbound-variable

  -Bnull                     print no proof (default)
  -Bcoq                      print a Coq certificate
  -Bcoq-lambda               print a term for Coq's gappa tactic
  -Blatex                    print the proof's steps in LaTeX
`;

function secondsIn(written = ''): number {
  if (written.trim() !== '' && Number(written) >= 0) return Number(written) || Infinity;
  throw new UsageError('--timeout takes a number of seconds, as in --timeout=2.5.');
}

export function parseGappaOptions(args: readonly string[]): GappaOptions {
  const options: GappaOptions = {
    file: '-',
    settings: DEFAULT_SETTINGS,
    backEnd: 'null',
    isUnconstrained: false,
    showsStatistics: false,
    timeoutSeconds: 55,
  };
  for (const argument of args) {
    const [name, value] = argument.split(/=(.*)/);
    const backEnd = BACK_ENDS.find((known) => argument === `-B${known}`);
    if (argument === '-h' || argument === '--help') return { ...options, request: 'help' };
    if (argument === '-v' || argument === '--version') return { ...options, request: 'version' };
    if (backEnd) options.backEnd = backEnd;
    else if (argument === '-Bholl')
      throw new UsageError('there is no HOL Light back end; -Bcoq gives a Coq certificate.');
    else if (argument === '-Munconstrained') options.isUnconstrained = true;
    else if (argument === '-Mstatistics') options.showsStatistics = true;
    else if (name === '-Mschemes') options.schemes = value || 'schemes.dot';
    else if (name === '--timeout') options.timeoutSeconds = secondsIn(value);
    else if (argument === '-' || !argument.startsWith('-')) {
      if (options.file !== '-') throw new UsageError('only one file can be given.');
      options.file = argument;
    } else {
      const settings = withOption(options.settings, argument);
      if (typeof settings === 'string') throw new UsageError(`${settings}.`);
      options.settings = settings;
    }
  }
  return options;
}
