// The directives that describe the board, with their choices and options.
import { ROUTES, TIMINGS } from '../hardware/board';
import { FSI_FAULTS } from '../hardware/fsi';
import { OCC_FAULTS, OCC_GENERATIONS } from '../hardware/occProtocol';
import { TARGETS } from '../hardware/targets';
import { DEVICE_SYNTAXES } from '../simulator/devices';

const PLACEMENT = {
  engine: 'The controller, 0 to 5. The default is 2.',
  select: 'The select line: 1, 2, 4 or 8. The default is 1.',
} as const;

const IMAGE_FORMAT_SUMMARY =
  'The format of the image, such as "raw" or "od-le", where its content leaves a doubt.';

type Summaries = Readonly<Record<string, string>>;

export const DEVICE_CHOICES: Summaries = Object.fromEntries(
  DEVICE_SYNTAXES.map(({ name, summary }) => [name, summary]),
);

/** By kind. */
export const DEVICE_OPTIONS: Readonly<Record<string, Summaries>> = Object.fromEntries(
  DEVICE_SYNTAXES.map(({ name, options }) => {
    const own = Object.entries(options).map(([option, { summary }]) => [option, summary]);
    const hasImage = Object.values(options).some(({ type }) => type === 'image');
    if (hasImage) own.push(['format', IMAGE_FORMAT_SUMMARY]);
    return [name, { ...PLACEMENT, ...(Object.fromEntries(own) as Summaries) }];
  }),
);

const ALL_DEVICE_OPTIONS: Summaries = Object.fromEntries(
  Object.values(DEVICE_OPTIONS).flatMap((options) => Object.entries(options)),
);

export const INJECT_OPTIONS = {
  frame: 'The FSI command frame that it strikes, counting from 1.',
  count: 'How many times in a row it strikes. The default is 1.',
} as const;

export const FAULT_CHOICES = { ...FSI_FAULTS, ...OCC_FAULTS };

export const OCC_INJECT_OPTIONS = { count: INJECT_OPTIONS.count } as const;

export const OCC_CHOICES = Object.fromEntries(
  Object.entries(OCC_GENERATIONS).map(([name, { summary }]) => [name, summary]),
) as Record<keyof typeof OCC_GENERATIONS, string>;

export const OCC_OPTIONS = {
  poll: 'The bytes of a captured poll response, whose sensors replace the default ones.',
  labels: "A phosphor-hwmon file, which names the BMC's sensors.",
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
  ['.inject FAULT, frame = N', 'Puts a fault on the FSI link or into the OCC, to show the retry.', { choices: FAULT_CHOICES, options: INJECT_OPTIONS }],
  ['.occ GENERATION', 'Picks the On-Chip Controller, which measures power and temperature.', { choices: OCC_CHOICES, options: OCC_OPTIONS }],
] as const;
