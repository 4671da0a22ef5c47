// A SEEPROM's rows in the debugger.
import { duration, hex } from '../../../hardware/notation';
import {
  describeSeepromStatus,
  SEEPROM_COMMANDS,
  STATUS_BIT_MEANINGS,
  StatusBit,
} from '../../../hardware/seeprom';
import type { Device, DeviceProperty } from '../device';
import type { SeepromState } from './state';

interface InspectedChip extends Pick<Device, 'port' | 'cursor'> {
  readonly state: SeepromState;
  readonly status: number;
  readonly busyNs: number;
}

const DAY_NS = 86_400e9;

export function seepromProperties(chip: InspectedChip): DeviceProperty[] {
  const { state, status, port } = chip;
  const { command } = state;
  const cursor = chip.cursor ?? state.lastCursor;
  const names = Object.keys(StatusBit) as (keyof typeof StatusBit)[];
  const setBusyTime = (ns: number): void => {
    if (chip.busyNs === 0) state.statusWhileBusy = state.status;
    state.busyUntilNs = port.timeNs + ns;
  };
  return [
    {
      name: 'command',
      value: command ? `${command} (${SEEPROM_COMMANDS[command].summary})` : 'none',
    },
    { name: 'address', value: cursor ? hex(cursor.address, 6) : 'none', note: 'the next byte' },
    {
      name: 'status',
      value: `${hex(status, 4)} (${describeSeepromStatus(status)})`,
      children: names.map((name) => statusProperty(chip, name)),
    },
    {
      name: 'busy time left',
      value: duration(chip.busyNs),
      note: 'of the write cycle',
      edit: { most: DAY_NS, unit: 'ns', set: setBusyTime },
    },
  ];
}

function statusProperty(
  { state, status }: InspectedChip,
  name: keyof typeof StatusBit,
): DeviceProperty {
  const mask = StatusBit[name];
  const lowest = mask & -mask;
  const [note, bits] = [STATUS_BIT_MEANINGS[name], status & mask];
  if (name === 'busy') return { name, note, value: bits ? '1' : '0' };
  const set = (value: number): void => {
    state.status = (state.status & ~mask) | (value * lowest);
    state.statusWhileBusy = (state.statusWhileBusy & ~mask) | (value * lowest);
  };
  return { name, note, value: String(bits / lowest), edit: { most: mask / lowest, set } };
}
