// Guesses a driver's next calls from its earlier ones, as a processor's branch predictor does.
//
// A driver's next call mostly follows from its last one and from the `status` or device answer that
// it saw last, which is called the cue here. Where it does not, that is mostly the end of a loop of a
// fixed length. A value that it writes is mostly the same as the last time, or a fixed stride further
// on, as an address is. A wrong guess costs only time.
import { sameWord, ZERO, type Word } from '../../../hardware/word';
import { CallKind, type DriverCall } from './protocol';

/** These bound the memory that an irregular driver can take. */
const MAX_ADDRESSES_PER_SITE = 64;
const MAX_CUES_PER_CALL = 256;

/** Confidence counts the times in a row that a stride was right. From this on, it is used. */
const TRUSTED = 1;
/** From this on, a stride survives one miss, such as the start of a new block. */
const CERTAIN = 3;

/** All the calls of one kind, to one address, from one site. */
class CallPattern {
  /** By cue. */
  readonly branches = new Map<number, Branch>();
  private value = ZERO;
  private stride = ZERO;
  private confidence = 0;
  /** The value that it has reached in the chain of guesses that has this number. */
  private guessed = ZERO;
  private chain = 0;

  constructor(readonly example: DriverCall) {}

  learn(value: Word): void {
    const hi = (value.hi - this.value.hi) | 0;
    const lo = (value.lo - this.value.lo) | 0;
    this.value = value;
    if (hi === this.stride.hi && lo === this.stride.lo) {
      this.confidence = Math.min(this.confidence + 1, CERTAIN);
    } else if (this.confidence === CERTAIN) {
      this.confidence = TRUSTED;
    } else {
      this.stride = { hi, lo };
      this.confidence = 0;
    }
  }

  guess(chain: number): DriverCall | undefined {
    const { stride, example } = this;
    if (this.confidence < TRUSTED) return undefined;
    if (sameWord(stride, ZERO) && sameWord(example.value, this.value)) return example;
    const last = chain === this.chain ? this.guessed : this.value;
    const value = { hi: (last.hi + stride.hi) | 0, lo: (last.lo + stride.lo) | 0 };
    this.guessed = value;
    this.chain = chain;
    const { kind, site, address } = example;
    return { kind, site, address, value, bytes: undefined };
  }
}

/** What follows one call with one cue: `usual` a number of times, then `exit` once, and so on. */
class Branch {
  private exit: CallPattern | undefined;
  /** How often `usual` has followed since the last exit, and how often it had before that. */
  private passes = 1;
  private period = -1;
  private guessedPasses = 0;
  private chain = 0;

  constructor(private usual: CallPattern) {}

  learn(next: CallPattern): void {
    if (next === this.usual) {
      this.passes++;
    } else if (next === this.exit && this.passes === 0) {
      // Twice in a row is no exit. The two change places.
      [this.usual, this.exit, this.period, this.passes] = [next, this.usual, -1, 2];
    } else {
      [this.exit, this.period, this.passes] = [next, this.passes, 0];
    }
  }

  guess(chain: number): CallPattern {
    const passes = chain === this.chain ? this.guessedPasses : this.passes;
    const exits = passes === this.period;
    this.guessedPasses = exits ? 0 : passes + 1;
    this.chain = chain;
    return exits ? this.exit! : this.usual;
  }
}

export class Predictor {
  /** By site. */
  private readonly patterns: (CallPattern[] | undefined)[] = [];
  private latest: CallPattern | undefined;
  private latestGuess: CallPattern | undefined;
  private chain = 0;

  /** Takes in a call that the driver has really made. `cue` is what it had seen before it. */
  learn(call: DriverCall, cue: number): void {
    const pattern = this.patternOf(call);
    const branches = this.latest?.branches;
    this.latest = pattern;
    pattern?.learn(call.value);
    if (!pattern || !branches) return;
    const branch = branches.get(cue);
    if (branch) branch.learn(pattern);
    else if (branches.size < MAX_CUES_PER_CALL) branches.set(cue, new Branch(pattern));
  }

  /** Starts a chain of guesses after the latest real call. */
  startGuessing(): void {
    this.latestGuess = this.latest;
    this.chain++;
  }

  /** The next call of the chain, if the earlier calls tell it. */
  guess(cue: number): DriverCall | undefined {
    this.latestGuess = this.latestGuess?.branches.get(cue)?.guess(this.chain);
    return this.latestGuess?.guess(this.chain);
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
