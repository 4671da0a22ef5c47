// What a run has cost: its last line, or its progress until then.
import { counted, duration, listed } from '../../hardware/notation';
import type { RunState } from '../state';

export function costOf({ outcome, accesses, system, turn, endsByNs }: RunState): string {
  const costs = [
    counted(accesses, 'access', 'accesses'),
    ...(system.fsi.fsiClocks > 0 ? [counted(system.fsi.fsiClocks, 'FSI clock')] : []),
    `${duration(system.timeNs)} of simulated time`,
  ];
  if (!outcome) return `${listed(costs, 'and')} so far`;
  // An error does not stop an outside driver.
  const ranToEnd = outcome === 'finished' || (turn === 'outside' && endsByNs !== undefined);
  return `${ranToEnd ? 'Finished' : 'Stopped'} after ${listed(costs, 'and')}.`;
}
