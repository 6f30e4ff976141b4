import { readdirSync, readFileSync } from 'node:fs';
import { isBuiltin } from 'node:module';
import { dirname, join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { ROOT } from '../support/command.js';

const CORE = ['number', 'expression', 'proof'];
const INNER = [...CORE, 'search', 'input', 'vc', 'certificate', 'report'];

const MAY_IMPORT = {
  number: [],
  expression: ['number'],
  proof: ['number', 'expression'],
  search: CORE,
  input: ['number', 'expression'],
  vc: ['number', 'expression'],
  certificate: CORE,
  report: CORE,
  index: INNER,
  cli: ['index', 'report', 'certificate'],
};

const layerOf = (path) => path.split(/[/.]/)[0];

const imports = readdirSync(join(ROOT, 'src'), { recursive: true, encoding: 'utf8' })
  .filter((path) => path.endsWith('.ts'))
  .flatMap((path) => {
    const source = readFileSync(join(ROOT, 'src', path), 'utf8');
    const found = source.matchAll(
      /^(?:import|export|\})[^'\n]*? from '([^']+)'|^import '([^']+)'|\bimport\('([^']+)'\)/gm,
    );
    return [...found].map((match) => ({ path, specifier: match[1] ?? match[2] ?? match[3] }));
  });

test('each folder imports only from those below it', () => {
  const crossings = imports
    .filter(({ specifier }) => specifier.startsWith('.'))
    .map(({ path, specifier }) => ({ path, from: layerOf(path), to: layerOf(join(dirname(path), specifier)) }))
    .filter(({ from, to }) => from !== to);
  assert.ok(crossings.length > 100);
  const wrong = crossings.filter(({ from, to }) => !MAY_IMPORT[from]?.includes(to));
  assert.equal(
    wrong.map(({ path, to }) => `${path} imports ${to}`),
    [],
  );
});

test('src/ has no other folder', () => {
  assert.equal(readdirSync(join(ROOT, 'src')).map(layerOf).sort(), Object.keys(MAY_IMPORT).sort());
});

test('only the commands use Node', () => {
  const users = imports.filter(({ specifier }) => isBuiltin(specifier)).map(({ path }) => layerOf(path));
  assert.equal([...new Set(users)], ['cli']);
});

test.run();
