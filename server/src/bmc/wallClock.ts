import type { Bmc } from './bmc';
import type { ObjectSource } from './objects/tree';
import type { System } from '../simulator/system';

/**
 * Lets the time between two requests pass in the simulation too, so that sensors are polled anew
 * and log entries get the time of day. A simulated wait still takes no real time.
 */
export function followingWallClock(bmc: Bmc, system: System, nowMs: () => number): ObjectSource {
  let seenMs = nowMs();
  bmc.setTimeOfDay(seenMs);
  return {
    objectsFor(path) {
      const earlierMs = seenMs;
      seenMs = nowMs();
      system.pass(Math.max(0, seenMs - earlierMs) * 1e6);
      return bmc.objectsFor(path);
    },
  };
}
