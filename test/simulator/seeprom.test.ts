import assert from 'node:assert/strict';
import { hexBytes } from '../../server/src/hardware/notation';
import { SEEPROM_COMMANDS } from '../../server/src/hardware/seeprom';
import { Seeprom } from '../../server/src/simulator/devices/seeprom/chip';
import { bytes } from './rig';
import { Wired } from './wired';

const COUNTING = new Uint8Array(256).map((_, i) => i);

/** A good frame for each command that starts a write cycle. */
const WRITES = {
  WRITE: '02 000000 00',
  WRSR: '01 04',
  WREX: '82 000100 00',
  LOCK: '82 000400 02',
  WMPR: '32 000000 41',
  PPAB: '34 00CC55 FF',
  FRZR: '37 00AA40 D2',
};

/** All that those frames change. */
function contents(chip: Wired) {
  const status = bytes(chip.ask('05', 2));
  const reads = ['03 000000', '83 000100', '83 000400', '31 000000'].map((frame) =>
    chip.ask(frame, 1),
  );
  return [...reads, status[0] & 0x8c, status[1] & 0xa8];
}

describe('the SEEPROM', () => {
  it('has 19 commands', () => {
    assert.equal(
      Object.values(SEEPROM_COMMANDS)
        .map(({ name, byte }) => `${name} ${hexBytes(Uint8Array.of(byte))}`)
        .join(', '),
      'READ 03, WRITE 02, WREN 06, WRDI 04, RDSR 05, WRBP 08, WRSR 01, SPID 9F, SRST 7C, RDEX 83, ' +
        'WREX 82, CHLK 83, LOCK 82, PRWE 07, PRWD 0A, RMPR 31, WMPR 32, PPAB 34, FRZR 37',
    );
  });

  it('ignores the rest of a frame that starts with any other byte', () => {
    const chip = new Wired();
    assert.equal(chip.ask('D8 06 9F', 2), '00 00');
    assert.match(chip.complaints(), /^unknown-command: .* no command 0xD8[^\n]*$/);
    assert.equal(chip.ask('05', 2), '00 00');
  });

  it('tells its id (SPID)', () => assert.equal(new Wired().ask('9F', 6), '29 CC 00 01 00 00'));

  it('does not drive MISO during a command and its address', () => {
    const { device } = new Wired();
    device.select();
    assert.equal(
      hexBytes(bytes('03 000000 FF').map((byte) => device.exchange(byte))),
      '00 00 00 00 FF',
    );
  });

  it('streams the array by the low 19 address bits, across pages and round the end (READ)', () => {
    const chip = new Wired({ image: COUNTING });
    assert.equal(chip.ask('03 F800FE', 3), 'FE FF FF');
    assert.equal(chip.ask('03 07FFFF', 3), 'FF 00 01');
    assert.equal(chip.ask('03 040001', 1), 'FF');
  });

  it('replaces bytes, with no erase and no AND (WRITE)', () => {
    const chip = new Wired().program('02 001234 0F 0F 0F', '02 001235 F0');
    assert.equal(chip.ask('03 001233', 5), 'FF 0F F0 0F FF');
    assert.equal(chip.complaints(), '');
  });

  it('wraps a write inside its page, and says so', () => {
    const chip = new Wired().program('02 0001FE 01 02 03');
    assert.deepEqual([chip.ask('03 0001FE', 3), chip.ask('03 000100', 2)], ['01 02 FF', '03 FF']);
    assert.match(chip.complaints(), /^page-wrap: A write of 3 bytes at 0x1FE runs 1 byte past/);
  });

  it('takes a whole page quietly, and lets bytes past that overwrite the first', () => {
    const chip = new Wired().program(`02 000100 ${hexBytes(COUNTING)}`);
    assert.equal(chip.complaints(), '');
    chip.program(`02 000210 ${hexBytes(COUNTING)} AA BB`);
    assert.equal(chip.ask('03 00020F', 4), 'FF AA BB 02');
    assert.equal(chip.ask('03 0002FF', 2), 'EF FF');
  });

  it('sets and clears its latches (WREN, WRDI, PRWE, PRWD, SRST), and repeats its status (RDSR)', () => {
    const chip = new Wired();
    const seen = ['06', '07', '04', '06', '0A', '07', '7C'].map((command) =>
      chip.send(command).ask('05', 3),
    );
    assert.deepEqual(seen, [
      '02 00 02',
      '02 10 02',
      '00 10 00',
      '02 10 02',
      '02 00 02',
      '02 10 02',
      '00 00 00',
    ]);
  });

  it('acts only on deselect', () => {
    const chip = new Wired();
    const { device } = chip;
    assert.ok(device instanceof Seeprom);
    for (const [frame, observe] of [
      ['06', () => device.status],
      ['02 000000 00', () => device.state.memories.array.byteAt(0)],
    ] as const) {
      const before = observe();
      device.select();
      bytes(frame).forEach((byte) => device.exchange(byte));
      assert.equal(observe(), before);
      device.deselect();
      assert.notEqual(observe(), before);
    }
  });

  it('sets PREL only while WEL is set', () => {
    const chip = new Wired().send('07', '06');
    assert.match(chip.complaints(), /^write-not-enabled: PRWE ignored: .* Send WREN/);
    assert.equal(chip.ask('05', 2), '02 00');
  });

  it('carries out a one-byte command, and ignores the rest of its frame', () => {
    const chip = new Wired().send('06 02 000000 00');
    assert.match(chip.complaints(), /^extra-bytes: .* the 5 bytes after WREN/);
    assert.deepEqual([chip.ask('05', 2), chip.ask('03 000000', 1)], ['02 00', 'FF']);
  });

  for (const [frame, complaint] of [
    ['02 F81234 00', /WRITE at 0xF81234 .* uses 0x1234 instead/],
    ['03 080000 FF', /READ at 0x80000 .* uses 0x0 instead/],
    ['83 000200 FF', /RDEX at 0x200 is past the end of the security register/],
    ['31 090000 FF', /RMPR names partition register 9, .* uses register 1/],
  ] as const) {
    it(`says that it drops the upper address bits of ${frame}`, () => {
      const complaints = new Wired().program(frame).complaints();
      assert.match(complaints, /^address-wraps: [^\n]*$/);
      assert.match(complaints, complaint);
    });
  }

  it('reports a READ that ends inside its address', () => {
    assert.match(
      new Wired().send('03 00').complaints(),
      /^incomplete-command: READ .* after 2 bytes/,
    );
  });
});

describe("the SEEPROM's write cycle", () => {
  const untouched = contents(new Wired());

  for (const [name, frame] of Object.entries(WRITES)) {
    const usesPrel = frame.startsWith('3');

    it(`follows ${name} for 5 ms, and then clears ${usesPrel ? 'WEL and PREL' : 'WEL'}`, () => {
      const chip = new Wired().send('06', '07', frame).wait(4_999_999);
      const latches = () =>
        bytes(chip.ask('05', 2))
          .map((byte) => byte & 0x13)
          .join();
      assert.deepEqual([latches(), chip.ask('08', 2)], [[0x03, 0x11].join(), 'FF FF']);
      chip.wait(1);
      assert.deepEqual([latches(), chip.ask('08', 2)], [[0, usesPrel ? 0 : 0x10].join(), '00 00']);
      assert.notDeepEqual(contents(chip), untouched);
      assert.equal(chip.complaints(), '');
    });

    for (const [flaw, frames, complaint, status] of [
      ['without WEL', ['06', '07', '04', frame], /^write-not-enabled: .*WEL is clear/, '00 10'],
      ['without its data', ['06', '07', frame.slice(0, -3)], /^incomplete-command/, '02 10'],
      ...(usesPrel
        ? [['without PREL', ['06', frame], /^write-not-enabled: .*PREL is clear/, '02 00'] as const]
        : []),
    ] as const) {
      it(`does not follow ${name} ${flaw}, which changes nothing`, () => {
        const chip = new Wired().send(...frames);
        assert.match(chip.complaints(), complaint);
        assert.deepEqual([chip.ask('05', 2), contents(chip)], [status, untouched]);
      });
    }
  }

  for (const [name, frame] of Object.entries({ ...WRITES, WRSR: '01 04 00' })) {
    if (name === 'WRITE' || name === 'WREX') continue;
    it(`does not follow ${name} with a byte too many, which keeps the latches`, () => {
      const chip = new Wired().send('06', '07', `${frame} 00`);
      assert.match(chip.complaints(), new RegExp(`^extra-bytes: ${name} ignored`));
      assert.deepEqual([chip.ask('05', 2), contents(chip)], ['02 10', untouched]);
    });
  }

  it('shows the old status until it ends', () => {
    const chip = new Wired().send('06', '01 8C 80');
    assert.deepEqual([chip.ask('05', 2), chip.wait(5_000_000).ask('05', 2)], ['03 01', '8C 80']);
  });

  it('leaves only RDSR and WRBP answered', () => {
    const chip = new Wired().send('06', WRITES.WRITE).wait(1_000_000);
    const answered = Object.values(SEEPROM_COMMANDS).filter(({ byte }) => {
      const answer = chip.ask(hexBytes(Uint8Array.of(byte)), 5);
      if (answer !== '00 00 00 00 00') return true;
      assert.match(chip.complaints(), /^device-busy: .* for another 4 ms/);
      return false;
    });
    assert.deepEqual(
      answered.map(({ name }) => name),
      ['RDSR', 'WRBP'],
    );
    assert.equal(chip.wait(4_000_000).ask('05', 2), '00 00');
  });

  for (const [command, answers] of [
    [0x05, [0x03, 0x00]],
    [0x08, [0xff, 0x00]],
  ] as const) {
    it(`can end in the middle of a frame of command ${command}`, () => {
      const chip = new Wired().send('06', WRITES.WRITE);
      chip.device.select();
      chip.device.exchange(command);
      assert.deepEqual([chip.device.exchange(0), chip.wait(5_000_000).device.exchange(0)], answers);
    });
  }

  it('takes no time on qemu', () => {
    const chip = new Wired({}, 'qemu').send('06', WRITES.WRITE);
    assert.deepEqual([chip.ask('05', 1), chip.ask('03 000000', 1)], ['00', '00']);
  });
});

describe("the SEEPROM's security register", () => {
  const serial = COUNTING.subarray(1, 17);

  it('has the serial number, then 0xFF, and wraps (RDEX)', () => {
    const chip = new Wired({ serial });
    assert.equal(chip.ask('83 00000E', 3), '0F 10 FF');
    assert.equal(chip.ask('83 FFFBFF', 2), 'FF 01');
  });

  it('takes writes to its user page, wrapping inside it (WREX)', () => {
    const chip = new Wired({ serial }).program('82 0001FF AA BB');
    assert.deepEqual([chip.ask('83 0001FF', 2), chip.ask('83 0000FF', 2)], ['AA 01', 'FF BB']);
    assert.equal(chip.ask('03 0001FF', 1), 'FF');
    assert.match(chip.complaints(), /^page-wrap/);
  });

  it('is locked by a byte with 0x02 set, and by no other (LOCK, CHLK)', () => {
    const chip = new Wired().program('82 000400 FD');
    assert.match(chip.complaints(), /LOCK ignored: it must be confirmed/);
    assert.equal(chip.ask('83 000400', 1), '00');
    assert.equal(chip.program('82 000400 03').send('7C').ask('83 000400', 1), '01');
  });

  it('refuses LOCK a second time, and while WPEN is set and the pin is asserted', () => {
    const twice = new Wired().program(WRITES.LOCK).send('06', WRITES.LOCK);
    assert.match(twice.complaints(), /^write-protected: LOCK ignored: .* locked already/);
    assert.equal(twice.ask('05', 1), '02');
    const guarded = new Wired({ wp: 1 }).program('01 80', WRITES.LOCK);
    assert.match(guarded.complaints(), /^write-protected: LOCK ignored: WPEN is set/);
    assert.equal(guarded.ask('83 000400', 1), '00');
  });

  for (const [when, setup, address, reason] of [
    ['below the user page', [], '000000', 'the security register is read-only below 0x100'],
    ['when locked', [WRITES.LOCK], '000100', 'LOCK has locked the user page for good'],
    ['with BP = 3', ['01 0C'], '000100', 'BP = 3 protects the security register too'],
  ] as const) {
    it(`refuses a write ${when}`, () => {
      const chip = new Wired().program(...setup, `82 ${address} 00`);
      assert.match(
        chip.complaints(),
        new RegExp(`^write-protected: WREX at 0x\\w+ ignored: ${reason}\\.$`),
      );
      assert.notEqual(chip.ask(`83 ${address}`, 1), '00');
    });
  }

  it('takes a write with BP = 2, or with BP = 3 in enhanced mode', () => {
    for (const status of ['01 08', '01 0C 80']) {
      assert.equal(new Wired().program(status, WRITES.WREX).ask('83 000100', 1), '00');
    }
  });
});
