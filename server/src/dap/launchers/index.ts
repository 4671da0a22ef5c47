// A new kind of outside driver is a file here, and an entry in this list.
import type { OutsideLauncher } from './launcher';

export const OUTSIDE_LAUNCHERS: readonly OutsideLauncher[] = [];
