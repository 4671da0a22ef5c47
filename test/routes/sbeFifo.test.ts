import assert from 'node:assert/strict';
import { hexDigits } from '../../server/src/hardware/notation';
import { Rig, type RigOptions } from '../simulator/rig';

const [PUSH, UP, PUSH_EOT, RESET, POP, DOWN, ACKNOWLEDGE] = [
  0x2400, 0x2404, 0x2408, 0x240c, 0x2440, 0x2444, 0x2454,
];
const IDLE = 0x00100000;
const GET_RDR = '00000004 0000A201 00000000 000C0026';
const PUT_SEQ = '00000006 0000A202 00000000 000C0027 11344810 00000000';

function engine1(options?: RigOptions) {
  return Object.assign(new Rig(options), { engine: 1 });
}

function push(rig: Rig, request: string, end = true) {
  for (const word of request.match(/\w+/g) ?? []) rig.putCfam(PUSH, parseInt(word, 16));
  if (end) rig.putCfam(PUSH_EOT, 1);
}

function fetchResponse(rig: Rig) {
  const words = [];
  while (rig.getCfam(DOWN) & 0x8000) words.push(hexDigits(rig.getCfam(POP), 8));
  rig.getCfam(POP);
  rig.putCfam(ACKNOWLEDGE, 1);
  return words.join(' ');
}

function chipOp(rig: Rig, request: string) {
  push(rig, request);
  return fetchResponse(rig);
}

function tracedWords(rig: Rig) {
  const words = rig.details.splice(0).filter(({ layer }) => layer === 'sbe');
  return words.map(({ raw }) => raw).join(' ');
}

describe("the SBE's chip-ops", () => {
  it('put and get a SCOM register', () => {
    const rig = engine1().write('rdr', 0x0123456789abcdefn);
    assert.equal(chipOp(rig, PUT_SEQ), 'C0DEA202 00000000 00000003');
    assert.equal(rig.read('seq'), 0x1134481000000000n);
    assert.equal(chipOp(rig, GET_RDR), '01234567 89ABCDEF C0DEA201 00000000 00000003');
  });

  for (const [name, request, result] of [
    ['OR', '7 A203 1 0 C0024 F0F00000 0000F0F0', 0xfff0ff00ff00fff0n],
    ['AND', '7 A203 2 0 C0024 F0F00000 0000F0F0', 0xf00000000000f000n],
    ['XOR', '7 A203 3 0 C0024 F0F00000 0000F0F0', 0x0ff0ff00ff000ff0n],
    ['put under a mask', '8 A204 0 C0024 12345678 9ABCDEF0 FFFF0000 000000FF', 0x1234ff00ff00fff0n],
  ] as const) {
    it(`${name}, but not in secure mode`, () => {
      for (const target of ['p10', 'p10_secure'] as const) {
        const rig = engine1({ target }).write('mm', 0xff00ff00ff00ff00n);
        assert.equal(
          chipOp(rig, request).split(' ')[1],
          target === 'p10' ? '00000000' : '00050023',
        );
        assert.equal(rig.read('mm'), target === 'p10' ? result : 0xff00ff00ff00ff00n);
      }
    });
  }

  it('deny a write in secure mode, with FFDC', () => {
    const response = chipOp(engine1({ target: 'p10_secure' }), PUT_SEQ);
    assert.equal(response, 'C0DEA202 00050023 FFDC0003 0000A202 00000000 00000006');
  });

  for (const [name, request, response] of [
    ['an unknown class', '2 B101', 'C0DEB101 00000001 00000003'],
    ['an unknown command', '2 A2FF', 'C0DEA2FF 00000002 00000003'],
    ['no words', '', 'C0DE0000 0002000E 00000003'],
    ['an early EOT', '4 A201 0', 'C0DEA201 0002000E 00000003'],
    ['a late EOT', `4 A204 ${'0 '.repeat(40)}`, 'C0DEA204 0002000F 00000003'],
    ['an unknown operation', '7 A203 4 0 C0024 0 0', 'C0DEA203 00020000 00000003'],
    ['an invalid address', '4 A201 1 C0024', 'C0DEA201 00030003 00000003'],
    [
      'an unmapped address',
      '4 A201 0 70024',
      'C0DEA201 00FE0011 FFDC0003 0000A201 00000004 00000006',
    ],
    [
      'a wrong length and a client id',
      '9 3A201 0 C0024',
      '00000000 00000000 C0DEA201 00000000 00000003',
    ],
  ]) {
    it(`answer a request with ${name}`, () => assert.equal(chipOp(new Rig(), request), response));
  }
});

describe("the SBE's FIFOs", () => {
  it('show their entries, and an EOT from its pop to its acknowledgement', () => {
    const rig = new Rig();
    assert.deepEqual(
      [rig.getCfam(0x2824), rig.getCfam(UP), rig.getCfam(DOWN)],
      [0x80400000, IDLE, IDLE],
    );
    push(rig, GET_RDR, false);
    assert.deepEqual(
      [rig.getCfam(UP), rig.getCfam(UP), rig.getCfam(DOWN)],
      [0x0004f000, IDLE, IDLE],
    );
    rig.putCfam(PUSH_EOT, 1);
    assert.equal(rig.getCfam(DOWN), 0x0006f804);
    for (let entry = 0; entry < 6; entry++) rig.getCfam(POP);
    assert.equal(rig.getCfam(DOWN), 0x00900000);
    rig.putCfam(ACKNOWLEDGE, 1);
    assert.equal(rig.getCfam(DOWN), IDLE);
  });

  it('hold a second request until the first response is acknowledged', () => {
    const rig = engine1();
    push(rig, '2 B101');
    push(rig, PUT_SEQ);
    assert.equal(rig.getCfam(UP), 0x0007fc02);
    assert.equal(rig.read('seq'), 0x1134491000000000n);
    assert.match(fetchResponse(rig), /^C0DEB101/);
    assert.match(fetchResponse(rig), /^C0DEA202 00000000/);
  });

  it('refuse a pop of nothing, and a push with no room', () => {
    const rig = new Rig();
    rig.getCfam(POP);
    push(rig, '2 B101');
    push(rig, '1 2 3 4 5 6 7 8');
    assert.equal(rig.getCfam(UP), 0x0028ff00);
    assert.deepEqual(rig.codes, ['route-error', 'route-error']);
    assert.match(rig.notices[0].message, /DOWN FIFO is empty/);
    assert.match(rig.notices[1].message, /UP FIFO is full/);
  });

  it('show a request for reset until the SBE has emptied them', () => {
    const rig = new Rig();
    for (const [status, flag] of [
      [UP, 0x02000000],
      [DOWN, 0x01000000],
    ]) {
      push(rig, '2 B101');
      rig.putCfam(RESET, 1);
      assert.equal(rig.getCfam(status) & 0x03000000, flag);
      assert.deepEqual([rig.getCfam(UP), rig.getCfam(DOWN)], [IDLE, IDLE]);
    }
  });

  it('take a request straight after a request for reset', () => {
    const rig = new Rig();
    push(rig, '2 B101');
    rig.putCfam(RESET, 1);
    assert.match(chipOp(rig, '2 B202'), /^C0DEB202/);
  });

  it('perform a reset at 0x2450, and at 0x2440 as Linux does', () => {
    const rig = new Rig();
    for (const address of [0x2450, POP]) {
      push(rig, '2 B101');
      rig.putCfam(address, 0x10);
      assert.equal(rig.getCfam(DOWN), IDLE);
    }
  });
});

describe('the route sbefifo', () => {
  it('sends a put or a get, each in 17 FSI accesses and 1,558 clocks', () => {
    const rig = engine1({ via: 'sbefifo' }).write('seq', 0x1134481000000000n);
    assert.deepEqual([rig.board.state.fsi.fsiFrames, rig.board.state.fsi.fsiClocks], [17, 1558]);
    assert.equal(tracedWords(rig), `${PUT_SEQ} C0DEA202 00000000 00000003`);
    rig.controller.write(6, { hi: 0x01234567, lo: 0x89abcdef | 0 });
    assert.equal(rig.read('rdr'), 0x0123456789abcdefn);
    assert.deepEqual(
      [rig.board.state.fsi.fsiFrames, rig.board.state.fsi.fsiClocks],
      [2 * 17, 2 * 1558],
    );
    assert.equal(tracedWords(rig), `${GET_RDR} 01234567 89ABCDEF C0DEA201 00000000 00000003`);
  });

  it('reads but cannot write in secure mode', () => {
    const rig = new Rig({ via: 'sbefifo', target: 'p10_secure' });
    assert.equal(rig.write('seq', 0n).read('seq'), 0x1134491000000000n);
    assert.deepEqual(rig.codes, ['route-error']);
    assert.match(
      rig.notices[0].message,
      /write `seq` of engine 2, with the status 0x00050023 \(denied by security/,
    );
  });

  it('resets FIFOs that it finds in use', () => {
    for (const ended of [false, true]) {
      const rig = new Rig({ via: 'sbefifo' });
      push(rig, '2 B101', ended);
      assert.equal(rig.read('seq'), 0x1134491000000000n);
      assert.deepEqual(rig.notices, []);
    }
  });

  it('reports the remains of a request that the SBE has taken, and then works again', () => {
    const rig = new Rig({ via: 'sbefifo' });
    push(rig, '2 B101', false);
    rig.getCfam(UP);
    rig.read('seq');
    assert.equal(rig.read('seq'), 0x1134491000000000n);
    assert.deepEqual(rig.codes, ['route-error']);
    assert.match(rig.notices[0].message, /response is malformed/);
  });

  it('reports a response that a retried pop took a word from', () => {
    // Frame 11 is the first pop.
    const rig = new Rig({
      via: 'sbefifo',
      faults: [{ kind: 'response_crc', frame: 11, count: 11 }],
    });
    assert.equal(rig.read('seq'), 0xffffffffffffffffn);
    assert.equal(rig.read('seq'), 0x1134491000000000n);
    assert.deepEqual(rig.codes, ['route-error']);
  });

  it('sends nothing to an SBE that is not ready', () => {
    const rig = new Rig({ via: 'sbefifo' });
    rig.putCfam(0x2824, 0x80800000);
    rig.read('seq');
    assert.match(rig.notices[0].message, /since it is quiesced/);
    assert.equal(tracedWords(rig), '');
  });
});
