// The routes `fsi2spi` and `fsi2pib`: four FSI accesses for each register access.
import { scomAddress } from '../hardware/board';
import {
  BRIDGE_REGISTER,
  BRIDGE_WRITE,
  bridgeFailure,
  PIB_BLOCKED,
  BRIDGES,
  describeBridgeStatus,
  isBridgeError,
  type BridgeName,
} from '../hardware/fsiBridge';
import { cfamBase } from '../hardware/fsiCfam';
import type { Word } from '../hardware/word';
import { RouteError, type FsiDriver } from './fsiDriver';

export class BridgeRoute {
  private readonly base: number;

  constructor(
    private readonly bridge: BridgeName,
    private readonly fsi: FsiDriver,
  ) {
    this.base = cfamBase(bridge);
  }

  read(engine: number, offset: number): Word {
    const { fsi, base } = this;
    this.command(0, engine, offset);
    const hi = fsi.read(base + BRIDGE_REGISTER.dataHigh) | 0;
    return { hi, lo: fsi.read(base + BRIDGE_REGISTER.dataLow) | 0 };
  }

  write(engine: number, offset: number, value: Word): void {
    const { fsi, base } = this;
    fsi.write(base + BRIDGE_REGISTER.dataHigh, value.hi);
    fsi.write(base + BRIDGE_REGISTER.dataLow, value.lo);
    this.command(BRIDGE_WRITE, engine, offset);
  }

  private command(direction: number, engine: number, offset: number): void {
    const { fsi, base, bridge } = this;
    const reach = BRIDGES[bridge];
    fsi.write(base + BRIDGE_REGISTER.command, direction | scomAddress(engine, offset, reach.base));
    const status = fsi.read(base + BRIDGE_REGISTER.status);
    if (!isBridgeError(status)) return;
    fsi.write(base + BRIDGE_REGISTER.reset, 0);
    // The controller has reported its lock already, and the bridge is not to blame.
    if (status === bridgeFailure(PIB_BLOCKED)) return;
    throw new RouteError(
      `${bridge} cannot reach engine ${engine}: its status is ${describeBridgeStatus(status)}. ` +
        `It reaches engines 0 to ${reach.engines - 1}. Choose one of those, or another route, such as \`.via fsi2pib\`.`,
    );
  }
}
