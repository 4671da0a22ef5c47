// What the simulator tells the world. It never throws and never stops a run: its owner decides.
import type { Word } from '../hardware/word';

export type NoticeCode =
  | 'sequencer-error'
  | 'secure-loop'
  | 'tdr-overrun'
  | 'rdr-underrun'
  | 'ecc-corrected'
  | 'ecc-uncorrectable'
  | 'port-mux'
  | 'route-error'
  | 'clock-too-fast'
  | 'no-device'
  | 'write-not-enabled'
  | 'write-protected'
  | 'device-busy'
  | 'page-wrap'
  | 'unknown-command'
  | 'incomplete-command';

/** Hears of each thing that real hardware would do wrong, or ignore, without a word. */
export type Notify = (code: NoticeCode, message: string) => void;

/** `array`: a SEEPROM's array or a TPM's registers. `security`: a SEEPROM's security register. */
export type MemorySpace = 'array' | 'security';

export interface MemoryTouch {
  readonly engine: number;
  readonly space: MemorySpace;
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

/** One unit of the traffic that carries a register access: an FSI frame, or a chip-op word. */
export interface RouteDetail {
  readonly layer: 'fsi' | 'sbe';
  readonly direction: 'request' | 'response';
  readonly timeNs: number;
  /** The bits, in hex. */
  readonly raw: string;
  readonly meaning: string;
}

/** An event costs nothing unless its method is there. */
export interface SystemListener {
  selected?(engine: number, line: number): void;
  shifted?(transfer: Transfer): void;
  /** After the device has acted on the frame, and said what it refused. */
  deselected?(engine: number): void;
  /** A register was reached, by any route. It comes before the sequencer moves. */
  registerTouched?(engine: number, offset: number, access: 'read' | 'write', value: Word): void;
  /** A device read or changed its memory for a command on the bus, or for `poke`. */
  memoryTouched?(touch: MemoryTouch): void;
  routeDetail?(detail: RouteDetail): void;
}
