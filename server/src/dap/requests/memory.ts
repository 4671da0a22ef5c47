import type { DebugProtocol } from '@vscode/debugprotocol';
import { counted, hex } from '../../hardware/notation';
import { memoryIn, memoryNamed, store } from '../memory';
import { RequestError, text, wholeNumber } from '../requestError';
import type { Session } from '../session';
import type { Handlers } from './handlers';

export function memoryRequests(session: Session): Handlers {
  return {
    readMemory(args: DebugProtocol.ReadMemoryArguments) {
      const { machine } = session;
      const memory = memoryIn(machine, memoryNamed(args.memoryReference, machine));
      const offset = wholeNumber(args.offset ?? 0, 'offset');
      const count = wholeNumber(args.count, 'count', 0);
      session.memoryEvents.follow(args.memoryReference, machine);
      if (offset < 0) return { address: String(offset), unreadableBytes: Math.min(count, -offset) };
      const bytes = memory.read(offset, Math.max(0, Math.min(count, memory.size - offset)));
      return { address: hex(offset), data: Buffer.from(bytes).toString('base64') };
    },

    writeMemory(args: DebugProtocol.WriteMemoryArguments) {
      const { machine } = session;
      const name = memoryNamed(args.memoryReference, machine);
      const { size } = memoryIn(machine, name);
      const offset = wholeNumber(args.offset ?? 0, 'offset');
      const given = decoded(text(args.data, 'data'));
      const bytes = given.subarray(0, offset < 0 ? 0 : Math.max(0, size - offset));
      if (bytes.length < given.length && !args.allowPartial) {
        throw new RequestError(
          `Cannot write ${counted(given.length, 'byte')} at ${offset < 0 ? offset : hex(offset)}: the ${name.title} has the addresses 0 to ${hex(size - 1)}.`,
        );
      }
      session.memoryEvents.follow(args.memoryReference, machine);
      if (bytes.length > 0) session.edit((edited) => store(edited, name, offset, bytes));
      return { offset, bytesWritten: bytes.length };
    },
  };
}

/** Node would skip what is not base64, and the wrong bytes would be written. */
function decoded(data: string): Uint8Array {
  if (!/^[\w+/\s-]*={0,2}\s*$/.test(data)) throw new RequestError('"data" must be base64.');
  return new Uint8Array(Buffer.from(data, 'base64'));
}
