import assert from 'node:assert/strict';
import { TIMINGS } from '../../server/src/hardware/board';
import { check, fixed } from '../support/fixture';
import { main, run } from '../support/programs';

const LIBRARY = '.include <seeprom>\n';
/** It leaves six bytes on the wire, which take 9.7 us. */
const ASK_ID = ['load seeprom_ask(1, 5)', 'write tdr, 0x9F << 56'];
const TELL = ['load seeprom_tell', 'write tdr, 0x04 << 56'];

/** Only `race` counts here: with `overlap`, the host may also lose that race. */
function races(text: string, options = {}) {
  const [lockstep, overlap] = (['lockstep', 'overlap'] as const).map((timing) =>
    run(text, { timing, ...options }).diagnostics.filter(({ code }) => code === 'race'),
  );
  const lines = (found: typeof lockstep) => found.map(({ place }) => place.start);
  assert.deepEqual(lines(overlap), lines(lockstep));
  return lockstep.map(({ message }) => message);
}

describe('a race with a shift', () => {
  for (const [start, access, problem] of [
    [ASK_ID, 'read(rdr)', /^RDR is read .* Add `wait rdr_full` first/],
    [TELL, 'write tdr, 0x04 << 56', /^TDR is written .* Add `wait tdr_empty` first/],
    [TELL, 'write seq, 0', /^`seq` is changed .* Add `wait idle` first/],
    [TELL, 'write counter, 1', /^`counter` is changed/],
    [TELL, 'write mm, 1', /^`mm` is changed/],
    [TELL, 'write clock, 0x0344000000000000', /^`clock` is changed/],
  ] as const) {
    const text = LIBRARY + main(...start, access);

    it(`is found at \`${access}\` in both timings, and the quick fix ends it`, () => {
      assert.match(races(text).join('\n'), problem);
      for (const timing of Object.keys(TIMINGS)) {
        assert.deepEqual(run(fixed(text, 'race'), { timing }).codes, []);
      }
    });
  }

  for (const [what, lines] of Object.entries({
    'a write of the same value': ['write seq, read(seq)', 'write clock, read(clock)'],
    'a reset': ['write clock, read(clock) | 0x5 << 36', 'write clock, read(clock) ^ 0xF << 36'],
    'an access to another engine': ['engine 3', 'write seq, 0'],
    'a change after a read of `status`': ['read(status)', 'write counter, 1'],
  })) {
    it(`is not ${what}`, () => assert.deepEqual(races(LIBRARY + main(...TELL, ...lines)), []));
  }

  it('is ended by a delay as long as the shift, and by no shorter one', () => {
    const after = (delay: string) => races(LIBRARY + main(...ASK_ID, delay, 'read(rdr)'));
    assert.deepEqual(after('delay 10 us'), []);
    assert.match(after('delay 9 us')[0], /The shift takes 9\.5\d* us, and only 9 us/);
  });

  it('is also begun by a read of RDR that lets the next shift start', () => {
    check(`
      sequence two_words
          .n2 reload, force, tx, rx
          select 1
          shift_n1 4
          shift_n2 8
          shift_n2 8
          deselect
      end
      routine main
          load two_words
          send 3, be(0, 3)
          pace
          recv(8)
          read(rdr)
      ;   ^^^^^^^^^ race: RDR is read
      end`);
  });

  it('cannot happen on qemu, whose shifts take no time', () => {
    assert.deepEqual(races(LIBRARY + main(...ASK_ID, 'read(rdr)'), { target: 'qemu' }), []);
  });
});

describe('a race with a `bne_rdr` loop', () => {
  const tpm = (waits: number, ...lines: string[]) => `
    .device tpm, engine = 4, waits = ${waits}
    sequence tpm_read
        .match 0xFF01, ignore = 0xFF00
        select 1
        shift_n1 4
    poll:
        shift_n2 1
        bne_rdr poll
        shift_n2 4
        deselect
    end
    ${main('engine 4', 'load tpm_read', 'send 0x83, be(0xD40F00, 3)', ...lines)}`;

  for (const waits of [0, 3]) {
    it(`is found with ${waits} wait bytes, and the quick fix ends it`, () => {
      const text = tpm(waits, 'print recv(4)');
      assert.match(races(text).join('\n'), /^The `bne_rdr` loop at index 3 .* `wait index 4`/);
      const { codes, output } = run(fixed(text, 'race'), { timing: 'overlap' });
      assert.deepEqual([codes, output], [[], ['50 10 FC 00']]);
    });
  }

  it('is not ended by a wait for something else', () => {
    for (const wait of ['wait tdr_empty', 'wait index 2']) {
      assert.equal(races(tpm(1, wait, 'recv(4)')).length, 1, wait);
    }
    assert.deepEqual(races(tpm(1, 'wait idle', 'recv(4)')), []);
  });

  it('is over after a reset, so that a driver may drain RDR', () => {
    const reset = ['write clock, 0x0344005200000000', 'write clock, 0x034400A200000000'];
    assert.deepEqual(races(tpm(1, ...reset, 'read(rdr) ; allow rdr-underrun')), []);
  });

  it('is not made by the automatic host', () => {
    const text = tpm(2)
      .replace(/routine main[^]*/, '')
      .replace('engine = 4', 'engine = 2');
    assert.deepEqual(races(text), []);
  });
});
