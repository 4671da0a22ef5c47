// Works out the results of a driver's next calls before it makes them, so that it need not wait.
//
// The guessed calls run on a twin of the machine, which nobody observes. Those that the driver
// really makes are then run again on the real machine, in order, so no check is lost. For as long as
// the guesses are right, the twin stays in step. After a wrong one, it is copied afresh.
import { Launch } from '../../launch';
import { Machine } from '../../machine';
import type { Origin } from '../../origin';
import { copyState, type RunState } from '../../state';
import { callsMadeIn, ProcessDriver, type CallSource } from './driver';
import type { PollWatcher } from './polls';
import { Predictor } from './predictor';
import {
  CallStatus,
  MAX_PREDICTIONS,
  type CallResult,
  type DriverCall,
  type Prediction,
} from './protocol';
import type { Recording } from './recording';

const FEWEST_PREDICTIONS = 16;
/** The most work that one call may take on the twin, in steps. */
const COST_PER_CALL = 500;

/** A copy of the machine, whose driver is handed one call at a time. */
class Twin implements CallSource {
  readonly end = undefined;
  length = 0;
  private machine!: Machine;
  private driver!: ProcessDriver;
  private readonly launch: Launch;
  private call!: DriverCall;
  private result: CallResult | undefined;

  constructor(
    { program, options }: Launch,
    private readonly recording: Recording,
    skipsTime: boolean,
  ) {
    this.launch = new Launch(program, {
      ...options,
      driver: (host) => (this.driver = new ProcessDriver(host, this, skipsTime)),
    });
  }

  get polls(): PollWatcher {
    return this.driver.polls;
  }

  copy(state: RunState): void {
    this.length = callsMadeIn(state);
    this.machine = new Machine(this.launch, {}, copyState(state));
  }

  /** Gives nothing if the call fails, or sets more work going than is worth doing twice. */
  perform(call: DriverCall): CallResult | undefined {
    this.call = call;
    this.length++;
    this.machine.run(COST_PER_CALL);
    const isReady = this.machine.next === 'waiting' && this.result?.status === CallStatus.ok;
    return isReady ? this.result : undefined;
  }

  at(): DriverCall {
    return this.call;
  }

  originOf(site: number): Origin {
    return this.recording.originOf(site);
  }

  performed(_position: number, _call: DriverCall, result: CallResult): void {
    this.result = result;
  }
}

export class Forecast {
  readonly predictor = new Predictor();
  private readonly twin: Twin;
  /** Whether the twin has made exactly the calls up to the last prediction. */
  private isInStep = false;
  private wasDeadlocked = false;
  private limit = FEWEST_PREDICTIONS;

  constructor(
    launch: Launch,
    private readonly recording: Recording,
    skipsTime: boolean,
  ) {
    this.twin = new Twin(launch, recording, skipsTime);
  }

  /** The driver has followed this many of the predictions that it was offered. */
  settle(followed: number, offered: number): void {
    this.isInStep &&= followed === offered;
    if (followed === this.limit) this.limit = Math.min(2 * this.limit, MAX_PREDICTIONS);
    else if (followed < offered)
      this.limit = Math.max(followed, this.limit >> 1, FEWEST_PREDICTIONS);
  }

  /** `state` and `polls` are those of the real machine, which has made all the recorded calls. */
  predict(state: RunState, { cue, isDeadlocked }: PollWatcher): Prediction[] {
    const { predictor, twin } = this;
    // A driver that sleeps in real time between its polls must still be heard from, to be stopped.
    if (isDeadlocked && !this.wasDeadlocked) this.limit = 1;
    this.wasDeadlocked = isDeadlocked;
    const { calls } = this.recording;
    this.isInStep &&= twin.length === calls.length - 1 && !!twin.perform(calls.at(twin.length));
    const predictions: Prediction[] = [];
    predictor.startGuessing();
    for (let call = predictor.guess(cue); call; call = predictor.guess(twin.polls.cue)) {
      if (!this.isInStep) twin.copy(state);
      const result = twin.perform(call);
      this.isInStep = result !== undefined;
      if (!result || predictions.push({ call, read: result.value }) === this.limit) break;
      if (twin.polls.isDeadlocked !== isDeadlocked) break;
    }
    return predictions;
  }
}
