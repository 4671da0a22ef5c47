// The simulator's side of the conversation with a driver's processes. It turns their requests into a
// recording, which a machine plays, and answers once the machine has caught up. It does no I/O.
import { sameWord, ZERO } from '../../../hardware/word';
import type { Launch, RunOptions } from '../../launch';
import type { Observer, RunView } from '../../observer';
import type { Origin } from '../../origin';
import type { RunState } from '../../state';
import { ProcessDriver, type CallSource } from './driver';
import { Forecast } from './forecast';
import type { PollWatcher } from './polls';
import {
  AnswerWriter,
  CallStatus,
  MAX_SITES,
  ProtocolError,
  RequestReader,
  type CallResult,
  type ChannelRequest,
  type DriverCall,
  type Prediction,
} from './protocol';
import { Recording, UNKNOWN_SITE, type DriverEnd, type ProcessSources } from './recording';

const GREETING: CallResult = { status: CallStatus.ok, value: ZERO };

export interface LinkOptions {
  /** `memoryMap` is the one that the process has sent. It is empty before the first. */
  sourcesOf(memoryMap: string): ProcessSources;
  /** The machine has made all the calls so far, and wants another. */
  caughtUp(isDeadlocked: boolean): void;
  readonly skipsTime: boolean;
}

/** One process, from its connection to its end. */
interface Peer {
  readonly send: (bytes: Uint8Array) => void;
  readonly reader: RequestReader;
  /** It is known from the greeting on. */
  sources: ProcessSources | undefined;
  /** The recording's number for its site 0. */
  firstSite: number;
  takesPredictions: boolean;
  followed: number;
  awaitsAnswer: boolean;
}

export class DriverLink implements CallSource {
  readonly recording: Recording;
  /** How many calls have been made for the first time. A replay makes earlier ones again. */
  callsMade = 0;
  private readonly writer = new AnswerWriter();
  private forecast: Forecast | undefined;
  private peer: Peer | undefined;
  private latestResult = GREETING;
  /** The latest predictions, and the position that the first of them would have. */
  private predictions: readonly Prediction[] = [];
  private predictedFrom = 0;
  private offered = 0;
  private readonly wakers: (() => void)[] = [];

  constructor(private readonly options: LinkOptions) {
    this.recording = new Recording(options.sourcesOf(''));
  }

  get length(): number {
    return this.recording.calls.length;
  }

  get end(): DriverEnd | undefined {
    return this.recording.end;
  }

  /** What makes a run play this driver. `observerOf` may add an observer to each of its machines. */
  runOptions(observerOf?: (run: RunView) => Observer): RunOptions {
    return {
      driver: (host) => new ProcessDriver(host, this, this.options.skipsTime, observerOf?.(host)),
      defaultTiming: 'overlap',
    };
  }

  /**
   * Lets the process run ahead of the machine, and frees the calls that have been made. That is
   * only for a run that nobody pauses, edits or takes back.
   */
  runAhead(launch: Launch): void {
    this.forecast = new Forecast(launch, this.recording, this.options.skipsTime);
  }

  connect(send: (bytes: Uint8Array) => void): void {
    this.peer = {
      send,
      reader: new RequestReader(),
      sources: undefined,
      firstSite: 0,
      takesPredictions: false,
      followed: 0,
      awaitsAnswer: false,
    };
  }

  /** Throws a `ProtocolError`. */
  receive(piece: Uint8Array): void {
    const { peer } = this;
    if (!peer || this.end) return;
    for (const request of peer.reader.read(piece)) this.take(request, peer);
    if (peer.awaitsAnswer) this.wake();
  }

  /** The process has gone, having followed this many predictions in all. Throws a `ProtocolError`. */
  disconnect(followed: number): void {
    const { peer } = this;
    this.peer = undefined;
    if (!peer || this.end) return;
    if (peer.takesPredictions) this.recordFollowed(followed, peer);
    if (peer.reader.isInsideRequest) throw new ProtocolError('ended in the middle of a request');
  }

  finish(end: DriverEnd): void {
    this.recording.end ??= end;
    this.wake();
  }

  at(position: number): DriverCall {
    return this.recording.calls.at(position);
  }

  originOf(site: number): Origin {
    return this.recording.originOf(site);
  }

  performed(position: number, call: DriverCall, result: CallResult, cue: number): void {
    if (position < this.callsMade) return;
    this.callsMade++;
    this.latestResult = result;
    this.forecast?.predictor.learn(call, cue);
    const predicted = this.predictions[position - this.predictedFrom];
    if (predicted && !(result.status === CallStatus.ok && sameWord(result.value, predicted.read))) {
      throw new Error(`the result of the driver's call ${position + 1} was predicted wrongly`);
    }
  }

  whenReady(state: RunState, polls: PollWatcher): Promise<void> {
    const { peer, forecast } = this;
    if (peer?.awaitsAnswer) {
      const mayPredict = peer.takesPredictions && !this.latestResult.bytes;
      this.predictions = (mayPredict && forecast?.predict(state, polls)) || [];
      this.predictedFrom = this.length;
      this.offered = this.predictions.length;
      peer.awaitsAnswer = false;
      peer.send(this.writer.write(this.latestResult, this.predictions, peer.firstSite));
      if (forecast) this.recording.calls.forgetBefore(this.length);
    }
    return new Promise((resolve) => {
      this.wakers.push(resolve);
      this.options.caughtUp(polls.isDeadlocked);
    });
  }

  private wake(): void {
    for (const resolve of this.wakers.splice(0)) resolve();
  }

  private take(request: ChannelRequest, peer: Peer): void {
    const { recording } = this;
    if (peer.awaitsAnswer) throw new ProtocolError('sent a request before it had its last answer');
    if (request.type === 'hello') return this.greet(request, peer);
    if (!peer.sources) throw new ProtocolError('sent a request before its greeting');
    const siteCount = recording.siteCount - peer.firstSite;
    if (request.type === 'site') {
      if (request.id !== siteCount || request.id > MAX_SITES) {
        throw new ProtocolError(`described site ${request.id} out of turn`);
      }
      return recording.addSite(request.site, peer.sources);
    }
    const { call, followed } = request;
    if (call.site >= siteCount)
      throw new ProtocolError(`used site ${call.site} before describing it`);
    this.recordFollowed(followed, peer);
    recording.calls.push({ ...call, site: peer.firstSite + call.site });
    peer.awaitsAnswer = true;
  }

  private greet(request: ChannelRequest & { type: 'hello' }, peer: Peer): void {
    if (peer.sources) throw new ProtocolError('sent a second greeting');
    peer.sources = this.options.sourcesOf(request.memoryMap);
    peer.firstSite = this.recording.siteCount;
    peer.takesPredictions = request.takesPredictions;
    this.recording.addSite(UNKNOWN_SITE, peer.sources);
    peer.send(this.writer.write(GREETING, [], 0));
  }

  /** Adds to the recording the predicted calls that the process has made. */
  private recordFollowed(total: number, peer: Peer): void {
    const { offered } = this;
    const count = (total - peer.followed) >>> 0;
    this.offered = 0;
    if (count > offered) {
      throw new ProtocolError(`counted ${count} predicted calls where it was offered ${offered}`);
    }
    peer.followed = total;
    if (offered === 0) return;
    this.predictions = this.predictions.slice(0, count);
    for (const { call } of this.predictions) this.recording.calls.push(call);
    this.forecast?.settle(count, offered);
  }
}
