// The FSI link from the BMC to the processor: master, wire and slave, joined up.
import type { FsiFault } from '../../hardware/fsi';
import type { Environment } from '../events';
import type { Cfam } from '../processor/cfam';
import { FsiMaster, type MasterState } from './fsiMaster';
import { FsiSlave, initialSlaveState, type SlaveState } from './fsiSlave';
import { FsiWire, type WireState } from './fsiWire';

export interface FsiLinkState extends WireState {
  readonly master: MasterState;
  readonly slave: SlaveState;
}

/** The link is up, as a BMC leaves it after booting, so frame 1 is the driver's first. */
export function initialLinkState(faults: readonly FsiFault[]): FsiLinkState {
  return {
    faults,
    fsiClocks: 0,
    fsiFrames: 0,
    master: { lastWord: undefined },
    slave: initialSlaveState(),
  };
}

export function createFsiLink(state: FsiLinkState, cfam: Cfam, system: Environment): FsiMaster {
  return new FsiMaster(state.master, new FsiWire(state, new FsiSlave(state.slave, cfam), system));
}
