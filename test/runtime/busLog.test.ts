import assert from 'node:assert/strict';
import { hexBytes } from '../../server/src/hardware/notation';
import { BusLog, FRAMES_KEPT } from '../../server/src/runtime/busLog';
import { summarizeFrame } from '../../server/src/simulator/devices/device';
import { Launch } from '../../server/src/runtime/launch';
import { Machine } from '../../server/src/runtime/machine';
import { main, programOf, run } from '../support/programs';

const framesOf = (log: BusLog) =>
  Array.from({ length: log.frameCount - log.firstFrame }, (_, i) => log.frame(log.firstFrame + i));

function logged(text: string) {
  const log = new BusLog();
  run(`.include <seeprom>\n${text}`, {}, log);
  return log;
}

const TWO_WORDS = 'sequence two\nselect 1\nshift_n1 4\nshift_n1 2\ndeselect\nend\n';

describe('the bus log', () => {
  it('says what each frame meant', () => {
    const log = logged(
      main(
        'seeprom_id()',
        'seeprom_write(0x100, "forty bytes that fit one write sequence.")',
        'seeprom_set_partition(1, 0x3FFF, 1)',
        'seeprom_user_locked()',
        'seeprom_command(0xAB)',
        'seeprom_command([3, 0])',
        'engine 4',
        'seeprom_command([0x83, be(0xD40F00, 3), 0])',
        'engine 5',
        'seeprom_command("abc")',
      ),
    );
    assert.deepEqual(
      [...new Set(framesOf(log).map(summarizeFrame))],
      [
        ...[
          'RDSR: ready',
          'SPID: 29 CC 00 01 00',
          'WREN',
          'WRITE 0x000100, 40 bytes',
          'RDSR: busy, WEL',
        ],
        ...['PRWE', 'WMPR 1, 0x41', 'RDSR: busy, WEL, PREL', 'CHLK: not locked'],
        ...['unknown command 0xAB', 'READ, with no whole address'],
        ...['TPM read 0xD40F00, 4 bytes', '3 bytes to no device'],
      ],
    );
  });

  it('keeps frames on two engines apart, with what was refused even if allowed', () => {
    const host = [
      'load two',
      'send 2, 0, 0, 1',
      'engine 3',
      'load two',
      'send 3, 0, 0, 2',
      'engine 2',
      'send "ab" ; allow write-not-enabled',
    ];
    const [write, read] = framesOf(logged(TWO_WORDS + main(...host)));
    assert.deepEqual(
      [write.engine, hexBytes(write.mosi), write.problems[0].code],
      [2, '02 00 00 01 61 62', 'write-not-enabled'],
    );
    assert.deepEqual(
      write.shifts.map(({ index, length }) => [index, length]),
      [
        [1, 4],
        [2, 2],
      ],
    );
    assert.deepEqual(
      [read.engine, hexBytes(read.mosi), read.problems, read.endNs],
      [3, '03 00 00 02', [], undefined],
    );
  });

  it('goes back to a mark in the middle of a frame', () => {
    const log = new BusLog();
    const machine = new Machine(
      new Launch(
        programOf(TWO_WORDS + main('load two', 'repeat 2', 'send 2, 0, 0, 0', 'send "ab"', 'end')),
      ),
      log,
    );
    while (framesOf(log)[0]?.length !== 4) machine.step();
    const [mark, before] = [log.mark(), framesOf(log)];
    machine.run();
    assert.equal(log.takeChanges(), 0);
    assert.equal(log.takeChanges(), 2);
    log.rewind(mark);
    assert.deepEqual(framesOf(log), before);
    assert.equal(log.takeChanges(), 0);
  });

  it('forgets the oldest frames', () => {
    const log = logged(
      main('load seeprom_tell(4)', `repeat ${FRAMES_KEPT + 10} as i`, 'send 3, be(i, 3)', 'end'),
    );
    assert.deepEqual([log.firstFrame, log.frameCount], [10, FRAMES_KEPT + 10]);
    assert.equal(summarizeFrame(log.frame(10)), 'READ 0x00000A, 0 bytes');
  });
});
