export const ENDING_SIGNALS = ['SIGINT', 'SIGTERM', 'SIGHUP'] as const;

/**
 * Runs work that has files to tidy. An interrupt aborts the work's signal, and ends the process once the work is over.
 * At any other time an interrupt ends the process at once, however busy it is.
 */
export async function tidyingUp<Result>(work: (signal: AbortSignal) => Result | Promise<Result>): Promise<Result> {
  const controller = new AbortController();
  let received: NodeJS.Signals | undefined;
  const note = (name: NodeJS.Signals) => {
    received ??= name;
    controller.abort();
  };
  for (const name of ENDING_SIGNALS) process.on(name, note);
  try {
    return await work(controller.signal);
  } finally {
    // Signals are delivered when the event loop polls, which it surely does between two of these.
    for (let turn = 0; turn < 2; turn++) await new Promise(setImmediate);
    for (const name of ENDING_SIGNALS) process.off(name, note);
    if (received) process.kill(process.pid, received);
  }
}
