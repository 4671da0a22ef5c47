import assert from 'node:assert/strict';
import fc from 'fast-check';
import { MAX_LINE_BYTES } from '../../server/src/formats/qtest/lineScanner';
import { QtestServer } from '../../server/src/formats/qtest/server';
import { TARGETS } from '../../server/src/hardware/targets';
import { System } from '../../server/src/simulator/system';

const [COUNTER, CLOCK, TDR, RDR, SEQ, STATUS] = [1, 3, 5, 6, 7, 8].map(
  (offset) => `0x${(0x603fc00600200 + 8 * offset).toString(16)}`,
);

function answers(...pieces: string[]) {
  const server = new QtestServer(new System(TARGETS.p10));
  const output = [...pieces.map((piece) => server.feed(Buffer.from(piece))), server.finish()];
  return Buffer.concat(output).toString().split('\n').slice(0, -1);
}

const READ_ID = `writeq ${CLOCK} 0x0344000200000000
writeq ${SEQ} 0x1131451000000000
writeq ${TDR} 0x9f00000000000000
readq ${STATUS}
readq ${RDR}
`;
const ID_ANSWERS = ['OK', 'OK', 'OK', 'OK 0x8001001400000000', 'OK 0x00000029cc000100'];

describe('QtestServer', () => {
  it('gives the same answers wherever the stream is cut', () => {
    for (let at = 0; at <= READ_ID.length; at++) {
      assert.deepEqual(answers(READ_ID.slice(0, at), READ_ID.slice(at)), ID_ANSWERS);
    }
    assert.deepEqual(answers(...READ_ID), ID_ANSWERS);
  });

  it('takes CRLF, tabs and a last line with no end', () => {
    const stream = READ_ID.trimEnd().replaceAll('\n', '\r\n').replaceAll(' ', ' \t');
    assert.deepEqual(answers(stream), ID_ANSWERS);
  });

  it('takes any 64-bit value in hex, decimal or octal', () => {
    const property = fc.property(fc.bigInt(0n, 2n ** 64n - 1n), (value) => {
      const hex = value.toString(16);
      for (const text of [`0x${hex}`, `0X${hex.toUpperCase()}`, value, `0${value.toString(8)}`]) {
        const lines = answers(`writeq ${COUNTER} ${text}\nreadq ${BigInt(COUNTER!)}\n`);
        assert.deepEqual(lines, ['OK', `OK 0x${hex.padStart(16, '0')}`]);
      }
    });
    fc.assert(property, { seed: 1 });
  });

  for (const line of [
    '',
    'bogus',
    'readq',
    `readl ${STATUS}`,
    `readqq ${STATUS}`,
    `readq ${STATUS} 1`,
    'readq 0x1000',
    'readq 0x603fc00600241',
    'readq 0x603fc00600600',
    `writeq ${SEQ}`,
    `writeq ${SEQ} 0x`,
    `writeq ${SEQ} 0xfg`,
    `writeq ${SEQ} 09`,
    `writeq ${SEQ} 0x10000000000000000`,
    'clock_step soon',
    'clock_step 0xffffffffffffffff',
  ]) {
    it(`answers FAIL and a reason to "${line}", and goes on`, () => {
      const [refusal, ...rest] = answers(`${line}\nreadq ${SEQ}\n`);
      assert.match(refusal!, /^FAIL \w+/);
      assert.deepEqual(rest, ['OK 0x1134491000000000']);
    });
  }

  it('refuses an overlong line once, whole or in pieces', () => {
    const padding = ' '.repeat(MAX_LINE_BYTES);
    const expected = [`FAIL A line may have ${MAX_LINE_BYTES} bytes`, 'OK big'];
    assert.deepEqual(answers(`readq ${SEQ}${padding}\nendianness\n`), expected);
    assert.deepEqual(answers(`endianness${padding}\nendianness\n`), expected);
    assert.deepEqual(answers('readq', padding, padding, `${SEQ}\nendianness\n`), expected);
  });

  it('counts 100 ns for an access', () => {
    assert.equal(answers(`readq ${STATUS}\nclock_step 50\n`)[1], 'OK 150');
  });

  it('lets clock_step end a write cycle', () => {
    const send = (seq: string, tdr: string) => `writeq ${SEQ} ${seq}\nwriteq ${TDR} ${tdr}\n`;
    const poll = `${send('0x1131411000000000', '0x0500000000000000')}readq ${RDR}\n`;
    const lines = answers(
      send('0x1131100000000000', '0x0600000000000000'),
      send('0x1135100000000000', '0x02000000aa000000'),
      `${poll}clock_step 5000000\n${poll}`,
    );
    assert.deepEqual([lines[6]!.slice(-2), lines[10]!.slice(-2)], ['03', '00']);
  });

  it('shows a mistake as a status bit, and an endless loop as execute', () => {
    assert.equal(answers(`readq ${RDR}\nreadq ${STATUS}\n`)[1], 'OK 0x2001001000000000');
    const endless = `writeq ${SEQ} 0x1131416200000000\nwriteq ${TDR} 0\nreadq ${STATUS}\n`;
    assert.match(answers(`writeq 0x603fc00600220 0x12340000\n${endless}`)[3]!, /^OK 0x.004/);
  });
});
