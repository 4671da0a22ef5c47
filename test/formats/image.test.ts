import assert from 'node:assert/strict';
import fc from 'fast-check';
import { decodeImage, encodeImage, paddedImage } from '../../server/src/formats/image';
import { SEEPROM_BYTES } from '../../server/src/hardware/seeprom';
import { SAVED_IN_ANY_CASE } from './savedAs';

// "Hi" at 0x10002 and "!" at 4, as GNU objcopy reads them.
const INTEL_HEX = ':0100040021DA\n:020000040001F9\n:0200020048694B\n:00000001FF\n';
const S_RECORDS = 'S00600004844521B\nS104000421D6\nS206010002486945\nS5030002FA\nS9030000FC\n';

const parseImage = (file: Uint8Array, size: number) =>
  paddedImage(decodeImage(file, size).bytes, size);
const parse = (text: string, size = SEEPROM_BYTES) => parseImage(Buffer.from(text), size);

function erasedWith(pieces: Record<number, string>) {
  const image = new Uint8Array(SEEPROM_BYTES).fill(0xff);
  for (const [address, text] of Object.entries(pieces)) image.set(Buffer.from(text), +address);
  return image;
}

describe('decodeImage', () => {
  it('pads a short raw image with 0xFF', () => {
    assert.deepEqual([...parseImage(Uint8Array.of(1, 0), 4)], [1, 0, 0xff, 0xff]);
  });

  for (const start of [
    ':-) hello',
    'S1 is the first slot',
    '\xff\xfeab',
    ':00000001FF\n\0\0\x01',
  ]) {
    it(`takes ${JSON.stringify(start)} for raw bytes`, () => {
      const bytes = Buffer.from(start, 'latin1');
      assert.deepEqual([...parseImage(bytes, bytes.length)], [...bytes]);
    });
  }

  it('refuses a raw image that is too large, with both sizes', () => {
    assert.throws(() => parseImage(new Uint8Array(17), 16), /has 17 bytes.*holds only 16/);
  });

  for (const [format, text] of Object.entries({ 'Intel HEX': INTEL_HEX, 'S-records': S_RECORDS })) {
    for (const [name, save] of Object.entries(SAVED_IN_ANY_CASE)) {
      it(`reads ${format} saved with ${name}`, () => {
        const image = parseImage(save(text), SEEPROM_BYTES);
        assert.deepEqual(image, erasedWith({ 4: '!', 0x10002: 'Hi' }));
      });
    }
  }

  it('follows segment addresses, and ignores a start address', () => {
    const text = ':020000021000EC\n:0200020048694B\n:0400000500000000F7\n:00000001FF\n\x1a';
    assert.deepEqual(parse(text), erasedWith({ 0x10002: 'Hi' }));
  });

  it('wraps an offset within a segment, but not under a linear address', () => {
    const record = ':04FFFE006162636475\n:00000001FF\n';
    assert.deepEqual(
      parse(`:020000021000EC\n${record}`),
      erasedWith({ 0x1fffe: 'ab', 0x10000: 'cd' }),
    );
    assert.deepEqual(parse(`:020000040001F9\n${record}`), erasedWith({ 0x1fffe: 'abcd' }));
  });

  const refusals: [string, string, number, RegExp][] = [
    ['a bad checksum', INTEL_HEX.replace('4B', '4C'), 3, /checksum is 0x4C.*give 0x4B/],
    ['a bad S-record checksum', S_RECORDS.replace('D6', 'D7'), 2, /checksum is 0xD7.*give 0xD6/],
    ['a damaged first line', INTEL_HEX.replace('21', 'Z1'), 1, /not an Intel HEX record/],
    ['a short record', INTEL_HEX.replace('4869', '48'), 3, /12 hex digits.*calls for 14/],
    ['a file cut short', INTEL_HEX.replace(':00000001FF\n', ''), 3, /no end-of-file record/],
    ['a record after the end', `${INTEL_HEX}:0100040021DA`, 5, /after the end-of-file/],
    ['an unknown record type', ':00000009F7\n', 1, /no record type 0x09/],
    ['an unknown S-record type', 'S4030000FC\n', 1, /no record type S4/],
    ['two bytes for one address', `:0100040022D9\n${INTEL_HEX}`, 2, /line 1 give different.*0x4/],
    ['a lost S-record', S_RECORDS.replace('S104000421D6\n', ''), 3, /counts 2 .*has 1/],
    ['data past the end', ':020000040008F2\n:0100040021DA\n', 2, /at 0x80004.*524288 bytes/],
  ];
  for (const [what, text, line, message] of refusals) {
    it(`refuses ${what}, with its line`, () => {
      assert.throws(() => parse(text), { line, message });
    });
  }
});

describe('encodeImage', () => {
  it('chooses the format by the extension, in any case', () => {
    const text = (name: string) => Buffer.from(encodeImage(Buffer.from('Hi'), name)).toString();
    assert.equal(text('a.HEX'), ':020000040000FA\n:0200000048694D\n:00000001FF\n');
    assert.equal(text('a.srec'), 'S0030000FC\nS206000000486948\nS804000000FB\n');
    assert.equal(text('a.hex.bin'), 'Hi');
  });

  for (const name of ['chip.hex', 'chip.s28']) {
    it(`writes ${name} so that it reads back the same`, () => {
      const property = fc.property(
        fc.uint8Array({ minLength: 1, maxLength: 200, size: 'max' }),
        (bytes) => {
          assert.deepEqual(parseImage(encodeImage(bytes, name), bytes.length), bytes);
        },
      );
      fc.assert(property, { seed: 1 });
      const large = Uint8Array.from({ length: 0x10100 }, (_, i) => i * 7 + (i >> 16));
      assert.deepEqual(parseImage(encodeImage(large, name), large.length), large);
    });
  }
});
