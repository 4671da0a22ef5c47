import { QtestServer } from '../../formats/qtest/server';
import { DEFAULT_ENGINE, DEFAULT_SELECT, STANDARD_DEVICES } from '../../hardware/board';
import { SEEPROM_BYTES } from '../../hardware/seeprom';
import { DEFAULT_TARGET, TARGETS, type TargetName } from '../../hardware/targets';
import { readImage } from '../../node/diskFiles';
import { Board, initialBoardState, type PlacedDevice } from '../../simulator/board';
import { Status, UsageError } from '../status';
import { stdout } from '../terminal';

interface Flags {
  readonly target?: TargetName;
  readonly image?: string;
  readonly engine?: number;
}

/** Writing blocks, so a harness that does not read its answers holds up its own commands. */
export async function execute(flags: Flags): Promise<number> {
  const target = flags.target ? TARGETS[flags.target] : DEFAULT_TARGET;
  const server = new QtestServer(new Board(target, initialBoardState(target, devicesFor(flags))));
  for await (const chunk of process.stdin as AsyncIterable<Buffer>) {
    stdout.writeBytes(server.feed(chunk));
  }
  stdout.writeBytes(server.finish());
  return Status.fine;
}

function devicesFor({ image, engine = DEFAULT_ENGINE }: Flags): PlacedDevice[] {
  if (image === undefined) return [];
  if (STANDARD_DEVICES[engine] !== 'seeprom') {
    throw new UsageError(`Engine ${engine} has no SEEPROM to hold an image.`);
  }
  return [
    { kind: 'seeprom', engine, select: DEFAULT_SELECT, image: readImage(image, SEEPROM_BYTES) },
  ];
}
