import { spawn } from 'node:child_process';
import { UsageError } from '../main.js';
import { errorCode, errorText } from '../streams.js';

const HOW_TO_INSTALL =
  'On Debian or Ubuntu: apt-get install coq libcoq-flocq libcoq-bignums libcoq-interval. ' +
  'With opam: opam install coq coq-flocq coq-bignums coq-interval.';

export class MissingLibrary extends UsageError {
  constructor(readonly library: string) {
    super(`the Coq library ${library} is not installed. ${HOW_TO_INSTALL}`);
  }
}

export interface CoqRun {
  readonly isAccepted: boolean;
  /** Both streams. */
  readonly output: string;
}

/** Throws if Coq, or a library that ours builds on, is missing. An abort ends Coq, and is thrown once Coq has gone. */
export function coqc(args: readonly string[], cwd?: string, abort?: AbortSignal): Promise<CoqRun> {
  return new Promise((resolve, reject) => {
    abort?.throwIfAborted();
    const child = spawn('coqc', args, { cwd, stdio: ['ignore', 'pipe', 'pipe'] });
    const end = () => child.kill('SIGKILL');
    abort?.addEventListener('abort', end);
    let output = '';
    for (const stream of [child.stdout, child.stderr])
      stream.setEncoding('utf8').on('data', (text) => (output += text));
    child.on('error', (error) => {
      const cause =
        errorCode(error) === 'ENOENT' ? 'coqc is not on the PATH' : `coqc cannot be run: ${errorText(error)}`;
      reject(new UsageError(`checking needs Coq 8.16 or later, and ${cause}. ${HOW_TO_INSTALL}`));
    });
    child.on('close', (status, signal) => {
      abort?.removeEventListener('abort', end);
      const missing =
        /(?:Cannot find a physical path|Unable to locate library)[\s\S]*?prefix\s+(Flocq|Bignums|Interval|Coquelicot)/;
      const library = status === 0 ? undefined : missing.exec(output)?.[1];
      if (abort?.aborted) reject(abort.reason);
      else if (library) reject(new MissingLibrary(library));
      else resolve({ isAccepted: status === 0, output: signal ? `${output}coqc was ended by ${signal}\n` : output });
    });
  });
}
