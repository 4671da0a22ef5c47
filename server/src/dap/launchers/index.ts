// A new kind of outside driver is a file here, and an entry in this list.
import { COMMAND_LAUNCHER } from './command';
import type { OutsideLauncher } from './launcher';
import { LOG_LAUNCHER } from './log';

export const OUTSIDE_LAUNCHERS: readonly OutsideLauncher[] = [LOG_LAUNCHER, COMMAND_LAUNCHER];
