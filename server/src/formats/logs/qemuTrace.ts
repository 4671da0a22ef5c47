// What `-d 'trace:pnv_spi_*'` prints. It does not say which controller it means.
import { DEFAULT_ENGINE } from '../../hardware/board';
import { WORD_BYTES } from '../../hardware/word';
import { loggedValue, type LogFormat } from './log';

const ACCESS = /pnv_spi_(read|write)\s+addr\s+(0x[\da-f]{0,3}[08])\b(?:\s+val\s+(\w+))?/i;

export const QEMU_TRACE: LogFormat = {
  title: 'a QEMU trace',
  example: 'pnv_spi_write addr 0x38 val 0x1134481000000000',
  targets: () => ['qemu'],
  via: 'scom',
  *read(lines) {
    for (const [line, number] of lines) {
      const [, verb, address, value] = ACCESS.exec(line) ?? [];
      if (!verb) continue;
      yield {
        kind: verb.toLowerCase() === 'read' ? 'read' : 'write',
        engine: DEFAULT_ENGINE,
        offset: Number(address) / WORD_BYTES,
        value: loggedValue(value, number),
      };
    }
  },
};
