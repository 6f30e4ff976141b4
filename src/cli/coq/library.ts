/**
 * Builds the Coq library into the user's cache. A compiled file is stored under a hash of all that it depends on, so
 * versions of the source share what they can. It is published by a link, which is atomic and which the first writer
 * wins: no process ever sees half a file, or two builds of one.
 */
import { createHash } from 'node:crypto';
import { existsSync, linkSync, mkdirSync, mkdtempSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import { UsageError } from '../main.js';
import { cachePath } from '../package-files.js';
import { errorCode, errorText } from '../streams.js';
import { coqc, MissingLibrary } from './coqc.js';
import { limiter } from './limit.js';
import { withLock } from './lock.js';
import { librarySources, requiredModules } from './sources.js';

/** Each coqc takes about half a gigabyte. */
export const COQ_JOBS = Math.min(availableParallelism(), 4);

interface Unit {
  readonly module: string;
  readonly text: string;
  readonly hash: string;
  /** Directly or not. */
  readonly needs: ReadonlySet<Unit>;
}

function hashOf(...parts: readonly string[]): string {
  return createHash('sha256').update(parts.join('\0')).digest('hex').slice(0, 20);
}

function linkOnce(existing: string, path: string): void {
  try {
    linkSync(existing, path);
  } catch (error) {
    if (errorCode(error) !== 'EEXIST') throw error;
  }
}

/** The folder for this Coq and the libraries installed with it. Compiled files are of no use with any other. */
async function cacheFolder(): Promise<string> {
  const [version, where] = await Promise.all([coqc(['--print-version']), coqc(['-where'])]);
  const libraries = ['Flocq/Core/Core.vo', 'Bignums/BigZ/BigZ.vo', 'Interval/Tactic.vo'].map((file) => {
    const found = statSync(join(where.output.trim(), 'user-contrib', file), { throwIfNoEntry: false });
    return `${found?.size} ${found?.mtimeMs}`;
  });
  const { COQPATH = '' } = process.env;
  const name = `coq-${/[\d.]+/.exec(version.output)}-${hashOf(version.output, where.output, COQPATH, ...libraries).slice(0, 8)}`;
  return cachePath(name);
}

function readUnits(): Map<string, Unit> {
  const sources = librarySources();
  const units = new Map<string, Unit>();
  const read = (module: string): Unit => {
    let unit = units.get(module);
    if (!unit) {
      const path = sources.get(module);
      if (!path) throw new Error(`the Coq library has no file ${module}.v`);
      const text = readFileSync(path, 'utf8');
      const direct = requiredModules(text).map(read);
      const needs = new Set(direct.flatMap((need) => [...need.needs, need]));
      unit = { module, text, needs, hash: hashOf(module, text, ...direct.map(({ hash }) => hash)) };
      units.set(module, unit);
    }
    return unit;
  };
  for (const module of sources.keys()) read(module);
  return units;
}

export class CoqLibrary {
  /** For `coqc -Q FOLDER Roundproof`. */
  readonly folder: string;
  private readonly units = readUnits();
  private readonly builds = new Map<Unit, Promise<void>>();
  private readonly limited = limiter(COQ_JOBS);

  private constructor(
    private readonly cache: string,
    private readonly report: (line: string) => void,
    readonly signal: AbortSignal | undefined,
  ) {
    this.folder = join(cache, `library-${hashOf(...[...this.units.values()].map(({ hash }) => hash)).slice(0, 12)}`);
    try {
      for (const folder of [this.folder, join(cache, 'store')]) mkdirSync(folder, { recursive: true });
    } catch (error) {
      throw new UsageError(`${cache} cannot be written: ${errorText(error)}. Set XDG_CACHE_HOME to another folder`);
    }
  }

  /** The signal ends every run of Coq. */
  static async open(report: (line: string) => void, signal?: AbortSignal): Promise<CoqLibrary> {
    return new CoqLibrary(await cacheFolder(), report, signal);
  }

  /** Builds the modules that it has, of those named. */
  async provide(modules: readonly string[]): Promise<void> {
    const [failure] = await this.failures(modules.flatMap((module) => this.units.get(module) ?? []));
    if (failure) throw failure;
  }

  /** Only some certificates need Interval, so the rest is built without it. */
  async provideAll(): Promise<void> {
    const failures = await this.failures([...this.units.values()]);
    const isOptional = (error: Error) =>
      error instanceof MissingLibrary && !['Flocq', 'Bignums'].includes(error.library);
    const failure = failures.find((error) => !isOptional(error));
    if (failure) throw failure;
    if (failures.length > 0) this.report(`warning: some certificates cannot be checked: ${failures[0].message}`);
  }

  private async failures(wanted: readonly Unit[]): Promise<Error[]> {
    const units = new Set(wanted.flatMap((unit) => [...unit.needs, unit]));
    const missing = [...units].filter((unit) => !this.builds.has(unit) && !existsSync(this.stored(unit)));
    let started = 0;
    const announce = ({ module }: Unit) =>
      this.report(`Building the Coq library (${++started}/${missing.length}): ${module}`);
    for (const unit of units) if (!this.builds.has(unit)) this.builds.set(unit, this.build(unit, announce));
    const results = await Promise.allSettled([...units].map((unit) => this.builds.get(unit)));
    return results.flatMap((result) => (result.status === 'rejected' ? [result.reason as Error] : []));
  }

  private stored({ module, hash }: Unit): string {
    return join(this.cache, 'store', `${module}-${hash}.vo`);
  }

  private async build(unit: Unit, announce: (unit: Unit) => void): Promise<void> {
    await Promise.all([...unit.needs].map((need) => this.builds.get(need)));
    const [stored, visible] = [this.stored(unit), join(this.folder, `${unit.module}.vo`)];
    if (!existsSync(stored)) {
      await this.limited(() => {
        this.signal?.throwIfAborted();
        announce(unit);
        return withLock(
          `${stored}.lock`,
          async () => (existsSync(stored) ? undefined : this.compile(unit)),
          this.signal,
        );
      });
    }
    if (!existsSync(visible)) linkOnce(stored, visible);
  }

  private async compile(unit: Unit): Promise<void> {
    const { module, text, needs } = unit;
    const draft = mkdtempSync(join(this.cache, 'draft-'));
    try {
      for (const need of needs) linkSync(this.stored(need), join(draft, `${need.module}.vo`));
      writeFileSync(join(draft, `${module}.v`), text);
      const { isAccepted, output } = await coqc(
        ['-q', '-noglob', '-Q', '.', 'Roundproof', `${module}.v`],
        draft,
        this.signal,
      );
      if (!isAccepted) throw new UsageError(`Coq cannot build the library's ${module}.v:\n${output.trim()}`);
      linkOnce(join(draft, `${module}.vo`), this.stored(unit));
    } finally {
      rmSync(draft, { recursive: true, force: true });
    }
  }
}
