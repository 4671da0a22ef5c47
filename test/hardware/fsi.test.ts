import assert from 'node:assert/strict';
import fc from 'fast-check';
import { crc4 } from '../../server/src/hardware/fsi';
import { describeBridgeStatus, isBridgeError } from '../../server/src/hardware/fsiBridge';
import { byteAddressOfPdbg, cfamBase, type CfamEngine } from '../../server/src/hardware/fsiCfam';
import {
  decodeCommand,
  decodeResponse,
  encodeCommand,
  encodeResponse,
  formFor,
  frameText,
  hasGoodCrc,
  type FsiAccess,
  type FsiCommand,
  type FsiResponse,
} from '../../server/src/hardware/fsiFrames';
import { hexDigits } from '../../server/src/hardware/notation';

function access(kind: FsiAccess['kind'], address: number, data?: number, size = 4): FsiAccess {
  return { kind, id: 0, address, size, data };
}

function response(tag: FsiResponse['tag'], data?: number): FsiResponse {
  return { tag, id: 0, data: data ?? 0, size: data === undefined ? 0 : 4 };
}

const COMMANDS: Record<string, FsiCommand> = {
  '22A/10': { kind: 'D-POLL', id: 0 },
  '23D/10': { kind: 'E-POLL', id: 0 },
  '13FB/13': { kind: 'TERM', id: 0 },
  '124000032/33': access('ABS', 0),
  '12001806A53/41': access('ABS', 0xc03, 0xa5, 1),
  '124018051/33': access('ABS', 0xc02, undefined, 2),
  '12C2BC/21': access('REL', 0x14),
  '12FCB2/21': access('REL', -0x1c),
  '13B0/13': access('SAME', 0),
  '12005943F0000000B/65': access('ABS', 0x2ca0, 0xf0000000),
  // A register write and a register read through FSI2SPI.
  '12003803113448102/65': access('ABS', 0x1c00, 0x11344810),
  '1200380B000000009/65': access('ABS', 0x1c04, 0),
  '1200381380070027F/65': access('ABS', 0x1c08, 0x80070027),
  '1240383BB/33': access('ABS', 0x1c1c),
  '12003813000700269/65': access('ABS', 0x1c08, 0x00070026),
  '12403803C/33': access('ABS', 0x1c00),
  '1240380BD/33': access('ABS', 0x1c04),
  // The same through FSI2PIB.
  '12002003113448107/65': access('ABS', 0x1000, 0x11344810),
  '1200200B00000000C/65': access('ABS', 0x1004, 0),
  '12002013800C00274/65': access('ABS', 0x1008, 0x800c0027),
  '1240203BD/33': access('ABS', 0x101c),
  '12002013000C00262/65': access('ABS', 0x1008, 0x000c0026),
  '12402003A/33': access('ABS', 0x1000),
  '1240200BB/33': access('ABS', 0x1004),
};

const RESPONSES: Record<string, FsiResponse> = {
  '102/9': response('ACK'),
  '115/9': response('BUSY'),
  '12C/9': response('ERRA'),
  '13B/9': response('ERRC'),
  '10C0022D15E/41': response('ACK', 0xc0022d15),
  '1000000000E/41': response('ACK', 0),
  '10012345674/41': response('ACK', 0x01234567),
  '1089ABCDEF8/41': response('ACK', 0x89abcdef),
};

const anyAccess = fc
  .record({
    kind: fc.constantFrom('ABS' as const, 'REL' as const, 'SAME' as const),
    id: fc.nat(3),
    place: fc.nat(2 ** 21 - 1),
    size: fc.constantFrom(1, 2, 4),
    value: fc.option(fc.nat(2 ** 32 - 1), { nil: undefined }),
  })
  .map(({ kind, id, place, size, value }) => ({
    kind,
    id,
    address: { ABS: place, REL: (place % 512) - 256, SAME: place % 4 }[kind] & -size,
    size,
    data: value && value % 256 ** size,
  }));

describe('FSI frames', () => {
  it('have the CRC4 of x^4 + x^2 + x + 1', () => {
    const crcs = Array.from({ length: 16 }, (_, nibble) => hexDigits(crc4(nibble)));
    assert.equal(crcs.join(' '), '0 7 E 9 B C 5 2 1 6 F 8 A D 4 3');
  });

  for (const [text, command] of Object.entries(COMMANDS)) {
    it(`carry the command ${text}`, () => {
      assert.equal(frameText(encodeCommand(command)), text);
      assert.deepEqual(decodeCommand(encodeCommand(command)), command);
    });
  }

  for (const [text, answer] of Object.entries(RESPONSES)) {
    it(`carry the response ${text}`, () => {
      assert.equal(frameText(encodeResponse(answer)), text);
      assert.deepEqual(decodeResponse(encodeResponse(answer)), answer);
    });
  }

  it('carry any access, and show any one flipped bit', () => {
    const property = fc.property(anyAccess, fc.nat(7), (command, bit) => {
      const frame = encodeCommand(command);
      assert.deepEqual(decodeCommand(frame), command);
      assert.ok(hasGoodCrc(frame));
      assert.ok(!hasGoodCrc({ ...frame, head: frame.head ^ (1 << bit) }));
      assert.equal(hasGoodCrc({ ...frame, data: frame.data ^ (1 << bit) }), frame.dataBytes === 0);
    });
    fc.assert(property, { seed: 1, numRuns: 500 });
  });

  it('decode to nothing when the body is no command', () => {
    assert.equal(decodeCommand({ head: 0b1_00_001, data: 0, dataBytes: 0, crc: 0 }), undefined);
  });

  it('take the shortest form that reaches', () => {
    const forms = [-257, -256, -4, 0, 3, 4, 255, 256].map(formFor);
    assert.deepEqual(forms, ['ABS', 'REL', 'REL', 'SAME', 'SAME', 'REL', 'REL', 'ABS']);
  });
});

describe('the CFAM map', () => {
  it('has each engine where the drivers find it', () => {
    const bases: Partial<Record<CfamEngine, number>> = {
      peek: 0x400,
      slave: 0x800,
      scratchpad: 0xc00,
      FSI2PIB: 0x1000,
      I2C: 0x1800,
      FSI2SPI: 0x1c00,
      'SBE FIFO': 0x2400,
      mailbox: 0x2800,
      'hub master': 0x3400,
    };
    for (const [name, base] of Object.entries(bases))
      assert.equal(cfamBase(name as CfamEngine), base);
  });

  it("converts pdbg's word addresses", () => {
    assert.equal(byteAddressOfPdbg(0x2818), 0x2860);
  });

  it("has the CRC of each word of QEMU's configuration table", () => {
    for (const word of [0xc0022d15, 0x8001102c, 0x8001503a, 0x80011067]) {
      assert.equal(crc4(word >>> 4), word & 0xf);
    }
  });
});

describe("a bridge's status", () => {
  for (const [status, text, error] of [
    [0x0020_0000, '0x00200000 (ok)', false],
    [0x8000_0000, '0x80000000 (error)', true],
    [0x0400_0000, '0x04000000 (parity error)', true],
    [0x8100_0000, '0x81000000 (blocked by secure mode)', true],
    [0x0010_7000, '0x00107000 (PIB abort, PIB code 7: timeout)', true],
    [0x0000_2000, '0x00002000 (PIB code 2: offline)', true],
  ] as const) {
    it(`reads as ${text}`, () => {
      assert.equal(describeBridgeStatus(status), text);
      assert.equal(isBridgeError(status), error);
    });
  }
});
