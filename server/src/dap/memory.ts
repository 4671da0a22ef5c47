// Memory references: `seeprom` for the current engine's array, `seeprom:N`, `security:N`, `tpm:N`.
import { DEFAULT_ENGINE } from '../hardware/board';
import { PAGE_BYTES } from '../hardware/seeprom';
import type { Machine } from '../runtime/machine';
import type { MemorySpace } from '../simulator/events';
import type { Memory } from '../simulator/memory';
import type { Client } from './client';
import { RequestError } from './requestError';

const KINDS = {
  seeprom: { device: 'seeprom', space: 'array', title: 'SEEPROM' },
  security: { device: 'seeprom', space: 'security', title: 'security register' },
  tpm: { device: 'tpm', space: 'array', title: 'TPM' },
} as const;

export interface MemoryName {
  readonly engine: number;
  readonly device: 'seeprom' | 'tpm';
  readonly space: MemorySpace;
  readonly title: string;
  /** With its engine. */
  readonly reference: string;
}

export function memoryNamed(reference: string, machine: Machine | undefined): MemoryName {
  const [, kind, digit] = /^(seeprom|security|tpm)(?::(\d))?$/.exec(reference) ?? [];
  if (!kind) {
    throw new RequestError(
      `There is no memory ${JSON.stringify(reference)}. Use seeprom, seeprom:N, security:N or tpm:N, where N is an engine.`,
    );
  }
  const engine = digit ? Number(digit) : (machine?.state.interpreter.engine ?? DEFAULT_ENGINE);
  return { ...KINDS[kind as keyof typeof KINDS], engine, reference: `${kind}:${engine}` };
}

function find(machine: Machine, { engine, device, space }: MemoryName): Memory | undefined {
  const found = machine.system.controllers[engine]?.bus.firstDevice;
  return found?.kind === device ? found.memories[space] : undefined;
}

export function memoryIn(machine: Machine, name: MemoryName): Memory {
  const memory = find(machine, name);
  if (memory) return memory;
  throw new RequestError(`Engine ${name.engine} has no ${name.title}.`);
}

export function store(machine: Machine, name: MemoryName, offset: number, bytes: Uint8Array): void {
  const { memories } = machine.system.controller(name.engine).bus.firstDevice!;
  memories[name.space] = memoryIn(machine, name).with(offset, bytes);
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

/** From the first page that differs to the last. */
function changedRange(before: Memory, now: Memory): { offset: number; count: number } | undefined {
  const pages = now.changedPages(before, PAGE_BYTES);
  if (pages.length === 0) return undefined;
  return { offset: pages[0]! * PAGE_BYTES, count: (pages.at(-1)! - pages[0]! + 1) * PAGE_BYTES };
}
