const MIB = 1 << 20;

/** Each is far above real use, and keeps a mistake from becoming a hang or a crash. */
export const LIMITS = {
  sourceBytes: 16 * MIB,
  includeDepth: 64,
  /** Of blocks, and of brackets. */
  nesting: 64,
  operatorsOnALine: 500,
  /** Of an expression together with the constants that it leads to. */
  evaluationDepth: 1000,
  syntaxErrors: 100,
  byteString: 4 * MIB,
  /** All the byte strings that reading a program works out, and that a run holds in variables. */
  bytesHeld: 256 * MIB,
  callDepth: 1000,
  outputCharacters: 16 * MIB,
  /** The default. Writing the whole chip with the library takes about 4% of it. */
  steps: 50_000_000,
  /** Simulated time is a double, which counts whole nanoseconds up to 104 days. */
  delayNs: 24 * 3600 * 1e9,
} as const;

export function mebibytes(bytes: number): string {
  return `${bytes / MIB} MiB`;
}
