// Six controllers, their devices, the port mux and the clock.
import {
  DEFAULT_SELECT,
  portMuxBit,
  ROOT_CTRL8,
  STANDARD_DEVICES,
  UNIT_CLOCK_MHZ,
  type Side,
} from '../hardware/board';
import { hex } from '../hardware/notation';
import { Offset, STATUS } from '../hardware/registers';
import type { Target } from '../hardware/targets';
import type { Word } from '../hardware/word';
import { Bus, initialBusState, type BusState } from './spi/bus';
import { Controller } from './spi/controller';
import { initialControllerState, type ControllerState } from './spi/controllerState';
import { initialDeviceState, type DeviceSetup } from './devices';
import type { SystemListener, Notify } from './events';
import type { Environment } from './environment';

/**
 * All that changes on a board. It is plain objects and arrays; anything else in it (a `Memory`, a
 * `Uint8Array`) is immutable, so a snapshot is a deep copy that shares those.
 */
export interface SystemState {
  timeNs: number;
  /** ROOT_CTRL8. */
  portMux: number;
  engines: { controller: ControllerState; bus: BusState }[];
}

export interface PlacedDevice extends DeviceSetup {
  readonly engine: number;
  readonly select: number;
}

/** The standard board, with `devices` added to it or put in place of its own. */
export function initialBoardState(
  target: Target,
  devices: readonly PlacedDevice[] = [],
): SystemState {
  const engines = STANDARD_DEVICES.map((kind, engine) => {
    const byLine = new Map<number, DeviceSetup>(kind && [[DEFAULT_SELECT, { kind }]]);
    for (const device of devices) if (device.engine === engine) byLine.set(device.select, device);
    const placed = [...byLine]
      .sort(([a], [b]) => a - b)
      .map(([line, setup]) => ({ line, state: initialDeviceState(setup) }));
    return { controller: initialControllerState(target), bus: initialBusState(placed) };
  });
  return { timeNs: 0, portMux: 0, engines };
}

export interface SystemOptions {
  readonly notify?: Notify;
  readonly listener?: SystemListener;
  readonly unitClockMHz?: Partial<Record<Side, number>>;
}

export class System implements Environment {
  readonly controllers: readonly Controller[];
  readonly unitClockMHz: Readonly<Record<Side, number>>;
  readonly clock: { timeNs: number };
  readonly notify: Notify;
  listener: SystemListener;

  constructor(
    readonly target: Target,
    readonly state: SystemState = initialBoardState(target),
    { notify = (): void => undefined, listener = {}, unitClockMHz }: SystemOptions = {},
  ) {
    this.clock = state;
    this.notify = notify;
    this.listener = listener;
    this.unitClockMHz = {
      pib: unitClockMHz?.pib ?? UNIT_CLOCK_MHZ.pib,
      fsi: unitClockMHz?.fsi ?? UNIT_CLOCK_MHZ.fsi,
    };
    this.controllers = state.engines.map(
      ({ controller, bus }, engine) => new Controller(controller, new Bus(engine, bus, this), this),
    );
  }

  /** `engine` must be below `ENGINE_COUNT`. */
  controller(engine: number): Controller {
    return this.controllers[engine]!;
  }

  /** The time that an access takes, on a target that has time. */
  spend(ns: number): void {
    if (this.target.timed) this.state.timeNs += ns;
  }

  read(engine: number, offset: number, side: Side = 'pib'): Word {
    const controller = this.controller(engine);
    this.listener.registerTouched?.(engine, offset, 'read', controller.peek(offset));
    // This read lets a transfer go on, and the mux may have been switched since it began.
    const resumes = offset === Offset.rdr && controller.state.stall === 'needs-empty-rdr';
    if (resumes && controller.bus.state.connected) this.connect(engine, side);
    return controller.read(offset);
  }

  write(engine: number, offset: number, value: Word, side: Side = 'pib'): void {
    this.listener.registerTouched?.(engine, offset, 'write', value);
    if (offset === Offset.tdr) this.connect(engine, side);
    this.controller(engine).write(offset, value);
  }

  /** Both sides reach the registers, but only the one that the mux selects reaches the wires. */
  private connect(engine: number, side: Side): void {
    const { state, bus } = this.controller(engine);
    const bit = portMuxBit(engine);
    const selected: Side = this.state.portMux & bit ? 'fsi' : 'pib';
    bus.state.side = side;
    bus.state.connected = side === selected;
    if (bus.state.connected) return;
    state.errors |= STATUS.portMuxError.mask;
    this.notify('port-mux', wrongSide(engine, side, bit));
  }
}

function wrongSide(engine: number, side: Side, bit: number): string {
  const [from, to, cure] =
    side === 'fsi'
      ? ['FSI', 'the processor (PIB)', ROOT_CTRL8.set]
      : ['the processor (PIB)', 'FSI', ROOT_CTRL8.clear];
  return (
    `This transfer comes from ${from}, but the port mux gives engine ${engine} to ${to}, so the ` +
    `device sees none of it. Switch the mux first: \`putcfam ${hex(cure)}, ${hex(bit)}\`.`
  );
}
