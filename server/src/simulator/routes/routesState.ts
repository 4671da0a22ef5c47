import { MUXED_PORTS, portMuxBit, type RouteName } from '../../hardware/board';
import type { FsiFault } from '../../hardware/fsiFaults';
import { initialCfamState, type CfamState } from '../processor/cfam';
import type { MasterState } from '../fsi/fsiMaster';
import { initialSlaveState, type SlaveState } from '../processor/fsiSlave';
import type { WireState } from '../fsi/fsiWire';

/** All that changes between the host and the controllers. It is plain data, as `BoardState` is. */
export interface RoutesState extends WireState {
  readonly master: MasterState;
  readonly slave: SlaveState;
  readonly cfam: CfamState;
}

/** The link is up, as a BMC leaves it after booting, so frame 1 is the program's first. */
export function initialRoutesState(faults: readonly FsiFault[] = []): RoutesState {
  return {
    faults,
    fsiClocks: 0,
    fsiFrames: 0,
    master: { lastWord: undefined },
    slave: initialSlaveState(),
    cfam: initialCfamState(),
  };
}

/** Linux uses FSI2SPI only when every port is on the FSI side. */
export function initialPortMux(via: RouteName): number {
  if (via !== 'fsi2spi') return 0;
  return Array.from({ length: MUXED_PORTS }, (_, port) => portMuxBit(port)).reduce((a, b) => a + b);
}
