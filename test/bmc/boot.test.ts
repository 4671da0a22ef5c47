import assert from 'node:assert/strict';
import { createRoute } from '../../server/src/bmc/routes';
import { scomAddress } from '../../server/src/hardware/board';
import { addCheckBytes } from '../../server/src/hardware/ecc';
import { hexWord } from '../../server/src/hardware/notation';
import { Offset } from '../../server/src/hardware/registers';
import { wordOf } from '../../server/src/hardware/word';
import { buildXip } from '../../server/src/hardware/xip';
import { BmcRig, CPU } from '../support/bmc';

const [SIDES, SBE_STATE, PORT_MUX] = [0x2820, 0x2824, 0x2860];
const TIMEOUTS = Array(3).fill('SbeBootTimeout');
/** The sample images have 1480 bytes. */
const LAST_WORD = (1480 / 8 - 1) * 9;

function registers({ system }: BmcRig, offset: number) {
  return [0, 1, 2, 3].map((engine) => hexWord(system.controller(engine).peek(offset)));
}

/** Each range that a boot reads, as `engine: first-last`. */
function rangesRead(rig: BmcRig) {
  const ranges: { engine: number; start: number; end: number }[] = [];
  rig.system.listener.memoryTouched = ({ engine, address, length }) => {
    const last = ranges.at(-1);
    if (last?.engine === engine && last.end === address) last.end += length;
    else ranges.push({ engine, start: address, end: address + length });
  };
  rig.power('On');
  return ranges.map(({ engine, start, end }) => `${engine}: ${start}-${end - 1}`);
}

describe('power off', () => {
  it('gives the ports to FSI, and leaves only the route fsi2spi', () => {
    const rig = new BmcRig().power('Off');
    assert.deepEqual([rig.fsi.read(PORT_MUX), rig.fsi.read(SBE_STATE)], [0xf0000000, 0]);
    const read = (via: Parameters<typeof createRoute>[0]) =>
      createRoute(via, rig.system, rig.fsi).read(0, Offset.seq);
    assert.equal(hexWord(read('fsi2spi')), '0x1134491000000000');
    for (const via of ['scom', 'fsi2pib', 'sbefifo'] as const) {
      assert.throws(() => read(via), /powered off.*fsi2spi/);
    }
    rig.power('On');
    assert.equal(hexWord(read('sbefifo')), '0x1134491000000000');
  });

  it('puts back the registers that it has used to read the VPD', () => {
    const rig = new BmcRig().flip(2, 0x3000b, 1).power('Off');
    for (const offset of [Offset.seq, Offset.clock]) {
      assert.deepEqual(registers(rig, offset), registers(new BmcRig(), offset));
    }
  });

  it('cuts a READ short, and does not blame the sequence for the missing answer', () => {
    const rig = new BmcRig();
    rig.system.write(scomAddress(0, Offset.seq), wordOf(0x1134000000000000n));
    rig.system.write(scomAddress(0, Offset.tdr), wordOf(0x03n << 56n));
    rig.system.settle();
    const { bus } = rig.system.controller(0);
    assert.equal(bus.state.selected, 1);
    rig.power('Off');
    assert.deepEqual([bus.state.selected, rig.notices], [0, []]);
  });

  it('leaves FSI2PIB and the SBE dead to a driver that works them by hand', () => {
    const { fsi } = new BmcRig().power('Off');
    fsi.write(0x1008, scomAddress(0, Offset.seq));
    assert.equal(fsi.read(0x101c), 0x80002000);
    for (const word of [4, 0xa201, 0, 0xc0007]) fsi.write(0x2400, word);
    fsi.write(0x2408, 1);
    assert.equal(fsi.read(0x2444), 0x00100000);
  });
});

describe('the boot ROM', () => {
  it('fetches both magics, and then every word of both images', () => {
    const rig = new BmcRig().power('Off');
    const last = LAST_WORD + 8;
    assert.deepEqual(rangesRead(rig), ['0: 0-8', '3: 0-8', `0: 9-${last}`, `3: 9-${last}`]);
    assert.deepEqual([rig.host, rig.log, rig.notices, rig.failedBoots], ['Running', [], [], []]);
  });

  it('maps the two chosen engines, and locks the measurement one, while it runs', () => {
    const rig = new BmcRig().power('Off');
    const seen = new Set<string>();
    rig.system.listener.selected = () => {
      const { portMux, stored } = rig.system.state.processor;
      const mapped = registers(rig, Offset.clock).map((clock) => clock[9]);
      const locks = registers(rig, Offset.config).map((config) => config[2]);
      seen.add(`${mapped.join('')} ${locks.join('')} ${portMux} ${stored[SBE_STATE].toString(16)}`);
    };
    rig.power('On');
    assert.deepEqual([...seen], ['1001 000F 0 1', '1001 000F 0 10000f']);
  });

  it('ends in the state in which a run starts, whatever the driver has left', () => {
    const rig = new BmcRig().power('Off');
    const route = createRoute('fsi2spi', rig.system, rig.fsi);
    route.write(0, Offset.seq, wordOf(0x1138000000000000n));
    route.write(0, Offset.tdr, wordOf(0n));
    route.write(3, Offset.config, wordOf(1n << 63n));
    rig.power('On');
    for (const offset of [Offset.seq, Offset.counter, Offset.clock, Offset.config]) {
      assert.deepEqual(registers(rig, offset), registers(new BmcRig(), offset));
    }
    assert.deepEqual([rig.fsi.read(SBE_STATE), rig.failedBoots], [0x80400000, []]);
  });

  for (const options of [{ target: 'p10_secure' }, { timing: 'overlap' }] as const) {
    it(`boots with ${JSON.stringify(options)}`, () => {
      const rig = new BmcRig(options).power('Reboot');
      assert.deepEqual([rig.host, rig.log, rig.notices], ['Running', [], []]);
    });
  }

  it('says that it cannot run on the target qemu', () => {
    const rig = new BmcRig({ target: 'qemu' });
    assert.throws(() => rig.power('Reboot'), /`qemu` has no mapped reads/);
    assert.equal(rig.host, 'Running');
  });

  it('boots through one bad bit, and tells of it', () => {
    const rig = new BmcRig().flip(0, 900, 0x10).power('Reboot');
    assert.deepEqual([rig.host, rig.log, rig.notices], ['Running', [], ['ecc-corrected']]);
  });

  it('does not look past the size in the header', () => {
    assert.deepEqual(new BmcRig().flip(0, LAST_WORD + 9, 3).power('Reboot').log, []);
  });

  const image = (change: (bare: Uint8Array) => void) => {
    const bare = buildXip();
    change(bare);
    return addCheckBytes(bare);
  };
  const failures: [string, (rig: BmcRig) => void, number, RegExp][] = [
    [
      'an erased chip',
      (rig) => rig.poke(0, 0, Array(9).fill(0xff)),
      1,
      /0x000000 .* engine 0.*is erased/,
    ],
    [
      'another magic',
      (rig) =>
        rig.poke(
          3,
          0,
          image((bare) => (bare[7] = 0x1b)),
        ),
      1,
      /engine 3.*measurement image.*reads "XIP SEP\\x1B"/,
    ],
    [
      'an image without check bytes',
      (rig) => rig.poke(0, 0, buildXip()),
      1,
      /0x000000 .*without its check byte/,
    ],
    [
      'two bad bits in the last word',
      (rig) => rig.flip(3, LAST_WORD + 2, 3),
      0x0170000f,
      /0x000678 .* engine 3.*offset 0x5C0.*uncorrectable/,
    ],
    [
      'a size that no chip holds',
      (rig) =>
        rig.poke(
          0,
          0,
          image((bare) => (bare[0x160] = 0x80)),
        ),
      0x0170000f,
      /0x00018C .*2147484104 bytes/,
    ],
  ];
  for (const [name, spoil, sbeState, message] of failures) {
    it(`halts at ${name}, and the BMC falls back to the backups`, () => {
      const rig = new BmcRig();
      spoil(rig);
      rig.power('Reboot');
      assert.deepEqual([rig.host, rig.log, rig.notices], ['Running', TIMEOUTS, []]);
      assert.equal(rig.fsi.read(SIDES), 0x6000);
      assert.equal(rig.failedBoots.length, 3);
      assert.match(rig.failedBoots[2], message);
      assert.equal(Number(rig.bmc.state.log.entries[0].details.SBE_STATE), sbeState);
    });
  }
});

describe('a host that cannot boot', () => {
  const quiesced = () => new BmcRig().flip(0, 90, 3).flip(2, 90, 3).power('Reboot');

  it('is quiesced after four tries of 25 s, with the processor called out', () => {
    const rig = quiesced();
    assert.deepEqual(
      [rig.host, rig.log],
      ['Quiesced', [...TIMEOUTS, 'SbeBootTimeout', 'HostQuiesce']],
    );
    assert.match(rig.failedBoots[3], /attempt 4 of 4, from the backup sides.*engine 2.*gives up/);
    const times = [1, 2].map((id) => rig.get(`logging/entry/${id}`, 'Timestamp') as number);
    assert.equal(Math.round((times[1] - times[0]) / 1000), 25);
    assert.equal(rig.get('logging/entry/5', 'Severity'), 'Critical');
    assert.deepEqual(rig.get('logging/entry/5', 'associations'), [
      ['callout', 'fault', `/xyz/openbmc_project/${CPU}`],
    ]);
    assert.equal(rig.get(CPU, 'Functional'), false);
    assert.deepEqual(
      ['power', 'fault'].map((led) => rig.get(`led/physical/${led}`, 'State')),
      ['Blink', 'On'],
    );
    assert.deepEqual(registers(rig, Offset.config), registers(new BmcRig(), Offset.config));
  });

  it('boots from the primary sides again once they are mended', () => {
    const rig = quiesced().power('Off').flip(0, 90, 3).power('On');
    assert.deepEqual([rig.host, rig.fsi.read(SIDES), rig.log.length], ['Running', 0, 5]);
  });
});
