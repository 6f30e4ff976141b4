/** Gappa's `-E` and `-W` options, which a command line and a script's `#@` lines can both set. */

import { PRECISION_LIMIT } from '../../expression/limits.js';
import type { Tuning } from '../../expression/problem.js';

export interface Settings {
  readonly tuning: Tuning;
  /** `fma(a, b, c)` is c + a·b, and not a·b + c. */
  readonly revertsFma: boolean;
  /** The codes of the warnings that are turned off. */
  readonly silenced: readonly string[];
}

export const DEFAULT_SETTINGS: Settings = { tuning: {}, revertsFma: false, silenced: [] };

const WARNING_CODES = new Map([
  ['dichotomy-failure', ['dichotomy-failure', 'split-without-range']],
  ['hint-difference', ['hint-difference']],
  ['null-denominator', ['hint-divisor']],
  ['unbound-variable', ['unbound-variable']],
]);

/** The settings after the option, or a message that says why it is refused. */
export function withOption(settings: Settings, option: string): Settings | string {
  const [, letter, no, name, written] = /^-([EW])(no-)?([a-z-]+)(?:=(.+))?$/.exec(option) ?? [];
  const tuned = (tuning: Tuning) => ({ ...settings, tuning: { ...settings.tuning, ...tuning } });
  const codes = WARNING_CODES.get(name);
  if (letter === 'W' && codes && !written) {
    const others = settings.silenced.filter((code) => !codes.includes(code));
    return { ...settings, silenced: no ? [...others, ...codes] : others };
  }
  if (letter === 'E' && !written) {
    if (name === 'reverted-fma') return { ...settings, revertsFma: !no };
    if (name === 'auto-dichotomy') return tuned({ splitsAutomatically: !no });
  }
  const value = Number(written);
  if (letter === 'E' && !no && value >= 0) {
    if (name === 'change-threshold' && value < 1) return tuned({ changeThreshold: value });
    if (name === 'dichotomy' && Number.isInteger(value)) return tuned({ splitDepth: value });
    if (name === 'precision' && value > PRECISION_LIMIT) return 'this precision is past the limit of 100,000 bits';
    if (name === 'precision' && Number.isInteger(value) && value >= 2) return tuned({ precision: value });
  }
  return `unrecognized option '${option}'`;
}
