import type { Side } from '../hardware/board';
import type { Target } from '../hardware/targets';
import type { SystemListener, Notify } from './events';

/** What every part of one board shares. */
export interface Environment {
  readonly target: Target;
  readonly unitClockMHz: Readonly<Record<Side, number>>;
  /** Virtual time: it passes only when a part adds to it. */
  readonly clock: { timeNs: number };
  readonly notify: Notify;
  listener: SystemListener;
}
