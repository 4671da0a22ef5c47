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

export type ToWebview =
  { type: 'noRun' } | RunUpdates | ToSeeprom | { type: 'notice'; text: string; isError: boolean };

/** What either webview may send. */
export type FromAnyWebview = { type: 'ready' } | { type: 'startDebugging' };

export type FromBus =
  { type: 'openSource'; source: SourceLine } | { type: 'exportVcd'; engines: number[] };

export type FromWebview = FromAnyWebview | FromSeeprom | FromImageEditor | FromBus;
