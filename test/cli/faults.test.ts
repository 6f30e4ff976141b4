/** Interrupts, full disks and closed pipes. */
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, existsSync, readdirSync, readFileSync, statSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { writeAtomically } from '../../src/cli/files.js';
import { folderWith, ROUNDPROOF, ROUNDPROOF_GAPPA, run } from '../support/command.js';

const SCRIPT = `{ x in [1, 2] -> ${Array.from({ length: 40 }, (_, i) => `x + ${i} >= 1`).join(' /\\ ')} }`;
const WRITERS = [
  [ROUNDPROOF, '--coq=out.v', 'out.v'],
  [ROUNDPROOF, '--html=out.html', 'out.html'],
  [ROUNDPROOF_GAPPA, '-Mschemes=out.dot', 'out.dot'],
];

const contentsOf = (folder) =>
  Object.fromEntries(readdirSync(folder).map((name) => [name, readFileSync(join(folder, name), 'utf8')]));

test('a closed pipe ends quietly, and a full disk is a failure', () => {
  const input = `{ x in [1, 2] -> ${Array.from({ length: 3000 }, (_, i) => `x + ${i} in ?`).join(' /\\ ')} }`;
  for (const line of [
    `"${ROUNDPROOF}" --effort 0`,
    `"${ROUNDPROOF_GAPPA}" 2>&1`,
    `ulimit -v 1024000; "${ROUNDPROOF_GAPPA}" 2>&1`,
  ]) {
    const piped = run('bash', ['-c', `${line} | head -c 1; exit $PIPESTATUS`], { input });
    assert.equal([piped.status, piped.stderr], [141, ''], line);
  }
  for (const line of [`"${ROUNDPROOF}"`, `"${ROUNDPROOF_GAPPA}" -Bcoq`]) {
    const full = run('bash', ['-c', `${line} >/dev/full`], { input: SCRIPT });
    assert.equal([full.status, full.stderr], [2, 'error: the output cannot be written: no space left on device\n']);
  }
});

test('a write that fails leaves the earlier file, and no other', () => {
  for (const [command, option, name] of WRITERS) {
    const cwd = folderWith({ [name]: 'earlier' });
    const { status, stderr } = run('bash', ['-c', 'ulimit -f 1; exec "$@"', '', command, option], {
      cwd,
      input: SCRIPT,
    });
    assert.is.not(status, 0);
    assert.match(stderr, `cannot write ${name}: file too large\n`);
    assert.equal(contentsOf(cwd), { [name]: 'earlier' });
  }
});

test('an interrupt in the middle of a write leaves a whole file, and no other', () => {
  // The signal is sent from within the call that writes the draft, when half of it is written.
  const hook = `const fs = require('node:fs'); const write = fs.writeFileSync;
    fs.writeFileSync = (file, text) => {
      write(file, text.slice(0, text.length / 2));
      process.kill(process.pid, process.env.SIGNAL);
      write(file, text.slice(text.length / 2));
    };`;
  const preload = ['--require', join(folderWith({ 'hook.cjs': hook }), 'hook.cjs')];
  for (const [index, [command, option, name]] of WRITERS.entries()) {
    const [calm, cwd] = [folderWith(), folderWith({ [name]: 'earlier' })];
    run(command, [option], { cwd: calm, input: SCRIPT });
    const env = { ...process.env, SIGNAL: ['SIGINT', 'SIGTERM', 'SIGHUP'][index] };
    assert.is(run(process.execPath, [...preload, command, option], { cwd, env, input: SCRIPT }).status, null);
    assert.equal(contentsOf(cwd), contentsOf(calm));
  }
});

test('a file is replaced through its link, and keeps its mode', async () => {
  const folder = folderWith({ 'proof.v': 'earlier' });
  const path = join(folder, 'proof.v');
  chmodSync(path, 0o600);
  symlinkSync(path, join(folder, 'link.v'));
  await writeAtomically(join(folder, 'link.v'), 'later');
  assert.equal([readFileSync(path, 'utf8'), statSync(path).mode & 0o777], ['later', 0o600]);
});

/** A `coqc` that writes half a file and its process number, and then waits. */
function stalledCoq() {
  const folder = folderWith({
    'bin/coqc': `#!/bin/sh\ncase $1 in -q) echo half > half.vo; echo $$ >> "$HOME/pids"; exec sleep 600;; esac\necho 8.16\n`,
    'tmp/.keep': '',
    'a.v': 'Theorem a : True.',
  });
  chmodSync(join(folder, 'bin/coqc'), 0o755);
  const [cache, tmp] = [join(folder, 'cache'), join(folder, 'tmp')];
  const env = { PATH: `${join(folder, 'bin')}:${process.env.PATH}`, HOME: folder, XDG_CACHE_HOME: cache, TMPDIR: tmp };
  const leftovers = () =>
    [cache, tmp]
      .flatMap((root) => readdirSync(root, { recursive: true, encoding: 'utf8' }))
      .filter((path) => /draft-|roundproof-|\.lock$|\.vo$/.test(path));
  return { folder, env, leftovers };
}

test('an interrupt ends Coq, and leaves no draft or lock', async () => {
  for (const [args, signal] of [
    [['coq-path'], 'SIGTERM'],
    [['check', 'a.v'], 'SIGINT'],
  ] as const) {
    const { folder, env, leftovers } = stalledCoq();
    const child = spawn(ROUNDPROOF, args, { cwd: folder, env, stdio: 'ignore' });
    const pids = () =>
      (existsSync(join(folder, 'pids')) && readFileSync(join(folder, 'pids'), 'utf8').match(/\d+/g)) || [];
    while (pids().length === 0 && child.exitCode === null) await sleep(20);
    assert.ok(leftovers().length > 0);
    child.kill(signal);
    assert.equal(await once(child, 'exit'), [null, signal]);
    assert.equal([leftovers(), pids().filter((pid) => existsSync(`/proc/${pid}`))], [[], []]);
  }
});

test('a full disk leaves no draft or lock in the cache', () => {
  for (const blocks of [0, 1]) {
    const { env, leftovers } = stalledCoq();
    const { status, stderr } = run('bash', ['-c', `ulimit -f ${blocks}; exec "$0" coq-path`, ROUNDPROOF], { env });
    assert.equal([status, leftovers()], [2, []]);
    assert.match(stderr, /roundproof: cannot write a file: file too large\n$/);
  }
});

test.run();
