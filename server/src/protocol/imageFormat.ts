// The formats that an image file may have, by the names that users give them.
import { listed } from '../hardware/notation';

/** The most that is inspected or edited without a device to hold it: eight chips' worth. */
export const LARGEST_IMAGE_BYTES = 4 << 20;

export const IMAGE_FORMATS = {
  raw: 'raw binary',
  ihex: 'Intel HEX',
  srec: 'Motorola S-record',
  titxt: 'TI-TXT',
  plain: 'plain hex',
  xxd: 'xxd listing',
  hexdump: 'hexdump listing',
  od: 'od listing',
  'xxd-le': 'xxd listing of little-endian words',
  'xxd-be': 'xxd listing of big-endian words',
  'hexdump-le': 'hexdump listing of little-endian words',
  'hexdump-be': 'hexdump listing of big-endian words',
  'od-le': 'od listing of little-endian words',
  'od-be': 'od listing of big-endian words',
} as const;

export type ImageFormat = keyof typeof IMAGE_FORMATS;

export const IMAGE_FORMAT_NAMES = Object.keys(IMAGE_FORMATS) as ImageFormat[];

/** The file was read, but perhaps not as its owner meant. */
export interface ImageWarning {
  readonly message: string;
  readonly line?: number;
  /** The formats that would settle the doubt. */
  readonly formats?: readonly ImageFormat[];
}

/** An image file's bytes, and any doubt about how they were read. */
export interface LoadedImage {
  readonly bytes: Uint8Array;
  readonly warnings: readonly ImageWarning[];
}

/**
 * `boot.txt:3: The byte order is unclear... To say what it is, use --image-format od-le or ...`
 * `setting` writes a format as the user would give it in the place where they gave the image.
 */
export function imageWarningText(
  fileName: string,
  { message, line, formats }: ImageWarning,
  setting?: (format: ImageFormat) => string,
): string {
  const cure = formats && setting ? ` To say what it is, use ${listed(formats.map(setting))}.` : '';
  return `${fileName}${line === undefined ? '' : `:${line}`}: ${message}${cure}`;
}
