// The board's SEEPROMs as the panel shows them. Of their memory, only changed pages are sent.
import type { ByteRange } from '../../hardware/imageLayout';
import {
  blockProtection,
  ERASED,
  PAGE_BYTES,
  partitionsOf,
  STATUS_BIT_MEANINGS,
  StatusBit,
  USER_PAGE,
} from '../../hardware/seeprom';
import type {
  ChipUpdate,
  MemoryPatches,
  ChipSpace,
  PagePatch,
  ReadOnlyRange,
  SpaceUpdate,
  StatusField,
} from '../../protocol/panelsSeeprom';
import type { System } from '../../simulator/system';
import { Seeprom } from '../../simulator/devices/seeprom/chip';
import { protectedRanges, userPageProtection } from '../../simulator/devices/seeprom/protection';
import type { SeepromState } from '../../simulator/devices/seeprom/state';
import { Memory } from '../../simulator/memory';
import { referenceTo } from '../memory';

/** The order of the status line: what changes most often comes first. */
const STATUS_ORDER = ['busy', 'WEL', 'BP', 'WPEN', 'WPM', 'PREL', 'PABP', 'FMPC', 'ECS'] as const;

type Moments = Record<keyof MemoryPatches, Memory>;

export class ChipReporter {
  /** What the client holds, by memory reference. */
  private readonly sent = new Map<string, Moments>();
  private hasResumed = false;

  /** What was last reported becomes "the last stop". */
  resumed(): void {
    this.hasResumed = true;
  }

  report(system: System): ChipUpdate[] {
    const chips = system.controllers
      .flatMap(({ bus }) => bus.devices)
      .filter((device) => device instanceof Seeprom)
      .map((seeprom) => this.chip(seeprom, system));
    this.hasResumed = false;
    return chips;
  }

  private chip(device: Seeprom, system: System): ChipUpdate {
    const { status, state, port } = device;
    return {
      engine: port.engine,
      select: port.select,
      wasSelectedLast: system.controller(port.engine).bus.state.lastSelected === port.select,
      status: STATUS_ORDER.map((name) => statusField(name, status)),
      protection:
        status & StatusBit.WPM
          ? 'WPM is set, so these partitions say what is protected.'
          : 'WPM is clear, so BP says what is protected, and these partitions do not count.',
      partitions: partitionsOf(state.partitionRegisters).map(({ first, last, ...partition }) => ({
        ...partition,
        start: first,
        end: last + 1,
      })),
      spaces: {
        array: this.space(device, system, 'array'),
        security: this.space(device, system, 'security'),
      },
    };
  }

  private space(device: Seeprom, system: System, space: ChipSpace): SpaceUpdate {
    const { state, cursor } = device;
    const memoryReference = referenceTo(system, device, space);
    const memory = state.memories[space];
    const counter = cursor ?? state.lastCursor;
    return {
      memoryReference,
      size: memory.size,
      patches: this.patches(memoryReference, memory),
      protectedRanges: space === 'array' ? arrayProtection(state) : securityProtection(state),
      lastRead: state.lastRead.space === space ? wrapped(state.lastRead, memory.size) : [],
      deviceAddress: counter?.space === space ? counter.address : undefined,
    };
  }

  private patches(memoryReference: string, now: Memory): MemoryPatches {
    const sent = this.sent.get(memoryReference);
    if (!sent) {
      this.sent.set(memoryReference, { atStart: now, atLastStop: now, now });
      return { atStart: patch(Memory.filled(now.size, ERASED), now), atLastStop: {}, now: {} };
    }
    const atLastStop = this.hasResumed ? sent.now : sent.atLastStop;
    this.sent.set(memoryReference, { ...sent, atLastStop, now });
    return {
      atStart: {},
      atLastStop: patch(sent.atLastStop, atLastStop),
      now: patch(sent.now, now),
    };
  }
}

function patch(from: Memory, to: Memory): PagePatch {
  const pages: PagePatch = {};
  for (const page of to.changedPages(from, PAGE_BYTES)) {
    pages[page] = Buffer.from(to.read(page * PAGE_BYTES, PAGE_BYTES)).toString('base64');
  }
  return pages;
}

function statusField(name: keyof typeof StatusBit, status: number): StatusField {
  const value = name === 'BP' ? blockProtection(status) : Number((status & StatusBit[name]) !== 0);
  return { name, value, meaning: STATUS_BIT_MEANINGS[name] };
}

function arrayProtection(state: SeepromState): ReadOnlyRange[] {
  return protectedRanges(state).map(({ first, last, by }) => ({
    start: first,
    end: last + 1,
    reason: `protected by ${by}`,
  }));
}

function securityProtection(state: SeepromState): ReadOnlyRange[] {
  const fixed = { start: 0, end: USER_PAGE, reason: 'read-only: serial number and reserved bytes' };
  const reason = userPageProtection(state);
  const end = state.memories.security.size;
  return reason ? [fixed, { start: USER_PAGE, end, reason }] : [fixed];
}

/** A read that passes the end of a memory goes on from 0. */
function wrapped({ address, length }: SeepromState['lastRead'], size: number): ByteRange[] {
  const end = address + Math.min(length, size);
  const ranges = [
    { start: address, end: Math.min(end, size) },
    { start: 0, end: end - size },
  ];
  return ranges.filter((range) => range.end > range.start);
}
