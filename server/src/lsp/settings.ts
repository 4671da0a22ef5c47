import type { RunOptions } from '../runtime/launch';

export const SECTION = 'spiseq';

export interface Settings {
  readonly runWhileEditing: boolean;
  readonly run: RunOptions;
}

/** Whatever is absent, or makes no sense, takes its default. */
export function settingsFrom(section: unknown): Settings {
  const given = Object(section) as Record<string, unknown>;
  const positive = (name: string): number | undefined => {
    const value = given[name];
    return typeof value === 'number' && value > 0 ? value : undefined;
  };
  return {
    runWhileEditing: given.runWhileEditing !== false,
    run: {
      maxSteps: positive('maxSteps'),
      unitClockMHz: positive('unitClockMHz'),
      fsiUnitClockMHz: positive('fsiUnitClockMHz'),
    },
  };
}
