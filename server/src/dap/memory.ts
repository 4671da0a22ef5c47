// Memory references, such as `seeprom:2`: a memory of a device, and its engine. `seeprom` alone is
// on the current engine. `seeprom:2.4` is on select 4, where an engine has several devices of a kind.
import { DEFAULT_ENGINE } from '../hardware/board';
import { listed } from '../hardware/notation';
import { PAGE_BYTES } from '../hardware/seeprom';
import type { Machine } from '../runtime/machine';
import { DEVICE_KINDS } from '../simulator/devices';
import type { Device, DeviceKind } from '../simulator/devices/device';
import type { Memory } from '../simulator/memory';
import type { System } from '../simulator/system';
import type { Client } from './client';
import { RequestError } from './requestError';

const MEMORIES = new Map(
  DEVICE_KINDS.flatMap((kind) =>
    Object.entries(kind.memories).map(([space, { reference, title }]) => [
      reference,
      { kind, space, title },
    ]),
  ),
);

export interface MemoryName {
  readonly engine: number;
  /** If absent, it is the lowest select line that has a device of this kind. */
  readonly select: number | undefined;
  readonly kind: DeviceKind;
  readonly space: string;
  readonly title: string;
  /** The reference in full, such as `seeprom:2`. */
  readonly reference: string;
}

export function memoryNamed(reference: string, machine: Machine | undefined): MemoryName {
  const [, word = '', digit, line] = /^(\w+)(?::(\d)(?:\.(\d))?)?$/.exec(reference) ?? [];
  const memory = MEMORIES.get(word);
  if (!memory) {
    const forms = listed(['seeprom', ...[...MEMORIES.keys()].map((known) => `${known}:N`)]);
    throw new RequestError(
      `There is no memory ${JSON.stringify(reference)}. Use ${forms}, where N is an engine.`,
    );
  }
  const engine = digit ? Number(digit) : (machine?.state.engine ?? DEFAULT_ENGINE);
  const select = line ? Number(line) : undefined;
  return { ...memory, engine, select, reference: digit ? reference : `${word}:${engine}` };
}

/** The shortest reference to this memory of a device. */
export function referenceTo(system: System, { kind, port }: Device, space: string): string {
  const { engine, select } = port;
  const first = deviceWith(system, { kind, engine, select: undefined });
  const line = first?.port.select === select ? '' : `.${select}`;
  return `${kind.memories[space]!.reference}:${engine}${line}`;
}

export function deviceWith(
  system: System,
  { kind, engine, select }: Pick<MemoryName, 'kind' | 'engine' | 'select'>,
): Device | undefined {
  return system.controllers[engine]?.bus.devices.find(
    (device) => device.kind === kind && device.port.select === (select ?? device.port.select),
  );
}

function find(machine: Machine, name: MemoryName): Memory | undefined {
  return deviceWith(machine.system, name)?.memories[name.space];
}

export function memoryIn(machine: Machine, name: MemoryName): Memory {
  const memory = find(machine, name);
  if (memory) return memory;
  const where = name.select === undefined ? '' : ` on select ${name.select}`;
  throw new RequestError(`Engine ${name.engine} has no ${name.title}${where}.`);
}

export function store(machine: Machine, name: MemoryName, offset: number, bytes: Uint8Array): void {
  const changed = memoryIn(machine, name).with(offset, bytes);
  deviceWith(machine.system, name)!.memories[name.space] = changed;
}

/** Tells memory viewers what has changed in the memories that they have asked about. */
export class MemoryEvents {
  private readonly known = new Map<string, Memory | undefined>();

  constructor(private readonly client: Client) {}

  follow(reference: string, machine: Machine): void {
    if (this.known.has(reference)) return;
    this.known.set(reference, find(machine, memoryNamed(reference, machine)));
  }

  send(machine: Machine): void {
    if (!this.client.capabilities.supportsMemoryEvent) return;
    for (const [memoryReference, before] of this.known) {
      const now = find(machine, memoryNamed(memoryReference, machine));
      this.known.set(memoryReference, now);
      const range = now && (before ? changedRange(before, now) : { offset: 0, count: now.size });
      if (range) this.client.send('memory', { memoryReference, ...range });
    }
  }
}

/** The range from the first page that differs to the last. */
function changedRange(before: Memory, now: Memory): { offset: number; count: number } | undefined {
  const pages = now.changedPages(before, PAGE_BYTES);
  if (pages.length === 0) return undefined;
  return { offset: pages[0]! * PAGE_BYTES, count: (pages.at(-1)! - pages[0]! + 1) * PAGE_BYTES };
}
