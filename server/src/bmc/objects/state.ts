// All that the BMC remembers, as plain data, so that going back in a run rewinds it too.
import { DEFAULT_SELECT } from '../../hardware/board';
import type { System } from '../../simulator/system';
import { initialOccDriverState, type OccDriverState } from '../occ/driver';
import type { EventLog } from './eventLog';
import type { InventoryState } from './inventory';

export interface PowerCapSetting {
  readonly watts: number;
  readonly enabled: boolean;
}

interface BootOptions {
  mode: 'Regular' | 'Safe' | 'Setup';
  source: 'Default' | 'Disk' | 'ExternalMedia' | 'RemovableMedia' | 'Network' | 'HTTP';
}

export interface BmcState {
  host: 'Off' | 'Running' | 'Quiesced';
  chassis: 'Off' | 'On';
  hostRequest: 'On' | 'Off' | 'Reboot';
  identifyLed: 'On' | 'Off' | 'Blink';
  readonly bootOptions: Readonly<Record<'always' | 'once', BootOptions>>;
  readonly inventory: InventoryState;
  readonly log: EventLog;
  powerCap: PowerCapSetting;
  readonly occ: OccDriverState;
}

/** A run begins after a good boot. */
export function initialBmcState({ controllers }: System): BmcState {
  const chipsAtStart = controllers.map(({ bus }) => bus.deviceOn(DEFAULT_SELECT)?.memories.array);
  return {
    host: 'Running',
    chassis: 'On',
    hostRequest: 'On',
    identifyLed: 'Off',
    bootOptions: {
      always: { mode: 'Regular', source: 'Default' },
      once: { mode: 'Regular', source: 'Default' },
    },
    inventory: { chipsAtStart, assets: undefined, isFunctional: true },
    log: { entries: [], lastId: 0, epochMs: 0 },
    powerCap: { watts: 0, enabled: false },
    occ: initialOccDriverState(),
  };
}
