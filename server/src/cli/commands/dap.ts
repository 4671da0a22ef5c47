import { Adapter } from '../../dap/adapter';
import { Status } from '../status';

export async function dapCommand(): Promise<number> {
  await new Promise<void>((done) => new Adapter(done).start(process.stdin, process.stdout));
  process.stdin.destroy();
  return Status.fine;
}
