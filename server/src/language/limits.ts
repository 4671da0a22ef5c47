const MIB = 1 << 20;

/** Each limit is far above real use, and keeps a mistake from becoming a hang or a crash. */
export const LIMITS = {
  sourceBytes: 8 * MIB,
  sourceLines: 250_000,
  /** Names, numbers, strings, operators and opening brackets. Time and memory grow with these. */
  sourceTokens: 750_000,
  /** A sequence counts once, and once more for each different list of constant arguments. */
  sequences: 5000,
  tests: 10_000,
  /** The different files that one program includes or reads. */
  files: 10_000,
  includeDepth: 64,
  /** How deep blocks may nest, and how deep brackets may. */
  nesting: 64,
  /** How many `else if` lines may lead to one statement. */
  elseIfs: 500,
  operatorsOnALine: 500,
  /** The depth of an expression, counting the definitions of the constants that it uses. */
  evaluationDepth: 1000,
  syntaxErrors: 100,
  /** How many static diagnostics of each severity a program shows. */
  diagnostics: 1000,
  byteString: 4 * MIB,
  /** The bytes that a program's constants make or compare, and those in a run's variables. */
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

/** It matches comments too, so that their words are skipped. A string counts once for each escape. */
const TOKEN =
  /(;|\/\/)[^\r\n]*|x?"[^"\\\r\n]*"?|\\.[^"\\\r\n]*"?|'\\?.'|\.?\p{ID_Continue}+|[<>=!]=|<<|>>|&&|\|\||[^\s,)\]]/gu;

/** Why a text is too large to be a program, if it is. Ask before parsing it. */
export function whyTooLarge(text: string): string | undefined {
  const { sourceBytes, sourceLines, sourceTokens } = LIMITS;
  if (text.length > sourceBytes) return `it is larger than the limit, ${mebibytes(sourceBytes)}`;
  if (text.length < sourceLines) return undefined;
  const lineEnd = /\r\n?|\n/g;
  for (let lines = 1; lineEnd.test(text); lines++) {
    if (lines > sourceLines) return `it has more lines than the limit, ${sourceLines}`;
  }
  if (text.length <= sourceTokens) return undefined;
  let tokens = 0;
  for (const [, comment] of text.matchAll(TOKEN)) {
    if (!comment && ++tokens > sourceTokens) {
      return `it has more words, numbers and operators than the limit, ${sourceTokens}`;
    }
  }
  return undefined;
}
