// An engine's devices. Each kind lists its own rows, so nothing here knows any of them.
import { counted, NS_PER_UNIT } from '../../hardware/notation';
import type { Machine } from '../../runtime/machine';
import { loggedBytes } from '../../simulator/byteLog';
import type { Device, DeviceProperty } from '../../simulator/devices/device';
import { referenceTo } from '../memory';
import { numberSetter, type Item, type Setter } from './item';
import { valueItem } from './values';

/** The first device's rows are at the top level, since most engines have only one. */
export function deviceItems(machine: Machine, engine: number): Item[] {
  const { devices, state } = machine.system.controller(engine).bus;
  const [first, ...others] = devices;
  const selected = state.selected === 0 ? 'no' : `yes, on select ${state.selected}`;
  const common = [
    { name: 'kind', value: first?.kind.title ?? 'none' },
    { name: 'selected', value: selected },
  ];
  if (!first) return common;
  return [
    ...common,
    ...itemsOf(machine, first),
    valueItem('latest frame', loggedBytes(state.sent)),
    ...others.map((device) => ({
      name: `select ${device.port.select}`,
      value: device.kind.title,
      children: () => itemsOf(machine, device),
    })),
  ];
}

function itemsOf(machine: Machine, device: Device): Item[] {
  const { engine, select } = device.port;
  const inspect: Lookup = ({ system }) => system.controller(engine).bus.deviceOn(select)!.inspect();
  const memories = Object.entries(device.kind.memories).map(([space, { label }]): Item => {
    const reference = referenceTo(machine.system, device, space);
    const { size } = device.memories[space]!;
    return {
      name: label,
      value: counted(size, 'byte'),
      memoryReference: reference,
      watched: { kind: 'memory', reference, offset: 0, count: size },
    };
  });
  return [...propertyItems(machine, inspect), ...memories];
}

/** An edit is made again on each replay, so it has to find its property in whichever machine runs. */
type Lookup = (machine: Machine) => readonly DeviceProperty[];

function propertyItems(machine: Machine, lookUp: Lookup): Item[] {
  return lookUp(machine).map(({ name, value, note, children, edit }, position): Item => {
    if (typeof value !== 'string') return valueItem(name, value);
    const find = (other: Machine): DeviceProperty => lookUp(other)[position]!;
    const what = edit?.unit === 'ns' ? 'The time in ns' : `\`${name}\``;
    const setter =
      edit && numberSetter(what, edit.most, (edited, number) => find(edited).edit!.set(number));
    const ns = edit?.unit === 'ns' ? nanosecondsIn(value) : undefined;
    return {
      name,
      value,
      raw: ns === undefined ? undefined : BigInt(ns),
      type: note,
      children: children && (() => propertyItems(machine, (other) => find(other).children!)),
      setter: setter && edit.unit === 'ns' ? withTimeUnits(setter) : setter,
    };
  });
}

/** Also takes a time as the row shows it, such as `2.5 ms`. */
function withTimeUnits(inNs: Setter): Setter {
  return (typed, evaluate) => inNs(String(nanosecondsIn(typed) ?? typed), evaluate);
}

function nanosecondsIn(time: string): number | undefined {
  const [, amount, unit] = /^(\d+(?:\.\d+)?)\s*([num]s)$/.exec(time) ?? [];
  if (!unit) return undefined;
  return Math.round(Number(amount) * NS_PER_UNIT[unit as keyof typeof NS_PER_UNIT]);
}
