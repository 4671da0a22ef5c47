// The rows of the OCC and the BMC in the Variables view. Looking at them makes no traffic.
import { OBJECT_ROOT, type ObjectTree } from '../../bmc/objects/tree';
import { decodePoll, type OccPoll } from '../../hardware/occPoll';
import { largestReading, type OccChannel } from '../../hardware/occSensors';
import { describeChannel, describeThrottling } from '../../hardware/occWording';
import { bmcOf, bmcStateOf } from '../../runtime/libraries/bmcPort';
import type { Machine } from '../../runtime/machine';
import { Occ } from '../../simulator/processor/occ';
import { numberSetter, type Item } from './item';

export function machineItems(machine: Machine): Item[] {
  return [occItem(machine), bmcItem(machine)];
}

function occOf({ system }: Machine): Occ {
  return new Occ(system.state.processor.occ, system);
}

function occItem(machine: Machine): Item {
  const { power, occ } = machine.system.state.processor;
  const poll = (): OccPoll => decodePoll(occOf(machine).sensors);
  const { header } = poll();
  const throttling = header.throttling
    ? `throttling: ${describeThrottling(header.throttling)}`
    : 'not throttling';
  const files: Item = {
    name: 'hwmon',
    value: '',
    type: "the driver's files, as of its latest poll",
    children: () =>
      Array.from(bmcOf(machine.host).occ.files, ([name, text]) =>
        typeof text === 'string'
          ? { name, value: text }
          : { name, value: text.errno, type: text.reason },
      ),
  };
  return {
    name: 'OCC',
    value: `${occ.setup.generation}, ${power === 'booted' ? throttling : 'not running'}`,
    type: 'the On-Chip Controller, which measures power and temperature',
    children: () => [...poll().channels.map(sensorItem), files],
  };
}

function sensorItem(channel: OccChannel): Item {
  return {
    name: channel.name,
    value: describeChannel(channel),
    raw: channel.record.fields[channel.reading],
    type: 'what the OCC measures now',
    setter: numberSetter(
      `The reading of ${channel.name}`,
      largestReading(channel),
      (edited, value) => occOf(edited).setReading(channel, BigInt(value)),
    ),
  };
}

function bmcItem({ host }: Machine): Item {
  return {
    name: 'BMC',
    value: `host ${bmcStateOf(host).host}`,
    type: `the objects below ${OBJECT_ROOT}`,
    children: () => objectItems(bmcOf(host).objects, OBJECT_ROOT),
  };
}

function objectItems(tree: ObjectTree, path: string): Item[] {
  const properties = Object.entries(tree.object(path).properties).map(([name, value]): Item => {
    const text = JSON.stringify(value);
    // The last word of an enumeration's value or of an error's name says it all.
    const word = /^"(?:xyz|org|com)\.[\w.]+\.(\w+)"$/.exec(text)?.[1];
    return word ? { name, value: word, type: text } : { name, value: text };
  });
  const children = tree.children(path).map((child): Item => ({
    name: child.slice(path.length + 1),
    value: summaryOf(tree, child),
    type: child,
    children: () => objectItems(tree, child),
  }));
  return [...properties, ...children];
}

/** What an object's row shows before it is opened. */
function summaryOf(tree: ObjectTree, path: string): string {
  const { properties } = tree.object(path);
  const { Value, Scale, Unit } = properties;
  const lastWord = (text: unknown): string => `${text}`.split('.').at(-1)!;
  if (typeof Value === 'number') return `${Value / 10 ** -Number(Scale)} ${lastWord(Unit)}`;
  const main = Object.keys(properties).find((name) => /^(Current\w+|State|Message)$/.test(name));
  return main ? lastWord(properties[main]) : '';
}
