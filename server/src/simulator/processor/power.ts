// What switching the processor's power does to the machine. The SEEPROMs and the CFAM run on
// standby power, and keep their contents.
import { BootProgress } from '../../hardware/boot';
import { SBE_STATE_REGISTER } from '../../hardware/sbeFifo';
import { initialControllerState } from '../spi/controllerState';
import type { System } from '../system';
import { Occ } from './occ';
import { initialSbeFifoState } from './state';

/** After `on`, the processor is ready for `runBootRom`. */
export function switchProcessorPower(system: System, power: 'on' | 'off'): void {
  const { processor } = system.state;
  processor.power = power;
  processor.stored[SBE_STATE_REGISTER] = BootProgress.off;
  Object.assign(processor.sbeFifo, initialSbeFifoState());
  new Occ(processor.occ, system).losePower();
  resetControllers(system);
}

/** Ends each frame in progress, and gives every register its value from the start of a run. */
export function resetControllers(system: System): void {
  for (const { state, bus } of system.controllers) {
    bus.abort();
    Object.assign(state, initialControllerState(system.target));
  }
  system.reschedule();
}
