import {
  closeSync,
  fsyncSync,
  mkdirSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { textOf } from '../index.js';
import { UsageError } from './main.js';
import { tidyingUp } from './signals.js';
import { errorText, readSource } from './streams.js';

/**
 * Replaces the file in one step, so that an interrupt or a full disk leaves the earlier one whole.
 * A link is followed, and a device or pipe is written in place.
 */
export async function writeAtomically(path: string, text: string, { makesFolder = false } = {}): Promise<void> {
  try {
    if (makesFolder) mkdirSync(dirname(path), { recursive: true });
    const existing = statSync(path, { throwIfNoEntry: false });
    if (existing && !existing.isFile()) writeFileSync(path, text);
    else await tidyingUp(() => replace(existing ? realpathSync(path) : path, text, existing?.mode));
  } catch (error) {
    throw new UsageError(`cannot write ${path}: ${errorText(error)}`);
  }
}

function replace(target: string, text: string, mode: number | undefined): void {
  const draft = join(dirname(target), `.${basename(target).slice(0, 60)}.${process.pid}.tmp`);
  try {
    const descriptor = openSync(draft, 'w', mode);
    try {
      writeFileSync(descriptor, text);
      fsyncSync(descriptor);
    } finally {
      closeSync(descriptor);
    }
    renameSync(draft, target);
  } finally {
    rmSync(draft, { force: true });
  }
}

/** Refuses, before any work is done, a path for output that is a folder or one of the inputs. */
export function checkOutputFile(path: string, inputs: readonly string[]): void {
  const identityOf = (file: string) => {
    try {
      return statSync(file, { bigint: true });
    } catch {
      return undefined;
    }
  };
  const output = identityOf(path);
  if (output?.isDirectory()) throw new UsageError(`cannot write ${path}: it is a folder`);
  if (
    output?.isFile() &&
    inputs.map(identityOf).some((input) => input?.ino === output.ino && input.dev === output.dev)
  ) {
    throw new UsageError(`cannot write ${path}: it is an input`);
  }
}

/** Reads the local headers of a C file. A device or a pipe is no header. */
export function headerReader(file: string): (path: string) => string | undefined {
  return (path) => {
    const header = resolve(dirname(file), path);
    try {
      return statSync(header).isFile() ? textOf(readSource(header)) : undefined;
    } catch {
      return undefined;
    }
  };
}
