// A stand-in for a C driver: a list of accesses to one engine, each on a line of its own in `driver.c`.
import { DEFAULT_ENGINE, scomAddress } from '../../server/src/hardware/board';
import { Offset } from '../../server/src/hardware/registers';
import { wordOf } from '../../server/src/hardware/word';
import { placeOfLine } from '../../server/src/language/textFile';
import type { Driver } from '../../server/src/runtime/driver';
import type { Host } from '../../server/src/runtime/host';
import { partOf } from '../../server/src/runtime/state';

/** With no value it is a read. */
export type Access = [register: keyof typeof Offset, value?: bigint];

export const ECC_OFF: Access = ['clock', 0x0344000200000000n];

export function driverOf(accesses: Access[], engine = DEFAULT_ENGINE) {
  return (host: Host): Driver => {
    const state = partOf(host.state, { key: 'test', initial: () => ({ next: 0 }) });
    const at = (line: number) => () => [
      { name: 'main', place: placeOfLine('driver.c', line, 'io();') },
    ];
    return {
      next: 'statement',
      get origin() {
        return at(Math.max(0, state.next - 1));
      },
      get upcoming() {
        return at(state.next);
      },
      step() {
        const [register, value] = accesses[state.next++];
        host.scom(
          scomAddress(engine, Offset[register]),
          value === undefined ? undefined : wordOf(value),
        );
        if (state.next === accesses.length) host.finish();
      },
    };
  };
}
