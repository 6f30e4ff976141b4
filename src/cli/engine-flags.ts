const V8_FLAGS = [
  // Most runs last a second or two, and a third of that would go on inlining the interval arithmetic into each rule.
  '--max-inlined-bytecode-size-cumulative=200',
  // Left alone, the heap grows to four times what is in use.
  '--heap-growing-percent=50',
];
/** An unknown flag would print an error, so later versions keep their defaults. */
const LATEST_KNOWN_V8 = 12;
/** Loading `node:v8` takes a twentieth of a trivial script's time. */
const TRIVIAL_LENGTH = 400;

/** Sets V8 up, in all threads, for an input of this length. Bytecode that is saved afterwards would not load again. */
export async function tuneEngine(length: number): Promise<void> {
  if (length <= TRIVIAL_LENGTH || Number.parseInt(process.versions.v8, 10) > LATEST_KNOWN_V8) return;
  const { setFlagsFromString } = await import('node:v8');
  for (const flag of V8_FLAGS) setFlagsFromString(flag);
}
