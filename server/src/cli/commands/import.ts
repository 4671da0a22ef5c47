import { FormatError } from '../../formats/formatError';
import { importLog, type ImportOptions } from '../../formats/import';
import { LOG_LIMITS } from '../../formats/logs';
import { decodeText } from '../../formats/text';
import { mebibytes } from '../../language/limits';
import { readLimited } from '../../node/readFile';
import { devicesFor, type ImageFlags } from '../imageFlags';
import { standardInput } from '../input';
import { Status, UsageError } from '../status';
import { printJson, shownPath, stdout } from '../terminal';

interface Flags extends ImportOptions, ImageFlags {
  readonly json?: boolean;
}

export async function importCommand(log: string, flags: Flags): Promise<number> {
  const bytes = log === '-' ? await readInput() : readLimited(log, LOG_LIMITS.bytes);
  let source: string;
  try {
    source = importLog(decodeText(bytes), { ...flags, devices: devicesFor(flags) });
  } catch (error) {
    if (!(error instanceof FormatError)) throw error;
    throw new UsageError(error.in(log === '-' ? 'log' : shownPath(log)));
  }
  if (flags.json) printJson({ source });
  else stdout.write(source);
  return Status.fine;
}

async function readInput(): Promise<Uint8Array> {
  const pieces: Uint8Array[] = [];
  let length = 0;
  for await (const piece of standardInput()) {
    pieces.push(piece.slice());
    length += piece.length;
    if (length <= LOG_LIMITS.bytes) continue;
    throw new UsageError(
      `The log is larger than ${mebibytes(LOG_LIMITS.bytes)}, which is the limit.`,
    );
  }
  return Buffer.concat(pieces);
}
