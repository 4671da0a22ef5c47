// Through FSI2SPI or FSI2PIB, one register access is four CFAM accesses. This makes them one again.
import { SCOM_BASE } from '../../hardware/board';
import {
  BRIDGE_REGISTER,
  BRIDGE_WRITE,
  BRIDGES,
  describeBridgeStatus,
  isBridgeError,
} from '../../hardware/fsiBridge';
import { cfamBase, cfamEngineAt } from '../../hardware/fsiCfam';
import { FormatError } from '../formatError';
import type { LineAccess, PendingAccess } from './logFormat';

/** What the log has shown of one bridge's data registers, and the access that it last started. */
interface Bridge {
  hi?: number;
  lo?: number;
  started?: PendingAccess;
  isReading?: boolean;
}

export class BridgeFolder {
  private readonly bridges = { FSI2SPI: {} as Bridge, FSI2PIB: {} as Bridge };

  constructor(private readonly start: (access: LineAccess) => PendingAccess) {}

  /** Returns nothing for an access that is not to a bridge. */
  take({ kind, address, processor, value, mask }: LineAccess): PendingAccess | undefined {
    const name = cfamEngineAt(address);
    if (name !== 'FSI2SPI' && name !== 'FSI2PIB') return undefined;
    const bridge = this.bridges[name];
    const offset = address - cfamBase(name);
    if (mask) throw new FormatError(`A write to ${name} under a mask cannot be followed.`);

    const note = (word: number): void => {
      if (offset === BRIDGE_REGISTER.dataHigh) bridge.hi = word;
      if (offset === BRIDGE_REGISTER.dataLow) bridge.lo = word;
      if (kind === 'write') return void (bridge.isReading = false);
      const { hi, lo, started, isReading } = bridge;
      if (offset === BRIDGE_REGISTER.status && isBridgeError(word)) {
        started?.fail(`${name} has the status ${describeBridgeStatus(word >>> 0)}`);
        bridge.isReading = false;
      } else if (isReading && hi !== undefined && lo !== undefined) {
        started?.answer({ hi, lo });
      }
    };
    if (value) note(value.lo);
    if (value && kind === 'write' && offset === BRIDGE_REGISTER.command) {
      const target = (value.lo & ~BRIDGE_WRITE) - BRIDGES[name].base + SCOM_BASE;
      const route = name === 'FSI2SPI' ? 'fsi2spi' : 'fsi2pib';
      this.command(bridge, (value.lo & BRIDGE_WRITE) === 0, { route, address: target, processor });
    }
    return { answer: ({ lo }) => note(lo), fail: (evidence) => bridge.started?.fail(evidence) };
  }

  private command(bridge: Bridge, isReading: boolean, place: Omit<LineAccess, 'kind'>): void {
    const { hi, lo } = bridge;
    bridge.isReading = isReading;
    if (isReading) {
      bridge.hi = bridge.lo = undefined;
      bridge.started = this.start({ kind: 'read', ...place });
    } else if (hi !== undefined && lo !== undefined) {
      bridge.started = this.start({ kind: 'write', ...place, value: { hi, lo } });
    } else {
      throw new FormatError('This starts a write, but the log does not show both data words.');
    }
  }
}
