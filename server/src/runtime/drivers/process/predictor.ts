// Guesses a driver's next calls from its earlier ones, as a processor's branch predictor does.
//
// A driver's next call mostly follows from its last one and from the `status` or device answer that
// it saw last, which is called the cue here. A value that it writes is mostly the same as the last
// time, or a fixed stride further on, as an address is. A wrong guess costs only time.
import { sameWord, ZERO, type Word } from '../../../hardware/word';
import { CallKind, type DriverCall } from './protocol';

/** These bound the memory that an irregular driver can take. */
const MAX_ADDRESSES_PER_SITE = 64;
const MAX_CUES_PER_CALL = 256;

/** Confidence counts the times in a row that a guess was right. From this on, it is made. */
const TRUSTED = 1;
/** From this on, a guess survives one miss, such as the end of a loop or the start of a new block. */
const CERTAIN = 3;

/** All the calls of one kind, to one address, from one site. */
class CallPattern {
  value = ZERO;
  stride = ZERO;
  /** A read, which has no value, is right from its first time on. */
  confidence = 0;
  readonly successors = new Map<number, Successor>();
  /** The value that it has reached in the guess that has this number. */
  guessed = ZERO;
  guessNumber = 0;

  constructor(readonly example: DriverCall) {}

  learn(value: Word): void {
    const stride = { hi: (value.hi - this.value.hi) | 0, lo: (value.lo - this.value.lo) | 0 };
    if (sameWord(stride, this.stride)) this.confidence = Math.min(this.confidence + 1, CERTAIN);
    else if (this.confidence === CERTAIN) this.confidence = TRUSTED;
    else [this.stride, this.confidence] = [stride, 0];
    this.value = value;
  }
}

interface Successor {
  pattern: CallPattern;
  confidence: number;
}

export class Predictor {
  private readonly patterns: (CallPattern[] | undefined)[] = [];
  private latest: CallPattern | undefined;
  private guessNumber = 0;
  private guessing: CallPattern | undefined;

  /** Takes in a call that the driver has really made. `cue` is what it had seen before it. */
  learn(call: DriverCall, cue: number): void {
    const pattern = this.patternOf(call);
    const { latest } = this;
    this.latest = pattern;
    pattern?.learn(call.value);
    if (!pattern || !latest) return;
    const successor = latest.successors.get(cue);
    if (!successor) {
      const hasRoom = latest.successors.size < MAX_CUES_PER_CALL;
      if (hasRoom) latest.successors.set(cue, { pattern, confidence: TRUSTED });
    } else if (successor.pattern === pattern) {
      successor.confidence = Math.min(successor.confidence + 1, CERTAIN);
    } else if (successor.confidence === CERTAIN) {
      successor.confidence = TRUSTED;
    } else {
      successor.pattern = pattern;
      successor.confidence = 0;
    }
  }

  /** Starts a chain of guesses after the latest real call. */
  startGuessing(): void {
    this.guessing = this.latest;
    this.guessNumber++;
  }

  /** The next call of the chain, if the earlier calls tell it. */
  guess(cue: number): DriverCall | undefined {
    const successor = this.guessing?.successors.get(cue);
    if (!successor || successor.confidence < TRUSTED) return undefined;
    const { pattern } = successor;
    if (pattern.confidence < TRUSTED) return undefined;
    const last = pattern.guessNumber === this.guessNumber ? pattern.guessed : pattern.value;
    const { stride, example } = pattern;
    const value = { hi: (last.hi + stride.hi) | 0, lo: (last.lo + stride.lo) | 0 };
    pattern.guessed = value;
    pattern.guessNumber = this.guessNumber;
    this.guessing = pattern;
    return { kind: example.kind, site: example.site, address: example.address, value };
  }

  private patternOf(call: DriverCall): CallPattern | undefined {
    const { kind, site, address } = call;
    if (kind === CallKind.peek || kind === CallKind.poke) return undefined;
    const patterns = (this.patterns[site] ??= []);
    for (const pattern of patterns) {
      const { example } = pattern;
      if (example.kind === kind && sameWord(example.address, address)) return pattern;
    }
    if (patterns.length === MAX_ADDRESSES_PER_SITE) return undefined;
    patterns.push(new CallPattern(call));
    return patterns.at(-1);
  }
}
