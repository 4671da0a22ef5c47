// What the panels' hosts and their webviews say to each other: one union for each direction.
import type { PanelUpdate } from '../../../server/src/protocol/panels';
import type { SourceLine } from '../../../server/src/protocol/panelsBus';
import type { FromImageEditor, FromSeeprom, ToSeeprom } from './seepromMessages';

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
  | ToSeeprom
  /** By engine, and then by slot. */
  | { type: 'slotBreakpoints'; breakpoints: SlotBreakpoint[][] }
  | { type: 'notice'; text: string; isError: boolean };

/** What any webview may send. */
export type FromAnyWebview = { type: 'ready' } | { type: 'startDebugging' };

export type FromBus =
  | { type: 'openSource'; source: SourceLine }
  | { type: 'exportVcd'; engines: number[] }
  | { type: 'goBack'; moment: number };

export type FromController =
  | { type: 'openSlot'; engine: number; index: number }
  | { type: 'toggleBreakpoint'; engine: number; index: number };

export type FromWebview = FromAnyWebview | FromSeeprom | FromImageEditor | FromBus | FromController;
