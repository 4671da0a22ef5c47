import assert from 'node:assert/strict';
import { decodeRegister, parsePastedValue } from '../../server/src/formats/decode';
import { describeStatus } from '../../server/src/formats/statusSentence';
import { hexWord } from '../../server/src/hardware/notation';
import { registerNamed } from '../../server/src/hardware/registers';
import { wordOf } from '../../server/src/hardware/word';

const decode = (name: string, value: bigint) => decodeRegister(registerNamed(name)!, wordOf(value));

function field(register: string, value: bigint, name: string) {
  const { bits, text, meaning } = decode(register, value).fields.find((f) => f.name === name)!;
  return [bits, text, meaning];
}

describe('decodeRegister', () => {
  it('numbers bits from the top, and names states', () => {
    assert.deepEqual(field('status', 0x8004010200000000n, 'RDR full'), ['0', '1', '']);
    assert.deepEqual(field('status', 0x8004010200000000n, 'shifter state'), [
      '16-27',
      '0x010',
      'wait',
    ]);
  });

  it('disassembles seq', () => {
    assert.deepEqual(field('seq', 0x1134481000000000n, 'opcode 2'), [
      '16-23',
      '0x48',
      'shift_n2 8',
    ]);
  });

  it('gives the SCK rate on both sides', () => {
    const [, , meaning] = field('clock', 0x0048000a00000000n, 'divider');
    assert.equal(meaning, 'SCK 53.3 MHz, or 20 MHz through fsi2spi');
  });

  it('shows a data register as bytes', () => {
    assert.deepEqual(field('tdr', 0x9f00000000000001n, 'byte 7'), ['56-63', '0x01', '']);
  });

  it('lists the set bits that no field has', () => {
    assert.deepEqual(decode('counter', 0x0000800000000f01n).unknownBits, [16, 63]);
  });
});

describe('describeStatus', () => {
  const sentences: [bigint, RegExp][] = [
    [0x0001001000000000n, /^The sequencer is idle\.$/],
    [0x8001001400000000n, /idle, with a word in RDR for the host to read\.$/],
    [0x0801001000000000n, /a word in TDR that was never sent/],
    [0x0004010200000000n, /waits at index 2 for the host to write TDR/],
    [0x8004010200000000n, /waits at index 2 for the host to read RDR/],
    [0x0204020200000000n, /index 2.*dummy TDR write.*TDR underrun is set, which is harmless/],
    [0x0201001000000000n, /^The sequencer is idle; TDR underrun is set, which is harmless\.$/],
    [0x0804001000000200n, /halted at index 0; it reports sequencer error/],
    [0x4001001000082000n, /reports RDR overrun .*, ECC uncorrectable .* and port mux error/],
    [0x0001001000100000n, /^The sequencer is idle; ECC has corrected one bad bit\.$/],
    [0x0033001000000000n, /no known state/],
    [0xffffffffffffffffn, /the read itself probably failed/],
  ];
  for (const [value, sentence] of sentences) {
    it(`explains ${hexWord(wordOf(value))}`, () => {
      assert.match(describeStatus(wordOf(value)), sentence);
    });
  }
});

describe('parsePastedValue', () => {
  for (const pasted of [
    '0x0001001000000200',
    '0001001000000200',
    '1001000000200',
    '0X0001001000000200ULL',
    '0x0001001000000200llu,',
    '0x0001_0010_0000_0200',
    "0x0001'0010'0000'0200",
    '00010010 00000200',
    '0x10010 0x200',
    ' 00010010\u00A000000200\n',
    '00 01 00 10 00 00 02 00',
  ]) {
    it(`takes ${JSON.stringify(pasted)}`, () => {
      assert.equal(hexWord(parsePastedValue(pasted)), '0x0001001000000200');
    });
  }

  for (const pasted of ['', '0x', 'idle', '-1', '0x12G4']) {
    it(`refuses ${JSON.stringify(pasted)}`, () => {
      assert.throws(() => parsePastedValue(pasted), /is not a register value/);
    });
  }

  it('refuses more than 64 bits', () => {
    assert.throws(() => parsePastedValue('0x11344810000000000'), /has 17 hex digits/);
  });
});
