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

export type ToWebview =
  | { type: 'noRun' }
  | RunUpdates
  | { type: 'history'; canUndo: boolean; canRedo: boolean }
  | { type: 'watches'; watches: Watch[] }
  | { type: 'reveal'; memory: MemoryId; offset: number; count: number }
  | { type: 'notice'; text: string; isError: boolean };

/** What either webview may send. */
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
  { type: 'openSource'; source: SourceLine } | { type: 'exportVcd'; engines: number[] };

export type FromWebview = FromAnyWebview | FromSeeprom | FromBus;
