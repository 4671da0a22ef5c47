import assert from 'node:assert/strict';
import { decodeImage } from '../../server/src/formats/image';
import { fileForImage } from '../../server/src/formats/imageSaving';

const DUMP = Buffer.from('$ xxd -g 1 chip\n00000000: 48 69  Hi\n');
const BYTES = Buffer.from('Ho');

function saved(name: string, from?: [name: string, file: Buffer], content?: Buffer) {
  const source = from && { name: from[0], image: decodeImage(from[1], 16, { fileName: from[0] }) };
  return Buffer.from(fileForImage(BYTES, { name, content }, source)).toString();
}

describe('saving an image under another name', () => {
  it('takes the format from a known extension', () => {
    assert.equal(saved('a.bin', ['dump.txt', DUMP]), 'Ho');
    assert.match(saved('a.hex', ['dump.txt', DUMP]), /^:/);
    assert.match(saved('a.xxd'), /^00000000: 486f +Ho\n$/);
  });

  it("keeps the source's own style where the extension is unknown or the same", () => {
    for (const [from, to] of [
      ['dump.txt', 'a.log'],
      ['dump.hex', 'a.hex'],
    ]) {
      assert.equal(saved(to, [from, DUMP]), '$ xxd -g 1 chip\n00000000: 48 6f  Ho\n');
    }
    assert.equal(saved('a.seeprom', ['chip.bin', Buffer.of(0, 1)]), 'Ho');
  });

  it('never overwrites a text dump with binary', () => {
    for (const name of ['a.txt', 'a.bin'])
      assert.match(saved(name, undefined, DUMP), /^00000000: 486f/);
    assert.throws(
      () => saved('a.txt', undefined, Buffer.from(':0100040021DB\n')),
      /damaged text dump/,
    );
    assert.equal(saved('a.txt', undefined, Buffer.of(0, 1, 2)), 'Ho');
  });
});
