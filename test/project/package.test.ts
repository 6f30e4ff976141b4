/** The package as its users get it: installed outside the checkout, and bundled for a browser. */
import { mkdirSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { buildSync } from 'esbuild';
import { chromium } from 'playwright-core';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { folderWith, ROOT, run } from '../support/command.js';
import { blocksOf, PAGES } from '../support/manual.js';

function succeed(cwd, program, ...args) {
  const { status, stdout, stderr } = run(program, args, { cwd });
  assert.is(status, 0, `${program} ${args.join(' ')}\n${stdout}${stderr}`);
  return stdout;
}

function installed(source) {
  const project = folderWith({ 'package.json': '{ "type": "module", "private": true }' });
  succeed(project, 'npm', 'install', '--prefer-offline', '--no-audit', '--no-fund', source);
  return project;
}

function assertCommandsWork(project) {
  const example = (name) => `node_modules/roundproof/examples/${name}`;
  const files = [example('double-rounding.g'), example('hypotenuse.fpcore')];
  assert.match(
    succeed(project, 'node_modules/.bin/roundproof', '--jobs', '2', '--effort', '0', ...files),
    'hypotenuse.fpcore: proved',
  );
  succeed(project, 'node_modules/.bin/roundproof-gappa', files[0]);
  assert.match(succeed(project, 'node_modules/.bin/roundproof', example('cosine.c')), ': proved');
  assert.match(succeed(project, 'node_modules/.bin/roundproof', 'why3-config'), project);
}

/** The files of the working tree, in a repository of their own. Packing in place would rebuild under the other tests. */
function repository() {
  const folder = folderWith();
  succeed(
    ROOT,
    'bash',
    '-c',
    'git ls-files -z -co --exclude-standard | tar -c --null --ignore-failed-read -T - | tar -x -C "$0"',
    folder,
  );
  succeed(folder, 'git', 'init', '--quiet');
  succeed(folder, 'git', 'add', '.');
  succeed(
    folder,
    'git',
    '-c',
    'user.name=Test',
    '-c',
    'user.email=test@example.org',
    'commit',
    '--quiet',
    '-m',
    'Test',
  );
  return folder;
}

let source = '';
let project = '';

test('it installs from a git URL', () => {
  source = repository();
  assertCommandsWork(installed(`git+${pathToFileURL(source)}`));
});

test("the README's first command builds a fresh clone, and answers", () => {
  const [{ body }] = blocksOf('README.md');
  const env = { ...process.env, npm_config_prefer_offline: 'true', npm_config_audit: 'false' };
  const { status, stdout, stderr } = run('bash', ['-ec', body], { cwd: source, env });
  assert.is(status, 0, stdout + stderr);
  assert.match(stdout, ': proved');
});

test('it installs from npm pack', () => {
  const archive = succeed(source, 'npm', 'pack', '--silent').trim().split('\n').at(-1);
  project = installed(join(source, archive));
  assertCommandsWork(project);
});

test('it exports what the manual names, and nothing else', () => {
  const code = "console.log(Object.keys(await import('roundproof')).join())";
  const names = succeed(project, process.execPath, '--input-type=module', '-e', code);
  assert.is(names, 'Expression,InputError,ProblemBuilder,fromMathjs,prove\n');
});

test("the manual's examples type-check, and print what their comments say", () => {
  const examples = PAGES.flatMap(blocksOf).filter(({ language }) => language === 'ts');
  assert.ok(examples.length >= 4);
  mkdirSync(join(project, 'src'));
  symlinkSync(join(ROOT, 'node_modules/mathjs'), join(project, 'node_modules/mathjs'));
  const files = examples.map(({ body }, index) => {
    writeFileSync(join(project, `src/${index}.ts`), body);
    return `src/${index}.ts`;
  });
  succeed(
    project,
    join(ROOT, 'node_modules/.bin/tsc'),
    '--strict',
    '--module',
    'nodenext',
    '--target',
    'es2022',
    ...files,
  );
  for (const [index, { body }] of examples.entries()) {
    const printed = [...body.matchAll(/^\/\/ (.*\n)/gm)].map(([, line]) => line).join('');
    assert.is(succeed(project, process.execPath, `src/${index}.js`), printed);
  }
});

test('it bundles for a browser, and answers there', async () => {
  const contents = "import { prove } from 'roundproof'; globalThis.prove = prove;";
  const outfile = join(project, 'bundle.js');
  buildSync({
    stdin: { contents, resolveDir: project },
    bundle: true,
    platform: 'browser',
    outfile,
    logLevel: 'silent',
  });
  const browser = await chromium.launch({ executablePath: succeed(ROOT, 'which', 'chromium').trim() });
  try {
    const page = await browser.newPage();
    await page.addScriptTag({ content: readFileSync(outfile, 'utf8') });
    const [{ goals }] = await page.evaluate("prove('{ x in [1, 2] -> float<24,ne>(x) - x in ? /\\\\ sin(x) >= 0.8 }')");
    assert.equal([goals[0].upper, goals[1].status], ['1b-24', 'proved']);
  } finally {
    await browser.close();
  }
});

test.run();
