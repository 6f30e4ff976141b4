import type { Guard } from '../expression/exhaustion.js';

export interface Progress {
  /** The method at work. */
  readonly activity: string;
  readonly steps: number;
}

export interface SearchOptions {
  /** 0: saturation and the user's hints only. 1: also refine. 2 and 3: ten and a hundred times as much. */
  readonly effort: 0 | 1 | 2 | 3;
  /** Whether to refine a hole that already has finite bounds. */
  readonly tightensHoles: boolean;
  readonly timeoutSeconds: number;
  /** The `performance.now()` from which that counts, if not from the start of the search. */
  readonly startTime?: number;
  /** Without this, the steps inside case splits are dropped as soon as they are merged, to save memory. */
  readonly keepsProof: boolean;
  /** Assume the hints that cannot be proved. */
  readonly trustsHints: boolean;
  /** Assume that a hint's divisors are nonzero where that cannot be proved. */
  readonly assumesDivisors: boolean;
  /** Assume that any term is nonzero where a rule needs it and it cannot be proved. */
  readonly isUnconstrained: boolean;
  /** Whether to search at length for an input that breaks a claim which stays open. A brief search is always made. */
  readonly refutesThoroughly: boolean;
  /** Search for the input that comes closest to each bound. */
  readonly seeksWorstCases: boolean;
  /** Break each error down, and find where the bound of an unknown goal was lost. */
  readonly explains: boolean;
  readonly guard?: Guard;
  readonly signal?: AbortSignal;
  readonly onProgress?: (progress: Progress) => void;
}

export const DEFAULT_OPTIONS: SearchOptions = {
  effort: 1,
  tightensHoles: true,
  timeoutSeconds: 60,
  keepsProof: false,
  trustsHints: false,
  assumesDivisors: false,
  isUnconstrained: false,
  refutesThoroughly: true,
  seeksWorstCases: false,
  explains: false,
};
