// All that the host can reach: the registers by its route, and the CFAM by FSI.
import type { RouteName } from '../../hardware/board';
import { ALL_ONES, type Word } from '../../hardware/word';
import type { System } from '../system';
import { BridgeRoute } from '../../bmc/bridgeRoute';
import { Cfam } from '../processor/cfam';
import { FsiDriver } from '../../bmc/fsiDriver';
import { FsiMaster } from '../fsi/fsiMaster';
import { FsiSlave } from '../processor/fsiSlave';
import { FsiWire } from '../fsi/fsiWire';
import { RouteError, type Route } from '../../bmc/route';
import type { RoutesState } from './routesState';
import { SbeRoute } from '../../bmc/sbeRoute';
import { ScomRoute } from './scomRoute';

export interface LinkOptions {
  /** What the BMC's software adds to each FSI access. No measurement is public, so 0 by default. */
  readonly fsiOverheadNs?: number;
}

/** It never throws: a failure is told to the board as a `route-error`, and reads as all ones. */
export class HostLink {
  private readonly fsi: FsiDriver;
  private readonly route: Route;

  constructor(
    private readonly board: System,
    via: RouteName,
    state: RoutesState,
    { fsiOverheadNs = 0 }: LinkOptions = {},
  ) {
    const slave = new FsiSlave(state.slave, new Cfam(state.cfam, board));
    const master = new FsiMaster(state.master, new FsiWire(state, slave, board));
    this.fsi = new FsiDriver(master, board, fsiOverheadNs);
    this.route = createRoute(via, board, this.fsi);
  }

  read(engine: number, offset: number): Word {
    try {
      return this.route.read(engine, offset);
    } catch (error) {
      this.report(error);
      return ALL_ONES;
    }
  }

  write(engine: number, offset: number, value: Word): void {
    try {
      this.route.write(engine, offset, value);
    } catch (error) {
      this.report(error);
    }
  }

  /** The unsigned word at a byte address. */
  getCfam(address: number): number {
    try {
      return this.fsi.read(address);
    } catch (error) {
      this.report(error);
      return ALL_ONES.lo >>> 0;
    }
  }

  putCfam(address: number, value: number): void {
    try {
      this.fsi.write(address, value);
    } catch (error) {
      this.report(error);
    }
  }

  private report(error: unknown): void {
    if (!(error instanceof RouteError)) throw error;
    this.board.notify('route-error', error.message);
  }
}

function createRoute(via: RouteName, board: System, fsi: FsiDriver): Route {
  switch (via) {
    case 'scom':
      return new ScomRoute(board);
    case 'fsi2spi':
      return new BridgeRoute('FSI2SPI', fsi);
    case 'fsi2pib':
      return new BridgeRoute('FSI2PIB', fsi);
    case 'sbefifo':
      return new SbeRoute(fsi);
  }
}
