import type { PanelUpdate, RunStatus } from '../../../server/src/protocol/panels';
import type { BusOrigin, BusUpdate } from '../../../server/src/protocol/panelsBus';
import {
  mergeControllers,
  type ControllerUpdate,
} from '../../../server/src/protocol/panelsController';
import { withUpdate, type LogUpdate } from '../../../server/src/protocol/panelsLog';
import type { ChipUpdate, SpaceUpdate } from '../../../server/src/protocol/panelsSeeprom';
import { isSameChip, mergeChips } from './chips';
import type { MemoryId } from './seepromMessages';

/** Sends a request to a run's debug adapter. */
export type AskAdapter = (command: string, args: object) => PromiseLike<unknown>;

/** The client's copy of one run, from launch or restart on. It outlives the adapter. */
export class RunCopy {
  private static count = 0;
  readonly id = ++RunCopy.count;
  status: RunStatus;
  frames: LogUpdate[] = [];
  controllers: ControllerUpdate | undefined;
  private isTimed = true;
  private accesses: LogUpdate[] = [];
  private readonly origins: BusOrigin[] = [];
  private chips: ChipUpdate[] = [];

  constructor(
    readonly name: string,
    readonly ask: AskAdapter,
    first: PanelUpdate,
  ) {
    this.status = first.status;
    this.apply(first);
  }

  get isLive(): boolean {
    return this.status.phase !== 'ended';
  }

  apply({ status, chips, controllers, bus }: PanelUpdate): void {
    this.status = status;
    this.chips = mergeChips(this.chips, chips);
    this.controllers = mergeControllers(this.controllers, controllers);
    if (!bus) return;
    this.isTimed = bus.isTimed;
    for (const origin of bus.origins) this.origins.push(origin);
    this.frames = withUpdate(this.frames, bus.frames);
    this.accesses = withUpdate(this.accesses, bus.accesses);
  }

  space({ engine, select, space }: MemoryId): SpaceUpdate {
    const chip = this.chips.find((candidate) => isSameChip(candidate, { engine, select }));
    if (!chip) throw new Error(`Engine ${engine} has no SEEPROM on select ${select} in this run.`);
    return chip.spaces[space];
  }

  /** Updates that bring a newly loaded webview to where this copy is. */
  replay(): PanelUpdate[] {
    const { status, chips, controllers, isTimed, origins } = this;
    const later = (logs: Partial<BusUpdate>): PanelUpdate => ({
      fresh: false,
      status,
      bus: { isTimed, origins: [], ...logs },
    });
    return [
      { fresh: true, status, chips, controllers, bus: { isTimed, origins } },
      ...this.frames.map((frames) => later({ frames })),
      ...this.accesses.map((accesses) => later({ accesses })),
    ];
  }
}
