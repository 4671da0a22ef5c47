// What the panels' hosts and their webviews say to each other: one union for each direction.
import type { PanelUpdate } from '../../../server/src/protocol/panels';
import type { SourceLine } from '../../../server/src/protocol/panelsBus';
import type { ChipSpace, Watch } from '../../../server/src/protocol/panelsSeeprom';

/** One memory of one chip. */
export interface MemoryId {
  engine: number;
  space: ChipSpace;
}

export interface RunUpdates {
  type: 'update';
  runId: number;
  runName: string;
  updates: PanelUpdate[];
}

/** The breakpoint that the margin of a sequencer's slot shows. */
export type SlotBreakpoint = 'none' | 'enabled' | 'disabled';

export type ToWebview =
  | { type: 'noRun' }
  | RunUpdates
  | { type: 'history'; canUndo: boolean; canRedo: boolean }
  | { type: 'watches'; watches: Watch[] }
  | { type: 'reveal'; memory: MemoryId; offset: number; count: number }
  /** By engine, and then by slot. */
  | { type: 'slotBreakpoints'; breakpoints: SlotBreakpoint[][] }
  | { type: 'notice'; text: string; isError: boolean };

/** What any webview may send. */
export type FromAnyWebview = { type: 'ready' } | { type: 'startDebugging' };

export type FromSeeprom =
  | { type: 'write'; memory: MemoryId; offset: number; bytes: number[] }
  | { type: 'undo' }
  | { type: 'redo' }
  | { type: 'copy'; text: string }
  | { type: 'setWatches'; watches: Watch[] }
  | { type: 'loadImage'; memory: MemoryId }
  | { type: 'saveImage'; memory: MemoryId };

export type FromBus =
  | { type: 'openSource'; source: SourceLine }
  | { type: 'exportVcd'; engines: number[] }
  | { type: 'goBack'; moment: number };

export type FromController =
  | { type: 'openSlot'; engine: number; index: number }
  | { type: 'toggleBreakpoint'; engine: number; index: number };

export type FromWebview = FromAnyWebview | FromSeeprom | FromBus | FromController;
