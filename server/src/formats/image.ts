// Chip images as files: raw binary, the formats of chip programmers, and hex dumps.
import { counted } from '../hardware/notation';
import { ERASED } from '../hardware/seeprom';
import { FormatError } from './formatError';
import { encodeDump } from './images/dump';
import { IMAGE_FORMATS, type ImageFormat, type LoadedImage } from '../protocol/imageFormat';
import { encodeIntelHex } from './images/intelHex';
import { RAW_EXTENSION, readAs, recognize } from './images/recognize';
import { encodeSRecords } from './images/sRecord';
import { bytesOfTextImage, roomText, withBytes } from './images/textImage';
import { encodeTiText } from './images/tiText';

export interface ImageOptions {
  /** Without it, the content tells. */
  readonly format?: ImageFormat;
  /** Its extension counts only where the content could be two things. */
  readonly fileName?: string;
}

/** Its bytes go up to the highest address that the file gives. Gaps are erased. */
export interface DecodedImage extends LoadedImage {
  readonly format: ImageFormat;
  /** The same file with other bytes of the same length. Only the lines that must change do. */
  rewritten(bytes: Uint8Array): Uint8Array;
}

/** Throws a `FormatError` if the file is damaged, or holds more than `size` bytes. */
export function decodeImage(
  file: Uint8Array,
  size: number,
  options: ImageOptions = {},
): DecodedImage {
  const { format, fileName = '' } = options;
  const image = format ? readAs(file, format, size) : recognize(file, fileName, size);
  const { warnings } = image;
  if (!('records' in image)) {
    if (file.length <= size)
      return { bytes: file, format: 'raw', warnings, rewritten: (bytes) => bytes };
    const hint = image.resembles ? ` It looks like ${image.resembles}.` : '';
    throw new FormatError(
      `The image has ${counted(file.length, 'byte')}, but ${roomText(size)}.${hint}`,
    );
  }
  return {
    bytes: bytesOfTextImage(image, size),
    format: format ?? image.format,
    warnings,
    rewritten(bytes): Uint8Array {
      const result = withBytes(file, image, bytes);
      // A dump can leave its byte order or radix open, so the result is read back before it counts.
      const readBack = decodeImage(result, size, options).bytes;
      if (readBack.length === bytes.length && readBack.every((byte, i) => byte === bytes[i]))
        return result;
      throw new FormatError(
        `These bytes cannot be written in this file's form of ${IMAGE_FORMATS[image.format]}. Save them under another name, such as one that ends in .bin.`,
      );
    },
  };
}

/** What a device of `size` bytes holds once the image is in it. */
export function paddedImage(bytes: Uint8Array, size: number): Uint8Array {
  const image = new Uint8Array(size).fill(ERASED);
  image.set(bytes);
  return image;
}

const EXTENSIONS: readonly (readonly [RegExp, WrittenFormat])[] = [
  [RAW_EXTENSION, 'raw'],
  [/\.(hex|ihex|ihx)$/i, 'ihex'],
  [/\.(srec|s19|s28|s37|mot)$/i, 'srec'],
  [/\.titxt$/i, 'titxt'],
  [/\.xxd$/i, 'xxd'],
  [/\.hexdump$/i, 'hexdump'],
  [/\.od$/i, 'od'],
];

export function formatOfFileName(fileName: string): WrittenFormat | undefined {
  return EXTENSIONS.find(([extension]) => extension.test(fileName))?.[1];
}

const ENCODERS = {
  ihex: encodeIntelHex,
  srec: encodeSRecords,
  titxt: encodeTiText,
  plain: (bytes) => encodeDump(bytes, 'plain'),
  xxd: (bytes) => encodeDump(bytes, 'xxd'),
  hexdump: (bytes) => encodeDump(bytes, 'hexdump'),
  od: (bytes) => encodeDump(bytes, 'od'),
} satisfies Partial<Record<ImageFormat, (bytes: Uint8Array) => string>>;

/** The formats that a new file can be given. */
export type WrittenFormat = 'raw' | keyof typeof ENCODERS;

export function encodeImageAs(bytes: Uint8Array, format: WrittenFormat): Uint8Array {
  return format === 'raw' ? bytes : new TextEncoder().encode(ENCODERS[format](bytes));
}

/** The format is told by the extension of the file's name. An unknown one means raw. */
export function encodeImage(bytes: Uint8Array, fileName: string): Uint8Array {
  return encodeImageAs(bytes, formatOfFileName(fileName) ?? 'raw');
}
