// The images that a debug session's runs start with.
import { SEEPROM_BYTES } from '../hardware/seeprom';
import type { Files } from '../language/files';
import { imageWarningText } from '../protocol/imageFormat';
import type { KeepImageArguments } from '../protocol/panelsSeeprom';
import type { History } from '../runtime/history';
import type { Machine } from '../runtime/machine';
import type { LaunchSettings } from './launchSettings';
import { deviceWith, memoryIn, memoryNamed, store } from './memory';
import type { Output } from './output';
import { RequestError, text } from './requestError';

/** Reads the launch configuration's image, and tells the Debug Console of any doubt about it. */
export function launchImage(
  { image, imageFormat }: LaunchSettings,
  files: Files,
  output: Output,
): Uint8Array | undefined {
  if (image === undefined) return undefined;
  const { bytes, warnings } = files.readImage(image, SEEPROM_BYTES, imageFormat);
  for (const warning of warnings) {
    const message = imageWarningText(image, warning, (name) => `"imageFormat": "${name}"`);
    output.say('stderr', `warning: ${message}`);
  }
  return bytes;
}

/** The images that the user loaded in the SEEPROM panel. Each restart begins with them. */
export class KeptImages {
  /** By memory reference. The last counts, and the earlier ones are there for Undo. */
  private readonly images = new Map<string, Uint8Array[]>();

  keep({ memoryReference, data }: KeepImageArguments, machine: Machine): void {
    const name = memoryNamed(memoryReference, machine);
    const { size } = memoryIn(machine, name);
    const earlier = this.images.get(name.reference) ?? [];
    if (data === undefined) return void earlier.pop();
    const image = new Uint8Array(Buffer.from(text(data, 'data'), 'base64'));
    if (image.length !== size)
      throw new RequestError(`"data" must fill the ${name.title}: ${size} bytes.`);
    this.images.set(name.reference, [...earlier, image]);
  }

  /** Puts them into a run that has not started. The program may have lost a chip since. */
  restore(history: History, output: Output): void {
    for (const [reference, images] of this.images) {
      const [name, image] = [memoryNamed(reference, history.machine), images.at(-1)];
      if (!image || !deviceWith(history.machine.system, name)) continue;
      history.edit((machine) => store(machine, name, 0, image));
      output.say(
        'console',
        `${reference} starts with the image that was loaded in the SEEPROM panel.`,
      );
    }
  }
}
