// `--image` and `--image-format`.
import path from 'node:path';
import { paddedImage, type DecodedImage } from '../formats/image';
import { DEFAULT_ENGINE, DEFAULT_SELECT, STANDARD_DEVICES } from '../hardware/board';
import { SEEPROM_BYTES } from '../hardware/seeprom';
import type { Diagnostic } from '../language/diagnostic';
import { placeOfLine } from '../language/textFile';
import { readImageFile } from '../node/imageFile';
import {
  imageWarningText,
  type ImageFormat,
  type ImageWarning,
  type LoadedImage,
} from '../protocol/imageFormat';
import type { DeviceSetup } from '../simulator/devices';
import { exitStatusOf, UsageError } from './status';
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
  flag?: string,
): DecodedImage {
  const image = readImageFile(file, size, format);
  for (const warning of image.warnings) {
    stderr.line(`${stderr.styled('yellow', 'warning')}: ${warningText(file, warning, flag)}`);
  }
  return image;
}

function warningText(file: string, warning: ImageWarning, flag = '--image-format'): string {
  return imageWarningText(file, warning, (name) => `${flag} ${name}`);
}

/** By path. `test` asks once for each test, and the user is warned only once. */
const loaded = new Map<string | undefined, LoadedImage>();

/** What `--image` fills a whole SEEPROM with. */
export function imageFromFlags({ image, imageFormat }: ImageFlags): Uint8Array | undefined {
  if (image === undefined && imageFormat) {
    throw new UsageError('--image-format says how to read --image. Give both.');
  }
  if (image !== undefined && !loaded.has(image)) {
    const { bytes, warnings } = readImageAndWarn(image, SEEPROM_BYTES, imageFormat);
    loaded.set(image, { bytes: paddedImage(bytes, SEEPROM_BYTES), warnings });
  }
  return loaded.get(image)?.bytes;
}

/** The warnings about `--image` that have been printed, for a JSON or JUnit report. */
export function imageDiagnostics({ image }: ImageFlags): Diagnostic[] {
  if (image === undefined) return [];
  return (loaded.get(image)?.warnings ?? []).map((warning) => ({
    code: 'image-format',
    severity: 'warning',
    message: warningText(image, warning),
    place: placeOfLine(path.resolve(image), (warning.line ?? 1) - 1, ''),
  }));
}

/** With `--strict`, a warning about `--image` fails a command as any other warning does. */
export function imageStatus(flags: ImageFlags & { strict?: boolean }): number {
  return exitStatusOf(imageDiagnostics(flags), flags.strict);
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
