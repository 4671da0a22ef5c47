// The wire between master and slave: it counts the clocks, and applies the injected faults.
import { FSI_BREAK, FSI_CLOCK_MHZ, FSI_DELAY, type FsiFault } from '../../hardware/fsi';
import { cfamEngineAt } from '../../hardware/fsiCfam';
import {
  decodeResponse,
  encodeCommand,
  frameBits,
  frameText,
  hasGoodCrc,
  isAccess,
  responseText,
  type FsiCommand,
  type FsiFrame,
  type FsiResponse,
} from '../../hardware/fsiFrames';
import { hex } from '../../hardware/notation';
import type { Environment, RouteDetail } from '../events';
import type { FsiSlave } from './fsiSlave';

export interface WireState {
  readonly faults: readonly FsiFault[];
  fsiClocks: number;
  /** The command frames sent so far. */
  fsiFrames: number;
}

const CLOCK_NS = 1000 / FSI_CLOCK_MHZ;

export class FsiWire {
  constructor(
    private readonly state: WireState,
    private readonly slave: FsiSlave,
    private readonly system: Environment,
  ) {}

  /**
   * Sends a command and gives its response, unless that came with a bad CRC. `address` is the one
   * that the command means, for the trace.
   */
  exchange(command: FsiCommand, address: number): FsiResponse | undefined {
    const { state, system } = this;
    state.fsiFrames++;
    const sent = this.carry(encodeCommand(command), 'crc');
    system.listener.routeDetail?.(
      this.detail('request', sent, `frame ${state.fsiFrames}: ${commandText(command, address)}`),
    );
    this.idle(frameBits(sent) + FSI_DELAY.echo);

    const received = this.carry(this.slave.answer(sent, this.isInjected('busy')), 'response_crc');
    const response = decodeResponse(received);
    system.listener.routeDetail?.(this.detail('response', received, responseText(response)));
    this.idle(frameBits(received));
    return hasGoodCrc(received) ? response : undefined;
  }

  sendBreak(): void {
    const { system } = this;
    system.listener.routeDetail?.({
      layer: 'fsi',
      direction: 'request',
      timeNs: system.timeNs,
      raw: '',
      meaning: 'BREAK',
    });
    this.idle(FSI_BREAK.clocks);
    system.spend(FSI_BREAK.settleNs);
    this.slave.reset();
  }

  idle(clocks: number): void {
    this.state.fsiClocks += clocks;
    this.system.spend(clocks * CLOCK_NS);
  }

  private carry(frame: FsiFrame, fault: FsiFault['kind']): FsiFrame {
    return this.isInjected(fault) ? { ...frame, crc: frame.crc ^ 1 } : frame;
  }

  private isInjected(fault: FsiFault['kind']): boolean {
    const { faults, fsiFrames } = this.state;
    for (const { kind, frame, count } of faults) {
      if (kind === fault && fsiFrames >= frame && fsiFrames < frame + count) return true;
    }
    return false;
  }

  private detail(direction: RouteDetail['direction'], frame: FsiFrame, text: string): RouteDetail {
    const meaning = hasGoodCrc(frame) ? text : `${text}, with a bad CRC`;
    const { timeNs } = this.system;
    return { layer: 'fsi', direction, timeNs, raw: frameText(frame), meaning };
  }
}

/** `REL write 0x1C08 (FSI2SPI) = 0x80070027`, `D-POLL` */
function commandText(command: FsiCommand, address: number): string {
  if (!isAccess(command)) return command.kind;
  const { kind, data } = command;
  const place = `${hex(address, 4)} (${cfamEngineAt(address)})`;
  return data === undefined ? `${kind} read ${place}` : `${kind} write ${place} = ${hex(data, 8)}`;
}
