/** Bundles the library and the commands into `dist/`. What is imported with `import()` is run only when asked for. */
import { execFileSync } from 'node:child_process';
import { chmodSync, copyFileSync, mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename } from 'node:path';
import { fileURLToPath } from 'node:url';
import { type BuildOptions, build } from 'esbuild';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));
const manifest: { dependencies: object; bin: Record<string, string> } = JSON.parse(
  readFileSync('package.json', 'utf8'),
);

/** These are on the path of every run, where finding and loading a package would take longer than the proof. */
const BUNDLED = ['moo', 'nearley', 'decimal.js', 'yargs'];

/** The rest of `src/index.ts` serves the commands. */
const PUBLIC = ['Expression', 'InputError', 'ProblemBuilder', 'fromMathjs', 'prove'];

const shared: BuildOptions = {
  bundle: true,
  format: 'esm',
  platform: 'node',
  target: 'es2022',
  external: Object.keys(manifest.dependencies).filter((name) => !BUNDLED.includes(name)),
  logLevel: 'warning',
};

const script: BuildOptions = { ...shared, format: 'cjs', supported: { 'dynamic-import': false } };

/** The functions that this script runs are those whose bytecode is saved. It must stay too short for `tuneEngine`. */
const WARM_UP = `@rnd = float<ieee_64,ne>;
x = rnd(x_); y rnd= x * (1 - x) / 3 + 0.1; Y = x * (1 - x) / 3 + 0.1;
{ x in [0, 1] -> |y - Y| <= 1b-50 /\\ y -/ Y in ? /\\ Y <= 0.19 }
x * (1 - x) -> 0.25 - (x - 0.5) * (x - 0.5);`;

/** A command is `launcher.ts` under the command's name, with a script of the same name beside it. */
async function buildCommand(path: string): Promise<void> {
  await build({ ...script, entryPoints: ['src/cli/launcher.ts'], outfile: path });
  const { outputFiles } = await build({
    ...script,
    entryPoints: [`src/cli/${basename(path, '.js')}.ts`],
    minifyWhitespace: true,
    lineLimit: 200,
    banner: { js: '(function (require, __dirname, bundleUrl, performance) {' },
    footer: { js: '})' },
    write: false,
    define: { 'import.meta.url': 'bundleUrl' },
  });
  // esbuild leaves other characters in regular expressions. With none left, the launcher need not decode the file.
  const escaped = (character: string) => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  writeFileSync(path.replace(/js$/, 'cjs'), outputFiles[0].text.replace(/[\u0080-\uffff]/g, escaped));
  chmodSync(path, 0o755);
  const env = { ...process.env, ROUNDPROOF_SAVE_BYTECODE: '1' };
  execFileSync(process.execPath, [path], { input: WARM_UP, env, stdio: 'pipe' });
}

for (const folder of ['dist/library', 'dist/worker', 'dist/cli']) rmSync(folder, { recursive: true, force: true });
mkdirSync('dist/cli', { recursive: true });
writeFileSync('dist/cli/package.json', '{ "type": "commonjs" }\n');
mkdirSync('dist/wasm', { recursive: true });
for (const name of ['web-tree-sitter', 'tree-sitter-c']) {
  copyFileSync(`node_modules/${name}/${name}.wasm`, `dist/wasm/${name}.wasm`);
}
copyFileSync('node_modules/tree-sitter-c/LICENSE', 'dist/wasm/LICENSE');
await Promise.all([
  build({
    ...shared,
    stdin: { contents: `export { ${PUBLIC} } from './src/index.ts';`, resolveDir: '.' },
    entryNames: 'index',
    outdir: 'dist/library',
    splitting: true,
    platform: 'browser',
  }),
  build({
    ...shared,
    entryPoints: ['src/cli/worker.ts', 'src/cli/gappa-worker.ts'],
    outdir: 'dist/worker',
    splitting: true,
  }),
  ...Object.values(manifest.bin).map(buildCommand),
]);
