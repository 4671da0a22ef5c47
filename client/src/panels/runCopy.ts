import type { PanelUpdate, RunStatus } from '../../../server/src/protocol/panels';
import type { Origin } from '../../../server/src/protocol/panelsBus';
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
  private accesses: LogUpdate[] = [];
  private origins: Origin[] = [];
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

  apply({ status, chips, bus }: PanelUpdate): void {
    this.status = status;
    this.chips = mergeChips(this.chips, chips);
    if (!bus) return;
    this.origins = bus.origins;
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
    const { status, chips, origins } = this;
    return [
      { fresh: true, status, chips },
      ...this.frames.map((frames) => ({ fresh: false, status, bus: { origins, frames } })),
      ...this.accesses.map((accesses) => ({ fresh: false, status, bus: { origins, accesses } })),
    ];
  }
}
