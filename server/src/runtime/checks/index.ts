// Checks that watch a run, whatever its driver is. A new one is a file here, and a line in a list.
import { Offset } from '../../hardware/registers';
import { isIdleState } from '../../simulator/spi/controllerState';
import type { Host } from '../host';
import type { Observer } from '../observer';
import { checkClock } from './badClock';
import { noteLastWrites } from './lastWrites';
import { lockHeld } from './lockHeld';
import { race } from './race';
import { checkSequence } from './sequenceRules';
import { checkStaleData } from './staleData';
import { unfinished } from './unfinished';

/** Drivers set the registers up in any order, so these wait until a TDR write starts a transaction. */
const AT_START: readonly ((host: Host, engine: number) => void)[] = [
  checkSequence,
  checkClock,
  checkStaleData,
];

function atStart(host: Host): Observer {
  return {
    registerWritten(engine, offset) {
      if (offset !== Offset.tdr) return;
      if (!isIdleState(host.system.controller(engine).state.sequencer)) return;
      for (const check of AT_START) check(host, engine);
    },
  };
}

/**
 * Going back in time makes each anew, so what one remembers belongs in a `StatePart`.
 * `noteLastWrites` comes after those that ask it about the writes before the current one.
 */
export const CHECKS: readonly ((host: Host) => Observer)[] = [
  race,
  atStart,
  noteLastWrites,
  unfinished,
  lockHeld,
];
