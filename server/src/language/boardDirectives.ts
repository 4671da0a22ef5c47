// The directives that describe the board, with their choices and options.
import { DEVICE_KINDS, ROUTES, type DeviceKind } from '../hardware/board';
import { FSI_FAULTS } from '../hardware/fsiFaults';
import { TARGETS } from '../hardware/targets';

const PLACEMENT = {
  engine: 'The controller, 0 to 5. The default is 2.',
  select: 'The select line: 1, 2, 4 or 8. The default is 1.',
} as const;

export const DEVICE_OPTIONS = {
  seeprom: {
    ...PLACEMENT,
    image: 'A raw binary, Intel HEX or S-record file that fills the array.',
    wp: '1 asserts the write-protect pin.',
    serial: 'The serial number in the security register: up to 16 bytes.',
  },
  tpm: { ...PLACEMENT, waits: 'The wait bytes that it sends before it is ready.' },
  stub: PLACEMENT,
} as const satisfies Record<DeviceKind, object>;

export const INJECT_OPTIONS = {
  frame: 'The FSI command frame that it strikes, counting from 1.',
  count: 'How many frames in a row it strikes. The default is 1.',
} as const;

export const TARGET_CHOICES = Object.fromEntries(
  Object.values(TARGETS).map(({ name, summary }) => [name, summary]),
) as Record<keyof typeof TARGETS, string>;

/** Each row has the usage, a summary, and the words that may follow. */
// prettier-ignore
export const BOARD_DIRECTIVES = [
  ['.target NAME', 'The model of the controller to check and run against.', { choices: TARGET_CHOICES }],
  ['.device KIND, engine = 2, select = 1', "Puts a device on the board, in place of the one there.", { choices: DEVICE_KINDS, options: { ...DEVICE_OPTIONS.seeprom, ...DEVICE_OPTIONS.tpm } }],
  ['.via ROUTE', "The host's route to the registers.", { choices: ROUTES }],
  ['.inject FAULT, frame = N', 'Puts a fault on the FSI link, to show the retry.', { choices: FSI_FAULTS, options: INJECT_OPTIONS }],
] as const;
