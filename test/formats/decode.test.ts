import assert from 'node:assert/strict';
import { decodeRegister, parsePastedValue } from '../../server/src/formats/decode';
import { explainPasted } from '../../server/src/formats/subjects';
import { explanationLines } from '../../server/src/formats/subjects/table';
import { hexWord } from '../../server/src/hardware/notation';
import { registerNamed } from '../../server/src/hardware/registers';
import { wordOf } from '../../server/src/hardware/word';
import { describeStatus } from '../../server/src/runtime/explain/status';

const decode = (name: string, value: bigint) => decodeRegister(registerNamed(name)!, wordOf(value));

function field(register: string, value: bigint, name: string) {
  const { bits, text, meaning } = decode(register, value).fields.find((f) => f.name === name)!;
  return [bits, text, meaning];
}

describe('decodeRegister', () => {
  it('numbers bits from the top, and names states', () => {
    assert.deepEqual(field('status', 0x8004010200000000n, 'RDR full'), [
      '0',
      '1',
      'a received word waits to be read',
    ]);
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

  for (const [delay, meaning] of [
    [0x80, /^0 cycles$/],
    [0x40, /^1 cycle$/],
    [0x01, /^7 cycles$/],
    [0x00, /turns receiving off/],
    [0x44, /exactly one bit/],
  ] as const) {
    it(`explains the receive delay ${delay}`, () => {
      assert.match(field('clock', BigInt(delay) << 44n, 'receive delay')[2], meaning);
    });
  }

  it('shows a data register as bytes', () => {
    assert.deepEqual(field('tdr', 0x9f00000000000001n, 'byte 7'), ['56-63', '0x01', '']);
  });

  for (const [name, value, summary] of [
    ['seq', 0x1134481000000000n, 'The sequence is select 1, shift_n1 4, shift_n2 8, deselect.'],
    ['seq', 0n, 'The sequence is empty.'],
    [
      'counter',
      0x0048000200000800n,
      'The counter sets N2 length to 72 bits, count compare 1 to 2 and N2 reload.',
    ],
    ['clock', 0x0138000a00000000n, 'The divider is 0x013 and ECC is off.'],
    [
      'clock',
      0x0000005100000000n,
      'The divider is 0x000 (too low), the receive delay is not valid, ECC is checked, memory-mapped reads are on and reset control has step 1 of 2.',
    ],
    [
      'mm',
      0x1fffen,
      'bne_rdr waits for 0x0001 in the low 16 bits of RDR, ignoring the bits 0xFFFE.',
    ],
    ['config', 0xc800000000000000n, 'The controller is locked by master 9.'],
    ['tdr', 0x0300010000000000n, 'To send, from the left: 03 00 01 00 00 00 00 00.'],
  ] as const) {
    it(`says of ${name}: ${summary}`, () => assert.equal(decode(name, value).summary, summary));
  }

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
    [0x8204020300000000n, /N2 shift at index 3, with a word in RDR for the host to read;/],
    [
      0x0004020200000020n,
      /N2 shift at index 2, with nothing received; a write was refused as busy/,
    ],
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

describe('explainPasted', () => {
  const STATUS = 'status 0x8001001400002080 (engine 2)';
  const headings = {
    '0xC0048 8001001400002080': STATUS,
    'c0048 = 0x8001001400002080': STATUS,
    '0x70048 80010014 00002080': STATUS,
    '0x603fc00600240 0x8001001400002080': STATUS,
    '[   61.203311] spi_master spi12: RX error: 8001001400002080': STATUS,
    'spi_master spi22: Read 08[8001001400002080].': STATUS,
    'status p1: 0x00000000000c0048 = 0x8001001400002080 (/proc1/pib)': STATUS,
    'pnv_spi_read addr 0x40 val 0x8001001400002080': STATUS,
    'readq 0x603fc00600240\nOK 0x8001001400002080': STATUS,
    '3.1|SCAN|TRACE : GETSCOM : pu:k0:n0:s0:p00 : 00000000000C0048 8001001400002080': STATUS,
    'putscom pu C0087 1131451000000000 -p0': 'seq 0x1131451000000000 (engine 4)',
    '7 (0x48ULL << 48) | (0xB << 8)': 'seq 0x0048000000000B00',
    'clock BIT_ULL(33) | GENMASK_ULL(53, 52) /* divider */ | PPC_BIT(63),':
      'clock 0x0030000200000001',
    'mm (uint64_t)(uint8_t)~0 << 010 + 2 * 4;': 'mm 0x0000000000FF0000',
    '0x2824 0x80400000': 'sbe 0x80400000',
    'p0: 0x2809 = 0x00000001': 'sbe 0x00000001',
    '0x50009 0x8040000000000000': 'sbe 0x80400000',
    'chipop 50023': 'chipop 0x00050023',
    '0x00FE0011': 'chipop 0x00FE0011',
    'C0DEA202 00050023 FFDC0003': 'chipop 0x00050023',
    'spi12: Root control register 8: f0000000': 'mux 0xF0000000',
  };
  for (const [pasted, heading] of Object.entries(headings)) {
    it(`takes ${JSON.stringify(pasted)}`, () => {
      assert.deepEqual(
        explainPasted(pasted).map((one) => one.heading),
        [heading],
      );
    });
  }

  const summaries = {
    'sbe 80400000': 'The SBE has booted, and is at runtime. It takes chip-ops.',
    'sbe C4700000':
      'The SBE has booted, and is in its failure state. It takes no chip-ops, and has failure data waiting.',
    'chipop 00050023': 'The SBE reports: denied by security: SCOM blocked by the filter.',
    'chipop 00020077': 'The SBE reports: invalid data: secondary status 0x0077.',
    'mux A0000000': 'FSI has the wires of engine 0 and engine 2.',
  };
  for (const [pasted, summary] of Object.entries(summaries)) {
    it(`sums up ${pasted}`, () => assert.equal(explainPasted(pasted)[0].summary, summary));
  }

  const refusals = {
    '0x8001001400002080': /Say what 0x8001001400002080 is the value of/,
    status: /Give the value of status/,
    'readq 0x603fc00600240': /paste the line with its answer/,
    'seq (BASE << 8)': /BASE is not known/,
    'seq (1 << 64)': /not between 0 and 63/,
    'seq (1 | 2': /needs "\)" where it ends/,
    'seq (1 / 0)': /divides by zero/,
    'sbe 1234567812345678': /more than the 32 bits/,
  };
  for (const [pasted, message] of Object.entries(refusals)) {
    it(`refuses ${pasted}`, () => assert.throws(() => explainPasted(pasted), message));
  }

  it('lists only what is set, unless all is asked for', () => {
    const [explanation] = explainPasted('status 0004020200000020');
    const rows = (all: boolean) =>
      explanationLines(explanation, { all }).flatMap(
        (line) => /^ *(\d[\d-]*) /.exec(line)?.[1] ?? [],
      );
    assert.deepEqual(rows(false), ['8-15', '16-27', '28-31', '58']);
    assert.equal(rows(true).length, explanation.fields!.length);
  });
});
