// The ways by which a host reaches the controllers' registers.
import { scomAddress, type RouteName } from '../hardware/board';
import { PIB_BLOCKED } from '../hardware/fsiBridge';
import { registerNameAt } from '../hardware/registers';
import { ChipOpCode, describeSbeStatus, SbeStatus } from '../hardware/sbeProtocol';
import type { Word } from '../hardware/word';
import type { System } from '../simulator/system';
import { BridgeRoute } from './bridgeRoute';
import { RouteError, type FsiDriver } from './fsiDriver';
import { LOST_WORD_ADVICE, SbeDriver } from './sbeDriver';

/** A route spends the time that an access takes, and throws a `RouteError` if it fails. */
export interface Route {
  read(engine: number, offset: number): Word;
  write(engine: number, offset: number, value: Word): void;
}

export function createRoute(via: RouteName, system: System, fsi: FsiDriver): Route {
  switch (via) {
    case 'scom':
      return whilePowered(via, system, new ScomRoute(system));
    case 'fsi2spi':
      return new BridgeRoute('FSI2SPI', fsi);
    case 'fsi2pib':
      return whilePowered(via, system, new BridgeRoute('FSI2PIB', fsi));
    case 'sbefifo':
      return whilePowered(via, system, new SbeRoute(new SbeDriver(fsi)));
  }
}

/** Guards a route that leads through the processor's own bus. */
function whilePowered(via: RouteName, { state }: System, route: Route): Route {
  function powered(): Route {
    if (state.processor.power !== 'off') return route;
    throw new RouteError(
      `The processor is powered off, so the route \`${via}\` reaches no controller. Use ` +
        '`.via fsi2spi`, which works on standby power, or call `bmc_power("on")` first.',
    );
  }
  return {
    read: (engine, offset) => powered().read(engine, offset),
    write: (engine, offset, value) => powered().write(engine, offset, value),
  };
}

/** Straight from the processor. A locked write is reported by the controller itself. */
class ScomRoute implements Route {
  constructor(private readonly system: System) {}

  read(engine: number, offset: number): Word {
    return this.system.read(scomAddress(engine, offset)) as Word;
  }

  write(engine: number, offset: number, value: Word): void {
    this.system.write(scomAddress(engine, offset), value);
  }
}

/** Each register access is a chip-op. */
class SbeRoute implements Route {
  constructor(private readonly sbe: SbeDriver) {}

  read(engine: number, offset: number): Word {
    const [hi, lo, ...more] = this.scom(ChipOpCode.getScom, engine, offset, []);
    if (hi === undefined || lo === undefined || more.length > 0) {
      return this.sbe.giveUp('is malformed');
    }
    return { hi: hi | 0, lo: lo | 0 };
  }

  write(engine: number, offset: number, value: Word): void {
    this.scom(ChipOpCode.putScom, engine, offset, [value.hi, value.lo]);
  }

  private scom(code: number, engine: number, offset: number, value: number[]): readonly number[] {
    const result = this.sbe.submit(code, [0, scomAddress(engine, offset), ...value]);
    const { status, data = [], returnCode } = result;
    // The controller has already reported the write as `locked`.
    const isLocked = status === SbeStatus.pibError && returnCode === PIB_BLOCKED;
    if (status === SbeStatus.ok || isLocked) return data;
    const verb = code === ChipOpCode.getScom ? 'read' : 'write';
    const cure =
      status === SbeStatus.denied
        ? 'In secure mode it reads the SPI registers but writes none. Use `.via fsi2spi`, or `.target p10`.'
        : LOST_WORD_ADVICE;
    throw new RouteError(
      `The SBE refuses to ${verb} \`${registerNameAt(offset)}\` of engine ${engine}, with the status ` +
        `${describeSbeStatus(status)}. ${cure}`,
    );
  }
}
