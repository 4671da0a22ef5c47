// The one routine of `<seeprom>` that the simulator runs itself. The library declares it.
import { Offset } from '../../hardware/registers';
import { valueOf } from '../../hardware/word';
import { hasMappedReads } from '../../simulator/spi/mappedRead';
import type { NativeRoutine } from './native';

export const SEEPROM_MAPPED_CLOCK: NativeRoutine = {
  name: 'seeprom_mapped_clock',
  parameters: [],
  givesValue: true,
  documentation: '`clock` if the engine has mapped reads on, and else 0. It takes no access.',
  run({ system, state }) {
    const controller = system.controller(state.engine);
    const isMapped = system.target.shared && hasMappedReads(controller);
    return isMapped ? valueOf(controller.peek(Offset.clock)) : 0n;
  },
};
