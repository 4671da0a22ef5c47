import { QtestServer } from '../../formats/qtest/server';
import { DEFAULT_TARGET, TARGETS, type TargetName } from '../../hardware/targets';
import { Board, initialBoardState } from '../../simulator/board';
import { devicesFor, type ImageFlags } from '../imageFlags';
import { Status } from '../status';
import { stdout } from '../terminal';

interface Flags extends ImageFlags {
  readonly target?: TargetName;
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
