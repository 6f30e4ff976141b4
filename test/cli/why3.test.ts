/** Why3 and Frama-C, driving the built commands under their default limits. */
import { appendFileSync, mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { test } from 'uvu';
import * as assert from 'uvu/assert';
import { folderWith, ROOT, ROUNDPROOF_GAPPA, roundproof, run } from '../support/command.js';

const cwd = folderWith({
  'both.mlw': `module M
use real.Real use real.Trigonometry
goal analysis: forall x. 0.0 <= x <= 0.5 -> sin x <= 0.48
end
module L
use int.Int use list.List use list.Length
goal lists: forall a: int, l. length (Cons a l) > length l
end
`,
});
const bin = folderWith();
const env = { ...process.env, XDG_CACHE_HOME: join(cwd, 'a cache'), WHY3CONFIG: join(cwd, 'why3.conf') };
const tool = (program, ...args) => run(program, args, { cwd, env: { ...env, PATH: `${bin}:${env.PATH}` } });
const example = (name) => join(ROOT, 'examples/why3', name);

symlinkSync(ROUNDPROOF_GAPPA, join(bin, 'gappa'));
const detection = tool('why3', 'config', 'detect');
const section = roundproof(['why3-config'], '', { env }).stdout;
writeFileSync(join(cwd, 'extra.conf'), section);

/** Goals whose names start with `f_` are false, and the others true. */
function assertVerdicts({ stdout, stderr }, count) {
  const verdicts = [...stdout.matchAll(/^Goal (\w+)\.\nProver result is: (\w+)/gm)];
  assert.is(verdicts.length, count, stdout + stderr);
  const wrong = verdicts.filter(([, goal, verdict]) => verdict !== (goal.startsWith('f_') ? 'Unknown' : 'Valid'));
  assert.equal(
    wrong.map(([, goal, verdict]) => `${goal} ${verdict}`),
    [],
  );
}

const proveWithOurs = (...files) => tool('why3', 'prove', '--extra-config', 'extra.conf', '-P', 'Roundproof', ...files);

test('linked as gappa, it is detected and used', () => {
  assert.match(detection.stdout, 'Found prover Gappa version 1.4.1, OK');
  assertVerdicts(
    tool('why3', 'prove', '-P', 'Gappa', example('round.mlw'), '-T', 'M', '-G', 't_strict2', '-G', 'f_abs'),
    2,
  );
});

test('the true goals about rounding and functions are valid, and no false one', () => {
  assertVerdicts(proveWithOurs(example('round.mlw'), example('functions.mlw')), 11);
});

test('the driver passes on what Gappa’s drops', () => {
  assertVerdicts(proveWithOurs(join(ROOT, 'test/cli/theories.mlw')), 20);
});

test('a session that needs both Roundproof and Z3 is proved and replayed', () => {
  appendFileSync(env.WHY3CONFIG, section);
  const versionOf = (text) => /\d+\.\d+\.\d+/.exec(text)[0];
  const attempt = (goal, prover) => `<goal name="${goal}"><proof prover="${prover}"><undone/></proof></goal>`;
  const limits = 'timelimit="60" steplimit="0" memlimit="1000"';
  mkdirSync(join(cwd, 'both'));
  writeFileSync(
    join(cwd, 'both/why3session.xml'),
    `<?xml version="1.0" encoding="UTF-8"?>
<!DOCTYPE why3session PUBLIC "-//Why3//proof session v5//EN" "http://why3.lri.fr/why3session.dtd">
<why3session shape_version="6">
<prover id="0" name="Roundproof" version="${versionOf(section)}" ${limits}/>
<prover id="1" name="Z3" version="${versionOf(tool('z3', '--version').stdout)}" ${limits}/>
<file format="whyml"><path name=".."/><path name="both.mlw"/>
<theory name="M">${attempt('analysis', 0)}</theory><theory name="L">${attempt('lists', 1)}</theory></file>
</why3session>`,
  );
  tool('why3', 'replay', '--force', 'both');
  const { status, stdout, stderr } = tool('why3', 'replay', 'both');
  assert.is(status, 0, stdout + stderr);
  assert.match(stdout, '2/2 (replay OK)');
});

test("Frama-C's WP proves the true postconditions, and not the false one", () => {
  const { stdout } = tool('frama-c', '-wp', '-wp-prover', 'Roundproof', '-wp-par', '1', example('wp-sum.c'));
  const verdicts = [...stdout.matchAll(/Goal typed_add_ensures_(\w+) : (\w+)/g)].map(
    ([, goal, verdict]) => `${goal} ${verdict}`,
  );
  assert.equal(verdicts.sort(), ['f_err Unknown', 't_err Valid', 't_range Valid']);
});

test.run();
