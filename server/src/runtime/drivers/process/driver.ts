// The driver for an outside process. It makes the calls that the process has sent, one a step.
import { RouteError } from '../../../bmc/fsiDriver';
import { ENGINE_COUNT } from '../../../hardware/board';
import { ALL_ONES, numberOf, valueOf, ZERO, type Word } from '../../../hardware/word';
import { DiagnosticError } from '../../../language/diagnostic';
import { peek, poke } from '../../deviceAccess';
import type { Driver, DriverStep } from '../../driver';
import type { Host } from '../../host';
import { combineObservers, type Observer } from '../../observer';
import type { Origin } from '../../origin';
import { partOf, type RunState, type StatePart } from '../../state';
import { explainBadAddress, explainBadBridgeCommand, isBetweenEngines } from './addresses';
import { LAST_NS, PollWatcher } from './polls';
import {
  CallKind,
  CallStatus,
  isAccessCall,
  MAX_PAYLOAD_BYTES,
  type CallResult,
  type DriverCall,
} from './protocol';
import type { DriverEnd } from './recording';

/** Where the calls come from: a real process, or guesses about one. */
export interface CallSource {
  /** How many calls there are so far. */
  readonly length: number;
  /** It is set once there will be no more. */
  readonly end: DriverEnd | undefined;
  at(position: number): DriverCall;
  originOf(site: number): Origin;
  /** `cue` is what the driver had seen before the call. See `Predictor`. */
  performed(position: number, call: DriverCall, result: CallResult, cue: number): void;
  /** The machine in this state has made all the calls, and waits for more. */
  whenReady?(state: RunState, polls: PollWatcher): Promise<void>;
}

interface Progress {
  calls: number;
  /** The sites of the latest call, and of the latest that was a register access. */
  site: number;
  accessSite: number;
}

const PROGRESS: StatePart<Progress> = {
  key: 'process',
  initial: () => ({ calls: 0, site: 0, accessSite: 0 }),
};

const DONE: CallResult = { status: CallStatus.ok, value: ZERO };
const TWO_TO_32 = 2 ** 32;

/** How many of the driver's calls the run in this state has made. */
export function callsMadeIn(state: RunState): number {
  return partOf(state, PROGRESS).calls;
}

export class ProcessDriver implements Driver {
  readonly observer: Observer;
  readonly polls: PollWatcher;
  private readonly progress: Progress;

  constructor(
    private readonly host: Host,
    private readonly source: CallSource,
    skipsTime: boolean,
    observer?: Observer,
  ) {
    this.progress = partOf(host.state, PROGRESS);
    this.polls = new PollWatcher(host, skipsTime);
    this.observer = observer ? combineObservers(this.polls, observer) : this.polls;
  }

  get next(): DriverStep {
    if (this.progress.calls < this.source.length) return 'statement';
    return this.source.end ? 'action' : 'waiting';
  }

  get origin(): Origin {
    return this.source.originOf(this.progress.site);
  }

  get upcoming(): Origin {
    if (this.next !== 'statement') return this.origin;
    return this.source.originOf(this.source.at(this.progress.calls).site);
  }

  async whenReady(): Promise<void> {
    if (this.next === 'waiting') await this.source.whenReady?.(this.host.state, this.polls);
  }

  step(): void {
    const { progress, source, polls } = this;
    if (progress.calls === source.length) return this.finish();
    const position = progress.calls++;
    const call = source.at(position);
    const { cue } = polls;
    progress.site = call.site;
    if (isAccessCall(call.kind)) progress.accessSite = call.site;
    const result = this.attempt(call);
    polls.afterCall(call.kind);
    source.performed(position, call, result, cue);
  }

  private finish(): void {
    const { host, source, progress } = this;
    // A killed driver has failed already, so what it leaves in the controller is not reported.
    if (source.end === 'killed') return host.abort();
    // The findings at the end of the run are reported at the last register access.
    progress.site = progress.accessSite;
    host.state.hasErrors ||= source.end === 'failed';
    host.finish();
  }

  private attempt(call: DriverCall): CallResult {
    try {
      return this.perform(call);
    } catch (error) {
      if (error instanceof DiagnosticError) {
        this.host.report(error.code, error.message, error.details);
        return failure(CallStatus.outOfRange);
      }
      if (!(error instanceof RouteError)) throw error;
      this.host.routeFailed(error);
      return failure(CallStatus.fsiFailed);
    }
  }

  private perform({ kind, address, value, bytes }: DriverCall): CallResult {
    const { host } = this;
    switch (kind) {
      case CallKind.getscom:
        return this.scom(address, undefined);
      case CallKind.putscom:
        return this.scom(address, value);
      case CallKind.getcfam:
        return success({ hi: 0, lo: host.getCfam(numberOf(address)) | 0 });
      case CallKind.putcfam:
        return this.putCfam(numberOf(address), value.lo);
      case CallKind.delay:
        this.delay(numberOf(value));
        return DONE;
      case CallKind.now: {
        const ns = Math.floor(host.system.timeNs);
        return success({ hi: (ns / TWO_TO_32) | 0, lo: (ns % TWO_TO_32) | 0 });
      }
      case CallKind.peek:
        return { ...DONE, bytes: peek(host, engineOf(address), address.lo >>> 0, lengthOf(value)) };
      case CallKind.poke:
        lengthOf(value);
        poke(host, engineOf(address), address.lo >>> 0, bytes!);
        return DONE;
    }
  }

  private scom(address: Word, value: Word | undefined): CallResult {
    const result = this.host.scom(numberOf(address), value);
    if (typeof result !== 'string' && !isBetweenEngines(numberOf(address)))
      return value ? DONE : success(result);
    // The simulator reports a lock itself.
    if (result === 'locked') return failure(CallStatus.locked);
    this.host.report('access-failed', explainBadAddress(address, value !== undefined));
    return failure(CallStatus.badAddress);
  }

  /** A bridge shows its own failure only in its status, which a driver may never read. */
  private putCfam(address: number, word: number): CallResult {
    this.host.putCfam(address, word);
    const mistake = explainBadBridgeCommand(address, word);
    if (mistake) this.host.report('access-failed', mistake);
    return DONE;
  }

  private delay(ns: number): void {
    if (this.host.system.timeNs + ns <= LAST_NS) return this.host.delay(ns);
    throw new DiagnosticError(
      'out-of-range',
      'This delay would take the simulated time past 10 days, so it is not made. Is its length negative?',
    );
  }
}

function success(value: Word): CallResult {
  return { status: CallStatus.ok, value };
}

function failure(status: number): CallResult {
  return { status, value: ALL_ONES };
}

function engineOf({ hi: engine }: Word): number {
  if (engine >= 0 && engine < ENGINE_COUNT) return engine;
  const message = `There is no engine ${engine}. They are 0 to ${ENGINE_COUNT - 1}.`;
  throw new DiagnosticError('out-of-range', message);
}

function lengthOf(value: Word): number {
  const length = numberOf(value);
  if (length <= MAX_PAYLOAD_BYTES) return length;
  const message = `A peek or poke takes at most 1 MiB, and this one has ${valueOf(value)} bytes.`;
  throw new DiagnosticError('out-of-range', message);
}
