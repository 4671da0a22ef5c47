// Drivers set the registers up in any order, so these checks wait until a TDR write starts a transaction.
import { Offset } from '../../hardware/registers';
import { sameWord, type Word } from '../../hardware/word';
import type { Assembly } from '../../language/sequences/assembly';
import { isIdleState } from '../../simulator/spi/controllerState';
import type { Host } from '../host';
import type { Observer } from '../observer';
import { checkClock } from './badClock';
import { checkSequence } from './sequenceRules';
import { staleData } from './staleData';

/** Each looks only at the registers that `isSameSetup` compares, and returns whether they are right. */
const SETUP_CHECKS: readonly ((host: Host, engine: number) => boolean)[] = [
  checkSequence,
  checkClock,
];

interface Setup {
  readonly registers: readonly Word[];
  readonly loaded: Assembly | undefined;
}

export function transactionStart(host: Host): Observer {
  const checkStaleData = staleData(host);
  /** By engine: the set-up that was last found right. A loop need not be checked on each pass. */
  const rightSetups = host.system.controllers.map((): Setup | undefined => undefined);
  return {
    registerWritten(engine, offset) {
      if (offset !== Offset.tdr) return;
      const { sequencer, registers } = host.system.controller(engine).state;
      if (!isIdleState(sequencer)) return;
      const { loaded } = host.state.engines[engine]!;
      const right = rightSetups[engine];
      if (!right || right.loaded !== loaded || !isSameSetup(right.registers, registers)) {
        const isRight = SETUP_CHECKS.map((check) => check(host, engine)).every(Boolean);
        rightSetups[engine] = isRight ? { registers: [...registers], loaded } : undefined;
      }
      checkStaleData(engine);
    },
  };
}

function isSameSetup(a: readonly Word[], b: readonly Word[]): boolean {
  return (
    sameWord(a[Offset.seq]!, b[Offset.seq]!) &&
    sameWord(a[Offset.counter]!, b[Offset.counter]!) &&
    sameWord(a[Offset.clock]!, b[Offset.clock]!) &&
    sameWord(a[Offset.mm]!, b[Offset.mm]!)
  );
}
