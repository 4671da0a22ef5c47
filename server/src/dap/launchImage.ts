import { SEEPROM_BYTES } from '../hardware/seeprom';
import type { Files } from '../language/files';
import { imageWarningText } from '../protocol/imageFormat';
import type { LaunchSettings } from './launchSettings';
import type { Output } from './output';

/** Reads the launch configuration's image, and tells the Debug Console of any doubt about it. */
export function launchImage(
  { image, imageFormat }: LaunchSettings,
  files: Files,
  output: Output,
): Uint8Array | undefined {
  if (image === undefined) return undefined;
  const { bytes, warnings } = files.readImage(image, SEEPROM_BYTES, imageFormat);
  for (const warning of warnings) {
    const text = imageWarningText(image, warning, (name) => `"imageFormat": "${name}"`);
    output.say('stderr', `warning: ${text}`);
  }
  return bytes;
}
