// Commands alone: QEMU has no comments, and aborts at an empty line.
import { hex, hexWord } from '../../hardware/notation';
import { qtestAddress } from '../qtest/address';
import type { ScriptFormat } from './exporter';

export const QTEST_SCRIPT: ScriptFormat = {
  header: () => '',
  access({ space, direction, engine, address, value }) {
    if (space === 'cfam') return undefined;
    const place = hex(qtestAddress(engine, address), 16);
    const line = direction === 'read' ? `readq ${place}` : `writeq ${place} ${hexWord(value)}`;
    return `${line.toLowerCase()}\n`;
  },
  delay: (ns) => `clock_step ${ns}\n`,
  exportMark: 'clock_step 0\n',
};
