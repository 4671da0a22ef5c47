// What a kind of device gives the rest of the product, and what the board gives a device.
import { counted } from '../../hardware/notation';
import type { DeviceAddress, Environment, Transfer } from '../events';
import type { Memory } from '../memory';
import type { Remedy, TextNoticeCode } from '../notices';

/** An option of `.device`. The language checks its value. `image` is a file that fills `array`. */
export type DeviceOption = { readonly summary: string } & (
  | { readonly type: 'integer'; readonly most: number }
  | { readonly type: 'bytes'; readonly most: number }
  | { readonly type: 'image'; readonly size: number }
);

export type OptionValues = Readonly<Record<string, number | Uint8Array | undefined>>;

export interface MemoryDescription {
  /** What the debugger's memory references call it, as in `seeprom:2`. */
  readonly reference: string;
  /** What sentences call it. */
  readonly title: string;
  /** Its row in the Variables view. */
  readonly label: string;
}

/** One frame, from select to deselect. Of a long one, `mosi` and `miso` may hold only the start. */
export interface FrameBytes {
  readonly length: number;
  readonly mosi: Uint8Array;
  readonly miso: Uint8Array;
}

/** The next `bytes` of a frame, and what they mean to the device. */
export interface FrameField {
  readonly role: 'command' | 'address' | 'wait' | 'data-out' | 'data-in';
  readonly bytes: number;
  readonly text: string;
}

/** The three bytes after a frame's first, as one big-endian number. */
export function addressAfterCommand(mosi: Uint8Array): number {
  return mosi.subarray(1, 4).reduce((address, byte) => (address << 8) | byte, 0);
}

/** One row of the debugger's Variables view. */
export interface DeviceProperty {
  readonly name: string;
  readonly value: string | Uint8Array;
  readonly note?: string;
  readonly children?: readonly DeviceProperty[];
  /** If given, the user can type a number from 0 to `most`. With `unit`, it is a time. */
  readonly edit?: { readonly most: number; readonly unit?: 'ns'; set(value: number): void };
}

/** What may follow `.device`. */
export interface DeviceSyntax {
  readonly name: string;
  readonly summary: string;
  readonly options: Readonly<Record<string, DeviceOption>>;
}

/** The descriptor of a kind of device. `State` is plain data, so that snapshots can copy it. */
export interface DeviceKind<State = unknown> extends DeviceSyntax {
  /** What sentences call it. */
  readonly title: string;
  readonly maxSckMHz: number;
  /** By space. `peek`, `poke` and images mean the space `array`. */
  readonly memories: Readonly<Record<string, MemoryDescription>>;
  initialState(options: OptionValues): State;
  create(state: State, port: DevicePort): Device;
  /** What a frame of at least one byte meant, in a few words: `WRITE 0x000100, 40 bytes`. */
  summarize(frame: FrameBytes): string;
  /** The parts of such a frame, in order, for the labels on the waveform. */
  fields?(frame: FrameBytes): FrameField[];
}

/** What a frame meant to the device that it was sent to, if there was one. */
export function summarizeFrame(frame: FrameBytes & { device: DeviceKind | undefined }): string {
  if (frame.length === 0) return 'no bytes';
  return frame.device?.summarize(frame) ?? `${counted(frame.length, 'byte')} to no device`;
}

/** A command whose answer was not received, and how many bytes of that crossed the wire. */
export interface MissedAnswer {
  readonly command: string;
  readonly lostBytes: number;
}

/** A device sees select, bytes and deselect, and knows nothing of the controller. */
export interface Device {
  readonly kind: DeviceKind;
  readonly port: DevicePort;
  /** By space. It is a part of the device's state, so storing a `Memory` here changes the device. */
  readonly memories: Record<string, Memory>;
  /** The byte that the frame in progress will read or write next, if it has got that far. */
  readonly cursor?: { readonly space: string; readonly address: number };
  /** What is left of work that it does by itself, such as a write cycle. */
  readonly busyNs?: number;
  select(): void;
  exchange(mosi: number): number;
  /**
   * A quicker way to do all the exchanges of a transfer, if none of them depends on the time. It
   * returns false, and has done nothing, if the next bytes are not of that kind.
   */
  burst?(transfer: Transfer): boolean;
  /** The answer that is lost if the controller received nothing after `receivedUpTo` bytes. */
  missedAnswer?(receivedUpTo: number): MissedAnswer | undefined;
  deselect(): void;
  /** Its rows in the debugger, apart from its memories. */
  inspect(): DeviceProperty[];
  /** For `reply`: queues bytes for it to answer with, and gives how many now wait. */
  queue?(bytes: Uint8Array): number;
}

export function reverseBits(byte: number): number {
  let reversed = 0;
  for (let bit = 0; bit < 8; bit++) reversed = (reversed << 1) | ((byte >>> bit) & 1);
  return reversed;
}

/** The device's kind, with summaries and fields that take a frame's bytes as the controller has them. */
export function kindOnWire(device: Device | undefined): DeviceKind | undefined {
  if (!device?.port.reversesBits) return device?.kind;
  const { kind } = device;
  const reversed = ({ length, mosi, miso }: FrameBytes): FrameBytes => ({
    length,
    mosi: mosi.map(reverseBits),
    miso: miso.map(reverseBits),
  });
  return {
    ...kind,
    summarize: (frame) => kind.summarize(reversed(frame)),
    fields: kind.fields && ((frame) => kind.fields!(reversed(frame))),
  };
}

/** A device's connection to the board. */
export class DevicePort implements DeviceAddress {
  constructor(
    readonly engine: number,
    readonly select: number,
    /** Whether the device takes and sends each byte low bit first. */
    readonly reversesBits: boolean,
    private readonly system: Environment,
  ) {}

  get timeNs(): number {
    return this.system.timeNs;
  }

  /** Whether the target has time. If not, a device's own work takes none. */
  get isTimed(): boolean {
    return this.system.target.timed;
  }

  /** Whether anyone listens to `touched`. */
  get isWatched(): boolean {
    return this.system.listener.memoryTouched !== undefined;
  }

  /** `text` says what the device did with the frame, and which commands would put it right. */
  notify(code: TextNoticeCode, text: string, remedy?: Remedy): void {
    // A quick fix would send its commands with the bits in the wrong order, so none is offered.
    this.system.notify({
      code,
      text,
      remedy: this.reversesBits ? undefined : remedy,
      engine: this.engine,
    });
  }

  touched(space: string, access: 'read' | 'write', address: number, length: number): void {
    const { listener } = this.system;
    if (!listener.memoryTouched) return;
    const { engine, select } = this;
    listener.memoryTouched({ engine, select, space, access, address, length });
  }
}
