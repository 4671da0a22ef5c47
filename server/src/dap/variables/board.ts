// The scopes that show the simulated hardware.
import { ENGINE_COUNT } from '../../hardware/board';
import { duration } from '../../hardware/notation';
import type { Machine } from '../../runtime/machine';
import type { Device } from '../../simulator/devices/device';
import { deviceItems } from './device';
import { numberSetter, type Item } from './item';
import { machineItems } from './machine';
import { registerItems } from './registers';
import { sequencerItems, stateOf } from './sequencer';

const PARTS = { Sequencer: sequencerItems, Registers: registerItems, Device: deviceItems };

export const HARDWARE_SCOPES = [...Object.keys(PARTS), 'Board'].map((name) => name.toLowerCase());

export function hardwareScopes(machine: Machine, engine: number): Item[] {
  const board = { name: 'Board', value: '', children: () => boardItems(machine) };
  return [...engineParts(machine, engine), board];
}

function engineParts(machine: Machine, engine: number): Item[] {
  return Object.entries(PARTS).map(([name, items]) => ({
    name,
    value: '',
    children: () => items(machine, engine),
  }));
}

function titlesOf(devices: readonly Device[]): string {
  return devices.map(({ kind }) => kind.title).join(' and ') || 'no device';
}

function boardItems(machine: Machine): Item[] {
  const { system, engine: current, accesses } = machine.state;
  return [
    {
      name: 'time',
      value: duration(system.timeNs),
      raw: BigInt(Math.round(system.timeNs)),
      type: 'simulated; in an expression, in ns',
    },
    { name: 'accesses', value: String(accesses), type: 'register accesses by the host so far' },
    {
      name: 'engine',
      value: String(current),
      type: 'the controller that host statements address',
      setter: numberSetter('The engine', ENGINE_COUNT - 1, (edited, engine) => {
        edited.state.engine = engine;
      }),
    },
    ...machine.system.controllers.map((controller, engine) => ({
      name: `engine ${engine}`,
      value: `${titlesOf(controller.bus.devices)}, ${stateOf(controller)}`,
      children: () => engineParts(machine, engine),
    })),
    ...machineItems(machine),
  ];
}
