// The debug adapter pushes what changed, and the client keeps a copy of the run. So the panels
// read a live run and one whose adapter has gone in the same way.
import type { BusUpdate } from './panelsBus';
import type { ControllerUpdate } from './panelsController';
import type { ChipUpdate } from './panelsSeeprom';

/** The one event of the panels. Its body is a `PanelUpdate`. */
export const PANEL_UPDATE_EVENT = 'spiseq/panelUpdate';

export type RunPhase = 'running' | 'stopped' | 'ended';

export interface RunStatus {
  phase: RunPhase;
  timeNs: number;
  /** The engine that the host code addresses now. */
  engine: number;
}

export interface PanelUpdate {
  /** A launch or a restart: forget all earlier updates. */
  fresh: boolean;
  status: RunStatus;
  /** All the SEEPROMs, if any is sent. */
  chips?: ChipUpdate[];
  controllers?: ControllerUpdate;
  /** It is not sent while the program runs, since packing it would slow the run. */
  bus?: BusUpdate;
}
