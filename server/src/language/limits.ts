const MIB = 1 << 20;

/** Each limit is far above real use, and keeps a mistake from becoming a hang or a crash. */
export const LIMITS = {
  sourceBytes: 8 * MIB,
  sourceLines: 250_000,
  includeDepth: 64,
  /** How deep blocks may nest, and how deep brackets may. */
  nesting: 64,
  operatorsOnALine: 500,
  /** The depth of an expression, counting the definitions of the constants that it uses. */
  evaluationDepth: 1000,
  syntaxErrors: 100,
  byteString: 4 * MIB,
  /** The total size of a program's constant byte strings, and of those in a run's variables. */
  bytesHeld: 256 * MIB,
  callDepth: 1000,
  outputCharacters: 16 * MIB,
  /** The default. Writing the whole chip and reading it back takes under an eighth of it. */
  steps: 50_000_000,
  /** Simulated time is a double, which counts whole nanoseconds up to 104 days. */
  delayNs: 24 * 3600 * 1e9,
} as const;

export function mebibytes(bytes: number): string {
  return `${bytes / MIB} MiB`;
}

/** Why a text is too large to be a program, if it is. Ask before parsing it. */
export function whyTooLarge(text: string): string | undefined {
  const { sourceBytes, sourceLines } = LIMITS;
  if (text.length > sourceBytes) return `it is larger than the limit, ${mebibytes(sourceBytes)}`;
  const lineEnd = /\r\n?|\n/g;
  for (let lines = 1; lineEnd.test(text); lines++) {
    if (lines > sourceLines) return `it has more lines than the limit, ${sourceLines}`;
  }
  return undefined;
}
