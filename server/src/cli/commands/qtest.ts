import { QtestServer } from '../../formats/qtest/server';
import { DEFAULT_TARGET, TARGETS, type TargetName } from '../../hardware/targets';
import { System, initialSystemState } from '../../simulator/system';
import { devicesFor, type ImageFlags } from '../imageFlags';
import { standardInput } from '../input';
import { Status } from '../status';
import { stdout } from '../terminal';
import type { Timing } from '../../hardware/board';

interface Flags extends ImageFlags {
  readonly target?: TargetName;
  readonly timing?: Timing;
}

/** Writing blocks, so a harness that does not read its answers holds up its own commands. */
export async function qtestCommand(flags: Flags): Promise<number> {
  const target = flags.target ? TARGETS[flags.target] : DEFAULT_TARGET;
  const server = new QtestServer(
    new System(target, initialSystemState({ target, devices: devicesFor(flags) }), {
      timing: flags.timing,
    }),
  );
  for await (const piece of standardInput()) stdout.writeBytes(server.feed(piece));
  stdout.writeBytes(server.finish());
  return Status.fine;
}
