// Keeps the client's copy of one run up to date.
import type { PanelUpdate, RunPhase } from '../../protocol/panels';
import type { AccessLog } from '../../runtime/accessLog';
import type { BusLog } from '../../runtime/busLog';
import type { Machine } from '../../runtime/machine';
import { AccessReporter } from './accessReporter';
import { ChipReporter } from './chipReporter';
import { ControllerReporter } from './controllerReporter';
import { FrameReporter } from './frameReporter';

/** A step takes less than this, so it never shows as "running". */
const RUNNING_UPDATE_MS = 250;
/** Stop must be quick, so a run that is cut short sends only this many of its waiting frames. */
export const FRAMES_AT_ABORT = 10_000;
/** A run that ends while no bus view is open sends only this many. */
const FRAMES_UNSEEN = 2_000;
/** The frames and shifts in one update. It is small at a stop, where a request may wait behind it. */
const PIECE_ITEMS = { stopped: 2_000, ended: 20_000 };

/** Its properties are read afresh each time: going back in time replaces what is behind them. */
export interface InspectedRun {
  readonly machine: Machine;
  readonly busLog: BusLog;
  readonly accessLog: AccessLog;
}

export class RunReporter {
  private readonly chips = new ChipReporter();
  private readonly frames = new FrameReporter();
  private readonly accesses = new AccessReporter();
  private readonly controllers = new ControllerReporter();
  private phase: RunPhase = 'running';
  private quietSince = performance.now();
  private nextPiece: NodeJS.Immediate | undefined;

  constructor(
    private readonly run: InspectedRun,
    private readonly send: (update: PanelUpdate) => void,
    private readonly showsBus: () => boolean,
  ) {
    this.sendState(true);
  }

  busViewChanged(): void {
    if (this.phase === 'stopped') this.sendBusLater();
  }

  running(): void {
    this.leaveStop();
    if (performance.now() - this.quietSince >= RUNNING_UPDATE_MS) this.sendState();
  }

  stopped(): void {
    this.leaveStop();
    this.phase = 'stopped';
    this.sendState();
    this.sendBusLater();
  }

  edited(): void {
    this.sendState();
    if (this.phase === 'stopped') this.sendBusLater();
  }

  ended(): void {
    const { machine, busLog } = this.run;
    this.abandon();
    if (!this.showsBus()) this.frames.skipTo(FRAMES_UNSEEN, busLog);
    else if (!machine.state.outcome) this.frames.skipTo(FRAMES_AT_ABORT, busLog);
    this.phase = 'ended';
    this.sendState();
    while (this.sendBusPiece());
  }

  abandon(): void {
    clearImmediate(this.nextPiece);
  }

  private leaveStop(): void {
    if (this.phase === 'running') return;
    this.abandon();
    this.chips.resumed();
    this.phase = 'running';
    this.quietSince = performance.now();
  }

  private sendState(fresh = false): void {
    const { machine, busLog } = this.run;
    const chips = this.chips.report(machine.system);
    const controllers = this.controllers.report(machine, busLog);
    this.send({ fresh, status: this.status, chips, controllers });
    this.quietSince = performance.now();
  }

  /** A piece at a time, so that neither the stop nor the editor's requests wait for a long log. */
  private sendBusLater(): void {
    this.abandon();
    if (!this.showsBus()) return;
    this.nextPiece = setImmediate(() => this.sendBusPiece() && this.sendBusLater());
  }

  /** Returns whether there was anything to send. */
  private sendBusPiece(): boolean {
    const items = this.phase === 'ended' ? PIECE_ITEMS.ended : PIECE_ITEMS.stopped;
    const frames = this.frames.nextPiece(this.run.busLog, items);
    const accesses = this.accesses.changes(this.run.accessLog);
    if (!frames && !accesses) return false;
    const isTimed = this.run.machine.system.target.timed;
    const bus = { isTimed, origins: this.frames.takeNewOrigins(), frames, accesses };
    this.send({ fresh: false, status: this.status, bus });
    return true;
  }

  private get status(): PanelUpdate['status'] {
    const { system, engine } = this.run.machine.state;
    return { phase: this.phase, timeNs: system.timeNs, engine };
  }
}
