// The wires between one controller and its devices.
import { DEFAULT_SELECT, IDLE_MISO, sckMHz, type Side } from '../../hardware/board';
import { CODEWORD_BYTES } from '../../hardware/ecc';
import { appendBytes, clearByteLog, emptyByteLog, type ByteLog } from '../byteLog';
import {
  createDevice,
  NO_DEVICE,
  placeDevice,
  type DeviceSetup,
  type PlacedDevice,
} from '../devices';
import { reverseBits, type Device } from '../devices/device';
import type { Environment, Transfer } from '../events';
import type { ControllerEvent } from '../notices';

export interface BusState {
  /** In the order of their select lines. */
  readonly devices: PlacedDevice[];
  /** The select line that is asserted, or 0. */
  selected: number;
  /** The select line that was asserted last, or 0. */
  lastSelected: number;
  /** The side that started the latest transfer. */
  side: Side;
  /** False if the port mux gives the wires to the other side. */
  connected: boolean;
  /** The SCK for which this frame has had `clock-too-fast`, or 0. */
  warnedMHz: number;
  /** What the latest frame sent. */
  sent: ByteLog;
  /** How many of that frame's bytes had passed when the controller last received one. */
  receivedUpTo: number;
}

/** A declared device takes the place of the `standard` kind, if it is on the default select line. */
export function initialBusState(
  standard: string | undefined,
  declared: readonly DeviceSetup[],
): BusState {
  const bySelect = new Map<number, Omit<DeviceSetup, 'engine'>>();
  if (standard) bySelect.set(DEFAULT_SELECT, { kind: standard, select: DEFAULT_SELECT });
  for (const setup of declared) bySelect.set(setup.select, setup);
  const devices = [...bySelect.values()]
    .filter(({ kind }) => kind !== NO_DEVICE)
    .sort((a, b) => a.select - b.select)
    .map(placeDevice);
  return {
    devices,
    selected: 0,
    lastSelected: 0,
    side: 'pib',
    connected: true,
    warnedMHz: 0,
    sent: emptyByteLog(),
    receivedUpTo: 0,
  };
}

/** With the assumed unit clock, the divider that Hostboot means as 24 MHz for the TPM gives 24.2. */
const SCK_TOLERANCE = 1.02;

function isTooFast(mhz: number, device: Device): boolean {
  return mhz > device.kind.maxSckMHz * SCK_TOLERANCE;
}

function exchangeWith(device: Device, mosi: number): number {
  if (!device.port.reversesBits) return device.exchange(mosi);
  return reverseBits(device.exchange(reverseBits(mosi)));
}

export class Bus {
  /** The controller puts bytes into `mosi`, calls `shift`, and finds the answer in `miso`. */
  readonly transfer: Transfer;
  /** In the order of their select lines. */
  readonly devices: readonly Device[];
  private listening: Device | undefined;

  constructor(
    readonly engine: number,
    readonly state: BusState,
    private readonly system: Environment,
  ) {
    this.devices = state.devices.map((placed) => createDevice(placed, engine, system));
    this.listening = this.deviceOn(state.selected);
    const buffer = (): Uint8Array => new Uint8Array(CODEWORD_BYTES);
    this.transfer = { engine, length: 0, mosi: buffer(), miso: buffer(), startNs: 0, bitNs: 0 };
  }

  deviceOn(select: number): Device | undefined {
    for (const device of this.devices) if (device.port.select === select) return device;
    return undefined;
  }

  notify(event: ControllerEvent): void {
    this.system.notify({ ...event, engine: this.engine });
  }

  select(select: number): void {
    const { state } = this;
    if (state.selected === select) return;
    this.release();
    state.selected = state.lastSelected = select;
    state.warnedMHz = 0;
    state.receivedUpTo = 0;
    clearByteLog(state.sent);
    this.system.listener.selected?.(this.engine, select);
    this.listening = this.deviceOn(select);
    if (this.listening) this.listening.select();
    else this.notify({ code: 'no-device', select });
  }

  /** Ends the frame normally, and reports an answer that was not received. */
  release(): void {
    const missed = this.listening?.missedAnswer?.(this.state.receivedUpTo);
    if (missed) this.notify({ code: 'empty-read', ...missed });
    this.abort();
  }

  /** Ends the frame wherever it stands, as a reset does. */
  abort(): void {
    if (this.state.selected === 0) return;
    this.listening?.deselect();
    this.listening = undefined;
    this.state.selected = 0;
    this.system.listener.deselected?.(this.engine);
  }

  /** The time that this many bytes take on the wire. */
  durationOf(length: number, divider: number): number {
    return (8000 * length) / sckMHz(this.system.unitClockMHz[this.state.side], divider);
  }

  shift(length: number, divider: number, receives: boolean): void {
    const { state, system, transfer } = this;
    const device = state.connected ? this.listening : undefined;
    const unitClockMHz = system.unitClockMHz[state.side];
    const mhz = sckMHz(unitClockMHz, divider);
    if (system.target.timed && device && isTooFast(mhz, device) && mhz !== state.warnedMHz) {
      const { title, maxSckMHz: limitMHz } = device.kind;
      state.warnedMHz = mhz;
      this.notify({ code: 'clock-too-fast', device: title, limitMHz, unitClockMHz, divider });
    }
    transfer.length = length;
    transfer.startNs = system.timeNs;
    transfer.bitNs = 1000 / mhz;
    const { mosi, miso, bitNs } = transfer;
    if (device && !device.port.reversesBits && device.burst?.(transfer)) {
      system.spend(8 * length * bitNs);
    } else {
      for (let i = 0; i < length; i++) {
        system.spend(8 * bitNs);
        miso[i] = device ? exchangeWith(device, mosi[i]!) : IDLE_MISO;
      }
    }
    if (state.selected !== 0) appendBytes(state.sent, mosi, length);
    if (receives) state.receivedUpTo = state.sent.length;
    system.listener.shifted?.(transfer);
  }

  /** Where the selected device holds the last `length` bytes that it sent, if they were memory. */
  addressOfLatest(length: number): number | undefined {
    const device = this.state.connected ? this.listening : undefined;
    const cursor = device?.cursor;
    if (!device || !cursor) return undefined;
    const { size } = device.memories[cursor.space]!;
    return (cursor.address - length + size) % size;
  }
}
