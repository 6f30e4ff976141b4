/**
 * Runs the manual. A fence with `file=NAME` writes that file. In a `console` fence, each `$ ` line is run and must print
 * the lines under it, where `…` stands for any text. `UPDATE_MANUAL=1` rewrites the outputs that differ.
 * A `rules` fence quotes `rules/`. An `sh` fence is for installing and measuring, which the tests cannot repeat: it must be
 * valid shell and name what exists. package.test.ts runs the `ts` fences and the README's first command.
 */
import { cpSync, existsSync, readdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { folderWith, jsonLines, ROOT, ROUNDPROOF, ROUNDPROOF_GAPPA, roundproof, run } from '../support/command.js';
import { blocksOf, FENCE, PAGES, pageText } from '../support/manual.js';

const bin = folderWith();
symlinkSync(ROUNDPROOF, join(bin, 'roundproof'));
symlinkSync(ROUNDPROOF_GAPPA, join(bin, 'roundproof-gappa'));
const env = {
  ...process.env,
  PATH: `${bin}:${process.env.PATH}`,
  HOME: folderWith(),
  XDG_CACHE_HOME: process.env.XDG_CACHE_HOME || join(homedir(), '.cache'),
};

function fits(output, expected) {
  const pieces = expected.split('…').map((piece) => piece.replace(/[^\w\s]/g, '\\$&'));
  return new RegExp(`^${pieces.join('.*?')}\\s*$`, 's').test(output);
}

/** The page, with what each command really prints wherever the page says something else. */
function rerun(page) {
  const cwd = folderWith();
  cpSync(join(ROOT, 'examples'), join(cwd, 'examples'), { recursive: true });
  return pageText(page).replace(FENCE, (fence, language, file, body) => {
    if (file) writeFileSync(join(cwd, file), body);
    if (language !== 'console') return fence;
    return fence.replace(/^\$ (.*)\n((?:(?!\$ |```).*\n)*)/gm, (step, command, expected) => {
      const { stdout } = run('bash', ['-c', `exec 2>&1; ${command}`], { cwd, env });
      return fits(stdout, expected) ? step : `$ ${command}\n${stdout}`;
    });
  });
}

const RULE_TEXT = readdirSync(join(ROOT, 'rules'))
  .filter((name) => name.endsWith('.rules'))
  .map((name) => pageText(`rules/${name}`))
  .join('');

function missingPaths(text) {
  const paths = text.match(/(?<=[`\s])(?:bench|docs|examples|grammar|rules|scripts|share|src|test)\/[\w./-]*\w/g) ?? [];
  return paths.filter((path) => !existsSync(join(ROOT, path)));
}

function anchorsOf(page) {
  const headings = pageText(page).match(/^#+ .*/gm) ?? [];
  return headings.map((heading) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .trim()
      .replaceAll(' ', '-'),
  );
}

function checkShell(body) {
  assert.is(run('bash', ['-n'], { input: body }).status, 0, body);
  assert.ok(/\b(?:apt-get|npm|npx)\b|test\//.test(body), `a console fence could run:\n${body}`);
  const { scripts } = JSON.parse(pageText('package.json'));
  const unknown = [...body.matchAll(/npm run ([\w:-]+)/g)].map(([, name]) => name).filter((name) => !scripts[name]);
  assert.equal([...unknown, ...missingPaths(body)], []);
}

for (const page of PAGES.filter((name) => name.includes(process.argv[2] ?? ''))) {
  test(`${page} shows what the commands print`, () => {
    const actual = rerun(page);
    if (process.env.UPDATE_MANUAL) writeFileSync(join(ROOT, page), actual);
    assert.fixture(actual, pageText(page));
  });

  test(`${page} has no example that goes untried`, () => {
    const blocks = blocksOf(page);
    assert.is(pageText(page).match(/^\s*```/gm)?.length ?? 0, 2 * blocks.length, 'a fence is not understood');
    const commands = blocks.flatMap(({ language, body }) => (language === 'console' && body.match(/^\$ .*/gm)) || []);
    for (const { language, file, body } of blocks) {
      if (file)
        assert.ok(
          commands.some((command) => command.includes(file)),
          `no command reads ${file}`,
        );
      else if (language === 'console') assert.ok(body.startsWith('$ '), body);
      else if (language === 'rules') for (const rule of body.split('\n\n')) assert.ok(RULE_TEXT.includes(rule), rule);
      else if (language === 'sh') checkShell(body);
      else assert.ok(language === 'ts' || (language === 'text' && body.includes('─')), `nothing runs:\n${body}`);
    }
  });

  test(`${page} links to, and names, what exists`, () => {
    const prose = pageText(page).replace(FENCE, '');
    const links = [...prose.replace(/`.*?`/g, '').matchAll(/\]\((?!\w+:)([^)#]*)#?([^)]*)\)/g)];
    const broken = links.filter(([, path, anchor]) => {
      const target = path ? join(dirname(page), path) : page;
      return !existsSync(join(ROOT, target)) || (anchor && !anchorsOf(target).includes(anchor));
    });
    assert.equal([...broken.map(([link]) => link), ...missingPaths(prose)], []);
  });
}

if (!process.argv[2]) {
  test('the README lists every page', () => {
    assert.equal(
      PAGES.slice(1).filter((page) => !pageText('README.md').includes(`(${page})`)),
      [],
    );
  });

  test('each example is proved, unless it is marked as false', () => {
    const cwd = join(ROOT, 'examples');
    const files = readdirSync(cwd).filter((name) => name.includes('.'));
    const answers = jsonLines(roundproof(['--json', ...files], '', { cwd }).stdout);
    const provedFiles = files.filter((name) =>
      answers.every(({ file, status }) => file !== name || status === 'proved'),
    );
    assert.equal(new Set(answers.map(({ file }) => file)), new Set(files));
    assert.equal(
      provedFiles,
      files.filter((name) => !name.includes('.false.')),
    );
    assert.not.ok(answers.some(({ status }) => status === 'error'));
  });
}

test.run();
