// The last line of a run.
import { counted, duration, listed } from '../../hardware/notation';
import type { MachineState } from '../state';

export function costOf({ outcome, accesses, routes, system: board }: MachineState): string {
  const costs = [
    counted(accesses, 'access', 'accesses'),
    ...(routes.fsiClocks > 0 ? [counted(routes.fsiClocks, 'FSI clock')] : []),
    `${duration(board.timeNs)} of simulated time`,
  ];
  return `${outcome === 'finished' ? 'Finished' : 'Stopped'} after ${listed(costs, 'and')}.`;
}
