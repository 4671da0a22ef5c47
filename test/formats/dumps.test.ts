import assert from 'node:assert/strict';
import fs from 'node:fs';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { inProject } from '../../scripts/lib/paths';
import { FormatError } from '../../server/src/formats/formatError';
import { decodeImage, encodeImageAs, type ImageOptions } from '../../server/src/formats/image';
import { SEEPROM_BYTES } from '../../server/src/hardware/seeprom';
import { noise } from '../support/images';
import { damage } from '../support/mutations';
import { SAVED_AS } from './savedAs';

const CHIP = Buffer.from(
  `\x00\x0f\x17\xbadead beef |*| 0123 <&> \x80\xfe\n\t!${'\0'.repeat(64)}${'\xff'.repeat(48)}cafe1234 ab`,
  'latin1',
);

/** What the real tools printed for `CHIP` on a little-endian machine, by their options. */
const LISTINGS = new Map(
  fs
    .readFileSync(inProject('test/formats/data/dumps.txt'), 'utf8')
    .split(/^\$ /m)
    .slice(1)
    .map((part) => [part.slice(0, part.indexOf(' chip.bin')), part.slice(part.indexOf('\n') + 1)]),
);
const WORDS_WITHOUT_TEXT = /^hexdump( -[xdo])?$|^od( -x| -t x4)?$/;

function read(file: string | Uint8Array, options?: ImageOptions) {
  const image = decodeImage(Buffer.from(file), SEEPROM_BYTES, options);
  const said = image.warnings.map(({ message }) => message).join('\n');
  return { ...image, bytes: Buffer.from(image.bytes), said };
}

describe('hex dumps', () => {
  for (const [command, listing] of LISTINGS) {
    it(`reads the output of ${command}, alone and between prompts`, () => {
      for (const text of [listing, `root@bmc:~# ${command} chip.bin\n${listing}root@bmc:~# `]) {
        const { bytes, said } = read(text);
        assert.deepEqual(bytes, CHIP);
        assert.match(said, WORDS_WITHOUT_TEXT.test(command) ? /^The byte order is unclear/ : /^$/);
      }
    });

    it(`saves an edit in the style of ${command}`, () => {
      const image = read(`$ ${command} chip.bin\n${listing}`);
      assert.equal(
        Buffer.from(image.rewritten(CHIP)).toString(),
        `$ ${command} chip.bin\n${listing}`,
      );
      // The second change falls in the rows that a `*` stands for.
      const edited = Buffer.from(CHIP).fill('A', 1, 2).fill('B', 70, 71);
      const saved = read(image.rewritten(edited));
      assert.deepEqual([saved.bytes, saved.format], [edited, image.format]);
    });
  }

  for (const [how, save] of Object.entries(SAVED_AS)) {
    it(`reads dumps saved with ${how}`, () => {
      for (const command of ['xxd', 'hexdump -C', 'od -A x -t x1z', 'xxd -p']) {
        assert.deepEqual(read(save(LISTINGS.get(command)!)).bytes, CHIP, command);
      }
    });
  }

  it('takes the byte order from the format, with no warning', () => {
    const text = '0000000 0f00 ba17\n0000004\n';
    assert.deepEqual(read(text).warnings[0].formats, ['hexdump-le', 'hexdump-be']);
    for (const [format, digits] of [
      ['od-le', '000f17ba'],
      ['od-be', '0f00ba17'],
    ] as const) {
      const { bytes, said } = read(text, { format });
      assert.deepEqual([bytes.toString('hex'), said], [digits, '']);
    }
  });

  it('does not reverse the one long row of a hexdump format string', () => {
    const { bytes } = read(`$ hexdump -v -e '/1 "%02X"' a\n000F17BA0102\n$ `);
    assert.equal(bytes.toString('hex'), '000f17ba0102');
  });

  it('puts a part of a chip at its address', () => {
    const { bytes } = read('00030000: 4869  Hi\n');
    assert.deepEqual([bytes.length, bytes[0], bytes[0x30000]], [0x30002, 0xff, 0x48]);
  });

  const xxd = LISTINGS.get('xxd')!;
  const doubts: [string, string, number, RegExp][] = [
    ['a lost row', xxd.replace(/^00000010.*\n/m, ''), 2, /no bytes for 0x10 to 0x1F/],
    ['digits that the text contradicts', xxd.replace('6465', '6466'), 1, /text column/],
    ['a dump that ends with a star', '00000000  01 02  |..|\n*\n', 2, /cut short/],
    ['a line of a letter', `Here is the dump\n${xxd}`, 1, /was skipped/],
    ['a prompt run on to the last row', `${'00'.repeat(16)}\n0102030405root@bmc:~# `, 2, /skipped/],
  ];
  for (const [what, text, line, message] of doubts) {
    it(`warns of ${what}, with its line`, () => {
      assert.ok(read(text).warnings.some((one) => one.line === line && message.test(one.message)));
    });
  }

  const refusals: [string, string, number, RegExp][] = [
    ['text among the rows', xxd.replace('\n', '\nI/O error\n'), 2, /middle of a hex dump/],
    ['a bad digit', LISTINGS.get('hexdump -C')!.replace('17', '1G'), 1, /"1G"/],
    ['a star with no addresses', `${' 01'.repeat(16)}\n*\n 02 03\n`, 2, /with `-v`/],
    ['a star past the end', '00000000  01 02  |..|\n*\nfffffff0\n', 1, /holds only 524288/],
  ];
  for (const [what, text, line, message] of refusals) {
    it(`refuses ${what}, with its line`, () => {
      assert.throws(() => read(text), { line, message });
    });
  }

  it('reads or refuses any damaged dump, and saves or refuses any edit of one', () => {
    const texts = [
      ...LISTINGS.values(),
      ...(['ihex', 'srec', 'titxt'] as const).map((format) =>
        Buffer.from(encodeImageAs(CHIP, format)).toString(),
      ),
    ];
    const changes = fc.array(damage, { minLength: 1, maxLength: 3 });
    const property = fc.property(fc.constantFrom(...texts), changes, fc.nat(), (text, all, at) => {
      const file = Buffer.from(all.reduce((damaged, change) => change(damaged), text));
      try {
        const image = decodeImage(file, 0x4000);
        const edited = image.bytes.map((byte, i) => (i === at % image.bytes.length ? ~byte : byte));
        const { format } = image;
        assert.deepEqual(
          [
            ...decodeImage(image.rewritten(edited), 0x4000, format === 'raw' ? { format } : {})
              .bytes,
          ],
          [...edited],
        );
      } catch (error) {
        if (!(error instanceof FormatError)) throw error;
      }
    });
    fc.assert(property, { seed: 1, numRuns: 1500 });
  });
});

describe('a file that is no image', () => {
  const files: [string, string | Uint8Array, RegExp][] = [
    ['an ELF file', '\x7fELF\x02\x01', /looks like an ELF file/],
    ['a gzip file', gzipSync('chip'), /looks like a gzip file/],
    ['an xz file', Buffer.from('fd377a585a000004', 'hex'), /looks like an xz file/],
    ['a zip file', 'PK\x03\x04\x14\0', /looks like a zip file/],
    ['a letter', 'Dear team,\nthe dump follows tomorrow.\n', /looks like text/],
    ['an empty file', '', /is empty/],
  ];
  for (const [what, file, message] of files) {
    it(`loads ${what} as it is, with a warning that the format raw ends`, () => {
      assert.deepEqual(read(file).bytes, Buffer.from(file));
      assert.match(read(file).said, message);
      assert.equal(read(file, { format: 'raw' }).said, '');
    });
  }

  it('keeps hex digits as text in a .bin file, and in a whole saved chip', () => {
    assert.equal(read('DEADBEEF', { fileName: 'key.bin' }).bytes.toString(), 'DEADBEEF');
    const chip = Buffer.alloc(SEEPROM_BYTES, 0xff);
    chip.write(LISTINGS.get('xxd')!);
    assert.deepEqual(read(chip).bytes, chip);
  });
});

describe('every format', () => {
  for (const format of ['raw', 'ihex', 'srec', 'titxt', 'plain', 'xxd', 'hexdump', 'od'] as const) {
    it(`writes ${format} so that it reads back the same, and is recognised`, () => {
      const bytes = Buffer.from(noise(301));
      const file = encodeImageAs(bytes, format);
      assert.deepEqual(read(file, { format }).bytes, bytes);
      assert.deepEqual([read(file).bytes, read(file).said], [bytes, '']);
    });
  }

  const sparse = {
    'Intel HEX': '; note\r\n:0100040021DA\r\n:020000021000EC\r\n:0200020048694B\r\n:00000001FF\r\n',
    'S-records': '; note\r\nS104000421D6\r\nS206010002486945\r\nS5030002FA\r\nS9030000FC\r\n',
    'TI-TXT': '; note\r\n@0004\r\n21\r\n@10002\r\n48 69\r\nq\r\n',
  };
  for (const [name, text] of Object.entries(sparse)) {
    it(`saves an edit in a gap of ${name}, and keeps the other lines`, () => {
      const image = read(text);
      const edited = Buffer.from(image.bytes).fill('new', 0x100, 0x103).fill('?', 4, 5);
      const saved = Buffer.from(image.rewritten(edited));
      assert.deepEqual(read(saved).bytes, edited);
      assert.match(saved.toString(), /^; note\r\n[^]*48 ?69[^]*\r\n$/);
    });
  }
});
