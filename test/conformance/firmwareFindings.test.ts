// Working firmware must not be blamed. Each transaction runs as a program, and then as that run's log.
import assert from 'node:assert/strict';
import { hexDigits } from '../../server/src/hardware/notation';
import { registerNameAt } from '../../server/src/hardware/registers';
import { valueOf } from '../../server/src/hardware/word';
import { logOf, replayed } from '../formats/logs';
import { codesOf, main, run } from '../support/programs';
import { FIRMWARE_TRANSACTIONS, type Transaction } from './records';

/** The last two are real faults: one in code that is never reached, and one that Linux has since fixed. */
const FINDINGS: Record<string, string[]> = {
  p10_take_lock: ['lock-held'],
  p10_tpm_read16_loop: ['paced-match'],
  linux_old_tx4_rx12: ['unpaced-receive'],
};

function statementOf(step: string) {
  const [verb, register, value] = step.split(' ');
  if (verb === 'wait') return step;
  return verb === 'w' ? `write ${register}, 0x${value}` : `read(${register})`;
}

/** The board that the transaction was written for, and the state that its caller has brought about. */
function surroundingsOf({ name, use, frames }: Transaction) {
  const miso = frames.map((frame) => frame.miso.replaceAll('xx', '00')).join(' ');
  if (use === 'odyssey' || use === 'other-chip') {
    return { board: '.device stub', setup: [`reply x"${miso}"`] };
  }
  if (name.includes('tpm'))
    return { board: '.device tpm, engine = 4, waits = 2', setup: ['engine 4'] };
  const [command, ...address] = frames[0]?.mosi.split(' ', 4) ?? [];
  const setup = {
    '02': ['seeprom_command(0x06)', 'wait idle'],
    '03': [`poke 0x${address.join('')}, x"${miso.slice('00 00 00 00'.length)}"`],
  }[command];
  return { board: name.startsWith('linux') ? '.via fsi2spi' : '', setup: setup ?? [] };
}

describe('conformance: what the checks find in the firmware transactions', () => {
  for (const transaction of FIRMWARE_TRANSACTIONS) {
    const { name, clock, steps } = transaction;
    const { board, setup } = surroundingsOf(transaction);
    const expected = FINDINGS[name] ?? [];
    const body = main(...setup, `write clock, ${clock}`, ...steps.map(statementOf));
    const text = `.include <seeprom>\n${board}\n${body}`;

    it(`${expected[0] ?? 'nothing'} in ${name}`, () => {
      assert.deepEqual(run(text, { timing: 'overlap' }).codes, expected);
      const accesses: string[] = [];
      const { codes } = run(
        text,
        {},
        {
          accessed({ direction, address, value }) {
            accesses.push(
              `${direction[0]} ${registerNameAt(address)} ${hexDigits(valueOf(value))}`,
            );
          },
        },
      );
      assert.deepEqual(codes, expected);

      // A log has no way to say that the device is a stub.
      if (board === '.device stub') return;
      const log = logOf(board === '.via fsi2spi' ? 'Linux log' : 'pdbg session', accesses);
      const onItsEngine = board.includes('tpm') ? log.replace(/c004(?=\d\b)/g, 'c008') : log;
      assert.deepEqual(codesOf(replayed(onItsEngine).diagnostics), expected);
    });
  }
});
