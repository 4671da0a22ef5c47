import assert from 'node:assert/strict';
import fc from 'fast-check';
import { decodeText, editableText, numberedLines } from '../../server/src/formats/text';
import { ENCODINGS } from './savedAs';

const TEXT = '; réglage 電源 🙂\r\nroutine main\nend\r';

describe('decodeText', () => {
  for (const [name, encode] of Object.entries(ENCODINGS)) {
    it(`reads ${name}, and keeps the line ends`, () => {
      assert.equal(decodeText(encode(TEXT)), TEXT);
    });
  }

  it('marks a Latin-1 byte, and loses nothing around it', () => {
    assert.equal(decodeText(Buffer.from('; café\nend', 'latin1')), '; caf\uFFFD\nend');
  });

  it('does not take a run of zeros in a log for UTF-16', () => {
    const text = `${'\0'.repeat(301)}readq 0x1\n`;
    assert.equal(decodeText(Buffer.from(text)), text);
  });

  it('reads an empty file', () => {
    assert.equal(decodeText(new Uint8Array()), '');
  });
});

describe('numberedLines', () => {
  it('ends a line at LF, CRLF, CR and the end of the text', () => {
    const lines = [...numberedLines('a\nb\r\n\rc')];
    assert.deepEqual(lines.flat(), ['a', 1, 'b', 2, '', 3, 'c', 4]);
  });
});

describe('editableText', () => {
  for (const [name, encode] of Object.entries(ENCODINGS)) {
    it(`writes an edit back as ${name}`, () => {
      const file = editableText(encode(TEXT));
      assert.equal(file.text, TEXT);
      assert.deepEqual(Buffer.from(file.encode(`  ${TEXT}`)), encode(`  ${TEXT}`));
    });
  }

  it('keeps Latin-1 bytes through an edit', () => {
    const file = editableText(Buffer.from('END ; Ångström é\n', 'latin1'));
    const saved = file.encode(file.text.replace('END', 'end'));
    assert.equal(Buffer.from(saved).toString('latin1'), 'end ; Ångström é\n');
  });

  it('gives back any bytes unchanged', () => {
    const piece = fc.oneof(
      fc.uint8Array({ maxLength: 4 }),
      fc.string({ unit: 'binary' }).map((text) => Buffer.from(text)),
      fc.constantFrom(
        ...['fffe', 'feff', 'efbbbf', 'efbfbd', 'f09f98', 'edb280', '00d8'].map((digits) =>
          Buffer.from(digits, 'hex'),
        ),
      ),
    );
    const property = fc.property(fc.array(piece), (pieces) => {
      const bytes = Buffer.concat(pieces);
      const file = editableText(bytes);
      assert.deepEqual(Buffer.from(file.encode(file.text)), bytes);
    });
    fc.assert(property, { seed: 1, numRuns: 2000 });
  });
});
