/** Running the built commands, as a user does. `npm run bundle` brings them up to date. */
import { type SpawnSyncOptions, spawnSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';

export const ROOT = fileURLToPath(new URL('../..', import.meta.url));
export const ROUNDPROOF = join(ROOT, 'dist/cli/roundproof.js');
export const ROUNDPROOF_GAPPA = join(ROOT, 'dist/cli/roundproof-gappa.js');

/** Throws if the program is missing or does not end. */
export function run(program: string, args: readonly string[], options: SpawnSyncOptions = {}) {
  const settings = { input: '', timeout: 600_000, maxBuffer: 2 ** 28, ...options, encoding: 'utf8' } as const;
  const { status, stdout, stderr, error } = spawnSync(program, args, settings);
  if (error && (error as NodeJS.ErrnoException).code !== 'EPIPE') throw error;
  return { status, stdout, stderr };
}

export function roundproof(args: readonly string[], input: string | Uint8Array = '', options: SpawnSyncOptions = {}) {
  return run(ROUNDPROOF, args, { input, ...options });
}

export function roundproofGappa(args: readonly string[], input = '', options: SpawnSyncOptions = {}) {
  return run(ROUNDPROOF_GAPPA, args, { input, ...options });
}

export function jsonLines(stdout: string) {
  return stdout.split('\n').flatMap((line) => (line ? [JSON.parse(line)] : []));
}

/** A new folder with these files, removed when the process ends. */
export function folderWith(files: Record<string, string | Uint8Array> = {}): string {
  const folder = mkdtempSync(join(tmpdir(), 'roundproof-test-'));
  process.setMaxListeners(0).on('exit', () => rmSync(folder, { recursive: true, force: true }));
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), content);
  }
  return folder;
}
