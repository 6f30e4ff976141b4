#!/usr/bin/env node
/**
 * What each `bin` entry runs. The bundle of its own name is one function, which it loads with the bytecode that the
 * build saved: that halves the time to a first answer. V8 ignores bytecode from another version of Node.
 * It is built as CommonJS, because Node takes longer to start its module loader than a small proof takes.
 */
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { Script } from 'node:vm';
import { addressSpaceLimit, runConfined } from './confinement.js';

/** All that the bundle asks of `performance`, whose modules take longer to load than a small proof takes. */
const CLOCK = { now: () => 1000 * process.uptime() };

function load(): void {
  const [filename, cache] = [__filename.replace(/js$/, 'cjs'), __filename.replace(/js$/, 'bytecode')];
  const code = readFileSync(filename, 'latin1');
  const script = new Script(code, { filename, cachedData: existsSync(cache) ? readFileSync(cache) : undefined });
  if (process.env.ROUNDPROOF_SAVE_BYTECODE) process.on('exit', () => writeFileSync(cache, script.createCachedData()));
  script.runInThisContext()(require, __dirname, pathToFileURL(filename).href, CLOCK);
}

process.exitCode = 1;
const limit = addressSpaceLimit();
if (limit === undefined) load();
else void runConfined(__filename, limit);
