// The device on an engine's lowest select line.
import { counted, duration, hex, NS_PER_UNIT } from '../../hardware/notation';
import {
  describeSeepromStatus,
  SEEPROM_COMMANDS,
  STATUS_BIT_MEANINGS,
  StatusBit,
} from '../../hardware/seeprom';
import { LIMITS } from '../../language/limits';
import type { Machine } from '../../runtime/machine';
import { loggedBytes } from '../../simulator/byteLog';
import type { Seeprom } from '../../simulator/devices/seeprom/chip';
import type { Memory } from '../../simulator/memory';
import { numberSetter, type Item } from './item';
import { valueItem } from './values';

export function deviceItems(machine: Machine, engine: number): Item[] {
  const { firstDevice: device, state } = machine.system.controller(engine).bus;
  const selected = state.selected === 0 ? 'no' : `yes, on select ${state.selected}`;
  const common = [
    { name: 'kind', value: device?.title ?? 'none' },
    { name: 'selected', value: selected },
  ];
  const sent = { ...valueItem('mosi()', loggedBytes(state.sent)), name: 'latest frame' };
  switch (device?.kind) {
    case 'seeprom':
      return [...common, ...seepromItems(device, engine), sent];
    case 'tpm':
      return [
        ...common,
        memoryItem('registers', `tpm:${engine}`, device.state.memories.array),
        sent,
      ];
    case 'stub':
      return [...common, { ...valueItem('replies', device.queued), evaluateName: undefined }, sent];
    default:
      return common;
  }
}

function seepromItems(device: Seeprom, engine: number): Item[] {
  const { command, memories, lastCursor } = device.state;
  const cursor = device.cursor ?? lastCursor;
  const names = Object.keys(StatusBit) as (keyof typeof StatusBit)[];
  return [
    {
      name: 'command',
      value: command ? `${command} (${SEEPROM_COMMANDS[command].summary})` : 'none',
    },
    { name: 'address', value: cursor ? hex(cursor.address, 6) : 'none', type: 'the next byte' },
    {
      name: 'status',
      value: `${hex(device.status, 4)} (${describeSeepromStatus(device.status)})`,
      children: () => names.map((name) => statusItem(device, engine, name)),
    },
    busyItem(device, engine),
    memoryItem('array', `seeprom:${engine}`, memories.array),
    memoryItem('security register', `security:${engine}`, memories.security),
  ];
}

function statusItem(device: Seeprom, engine: number, name: keyof typeof StatusBit): Item {
  const mask = StatusBit[name];
  const lowest = mask & -mask;
  const [type, bits] = [STATUS_BIT_MEANINGS[name], device.status & mask];
  if (name === 'busy') return { name, type, value: bits ? '1' : '0' };
  const setter = numberSetter(`\`${name}\``, mask / lowest, (edited, value) => {
    const { state } = seepromOn(edited, engine);
    state.status = (state.status & ~mask) | (value * lowest);
    state.latchesInUse &= ~mask;
  });
  return { name, type, value: String(bits / lowest), setter };
}

function busyItem(device: Seeprom, engine: number): Item {
  const inNs = numberSetter('The time in ns', LIMITS.delayNs, (edited, ns) => {
    seepromOn(edited, engine).state.busyUntilNs = edited.state.system.timeNs + ns;
  });
  return {
    name: 'busy time left',
    value: duration(device.busyNs),
    type: 'of the write cycle',
    setter(typed, evaluate) {
      const [, amount, unit] = /^(\d+(?:\.\d+)?)\s*([num]s)$/.exec(typed) ?? [];
      const ns = unit && Math.round(Number(amount) * NS_PER_UNIT[unit as keyof typeof NS_PER_UNIT]);
      return inNs(String(ns ?? typed), evaluate);
    },
  };
}

function memoryItem(name: string, reference: string, { size }: Memory): Item {
  return {
    name,
    value: counted(size, 'byte'),
    memoryReference: reference,
    datum: { kind: 'memory', reference, offset: 0, count: size },
  };
}

function seepromOn(machine: Machine, engine: number): Seeprom {
  return machine.system.controller(engine).bus.firstDevice as Seeprom;
}
