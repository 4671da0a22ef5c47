// The last line of a run.
import { counted, duration, listed } from '../../hardware/notation';
import type { RunState } from '../state';

export function costOf({ outcome, accesses, system, turn, endsByNs }: RunState): string {
  const costs = [
    counted(accesses, 'access', 'accesses'),
    ...(system.fsi.fsiClocks > 0 ? [counted(system.fsi.fsiClocks, 'FSI clock')] : []),
    `${duration(system.timeNs)} of simulated time`,
  ];
  // An error does not stop an outside driver.
  const ranToEnd = outcome === 'finished' || (turn === 'outside' && endsByNs !== undefined);
  return `${ranToEnd ? 'Finished' : 'Stopped'} after ${listed(costs, 'and')}.`;
}
