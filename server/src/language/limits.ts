const MIB = 1 << 20;

/** Each limit is far above real use, and keeps a mistake from becoming a hang or a crash. */
export const LIMITS = {
  /** These three hold for a file together with the files that it includes. */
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
  /** The top-level statements that an outline shows. More would take hundreds of megabytes to send. */
  outline: 50_000,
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

/** The size of some source texts together: a file alone, or with those that it includes. */
export class SourceSize {
  private characters = 0;
  private lines = 0;
  private tokens = 0;
  /** No count can pass the number of characters, so short texts need not be counted. */
  private readonly uncounted: string[] = [];

  /** Gives the reason if the texts are now too large to be a program. Ask before parsing. */
  add(text: string): string | undefined {
    const { sourceBytes, sourceLines, sourceTokens } = LIMITS;
    this.characters += text.length;
    if (this.characters > sourceBytes) return `is larger than the limit, ${mebibytes(sourceBytes)}`;
    this.uncounted.push(text);
    if (this.characters >= sourceLines) this.uncounted.splice(0).forEach((one) => this.count(one));
    if (this.lines > sourceLines) return `has more lines than the limit, ${sourceLines}`;
    if (this.tokens <= sourceTokens) return undefined;
    return `has more words, numbers and operators than the limit, ${sourceTokens}`;
  }

  private count(text: string): void {
    const lineEnd = /\r\n?|\n/g;
    do this.lines++;
    while (this.lines <= LIMITS.sourceLines && lineEnd.test(text));
    for (const [, comment] of text.matchAll(TOKEN)) {
      if (!comment && ++this.tokens > LIMITS.sourceTokens) return;
    }
  }
}

/** Why a text is too large to be a program, if it is. Ask before parsing it. */
export function whyTooLarge(text: string): string | undefined {
  const excess = new SourceSize().add(text);
  return excess && `it ${excess}`;
}
