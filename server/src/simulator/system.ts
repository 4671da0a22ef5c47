// The simulated machine: one address map, one clock, and one loop that steps the sequencers.
//
//   read, write ────────────────────────────┐
//   fsi ─► wire ─► slave ─► CFAM ─► bridges ─┼─► address map ─► lock ─► controller ─► bus ─► device
//                             └─► FIFO ─► SBE┘                             ▲
//   fetch ─────────────────────────────────────────────────────────────────┘
//
// An access only sets a sequencer running. The owner then calls `step` for as long as there is a
// `dueEngine`, or `settle` to do the same in one go.
import {
  DEFAULT_MASTER,
  SCOM_ACCESS_NS,
  STANDARD_DEVICES,
  UNIT_CLOCK_MHZ,
  type Side,
  type Timing,
} from '../hardware/board';
import type { FsiFault } from '../hardware/fsi';
import type { OccSetup } from '../hardware/occBoard';
import { Offset } from '../hardware/registers';
import type { Target } from '../hardware/targets';
import type { Word } from '../hardware/word';
import { decodeScom, type BusError, type RegisterLocation } from './addressMap';
import type { DeviceSetup } from './devices';
import type { Environment, SystemListener } from './events';
import type { FsiMaster } from './fsi/fsiMaster';
import { createFsiLink, initialLinkState, type FsiLinkState } from './fsi/link';
import type { Notice } from './notices';
import { Cfam } from './processor/cfam';
import {
  initialProcessorState,
  switchPortMux,
  type Pib,
  type ProcessorState,
} from './processor/state';
import { Bus, initialBusState, type BusState } from './spi/bus';
import { Controller } from './spi/controller';
import { initialControllerState, type ControllerState } from './spi/controllerState';
import { mappedRead, type FetchError } from './spi/mappedRead';

/** The simulator's guard against a sequence that never ends. The chip has none. */
export const OPCODES_PER_ACCESS = 100_000;

/** The value of `dueEngine` while every sequencer waits. */
export const NO_ENGINE = -1;

/**
 * All that changes in a system. It is plain objects and arrays. Anything else in it (a `Memory`, a
 * `Uint8Array`) is immutable, so a snapshot is a deep copy that shares those.
 */
export interface SystemState {
  timeNs: number;
  /** The id of the master whose accesses the driver makes, directly or through a bridge. */
  master: number;
  readonly engines: { readonly controller: ControllerState; readonly bus: BusState }[];
  readonly processor: ProcessorState;
  readonly fsi: FsiLinkState;
}

export interface BoardDescription {
  readonly target: Target;
  /** They are added to the standard devices, or take their places. */
  readonly devices?: readonly DeviceSetup[];
  readonly faults?: readonly FsiFault[];
  readonly portMux?: number;
  readonly occ?: OccSetup;
}

export function initialSystemState(board: BoardDescription): SystemState {
  const { target, devices = [], faults = [], portMux = 0 } = board;
  const engines = STANDARD_DEVICES.map((standard, engine) => ({
    controller: initialControllerState(target),
    bus: initialBusState(
      standard,
      devices.filter((device) => device.engine === engine),
    ),
  }));
  return {
    timeNs: 0,
    master: DEFAULT_MASTER,
    engines,
    processor: initialProcessorState(portMux, board.occ),
    fsi: initialLinkState(faults),
  };
}

export interface SystemOptions {
  readonly listener?: SystemListener;
  readonly timing?: Timing;
  readonly unitClockMHz?: Partial<Record<Side, number>>;
}

export class System implements Environment {
  readonly controllers: readonly Controller[];
  /** The BMC's end of the FSI link, which reaches the 32-bit CFAM address space. */
  readonly fsi: FsiMaster;
  readonly unitClockMHz: Readonly<Record<Side, number>>;
  readonly overlaps: boolean;
  listener: SystemListener;
  private due = NO_ENGINE;
  /** While `capturing` runs, it collects the notices. */
  private captured: Notice[] | undefined;

  /** It works on `state` in place. */
  constructor(
    readonly target: Target,
    readonly state: SystemState = initialSystemState({ target }),
    { listener = {}, timing = 'lockstep', unitClockMHz }: SystemOptions = {},
  ) {
    this.listener = listener;
    this.overlaps = timing === 'overlap' && target.timed;
    this.unitClockMHz = {
      pib: unitClockMHz?.pib ?? UNIT_CLOCK_MHZ.pib,
      fsi: unitClockMHz?.fsi ?? UNIT_CLOCK_MHZ.fsi,
    };
    this.controllers = state.engines.map(
      ({ controller, bus }, engine) => new Controller(controller, new Bus(engine, bus, this), this),
    );
    const pib: Pib = {
      access: (master, side, address, value) =>
        this.access(master ?? state.master, address, value, side),
    };
    this.fsi = createFsiLink(state.fsi, new Cfam(state.processor, pib, this), this);
    this.reschedule();
  }

  get timeNs(): number {
    return this.state.timeNs;
  }

  /** The engine whose opcode is next, or `NO_ENGINE` if it is the driver's turn. */
  get dueEngine(): number {
    return this.overlaps ? this.findDue() : this.due;
  }

  /** When the next shift in progress ends. Only `overlap` timing has any. */
  get nextEventNs(): number {
    let next = Infinity;
    for (const { state } of this.controllers) {
      if (state.running && state.busyUntilNs > 0) next = Math.min(next, state.busyUntilNs);
    }
    return next;
  }

  /** `engine` must be below `ENGINE_COUNT`. */
  controller(engine: number): Controller {
    return this.controllers[engine]!;
  }

  /** One SCOM read, from the processor. */
  read(address: number, master = this.state.master): Word | BusError {
    this.spend(SCOM_ACCESS_NS);
    return this.access(master, address, undefined, undefined);
  }

  /** One SCOM write, from the processor. It gives the value back if it succeeds. */
  write(address: number, value: Word, master = this.state.master): Word | BusError {
    this.spend(SCOM_ACCESS_NS);
    return this.access(master, address, value, undefined);
  }

  /** One mapped read of 8 bytes. The master waits for the whole transaction. */
  fetch(address: number, master: number): Word | FetchError {
    const { controllers, state } = this;
    this.settle();
    return mappedRead({ address, master, portMux: state.processor.portMux }, controllers, this);
  }

  /** Runs `work`, and gives its notices to the caller in place of the listener. */
  capturing<T>(work: () => T): { result: T; notices: Notice[] } {
    const outer = this.captured;
    const notices = (this.captured = []);
    try {
      return { result: work(), notices };
    } finally {
      this.captured = outer;
    }
  }

  /** Lets time pass, as the driver's `delay` does. */
  pass(ns: number): void {
    this.state.timeNs += ns;
  }

  spend(ns: number): void {
    if (this.target.timed) this.pass(ns);
  }

  notify(notice: Notice): void {
    if (this.captured) this.captured.push(notice);
    else this.listener.noticed?.(notice);
  }

  /** Tries one opcode of the `dueEngine`, which there must be. Returns whether it is still running. */
  step(): boolean {
    const engine = this.dueEngine;
    const controller = this.controller(engine);
    const { state } = controller;
    if (++state.opcodesInARow > OPCODES_PER_ACCESS) {
      this.notify({ code: 'step-limit', engine });
      this.reschedule();
      return state.running;
    }
    if (this.overlaps) this.tryOpcodeInOwnTime(engine, controller);
    else if (this.listener.opcodeTried) this.tryOpcode(engine, controller);
    else controller.sequencer.step();
    if (!state.running) this.reschedule();
    return state.running;
  }

  /** Steps until it is the driver's turn. */
  settle(): void {
    while (this.dueEngine !== NO_ENGINE) this.step();
  }

  /** Steps, and lets time pass, until this engine's sequencer stands still. */
  finishShifts(engine: number): void {
    const { state } = this.controller(engine);
    this.reschedule();
    for (this.settle(); state.running && state.busyUntilNs > 0; this.settle()) {
      this.state.timeNs = Math.max(this.state.timeNs, state.busyUntilNs);
    }
  }

  /** Call it after changing the state from outside, which may have set a sequencer running. */
  reschedule(): void {
    this.due = this.findDue();
  }

  private tryOpcode(engine: number, { state, sequencer }: Controller): void {
    const tried = this.listener.opcodeTried && {
      engine,
      index: state.index,
      byte: sequencer.opcode,
    };
    sequencer.step();
    if (tried) this.listener.opcodeTried!(tried);
  }

  /** A sequencer that overlaps with the host lags behind it, and so keeps its own time. */
  private tryOpcodeInOwnTime(engine: number, controller: Controller): void {
    const hostNs = this.state.timeNs;
    this.state.timeNs = controller.state.timeNs;
    this.tryOpcode(engine, controller);
    controller.state.timeNs = this.state.timeNs;
    this.state.timeNs = hostNs;
  }

  private findDue(): number {
    for (let engine = this.controllers.length - 1; engine >= 0; engine--) {
      const { running, busyUntilNs, opcodesInARow } = this.controllers[engine]!.state;
      if (running && busyUntilNs <= this.state.timeNs && opcodesInARow <= OPCODES_PER_ACCESS) {
        return engine;
      }
    }
    return NO_ENGINE;
  }

  /** Writes `value` if there is one, and else reads. A bridge reaches only its own `side`. */
  private access(
    master: number,
    address: number,
    value: Word | undefined,
    side: Side | undefined,
  ): Word | BusError {
    const location = decodeScom(address);
    if (!location || (side && side !== location.side)) return 'bad-address';
    if (location.kind === 'register') {
      // An FSI retry reaches a register twice in one go, and the sequencer runs in between.
      if (this.due !== NO_ENGINE && !this.overlaps) this.settle();
      return value ? this.writeRegister(master, location, value) : this.readRegister(location);
    }
    const { processor } = this.state;
    if (!value)
      return location.operation === 'value' ? { hi: processor.portMux | 0, lo: 0 } : 'bad-address';
    switchPortMux(processor, location.operation, value.hi);
    return value;
  }

  private readRegister({ engine, offset, side }: RegisterLocation): Word {
    const controller = this.controller(engine);
    const value = controller.peek(offset);
    this.listener.registerTouched?.(engine, offset, 'read', value);
    if (offset === Offset.rdr) controller.drainRdr(side, this.state.processor.portMux);
    this.afterAccess(engine, controller.state);
    return value;
  }

  private writeRegister(
    master: number,
    { engine, offset, side }: RegisterLocation,
    value: Word,
  ): Word | BusError {
    const controller = this.controller(engine);
    if (!controller.admits(master, offset, value)) return 'locked';
    this.listener.registerTouched?.(engine, offset, 'write', value);
    this.listener.registerWritten?.(engine, offset, value);
    if (offset === Offset.tdr) controller.connect(side, this.state.processor.portMux);
    controller.write(offset, value, master);
    this.afterAccess(engine, controller.state);
    return value;
  }

  private afterAccess(engine: number, state: ControllerState): void {
    state.opcodesInARow = 0;
    if (state.running) this.due = engine;
  }
}
