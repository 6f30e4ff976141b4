#!/usr/bin/env node
/**
 * What each `bin` entry runs. It loads the bundle of its own name with the bytecode that the build saved, which
 * halves the time to a first answer. V8 ignores bytecode from another version of Node.
 * It is built as CommonJS, because Node takes longer to start its module loader than a small proof takes.
 */
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { setFlagsFromString } from 'node:v8';
import { Script } from 'node:vm';
import { addressSpaceLimit, runConfined } from './confinement.js';

const V8_FLAGS = [
  // Most runs last a second or two, and a third of that would go on inlining the interval arithmetic into each rule.
  '--max-inlined-bytecode-size-cumulative=200',
  // Left alone, the heap grows to four times what is in use.
  '--heap-growing-percent=50',
];

/** The saved bytecode is checked against the flags, so this comes after it. An unknown flag would print an error. */
function tuneEngine(): void {
  const isKnown = Number.parseInt(process.versions.v8, 10) <= 12;
  if (isKnown && !process.env.ROUNDPROOF_SAVE_BYTECODE) for (const flag of V8_FLAGS) setFlagsFromString(flag);
}

function load(): void {
  const [filename, cache] = [__filename.replace(/js$/, 'cjs'), __filename.replace(/js$/, 'bytecode')];
  const code = `(function (require, __dirname, bundleUrl) {${readFileSync(filename, 'latin1')}\n})`;
  const script = new Script(code, { filename, cachedData: existsSync(cache) ? readFileSync(cache) : undefined });
  if (process.env.ROUNDPROOF_SAVE_BYTECODE) process.on('exit', () => writeFileSync(cache, script.createCachedData()));
  tuneEngine();
  script.runInThisContext()(require, __dirname, pathToFileURL(filename).href);
}

process.exitCode = 1;
const limit = addressSpaceLimit();
if (limit === undefined) load();
else void runConfined(__filename, limit);
