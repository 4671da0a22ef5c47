// Recognizes that a driver polls. Time then skips towards the next change, and if nothing can ever
// change, that is `deadlock`.
//
// It watches the registers and not the calls, so it works alike through an FSI bridge. Time skips
// after the poll and never past the change, so a time-out that is too short still runs out.
import { SCOM_ACCESS_NS } from '../../../hardware/board';
import { lockOwner, Offset } from '../../../hardware/registers';
import { SEEPROM_COMMANDS } from '../../../hardware/seeprom';
import { byteOf, sameWord, ZERO, type Word } from '../../../hardware/word';
import { isIdleState } from '../../../simulator/spi/controllerState';
import { OPCODES_PER_ACCESS } from '../../../simulator/system';
import { lastWrites } from '../../checks/lastWrites';
import type { Host } from '../../host';
import type { HostAccess, Observer } from '../../observer';
import { partOf, type StatePart } from '../../state';
import { explainDeadlock, type PollKind } from './explain';
import { CallKind } from './protocol';

/** Ten days. Much beyond it, a number could no longer hold the time to a fraction of a nanosecond. */
export const LAST_NS = 864e12;

/**
 * How many polls that cannot see a change make a deadlock. A test may well read an idle controller
 * or device a number of times, so those take more than a sequencer that is stuck.
 */
const POLLS_FOR_DEADLOCK: Readonly<Record<PollKind, number>> = {
  stalled: 16,
  loop: 1,
  idle: 100,
  device: 1000,
  lock: 100_000,
  cfam: 100_000,
};
/** A `bne_rdr` loop counts as a wait after the first number of misses, and as endless after the second. */
const MISSES = { waiting: 4, endless: OPCODES_PER_ACCESS / 2 } as const;

/** A driver that sleeps this long between two polls moves time on well enough by itself. */
const LONG_DELAY_NS = 100_000;
/** Where time grows step by step, each is half the wait so far, within these bounds. */
const SMALLEST_SKIP_NS = 20_000;
const LARGEST_SKIP_NS = 100e6;
/** A short time-out may be noticed this late. Finer steps would cost many more polls. */
const TIME_OUT_PRECISION_NS = 250_000;
/** A loop that may yet end has to be simulated all the way. */
const LARGEST_SKIP_IN_LOOP_NS = 1e6;

/** After this many reads of the clock with no other call between, the driver is waiting on the clock. */
const CLOCK_READS_IN_A_WAIT = 16;
/** Such a wait overshoots by at most this part of its length. */
const CLOCK_WAIT_PRECISION = 1 / 64;

const STATUS_COMMANDS: readonly number[] = [SEEPROM_COMMANDS.RDSR.byte, SEEPROM_COMMANDS.WRBP.byte];

/** A run of polls that have all given the same answer. */
interface Streak {
  answer: Word | undefined;
  sinceNs: number;
  /** How many of them could not have seen a change. */
  futile: number;
  isDeadlock: boolean;
}

interface EnginePolls {
  /** Its `status` reads. */
  readonly status: Streak;
  /** Its transactions that ask the device for its status. */
  readonly device: Streak;
  /** Whether the latest transaction is one of those. */
  asksDevice: boolean;
  /** The sequencer's count of misses when that transaction began. */
  earlierMisses: number;
}

interface PollState {
  readonly engines: EnginePolls[];
  /** Reads of one CFAM word, or of a lock, with no other access between them. */
  readonly word: Streak;
  wordAddress: number;
  /** When the driver last read the clock, and when it last slept for long. */
  clockReadNs: number;
  sleptNs: number;
  /** How often in a row it has read the clock, and since when. */
  clockReads: number;
  clockReadsSinceNs: number;
  /** The latest `status`, and the latest short answer of a device. */
  statusCue: number;
  answerCue: number;
}

function noStreak(): Streak {
  return { answer: undefined, sinceNs: 0, futile: 0, isDeadlock: false };
}

const POLLS: StatePart<PollState> = {
  key: 'polls',
  initial: () => ({
    engines: [],
    word: noStreak(),
    wordAddress: 0,
    clockReadNs: -1,
    sleptNs: -1,
    clockReads: 0,
    clockReadsSinceNs: 0,
    statusCue: 0,
    answerCue: 0,
  }),
};

export class PollWatcher implements Observer {
  private readonly state: PollState;
  /** The streak that the call in progress has made longer, if any. */
  private repeated: Streak | undefined;

  constructor(
    private readonly host: Host,
    private readonly skipsTime: boolean,
  ) {
    const { engines } = (this.state = partOf(host.state, POLLS));
    while (engines.length < host.system.controllers.length) {
      engines.push({ status: noStreak(), device: noStreak(), asksDevice: false, earlierMisses: 0 });
    }
  }

  /** A small number for what the driver has seen last. See `Predictor`. */
  get cue(): number {
    return (this.state.statusCue ^ Math.imul(this.state.answerCue, 0x9e3779b1)) & 0x3fffffff;
  }

  /** Whether the driver is still making a poll that has been found to be a deadlock. */
  get isDeadlocked(): boolean {
    const { engines, word } = this.state;
    for (const { status, device } of engines)
      if (status.isDeadlock || device.isDeadlock) return true;
    return word.isDeadlock;
  }

  registerTouched(engine: number, offset: number, access: 'read' | 'write', value: Word): void {
    if (this.host.state.turn !== 'outside') return;
    if (access === 'read' && offset === Offset.status) return this.statusRead(engine, value);
    if (access === 'read' && offset !== Offset.rdr) return;
    for (const { status } of this.state.engines) end(status);
    if (offset === Offset.rdr) this.rdrRead(engine, value);
    else if (offset === Offset.tdr) this.tdrWritten(engine, value);
  }

  accessed({ space, direction, address, value }: HostAccess): void {
    const { state } = this;
    const isConfig = space === 'register' && address === Offset.config;
    const isPoll =
      direction === 'read' && (isConfig ? lockOwner(value) !== undefined : space === 'cfam');
    if (!isPoll || address !== state.wordAddress) end(state.word);
    state.wordAddress = address;
    if (isPoll) this.polled(state.word, value);
  }

  delayed(ns: number): void {
    if (ns >= LONG_DELAY_NS) this.state.sleptNs = this.host.system.timeNs;
  }

  /** Call it after each of the driver's calls. */
  afterCall(kind: CallKind): void {
    const { state, repeated: streak, host } = this;
    if (kind === CallKind.now) this.clockRead();
    else state.clockReads = 0;
    if (!streak) return;
    this.repeated = undefined;
    const { engine } = host.state;
    if (streak === state.word)
      this.countFutilePoll(kind === CallKind.getcfam ? 'cfam' : 'lock', streak);
    else if (streak === state.engines[engine]!.device) this.deviceRepeated(engine, streak);
    else this.statusRepeated(engine, streak);
  }

  /** Reading the clock takes no time, so a delay that spins on it would never end. */
  private clockRead(): void {
    const { state, host } = this;
    const { timeNs } = host.system;
    state.clockReadNs = timeNs;
    if (state.clockReads++ === 0) state.clockReadsSinceNs = timeNs;
    if (state.clockReads < CLOCK_READS_IN_A_WAIT || timeNs > LAST_NS / 2) return;
    const stride = this.skipsTime ? (timeNs - state.clockReadsSinceNs) * CLOCK_WAIT_PRECISION : 0;
    host.delay(Math.min(Math.max(stride, SCOM_ACCESS_NS), LARGEST_SKIP_NS));
  }

  private statusRead(engine: number, value: Word): void {
    this.state.statusCue = value.hi ^ (value.hi >>> 16) ^ (value.lo << 8);
    // In a `bne_rdr` loop, `status` changes all the time and yet tells nothing new.
    const isLooping = this.missesOf(engine) >= MISSES.waiting;
    this.polled(this.state.engines[engine]!.status, isLooping ? ZERO : value);
  }

  private tdrWritten(engine: number, word: Word): void {
    const polls = this.state.engines[engine]!;
    const { sequencer, missesInARow } = this.host.system.controller(engine).state;
    this.state.answerCue = 0;
    // A word of zeros only paces a receive, or clocks in more of an answer.
    if (!isIdleState(sequencer) || sameWord(word, ZERO)) return;
    polls.earlierMisses = missesInARow;
    polls.asksDevice = STATUS_COMMANDS.includes(byteOf(word, 0));
    if (!polls.asksDevice) end(polls.device);
  }

  private rdrRead(engine: number, { lo }: Word): void {
    const polls = this.state.engines[engine]!;
    const bytes = this.host.system.controller(engine).state.rdrBytesDelivered;
    // RDR shifts, so above a short answer it holds what is left of earlier ones.
    const answer = bytes <= 3 ? lo & ((1 << (8 * bytes)) - 1) : lo;
    this.state.answerCue = polls.asksDevice ? answer + 1 : 0;
    if (polls.asksDevice) this.polled(polls.device, { hi: 0, lo: answer });
  }

  private polled(streak: Streak, answer: Word): void {
    if (streak.answer && sameWord(streak.answer, answer)) {
      this.repeated = streak;
    } else {
      end(streak);
      streak.answer = answer;
      streak.sinceNs = this.host.system.timeNs;
    }
  }

  /** How often the running `bne_rdr` loop has missed, or 0. */
  private missesOf(engine: number): number {
    const { running, missesInARow } = this.host.system.controller(engine).state;
    const { earlierMisses } = this.state.engines[engine]!;
    return running ? missesInARow - (missesInARow < earlierMisses ? 0 : earlierMisses) : 0;
  }

  private statusRepeated(engine: number, streak: Streak): void {
    const { system } = this.host;
    const misses = this.missesOf(engine);
    if (misses >= MISSES.endless) this.countFutilePoll('loop', streak);
    else if (misses >= MISSES.waiting)
      this.skip(streak, this.stride(streak, LARGEST_SKIP_IN_LOOP_NS));
    else if (system.nextEventNs < Infinity) this.skip(streak, system.nextEventNs - system.timeNs);
    else this.countFutilePoll(system.controller(engine).state.stall ? 'stalled' : 'idle', streak);
  }

  private deviceRepeated(engine: number, streak: Streak): void {
    let busyNs = 0;
    for (const device of this.host.system.controller(engine).bus.devices) {
      const ns = device.busyNs ?? 0;
      if (ns > 0 && (busyNs === 0 || ns < busyNs)) busyNs = ns;
    }
    if (busyNs > 0) this.skip(streak, busyNs);
    else this.countFutilePoll('device', streak);
  }

  private skip(streak: Streak, untilChangeNs: number): void {
    const { clockReadNs, sleptNs } = this.state;
    if (!this.skipsTime || untilChangeNs <= 0 || sleptNs > streak.sinceNs) return;
    // A driver that watches the clock should notice its time-out not long after it has run out.
    const watchesClock = clockReadNs >= streak.sinceNs;
    const limit = watchesClock ? Math.max(this.stride(streak), TIME_OUT_PRECISION_NS) : Infinity;
    this.host.system.pass(Math.min(untilChangeNs, limit));
  }

  private stride({ sinceNs }: Streak, largest = LARGEST_SKIP_NS): number {
    return Math.min(Math.max((this.host.system.timeNs - sinceNs) / 2, SMALLEST_SKIP_NS), largest);
  }

  /** In a deadlock, time passes quickly, so that the driver's own time-out runs out. */
  private countFutilePoll(kind: PollKind, streak: Streak): void {
    const { host } = this;
    if (++streak.futile < POLLS_FOR_DEADLOCK[kind]) return;
    if (!streak.isDeadlock) {
      const { message, dependsOn } = explainDeadlock(kind, host, streak.answer!);
      host.report('deadlock', message, { related: lastWrites(host, host.state.engine, dependsOn) });
    }
    streak.isDeadlock = true;
    if (host.system.timeNs < LAST_NS / 2) this.fastForward(this.stride(streak));
  }

  /** An endless loop's own time moves too, since simulating its passes would show nothing new. */
  private fastForward(ns: number): void {
    const { system } = this.host;
    system.pass(ns);
    for (const { state } of system.controllers) {
      if (state.busyUntilNs === 0 || state.missesInARow < MISSES.endless) continue;
      state.busyUntilNs += ns;
      state.timeNs += ns;
    }
  }
}

function end(streak: Streak): void {
  streak.answer = undefined;
  streak.futile = 0;
  streak.isDeadlock = false;
}
