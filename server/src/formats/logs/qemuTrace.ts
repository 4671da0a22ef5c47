// What `-d 'trace:pnv_spi_*'` prints. It does not say which controller it means.
import { DEFAULT_ENGINE, ENGINE_STRIDE, scomAddress } from '../../hardware/board';
import { WORD_BYTES } from '../../hardware/word';
import { FormatError } from '../formatError';
import { cWord, type LogFormat } from './logFormat';

export const QEMU_TRACE_TITLE = 'a QEMU trace';

const ACCESS = /pnv_spi_(read|write)\b(?:\s+addr\s+(\w+))?(?:\s+val\s+(\w+))?/i;

export const QEMU_TRACE: LogFormat = {
  examples: { [QEMU_TRACE_TITLE]: 'pnv_spi_write addr 0x38 val 0x1134481000000000' },
  reader: (sink) => (text) => {
    const [, verb, address, value] = ACCESS.exec(text) ?? [];
    // The event's name alone may be a part of QEMU's command line.
    if (!verb || (!address && /trace|-d\s/.test(text))) return undefined;
    const word = cWord(value);
    const offset = Number(address) / WORD_BYTES;
    if (!Number.isInteger(offset) || offset >= ENGINE_STRIDE) {
      throw new FormatError('This address is not that of a register, such as 0x38.');
    }
    sink.access({
      kind: verb.toLowerCase() === 'read' ? 'read' : 'write',
      route: 'scom',
      address: scomAddress(DEFAULT_ENGINE, offset),
      processor: undefined,
      value: word,
    });
    return QEMU_TRACE_TITLE;
  },
};
