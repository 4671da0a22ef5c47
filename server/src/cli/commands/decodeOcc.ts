import { hwmonJson, hwmonLines } from '../../bmc/occ/hwmon';
import { explainPollResponse } from '../../formats/occResponse';
import { decodeText } from '../../formats/text';
import { standardInput } from '../input';
import { Status, UsageError } from '../status';
import { printJson, stdout } from '../terminal';

/** A response has at most 4 KiB, however it is spelled. */
const LONGEST_INPUT = 1 << 20;

type Decode<Flags> = (
  name: string,
  rest: readonly string[],
  flags: Flags,
) => number | Promise<number>;

/** Makes `decode` take the word `occ` in place of a register's name. */
export function orOccResponse<Flags extends { json?: boolean }>(
  decode: Decode<Flags>,
): Decode<Flags> {
  return (name, rest, flags) =>
    name.toLowerCase() === 'occ' ? decodeOcc(rest, flags) : decode(name, rest, flags);
}

async function decodeOcc(hex: readonly string[], flags: { json?: boolean }): Promise<number> {
  const text = hex.length === 1 && hex[0] === '-' ? await readInput() : hex.join(' ');
  const { summary, sensors, hwmon } = explainPollResponse(text);
  if (flags.json) {
    printJson({ summary, sensors, hwmon: hwmonJson(hwmon) });
    return Status.fine;
  }
  const sections = {
    Response: new Map(Object.entries(summary)),
    Sensors: new Map(Object.entries(sensors)),
    'hwmon files': hwmon,
  };
  const shown = Object.entries(sections).map(([title, rows]) =>
    [stdout.styled('bold', title), ...hwmonLines(rows)].join('\n  '),
  );
  stdout.line(shown.join('\n\n'));
  return Status.fine;
}

async function readInput(): Promise<string> {
  let bytes = Buffer.alloc(0);
  for await (const piece of standardInput()) {
    bytes = Buffer.concat([bytes, piece]);
    if (bytes.length > LONGEST_INPUT) {
      throw new UsageError('Standard input is too long: an OCC response has at most 4096 bytes.');
    }
  }
  return decodeText(bytes);
}
