// Checks that watch a run, whatever its driver is. A new one is a file here, and a line in a list.
import { Offset } from '../../hardware/registers';
import { isIdleState } from '../../simulator/spi/controllerState';
import type { Host } from '../host';
import type { Observer } from '../observer';
import { checkClock } from './badClock';
import { WriteRecorder } from './lastWrites';
import { lockHeld } from './lockHeld';
import { RaceCheck } from './race';
import { checkSequence } from './sequenceRules';
import { StaleDataCheck } from './staleData';
import { unfinished } from './unfinished';

/** These see every access. They share one observer, since a direct call is far cheaper than an event. */
function accessChecks(host: Host): Observer {
  const { controllers } = host.system;
  const races = controllers.map((_, engine) => new RaceCheck(host, engine));
  const staleData = new StaleDataCheck(host);
  const writes = new WriteRecorder(host);
  return {
    registerTouched(engine, offset, access, value) {
      if (access === 'read') return races[engine]!.read(offset, value);
      const starts = offset === Offset.tdr && isIdleState(controllers[engine]!.state.sequencer);
      races[engine]!.written(offset, value, starts);
      // Drivers set the registers up in any order, so the set-up is judged when it is first used.
      if (starts) {
        checkSequence(host, engine);
        checkClock(host, engine);
        staleData.started(engine);
      }
      // This comes last, since the checks ask about the writes before this one.
      if (starts || offset !== Offset.tdr) writes.record(engine, offset, value);
    },
    shifted: ({ engine, length, bitNs }) => races[engine]!.shifted(8 * length * bitNs),
    delayed: (ns) => races.forEach((race) => race.delayed(ns)),
  };
}

/** Going back in time makes each anew, so what one remembers belongs in a `StatePart`. */
export const CHECKS: readonly ((host: Host) => Observer)[] = [accessChecks, unfinished, lockHeld];
