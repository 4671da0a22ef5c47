// The options that several commands share, and how their values are read.
import { InvalidArgumentError, Option, type Command } from 'commander';
import { ENGINE_COUNT, ROUTES, SELECT_LINES, TIMINGS, UNIT_CLOCK_MHZ } from '../hardware/board';
import { listed } from '../hardware/notation';
import { TARGETS } from '../hardware/targets';
import { isCode, SEVERITIES } from '../language/codes';
import { LIMITS } from '../language/limits';
import { nearest } from '../language/suggest';
import { IMAGE_FORMAT_NAMES } from '../protocol/imageFormat';

/** One of these words, in any letter case. */
export function choice(flags: string, description: string, words: readonly string[]): Option {
  return new Option(flags, description).choices(words).argParser((text) => {
    if (words.includes(text.toLowerCase())) return text.toLowerCase();
    throw new InvalidArgumentError(`Use ${listed(words)}.`);
  });
}

function numberThat(isFit: (value: number) => boolean, wanted: string): (text: string) => number {
  return (text) => {
    const value = text.trim() === '' ? NaN : Number(text.replace(/_|,(?=\d{3}\b)/g, ''));
    if (Number.isFinite(value) && isFit(value)) return value;
    throw new InvalidArgumentError(`It must be ${wanted}.`);
  };
}

const count = numberThat(
  (value) => Number.isSafeInteger(value) && value > 0,
  'a whole number above 0',
);
const megahertz = numberThat(
  (value) => value >= 0.001 && value <= 1e6,
  'a frequency in MHz, such as 533.25',
);
const nanoseconds = numberThat(
  (value) => value >= 0 && value <= 1e9,
  'a time in ns, up to a second',
);

export const engineNumber = numberThat(
  (value) => Number.isInteger(value) && value >= 0 && value < ENGINE_COUNT,
  `0 to ${ENGINE_COUNT - 1}`,
);

export const portNumber = numberThat(
  (value) => Number.isInteger(value) && value >= 0 && value <= 0xffff,
  '0 to 65535',
);

const selectLine = numberThat(
  (value) => SELECT_LINES.some((line) => line === value),
  listed(SELECT_LINES.map(String)),
);

export function repeatable(text: string, earlier: readonly string[] = []): string[] {
  return [...earlier, text];
}

export function targetOption(description = "in place of the file's .target"): Option {
  return choice('--target <name>', description, Object.keys(TARGETS));
}

export function timingOption(description = "in place of the file's .timing"): Option {
  return choice('--timing <name>', description, Object.keys(TIMINGS));
}

export function withJson(command: Command): Command {
  return command.option('--json', 'print one JSON object');
}

export function withProgramFlags(command: Command): Command {
  return withJson(command)
    .option('--strict', 'exit with 1 for a warning too')
    .addOption(targetOption())
    .addOption(choice('--via <route>', "in place of the file's .via", Object.keys(ROUTES)));
}

export function withSimulatorFlags(command: Command, defaultSteps = `${LIMITS.steps}`): Command {
  const { pib, fsi } = UNIT_CLOCK_MHZ;
  return withProgramFlags(command)
    .optionsGroup('Simulator:')
    .addOption(timingOption())
    .option(
      '--max-steps <count>',
      `end a longer run with step-limit (default: ${defaultSteps})`,
      count,
    )
    .option('--unit-clock <MHz>', `the controller's unit clock (default: ${pib})`, megahertz)
    .option('--fsi-unit-clock <MHz>', `the same through fsi2spi (default: ${fsi})`, megahertz)
    .option(
      '--fsi-overhead <ns>',
      'what software adds to each FSI access (default: 0)',
      nanoseconds,
    )
    .optionsGroup('Options:');
}

export function imageFormatOption(flag = '--image-format', of = 'the image'): Option {
  return choice(`${flag} <name>`, `the format of ${of}, in place of a guess`, IMAGE_FORMAT_NAMES);
}

export function withImageFlags(command: Command): Command {
  return command
    .option(
      '--image <file>',
      'fill the SEEPROM from a raw, Intel HEX or S-record file, or a hex dump',
    )
    .addOption(imageFormatOption())
    .option(
      '--engine <number>',
      'the engine that images and waveforms are of (default: 2)',
      engineNumber,
    );
}

/** For a command whose board comes from a file, and so may have several SEEPROMs on an engine. */
export function withBoardImageFlags(command: Command): Command {
  return withImageFlags(command).option(
    '--select <line>',
    "the select line of the image's SEEPROM (default: the lowest that has one)",
    selectLine,
  );
}

/** For a command that runs `main`, or the automatic host. */
export function withRunFlags(command: Command): Command {
  return withBoardImageFlags(withSimulatorFlags(command)).option(
    '--tdr <word>',
    'a hex word for the automatic host to send; repeat it for more',
    repeatable,
  );
}

/** For a command that uses `reportedRun`. */
export function withOutputFlags(command: Command): Command {
  return command
    .option('--save-image <file>', 'save the SEEPROM afterwards; .hex and .srec choose a format')
    .option('--vcd <file>', 'save the bus as a waveform')
    .option('--trace', 'log each statement, register access, opcode and frame')
    .option('--no-unfold', 'in the trace, leave out FSI frames and chip-op words');
}

function allowedCode(text: string, earlier: readonly string[] = []): string[] {
  const codes = text.toLowerCase().split(',');
  const unknown = codes.find((code) => !isCode(code));
  if (unknown === undefined) return [...earlier, ...codes];
  const meant = nearest(unknown, Object.keys(SEVERITIES));
  throw new InvalidArgumentError(
    meant ? `Did you mean ${meant}?` : 'A code is the word in brackets at the end of a finding.',
  );
}

/** For a command that runs a log or a process, where there is no comment to put `; allow` in. */
export function withFindingFlags(command: Command): Command {
  return withOutputFlags(withBoardImageFlags(withSimulatorFlags(command, 'no limit'))).option(
    '--allow <code>',
    'do not report this finding; repeat it for more',
    allowedCode,
  );
}

export function withOutsideDriverFlags(command: Command): Command {
  return withFindingFlags(command).option(
    '--board <file>',
    'a .spiseq file with the devices; its main runs first, as set-up',
  );
}

export function processorOption(): Option {
  const isNumber = (value: number): boolean => Number.isInteger(value) && value >= 0;
  return new Option('--processor <number>', 'the one to take, if the log has several').argParser(
    numberThat(isNumber, 'a whole number, from 0'),
  );
}
