// Checks that watch a run, whatever its driver is. A new one is a file here, and a line in the list.
import type { Host } from '../host';
import type { Observer } from '../observer';
import { sequenceRules } from './sequenceRules';
import { unfinished } from './unfinished';

/** Going back in time makes each anew, so what one remembers belongs in a `StatePart`. */
export const CHECKS: readonly ((host: Host) => Observer)[] = [sequenceRules, unfinished];
