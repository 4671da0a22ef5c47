// The XIP (execute in place) image that the SBE boots from. Source: `p10_ipl_image.H` in
// https://github.com/open-power/sbe. Numbers are big-endian, and offsets count data bytes only.
import { asciiBytes, asciiText } from './ascii';
import { BOOT_IMAGE, MEASUREMENT_IMAGE } from './boot';
import { countSetBits, readBigEndian, writeBigEndian } from './bytes';
import { chipAddressOf, hasCheckBytes, lengthWithCheckBytes, stripCheckBytes } from './ecc';
import type { ImageProblem } from './imageLayout';
import { hex } from './notation';
import { ERASED } from './seeprom';
import { WORD_BYTES } from './word';

export const XIP_HEADER_BYTES = 456;
/** Boot images and measurement images share this magic. Others have another name after `XIP `. */
export const XIP_SEEPROM_MAGIC = 'XIP SEPM';
const MAGIC_PREFIX = 'XIP ';

/** An image is linked for the address at which the SBE's mapped reads find it. */
export const XIP_LINK_ADDRESS = {
  boot: BigInt(BOOT_IMAGE.base),
  measurement: BigInt(MEASUREMENT_IMAGE.base),
} as const;

interface XipField {
  readonly offset: number;
  readonly size: number;
  readonly type: 'text' | 'address' | 'number';
  readonly label: string;
}

export const XIP_FIELDS = {
  magic: { offset: 0x000, size: 8, type: 'text', label: 'magic' },
  firstLoaderEntry: { offset: 0x008, size: 8, type: 'address', label: 'first loader entry' },
  secondLoaderEntry: { offset: 0x010, size: 8, type: 'address', label: 'second loader entry' },
  kernelEntry: { offset: 0x018, size: 8, type: 'address', label: 'kernel entry' },
  dataAddress: { offset: 0x020, size: 8, type: 'address', label: 'data address' },
  linkAddress: { offset: 0x028, size: 8, type: 'address', label: 'link address' },
  imageSize: { offset: 0x160, size: 4, type: 'number', label: 'image size' },
  /** The decimal number yyyymmdd. */
  buildDate: { offset: 0x164, size: 4, type: 'number', label: 'build date' },
  /** The decimal number hhmm. */
  buildTime: { offset: 0x168, size: 4, type: 'number', label: 'build time' },
  buildTag: { offset: 0x16c, size: 20, type: 'text', label: 'build tag' },
  version: { offset: 0x180, size: 1, type: 'number', label: 'header version' },
  normalized: { offset: 0x181, size: 1, type: 'number', label: 'normalized' },
  sorted: { offset: 0x182, size: 1, type: 'number', label: 'sorted' },
  buildUser: { offset: 0x188, size: 16, type: 'text', label: 'build user' },
  buildHost: { offset: 0x198, size: 32, type: 'text', label: 'build host' },
  buildCommit: { offset: 0x1b8, size: 8, type: 'text', label: 'build commit' },
} as const satisfies Record<string, XipField>;

type FieldName = keyof typeof XIP_FIELDS;
type FieldTypes = { text: string; address: bigint; number: number };
export type XipHeader = { readonly [F in FieldName]: FieldTypes[(typeof XIP_FIELDS)[F]['type']] };

/** An entry is an offset (4 bytes), a size (4), an alignment (1) and three bytes more. */
export const XIP_SECTION_TABLE = { offset: 0x40, entries: 24, entryBytes: 12 } as const;

const XIP_SECTION_NAMES = [
  '.header',
  '.fixed',
  '.fixedtoc',
  '.toc',
  '.strings',
  '.loader_text',
  '.pibrepr_data',
  '.text',
  '.data',
  '.base',
  '.baseloader',
  '.rings',
  '.overrides',
  '.hbbl',
  '.fa_ec_cl2_far',
  '.fa_ec_mma_far',
  '.fa_ring_ovrd',
  '.ringidfeatlist',
  '.hdct',
  '.sbh_firmware',
  '.sbh_hbbl',
  '.sb_settings',
  '.sb_verification',
] as const;

export interface XipSection {
  readonly name: string;
  readonly offset: number;
  readonly size: number;
  /** The offset of its entry in the header's table. */
  readonly entryOffset: number;
}

export interface XipImage {
  /** Whether it is stored with check bytes. */
  readonly ecc: boolean;
  /** Absent if the bytes end, or are erased, inside the header. */
  readonly header?: XipHeader;
  /** Those that are not empty, in the table's order. */
  readonly sections: readonly XipSection[];
  /** Faults in the structure, by their addresses on the chip. ECC errors are not listed. */
  readonly problems: readonly ImageProblem[];
}

/** The chip's address of an offset in the image. */
export function xipChipAddress({ ecc }: Pick<XipImage, 'ecc'>, offset: number): number {
  return ecc ? chipAddressOf(offset) : offset;
}

/** The image at the start of these bytes, with check bytes or bare, if there is one. */
export function decodeXip(chip: Uint8Array): XipImage | undefined {
  const stored = chip.subarray(0, lengthWithCheckBytes(XIP_HEADER_BYTES));
  const ecc = hasCheckBytes(stored);
  const data = ecc ? stripCheckBytes(stored) : stored;
  const magic = data.subarray(0, XIP_FIELDS.magic.size);
  const hasMagic = asciiText(magic).startsWith(MAGIC_PREFIX);
  if (!hasMagic && !isDamagedMagic(magic)) return undefined;

  const problems: ImageProblem[] = [];
  const report = (offset: number, message: string): void => {
    problems.push({ address: xipChipAddress({ ecc }, offset), message });
  };
  if (!/^XIP +[A-Z\d_]+$/.test(asciiText(magic)) || isDamagedMagic(magic)) {
    report(0, `The XIP magic reads "${asciiText(magic)}". A SEEPROM's is "${XIP_SEEPROM_MAGIC}".`);
  }
  if (data.length < XIP_HEADER_BYTES) {
    const message = `The bytes end inside the XIP header, which needs ${XIP_HEADER_BYTES}.`;
    return { ecc, sections: [], problems: [...problems, { address: chip.length, message }] };
  }

  // A write that was cut short would otherwise give a problem for each erased section entry.
  const written = data.subarray(0, XIP_HEADER_BYTES).findLastIndex((byte) => byte !== ERASED) + 1;
  if (written <= XIP_FIELDS.imageSize.offset) {
    report(
      written,
      `The XIP header is erased from here on: only ${written} of its ${XIP_HEADER_BYTES} bytes are written.`,
    );
    return { ecc, sections: [], problems };
  }

  const header = readHeader(data);
  const sections = readSections(data);
  checkExtents(header.imageSize, sections, report);
  const length = ecc ? lengthWithCheckBytes(header.imageSize) : header.imageSize;
  if (length > chip.length) {
    problems.push({
      address: chip.length,
      message: `The XIP image is cut short here: the size in its header takes it up to ${hex(length - 1)}.`,
    });
  }
  return { ecc, header, sections, problems };
}

/** Whether this is the SEEPROM magic with a few bad bits. The magics of other images differ more. */
function isDamagedMagic(magic: Uint8Array): boolean {
  const wrongBits = asciiBytes(XIP_SEEPROM_MAGIC).reduce(
    (count, byte, i) => count + countSetBits(byte ^ (magic[i] ?? ~byte & 0xff)),
    0,
  );
  const hasPrefix = asciiText(magic).startsWith(MAGIC_PREFIX);
  return wrongBits > 0 && wrongBits <= (hasPrefix ? 2 : 8);
}

function readHeader(data: Uint8Array): XipHeader {
  const valueOf = ({ offset, size, type }: XipField): string | bigint | number => {
    if (type === 'address') return readBigEndian(data, offset, size);
    if (type === 'number') return Number(readBigEndian(data, offset, size));
    const text = data.subarray(offset, offset + size);
    return asciiText(text.includes(0) ? text.subarray(0, text.indexOf(0)) : text).trimEnd();
  };
  const values = Object.entries(XIP_FIELDS).map(([name, field]) => [name, valueOf(field)]);
  return Object.fromEntries(values) as XipHeader;
}

function entryOffsetOf(index: number): number {
  return XIP_SECTION_TABLE.offset + index * XIP_SECTION_TABLE.entryBytes;
}

function readSections(data: Uint8Array): XipSection[] {
  return Array.from({ length: XIP_SECTION_TABLE.entries }, (_, index) => {
    const entryOffset = entryOffsetOf(index);
    return {
      name: XIP_SECTION_NAMES[index] ?? `section ${index}`,
      offset: Number(readBigEndian(data, entryOffset, 4)),
      size: Number(readBigEndian(data, entryOffset + 4, 4)),
      entryOffset,
    };
  }).filter(({ size }) => size > 0);
}

function checkExtents(
  imageSize: number,
  sections: readonly XipSection[],
  report: (offset: number, message: string) => void,
): void {
  if (imageSize < XIP_HEADER_BYTES) {
    const message = `The XIP image's size is given as ${imageSize}, which is less than its header.`;
    report(XIP_FIELDS.imageSize.offset, message);
    return;
  }
  let previous: XipSection | undefined;
  for (const section of [...sections].sort((a, b) => a.offset - b.offset)) {
    const { name, offset, size, entryOffset } = section;
    if (offset + size > imageSize) {
      report(
        entryOffset,
        `The XIP section ${name}, ${size} bytes at offset ${hex(offset)}, runs past the image's size of ${imageSize} bytes.`,
      );
      continue;
    }
    if (previous && offset < previous.offset + previous.size) {
      report(entryOffset, `The XIP section ${name} overlaps ${previous.name}.`);
    }
    if (!previous || offset + size > previous.offset + previous.size) previous = section;
  }
}

export type XipContents = Partial<Record<(typeof XIP_SECTION_NAMES)[number], Uint8Array>>;

/**
 * A whole image with no check bytes: the header, and then each section at a multiple of eight bytes.
 * It is a boot image unless `values` gives another link address.
 */
export function buildXip(
  values: Partial<Omit<XipHeader, 'imageSize'>> = {},
  contents: Omit<XipContents, '.header'> = {},
): Uint8Array {
  const parts: XipContents = { ...contents, '.header': new Uint8Array(XIP_HEADER_BYTES) };
  const padded = (length: number): number => Math.ceil(length / WORD_BYTES) * WORD_BYTES;
  const imageSize = Object.values(parts).reduce((sum, { length }) => sum + padded(length), 0);
  const image = new Uint8Array(imageSize);

  let offset = 0;
  for (const [index, name] of XIP_SECTION_NAMES.entries()) {
    const part = parts[name];
    if (!part?.length) continue;
    image.set(part, offset);
    writeBigEndian(image, entryOffsetOf(index), 4, offset);
    writeBigEndian(image, entryOffsetOf(index) + 4, 4, part.length);
    writeBigEndian(image, entryOffsetOf(index) + 8, 1, WORD_BYTES);
    offset += padded(part.length);
  }

  const header: Partial<XipHeader> = {
    magic: XIP_SEEPROM_MAGIC,
    linkAddress: XIP_LINK_ADDRESS.boot,
    version: 2,
    normalized: 1,
    ...values,
    imageSize,
  };
  for (const [name, field] of Object.entries(XIP_FIELDS)) {
    const value = header[name as FieldName];
    if (typeof value === 'string')
      image.set(asciiBytes(value).subarray(0, field.size), field.offset);
    else if (value !== undefined) writeBigEndian(image, field.offset, field.size, value);
  }
  return image;
}
