// The directives that describe the board, with their choices and options.
import { ROUTES, TIMINGS } from '../hardware/board';
import { FSI_FAULTS } from '../hardware/fsi';
import { TARGETS } from '../hardware/targets';
import { DEVICE_KINDS } from '../simulator/devices';

const PLACEMENT = {
  engine: 'The controller, 0 to 5. The default is 2.',
  select: 'The select line: 1, 2, 4 or 8. The default is 1.',
} as const;

type Summaries = Readonly<Record<string, string>>;

export const DEVICE_CHOICES: Summaries = Object.fromEntries(
  DEVICE_KINDS.map(({ name, summary }) => [name, summary]),
);

/** By kind. */
export const DEVICE_OPTIONS: Readonly<Record<string, Summaries>> = Object.fromEntries(
  DEVICE_KINDS.map(({ name, options }) => {
    const own = Object.entries(options).map(([option, { summary }]) => [option, summary]);
    return [name, { ...PLACEMENT, ...(Object.fromEntries(own) as Summaries) }];
  }),
);

const ALL_DEVICE_OPTIONS: Summaries = Object.fromEntries(
  Object.values(DEVICE_OPTIONS).flatMap((options) => Object.entries(options)),
);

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
  ['.device KIND, engine = 2, select = 1', "Puts a device on the board, in place of the one there.", { choices: DEVICE_CHOICES, options: ALL_DEVICE_OPTIONS }],
  ['.via ROUTE', "The host's route to the registers.", { choices: ROUTES }],
  ['.timing MODE', 'Whether the host waits for the sequencer, or goes on while bytes cross the wire.', { choices: TIMINGS }],
  ['.inject FAULT, frame = N', 'Puts a fault on the FSI link, to show the retry.', { choices: FSI_FAULTS, options: INJECT_OPTIONS }],
] as const;
