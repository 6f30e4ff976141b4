import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { writeAtomically } from './files.js';
import { UsageError } from './main.js';
import { cachePath, packagePath, packageVersion } from './package-files.js';
import { writeOutput } from './streams.js';

/** A string of Why3's configuration files. */
function quoted(text: string): string {
  return `"${text.replace(/["\\]/g, '\\$&')}"`;
}

/** Why3 splits a command into words, and then expands `%` in each. */
function word(path: string): string {
  return quoted(path.replaceAll('%', '%%'));
}

/** A driver can import another only by its path, which depends on where Why3 is installed. */
async function writeDriver(): Promise<string> {
  const { status, stdout } = spawnSync('why3', ['--print-datadir'], { encoding: 'utf8' });
  if (status !== 0) throw new UsageError('why3-config needs why3 on the PATH (Debian: apt-get install why3)');
  const additions = readFileSync(packagePath('share', 'why3', 'roundproof.drv'), 'utf8');
  const text = `import ${quoted(join(stdout.trim(), 'drivers', 'gappa.drv'))}\n\n${additions}`;
  const path = cachePath('why3', `${createHash('sha256').update(text).digest('hex').slice(0, 16)}.drv`);
  await writeAtomically(path, text, { makesFolder: true });
  return path;
}

export async function why3ConfigCommand(args: readonly string[]): Promise<number> {
  if (args.length > 0) throw new UsageError('why3-config takes no arguments');
  const program = [process.execPath, packagePath('dist', 'cli', 'roundproof-gappa.js')].map(word).join(' ');
  writeOutput(`[prover]
name = "Roundproof"
version = ${quoted(packageVersion())}
command = ${quoted(`${program} -Eprecision=70 --timeout=%t`)}
driver = ${quoted(await writeDriver())}
`);
  return 0;
}
