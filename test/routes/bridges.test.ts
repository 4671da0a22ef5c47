import assert from 'node:assert/strict';
import { ROUTES, type RouteName } from '../../server/src/hardware/board';
import { Rig, started } from '../simulator/rig';

const PORT_MUX_ERROR = 1n << (63n - 50n);

function requests(rig: Rig) {
  const sent = rig.details.splice(0).filter(({ direction }) => direction === 'request');
  return sent.map(({ meaning }) => meaning.replace(/^frame \d+: \w+ | \(\w+\)|0x/g, ''));
}

function readId(rig: Rig) {
  rig.write('clock', 0x0344000200000000n).write('seq', 0x1131451000000000n);
  return rig.write('tdr', 0x9f00000000000000n).read('rdr');
}

describe('the bridges', () => {
  for (const [via, page, base] of [
    ['fsi2spi', '1C', '07'],
    ['fsi2pib', '10', '0C'],
  ] as const) {
    it(`take four FSI accesses, 376 clocks, for each register access through ${via}`, () => {
      const rig = new Rig({ via });
      rig.engine = 1;
      rig.write('seq', 0x1134481000000000n);
      assert.deepEqual(requests(rig), [
        `write ${page}00 = 11344810`,
        `write ${page}04 = 00000000`,
        `write ${page}08 = 80${base}0027`,
        `read ${page}1C`,
      ]);
      const before = rig.board.state.fsi.fsiClocks;
      assert.equal(rig.read('seq'), 0x1134481000000000n);
      assert.deepEqual(requests(rig), [
        `write ${page}08 = 00${base}0027`,
        `read ${page}1C`,
        `read ${page}00`,
        `read ${page}04`,
      ]);
      assert.equal(rig.board.state.fsi.fsiClocks - before, 376);
    });
  }

  it("take 33 accesses and 3,126 clocks for Linux's shortest message", () => {
    const rig = new Rig({ via: 'fsi2spi' });
    rig.getCfam(0x2860);
    rig.read('status');
    rig.write('counter', 0n).read('clock');
    rig.write('seq', 0x1134481000000000n).write('tdr', 0x0300000000000000n).read('status');
    rig.read('status');
    rig.read('rdr');
    assert.deepEqual([rig.board.state.fsi.fsiFrames, rig.board.state.fsi.fsiClocks], [33, 3126]);
  });

  it('reach one register set, whatever the route', () => {
    const rig = new Rig();
    rig.putCfam(0x1c00, 0x01234567);
    rig.putCfam(0x1c04, 0x89abcdef);
    rig.putCfam(0x1c08, 0x80070044);
    rig.putCfam(0x1008, 0x000c0044);
    assert.deepEqual(
      [0x1000, 0x1004, 0x1008].map((at) => rig.getCfam(at)),
      [0x01234567, 0x89abcdef, 0xc0044],
    );
    assert.equal(rig.read('mm'), 0x0123456789abcdefn);
  });

  it('answer an unmapped address in their status, until either reset', () => {
    const rig = new Rig();
    for (const reset of [0x1018, 0x101c]) {
      rig.putCfam(0x1008, 0x000c00c0);
      assert.equal(rig.getCfam(0x101c), 0x80004000);
      rig.putCfam(reset, 0);
      assert.equal(rig.getCfam(0x101c), 0);
    }
    assert.deepEqual(rig.notices, []);
  });

  it('give a route-error for the engines that FSI2SPI lacks', () => {
    const rig = new Rig({ via: 'fsi2spi' });
    rig.engine = 4;
    assert.equal(rig.write('mm', 1n).read('mm'), 0xffffffffffffffffn);
    assert.deepEqual(rig.codes, ['route-error', 'route-error']);
    assert.match(
      rig.notices[0].message,
      /engine 4: its status is 0x80004000 \(PIB code 4: bad address\)/,
    );
    assert.deepEqual(rig.controller.peek(4), { hi: 0, lo: 0 });
    assert.equal(rig.getCfam(0x1c1c), 0, 'the bridge is reset afterwards');
  });

  it('repeat a transfer when only its answer was lost', () => {
    const rig = new Rig({
      via: 'fsi2pib',
      faults: [{ kind: 'response_crc', frame: 7, count: 11 }],
    });
    rig.write('seq', 0x1131100000000000n).write('tdr', 0x0600000000000000n);
    assert.deepEqual(rig.frames, ['06', '06']);
    assert.deepEqual(rig.notices, []);
  });
});

describe('the port mux', () => {
  for (const via of Object.keys(ROUTES) as RouteName[]) {
    it(`starts on the side of ${via}, and cuts it off when switched`, () => {
      const rig = new Rig({ via });
      assert.equal(rig.getCfam(0x2860), via === 'fsi2spi' ? 0xf0000000 : 0);
      assert.equal(readId(rig), 0x29cc000100n);
      assert.deepEqual(rig.notices, []);

      rig.putCfam(via === 'fsi2spi' ? 0x2ce0 : 0x2ca0, 0x20000000);
      assert.equal(readId(rig) & 0xffffffffffn, 0n);
      assert.deepEqual(rig.codes, ['port-mux']);
      assert.match(
        rig.notices[0].message,
        via === 'fsi2spi' ? /0x2CA0, 0x20000000/ : /0x2CE0, 0x20000000/,
      );

      rig.putCfam(0x2860, via === 'fsi2spi' ? 0x20000000 : 0xd0000000);
      assert.equal(readId(rig) & 0xffffffffffn, 0x29cc000100n);
      assert.equal(rig.read('status') & PORT_MUX_ERROR, PORT_MUX_ERROR);
    });
  }

  it('cuts off a transfer that it is switched under', () => {
    const rig = started('11 31 41 41 41 10');
    rig.putCfam(0x2ca0, 0x20000000);
    assert.deepEqual([rig.read('rdr'), rig.read('rdr'), rig.read('rdr')], [0x2n, 0x200n, 0x20000n]);
    assert.deepEqual(rig.codes, ['port-mux']);
  });

  it('has no say over engines 4 and 5', () => {
    const rig = new Rig();
    rig.putCfam(0x2860, 0xffffffff);
    rig.engine = 4;
    readId(rig);
    assert.deepEqual(rig.notices, []);
  });

  it('is written, set, cleared and read by SCOM', () => {
    const { link } = new Rig();
    const after = [
      [0x50018, 0x30000000],
      [0x50128, 0x80000000],
      [0x50138, 0x10000000],
    ].map(([address, bits]) => {
      link.putCfam(0x1000, bits);
      link.putCfam(0x1008, 0x80000000 + address);
      link.putCfam(0x1008, 0x50018);
      return link.getCfam(0x1000);
    });
    assert.deepEqual(after, [0x30000000, 0xb0000000, 0xa0000000]);
    assert.equal(link.getCfam(0x2860), 0xa0000000);
  });
});
