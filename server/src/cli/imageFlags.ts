// `--image` for the commands that have no program.
import { DEFAULT_ENGINE, DEFAULT_SELECT, STANDARD_DEVICES } from '../hardware/board';
import { SEEPROM_BYTES } from '../hardware/seeprom';
import { readImage } from '../node/diskFiles';
import type { DeviceSetup } from '../simulator/devices';
import { UsageError } from './status';

export interface ImageFlags {
  readonly image?: string;
  readonly engine?: number;
}

export function devicesFor({ image, engine = DEFAULT_ENGINE }: ImageFlags): DeviceSetup[] {
  if (image === undefined) return [];
  if (STANDARD_DEVICES[engine] !== 'seeprom') {
    throw new UsageError(`Engine ${engine} has no SEEPROM to hold an image.`);
  }
  return [
    {
      kind: 'seeprom',
      engine,
      select: DEFAULT_SELECT,
      options: { image: readImage(image, SEEPROM_BYTES) },
    },
  ];
}
