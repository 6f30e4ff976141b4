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

/**
 * Most runs last a second or two, and V8 would spend a third of that inlining the interval arithmetic into each rule.
 * The saved bytecode is checked against the flags, so this comes after it. An unknown flag would print an error.
 */
function tuneCompiler(): void {
  const isKnown = Number.parseInt(process.versions.v8, 10) <= 12;
  if (isKnown && !process.env.ROUNDPROOF_SAVE_BYTECODE)
    setFlagsFromString('--max-inlined-bytecode-size-cumulative=200');
}

function load(): void {
  const [filename, cache] = [__filename.replace(/js$/, 'cjs'), __filename.replace(/js$/, 'bytecode')];
  const code = `(function (require, __dirname, bundleUrl) {${readFileSync(filename, 'latin1')}\n})`;
  const script = new Script(code, { filename, cachedData: existsSync(cache) ? readFileSync(cache) : undefined });
  if (process.env.ROUNDPROOF_SAVE_BYTECODE) process.on('exit', () => writeFileSync(cache, script.createCachedData()));
  tuneCompiler();
  script.runInThisContext()(require, __dirname, pathToFileURL(filename).href);
}

process.exitCode = 1;
const limit = addressSpaceLimit();
if (limit === undefined) load();
else void runConfined(__filename, limit);
