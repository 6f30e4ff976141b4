/**
 * Why3 gives a prover 1000 MB of address space. Node reserves most of that and uses little of it, and it aborts when
 * it meets the limit. So under such a limit the command is run again, in a process that is set up to fit.
 */
import { readFileSync, writeSync } from 'node:fs';
import { ENDING_SIGNALS } from './signals.js';

/** What Node has reserved before it has any heap. */
const RESERVED_MEGABYTES = 740;
/** Above this, no reservation of Node's or of WebAssembly's meets the limit. */
const AMPLE_MEGABYTES = 32_768;

/** In megabytes; undefined when there is none that matters, or when this process is already set up for it. */
export function addressSpaceLimit(): number | undefined {
  if (process.platform !== 'linux' || process.env.ROUNDPROOF_CONFINED) return undefined;
  try {
    const megabytes =
      Number(/^Max address space +(\d+)/m.exec(readFileSync('/proc/self/limits', 'utf8'))?.[1]) / 2 ** 20;
    return megabytes < AMPLE_MEGABYTES ? megabytes : undefined;
  } catch {
    return undefined;
  }
}

const FATAL = /\n*(?:<--- Last few GCs --->|#\n# Fatal |FATAL ERROR: |terminate called )/;

export async function runConfined(command: string, megabytes: number): Promise<void> {
  const { spawn } = await import('node:child_process');
  const flags = [
    `--max-old-space-size=${Math.floor(Math.min(4096, Math.max(64, 0.9 * (megabytes - RESERVED_MEGABYTES))))}`,
    '--max-semi-space-size=8',
    '--v8-pool-size=1',
    ...['--disable-wasm-trap-handler'].filter((flag) => process.allowedNodeEnvironmentFlags.has(flag)),
  ];
  const child = spawn(process.execPath, [...flags, command, ...process.argv.slice(2)], {
    stdio: ['inherit', 'inherit', 'pipe'],
    env: { ...process.env, MALLOC_ARENA_MAX: '1', ROUNDPROOF_CONFINED: '1' },
  });
  for (const signal of ENDING_SIGNALS) process.on(signal, () => child.kill(signal));
  // V8's dump of its heap and stack is no use to the caller.
  let hasAborted = false;
  process.stderr.on('error', (error: NodeJS.ErrnoException) => {
    child.kill('SIGTERM');
    process.exit(error.code === 'EPIPE' ? 141 : 2);
  });
  child.stderr.setEncoding('utf8').on('data', (text: string) => {
    const [before, ...after] = text.split(FATAL);
    if (!hasAborted) process.stderr.write(before);
    hasAborted ||= after.length > 0;
  });
  child.on('close', (status, signal) => {
    process.exitCode = status ?? 1;
    if (status !== null) return;
    if (ENDING_SIGNALS.some((ending) => ending === signal)) {
      process.removeAllListeners(signal as NodeJS.Signals).kill(process.pid, signal as NodeJS.Signals);
      return;
    }
    const cause = signal === 'SIGXCPU' || signal === 'SIGKILL' ? 'the time ran out' : 'the memory ran out';
    const isGappa = command.endsWith('gappa.js');
    // Why3 reads these words of Gappa's as "unknown".
    writeSync(
      2,
      isGappa ? `Error: some properties were not satisfied:\n  ${cause}\n` : `roundproof: unknown: ${cause}\n`,
    );
  });
}
