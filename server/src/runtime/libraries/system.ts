// `<system>`: the other users of a controller, and the other devices on its bus.
import { Master, SELECT_LINES } from '../../hardware/board';
import { listed } from '../../hardware/notation';
import { ALL_ONES, bytesOfWord } from '../../hardware/word';
import { DiagnosticError } from '../../language/diagnostic';
import { ADDRESS } from '../../language/semantics/constraints';
import { between, integer } from '../../language/semantics/values';
import { chooseDevice } from '../deviceAccess';
import type { NativeLibrary } from './native';

const MASTER_ID = between("A master's id", 0, 15);
const SELECT = integer('A select line');

export const SYSTEM_LIBRARY: NativeLibrary = {
  name: 'system',
  documentation: '<system>: act as another master, make mapped reads, and choose a device.',
  routines: [
    {
      name: 'system_master',
      parameters: ['id'],
      givesValue: false,
      documentation:
        'Sets which master makes the later accesses, as the lock in `config` sees it.\n' +
        `At first it is ${Master.hostboot}, which is Hostboot. The SBE is ${Master.sbe}.`,
      run({ state }, [id]) {
        state.system.master = MASTER_ID.check(id!);
      },
    },
    {
      name: 'system_fetch',
      parameters: ['address'],
      givesValue: true,
      documentation:
        'Gives the 8 bytes of one mapped read by the SBE. The boot image starts at 0xFF800000,\n' +
        'and the measurement image at 0xFF880000.',
      run(host, [address]) {
        const result = host.fetch(ADDRESS.check(address!), Master.sbe);
        return bytesOfWord(typeof result === 'string' ? ALL_ONES : result);
      },
    },
    {
      name: 'system_select',
      parameters: ['select'],
      givesValue: false,
      documentation:
        "Makes `peek`, `poke` and `reply` reach the current engine's device on this select line.\n" +
        'Until then, each reaches the first device that can serve it.',
      run(host, [value]) {
        const select = Number(SELECT.check(value!));
        if (!SELECT_LINES.some((line) => line === select)) {
          const lines = listed(SELECT_LINES.map(String));
          throw new DiagnosticError('out-of-range', `A select line is ${lines}, not ${select}.`);
        }
        chooseDevice(host, host.state.engine, select);
      },
    },
  ],
};
