// The wires between one controller and its devices.
import { dividerFor, IDLE_MISO, sckMHz, type Side } from '../../hardware/board';
import { CODEWORD_BYTES } from '../../hardware/ecc';
import { hex, megahertz } from '../../hardware/notation';
import { appendByte, clearByteLog, emptyByteLog, type ByteLog } from '../byteLog';
import { createDevice, type Device, type DeviceState } from '../devices';
import type { Transfer } from '../events';
import type { Environment } from '../environment';

export interface BusState {
  /** In the order of their select lines. */
  devices: { line: number; state: DeviceState }[];
  /** The select line that is asserted, or 0. */
  selected: number;
  /** The side that started the latest transfer. */
  side: Side;
  /** False if the port mux gives the wires to the other side. */
  connected: boolean;
  /** The too fast SCK that this frame has been warned of, or 0. */
  warnedMHz: number;
  /** What the latest frame sent. */
  sent: ByteLog;
}

export function initialBusState(devices: BusState['devices']): BusState {
  return { devices, selected: 0, side: 'pib', connected: true, warnedMHz: 0, sent: emptyByteLog() };
}

export class Bus {
  /** The controller puts bytes into `mosi`, calls `shift`, and finds the answer in `miso`. */
  readonly transfer: Transfer;
  private readonly devices: ReadonlyMap<number, Device>;
  private listening: Device | undefined;

  constructor(
    private readonly engine: number,
    readonly state: BusState,
    private readonly around: Environment,
  ) {
    this.devices = new Map(
      state.devices.map(({ line, state }) => [line, createDevice(state, engine, around)]),
    );
    this.listening = this.deviceOn(state.selected);
    const buffer = (): Uint8Array => new Uint8Array(CODEWORD_BYTES);
    this.transfer = { engine, length: 0, mosi: buffer(), miso: buffer(), startNs: 0, bitNs: 0 };
  }

  /** The device on the lowest select line: the one that `peek`, `poke` and the views mean. */
  get firstDevice(): Device | undefined {
    return this.devices.values().next().value;
  }

  deviceOn(line: number): Device | undefined {
    return this.devices.get(line);
  }

  select(line: number): void {
    const { state, around } = this;
    if (state.selected === line) return;
    this.release();
    state.selected = line;
    state.warnedMHz = 0;
    clearByteLog(state.sent);
    around.listener.selected?.(this.engine, line);
    this.listening = this.deviceOn(line);
    if (this.listening) this.listening.select();
    else around.notify('no-device', this.nobodyThere(line));
  }

  release(): void {
    if (this.state.selected === 0) return;
    this.listening?.deselect();
    this.listening = undefined;
    this.state.selected = 0;
    this.around.listener.deselected?.(this.engine);
  }

  shift(length: number, divider: number): void {
    const { state, around, transfer } = this;
    const { clock, target } = around;
    const device = state.connected ? this.listening : undefined;
    const mhz = sckMHz(around.unitClockMHz[state.side], divider);
    if (target.timed && device && mhz > device.maxSckMHz && mhz !== state.warnedMHz) {
      state.warnedMHz = mhz;
      around.notify('clock-too-fast', this.tooFast(device, mhz, divider));
    }
    transfer.length = length;
    transfer.startNs = clock.timeNs;
    transfer.bitNs = 1000 / mhz;
    const byteNs = target.timed ? 8 * transfer.bitNs : 0;
    for (let i = 0; i < length; i++) {
      const byte = transfer.mosi[i]!;
      clock.timeNs += byteNs;
      transfer.miso[i] = device ? device.exchange(byte) : IDLE_MISO;
      if (state.selected !== 0) appendByte(state.sent, byte);
    }
    around.listener.shifted?.(transfer);
  }

  private nobodyThere(line: number): string {
    return (
      `Engine ${this.engine} has no device on select ${line}, so every byte received will be 0x00. ` +
      `Choose another, or add one: \`.device stub, engine = ${this.engine}, select = ${line}\`.`
    );
  }

  private tooFast(device: Device, mhz: number, divider: number): string {
    const safe = dividerFor(this.around.unitClockMHz[this.state.side], device.maxSckMHz);
    return (
      `SCK runs at ${megahertz(mhz)}, but the ${device.title} takes at most ` +
      `${megahertz(device.maxSckMHz)} and may garble data. Raise the divider (the top 12 bits of ` +
      `\`clock\`) from ${hex(divider, 3)} to ${hex(safe, 3)} or more.`
    );
  }
}
