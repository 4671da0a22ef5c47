// `--image` and `--image-format`.
import { paddedImage, type DecodedImage } from '../formats/image';
import { DEFAULT_ENGINE, DEFAULT_SELECT, STANDARD_DEVICES } from '../hardware/board';
import { SEEPROM_BYTES } from '../hardware/seeprom';
import { readImageFile } from '../node/imageFile';
import { imageWarningText, type ImageFormat } from '../protocol/imageFormat';
import type { DeviceSetup } from '../simulator/devices';
import { UsageError } from './status';
import { stderr } from './terminal';

export interface ImageFlags {
  readonly image?: string;
  readonly imageFormat?: ImageFormat;
  readonly engine?: number;
}

/** Reads an image file, and prints any doubt about it. `flag` is the one that names its format. */
export function readImageAndWarn(
  file: string,
  size: number,
  format: ImageFormat | undefined,
  flag = '--image-format',
): DecodedImage {
  const image = readImageFile(file, size, format);
  for (const warning of image.warnings) {
    const text = imageWarningText(file, warning, (name) => `${flag} ${name}`);
    stderr.line(`${stderr.styled('yellow', 'warning')}: ${text}`);
  }
  return image;
}

/** What `--image` fills a whole SEEPROM with. */
export function imageFromFlags({ image, imageFormat }: ImageFlags): Uint8Array | undefined {
  if (image !== undefined) {
    return paddedImage(readImageAndWarn(image, SEEPROM_BYTES, imageFormat).bytes, SEEPROM_BYTES);
  }
  if (imageFormat) throw new UsageError('--image-format says how to read --image. Give both.');
  return undefined;
}

/** For the commands that have no program. */
export function devicesFor(flags: ImageFlags): DeviceSetup[] {
  const { engine = DEFAULT_ENGINE } = flags;
  const image = imageFromFlags(flags);
  if (!image) return [];
  if (STANDARD_DEVICES[engine] !== 'seeprom') {
    throw new UsageError(`Engine ${engine} has no SEEPROM to hold an image.`);
  }
  return [{ kind: 'seeprom', engine, select: DEFAULT_SELECT, options: { image } }];
}
