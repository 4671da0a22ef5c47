// What the simulator tells the world. It never throws and never stops a run: its owner decides.
import type { Side } from '../hardware/board';
import type { Target } from '../hardware/targets';
import type { Word } from '../hardware/word';
import type { Notice } from './notices';

/** Where a device is wired. `select` is its line's mask: 1, 2, 4 or 8. */
export interface DeviceAddress {
  readonly engine: number;
  readonly select: number;
}

export interface MemoryTouch extends DeviceAddress {
  /** One of the device's memories. Its main one is `array`. */
  readonly space: string;
  readonly access: 'read' | 'write';
  readonly address: number;
  readonly length: number;
}

/** One shift on the wire. The object and its buffers are reused: copy what you keep. */
export interface Transfer {
  engine: number;
  length: number;
  readonly mosi: Uint8Array;
  readonly miso: Uint8Array;
  startNs: number;
  /** The SCK period. It is nominal on a target without time. */
  bitNs: number;
}

/**
 * One unit of the traffic that carries an access: an FSI frame, a chip-op word or an I2C message.
 * An `occ` request and its response instead enclose the accesses of one command to the OCC.
 */
export interface RouteDetail {
  readonly layer: 'fsi' | 'sbe' | 'i2c' | 'occ';
  readonly direction: 'request' | 'response';
  readonly timeNs: number;
  /** The bits, in hex. */
  readonly raw: string;
  readonly meaning: string;
}

export interface OpcodeStep {
  readonly engine: number;
  readonly index: number;
  readonly byte: number;
}

/** The system's one stream of events. An event costs nothing unless its method is there. */
export interface SystemListener {
  noticed?(notice: Notice): void;
  /** A register is reached, by any route. It comes before the access takes effect. */
  registerTouched?(engine: number, offset: number, access: 'read' | 'write', value: Word): void;
  /** It follows `registerTouched` for a write. Most accesses are reads, so this one costs less. */
  registerWritten?(engine: number, offset: number, value: Word): void;
  /** After the opcode has run, has stalled, or has begun a shift that takes time. */
  opcodeTried?(step: OpcodeStep): void;
  selected?(engine: number, select: number): void;
  shifted?(transfer: Transfer): void;
  /** After the device has acted on the frame, and said what it refused. */
  deselected?(engine: number): void;
  /** A device read or changed its memory for a command on the bus, or for `poke`. */
  memoryTouched?(touch: MemoryTouch): void;
  routeDetail?(detail: RouteDetail): void;
}

/** What each part of the system sees of the whole. */
export interface Environment {
  readonly target: Target;
  readonly unitClockMHz: Readonly<Record<Side, number>>;
  /** Whether the host goes on while bytes cross the wire. If not, it waits for the sequencer. */
  readonly overlaps: boolean;
  readonly listener: SystemListener;
  /** Simulated time. */
  readonly timeNs: number;
  /** Lets the time pass that some work takes, on a target that has time. */
  spend(ns: number): void;
  notify(notice: Notice): void;
}
