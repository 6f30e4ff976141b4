#!/usr/bin/env node
/**
 * What each `bin` entry runs. It loads the bundle of its own name with the bytecode that the build saved, which
 * halves the time to a first answer. V8 ignores bytecode from another version of Node.
 * It is built as CommonJS, because Node takes longer to start its module loader than a small proof takes.
 */
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { Script } from 'node:vm';
import { addressSpaceLimit, runConfined } from './confinement.js';

function load(): void {
  const [filename, cache] = [__filename.replace(/js$/, 'cjs'), __filename.replace(/js$/, 'bytecode')];
  const code = `(function (require, __dirname, bundleUrl) {${readFileSync(filename, 'latin1')}\n})`;
  const script = new Script(code, { filename, cachedData: existsSync(cache) ? readFileSync(cache) : undefined });
  if (process.env.ROUNDPROOF_SAVE_BYTECODE) process.on('exit', () => writeFileSync(cache, script.createCachedData()));
  script.runInThisContext()(require, __dirname, pathToFileURL(filename).href);
}

process.exitCode = 1;
const limit = addressSpaceLimit();
if (limit === undefined) load();
else void runConfined(__filename, limit);
