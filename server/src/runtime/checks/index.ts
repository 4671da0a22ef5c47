// Checks that watch a run, whatever its driver is. A new one is a file here, and a line in a list.
import type { Host } from '../host';
import type { Observer } from '../observer';
import { noteLastWrites } from './lastWrites';
import { lockHeld } from './lockHeld';
import { race } from './race';
import { transactionStart } from './transactionStart';
import { unfinished } from './unfinished';

/**
 * Going back in time creates the checks again, so a check must keep its state in a `StatePart`.
 * The order matters: the checks above `noteLastWrites` see the writes before the current one.
 */
export const CHECKS: readonly ((host: Host) => Observer)[] = [
  race,
  transactionStart,
  noteLastWrites,
  unfinished,
  lockHeld,
];
