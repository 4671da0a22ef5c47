// The OCC as the BMC really reaches it: by chip-ops over FSI, or by I2C messages.
import assert from 'node:assert/strict';
import { SbeDriver } from '../../server/src/bmc/sbeDriver';
import type { RouteDetail } from '../../server/src/simulator/events';
import { BmcRig, type BmcRigOptions } from '../support/bmc';

function polled(options: BmcRigOptions = {}) {
  const rig = new BmcRig(options);
  const details = rig.traced();
  assert.equal(rig.hwmon('temp1_input'), '45000');
  return details;
}

/** The words of each request to the SBE, or of each response. */
function chipOpWords(details: RouteDetail[], wanted: RouteDetail['direction']) {
  const words = details.filter(({ layer }) => layer === 'sbe');
  const marked = words.map(({ direction, raw }) => (direction === wanted ? raw : '|')).join(' ');
  return marked
    .split('|')
    .map((one) => one.trim())
    .filter(Boolean);
}

describe('a poll of the OCC', () => {
  it('is five chip-ops on Power10, the first look finding it in progress', () => {
    const details = polled();
    const look = '00000006 0000A403 00000058 00000000 FFFFE000 00000008';
    assert.deepEqual(chipOpWords(details, 'request'), [
      '00000008 0000A404 00000058 00000000 FFFFD000 00000008 01000001 20002200',
      '00000008 0000A404 000000D0 00000000 00000000 00000008 20010000 00000000',
      look,
      look,
      '00000006 0000A403 00000058 00000000 FFFFE000 000000B0',
    ]);
    assert.deepEqual(chipOpWords(details, 'response').slice(1, 4), [
      '00000008 C0DEA404 00000000 00000003',
      '0100FF00 00000000 00000008 C0DEA403 00000000 00000003',
      '01000000 A7830001 00000008 C0DEA403 00000000 00000003',
    ]);
    assert.deepEqual(
      [details[0], details.at(-1)!].map(({ layer, meaning }) => `${layer}: ${meaning}`),
      ['occ: command 0x00 (poll), sequence 1', 'occ: status 0x00 (success), 167 bytes'],
    );
  });

  it('has shorter parameters on POWER9', () => {
    assert.deepEqual(chipOpWords(polled({ occ: { generation: 'p9' } }), 'request').slice(0, 3), [
      '00000007 0000A404 00000001 FFFBE000 00000008 01000001 20002200',
      '00000007 0000A404 00000003 00000000 00000008 20010000 00000000',
      '00000005 0000A403 00000001 FFFBF000 00000008',
    ]);
  });

  it('is I2C messages on POWER8', () => {
    const details = polled({ occ: { generation: 'p8' } }).slice(1, -1);
    assert.deepEqual([...new Set(details.map(({ layer }) => layer))], ['i2c']);
    assert.deepEqual(
      details.slice(0, 6).map(({ raw }) => raw),
      [
        'E0 60 0D 00 00 00 00 00 00 60 FF FF',
        'EA 60 0D 00 00 12 00 10 01 00 00 01',
        '6A 60 0D 00 00 00 00 00 00 00 01 20',
        'E0 60 0D 00 00 00 00 00 00 70 FF FF',
        'EA 60 0D 00',
        '00 00 00 00 00 FF 00 01',
      ],
    );
  });

  it('works on every target, and through a fault on the link', () => {
    polled({ target: 'qemu' });
    polled({ target: 'p10_secure' });
    const details = polled({ faults: [{ kind: 'crc', frame: 7, count: 2 }] });
    assert.equal(details.filter(({ meaning }) => meaning === 'ERRC').length, 2);
  });

  it("gives Linux's errno when the OCC is out of reach", () => {
    const poll = ({ bmc }: BmcRig) => [...bmc.occ.command(0, Uint8Array.of(0x20))];
    assert.throws(() => poll(new BmcRig().power('Off')), /ESHUTDOWN: .*only while the host runs/);
    assert.throws(() => poll(new BmcRig({ occ: { generation: 'p8' } }).power('Off')), /ENXIO/);
    const rig = new BmcRig();
    rig.fsi.write(0x2824, 0x80500000);
    const details = rig.traced();
    assert.throws(() => poll(rig), /EBUSY/);
    assert.match(`${details.at(-1)!.layer} ${details.at(-1)!.meaning}`, /^occ EBUSY/);
  });
});

describe('the SRAM chip-ops', () => {
  const [GET, PUT, BUFFER] = [0xa403, 0xa404, 0xffffd000];
  const sbe = (options?: BmcRigOptions) => new SbeDriver(new BmcRig(options).fsi);

  it('write and read both buffers whole, on any channel', () => {
    const driver = sbe();
    const words = Array.from({ length: 2048 }, (_, i) => (i * 0x01010101) >>> 0);
    assert.deepEqual(driver.submit(PUT, [0x58, 0, BUFFER, 8192, ...words]).data, [8192]);
    assert.deepEqual(driver.submit(GET, [0x48, 0, BUFFER, 8192]).data, [...words, 8192]);
  });

  for (const [name, code, parameters, status] of [
    ['an unaligned address', GET, [0x58, 0, BUFFER + 4, 8], 0x00020003],
    ['an unaligned count', PUT, [0x58, 0, BUFFER, 5, 1, 2], 0x00020019],
    ["POWER9's parameters", GET, [1, BUFFER, 8], 0x0002000e],
    ['too little data', PUT, [0x58, 0, BUFFER, 8, 1], 0x0002000e],
    ['too much data', PUT, [0x58, 0, BUFFER, 8, 1, 2, 3], 0x0002000f],
    ['a range past the buffers', GET, [0x58, 0, BUFFER, 0xfffffff8], 0x00fe0030],
    ['an address above 32 bits', PUT, [0x58, 1, BUFFER, 8, 1, 2], 0x00fe002f],
    ["a core's SRAM", GET, [0x200058, 0, BUFFER, 8], 0x00fe0030],
  ] as const) {
    it(`refuse ${name}`, () => assert.equal(sbe().submit(code, parameters).status, status));
  }

  it('are unknown on POWER8', () => {
    assert.equal(sbe({ occ: { generation: 'p8' } }).submit(GET, [1, 0, 8]).status, 1);
  });
});
