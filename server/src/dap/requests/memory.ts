import type { DebugProtocol } from '@vscode/debugprotocol';
import { counted, hex } from '../../hardware/notation';
import { KEEP_IMAGE } from '../../protocol/panelsSeeprom';
import type { Memory } from '../../simulator/memory';
import { memoryIn, memoryNamed, store, type MemoryName } from '../memory';
import { RequestError, text, wholeNumber } from '../requestError';
import type { Session } from '../session';
import type { MemoryHandlers } from './handlers';

interface MemoryAddress {
  readonly name: MemoryName;
  readonly memory: Memory;
  readonly address: number;
}

const ADDRESS = /^(0x[\da-f]+|\d+)$/i;

export function memoryRequests(session: Session): MemoryHandlers {
  /** Some clients send back the address of a read as a reference. It means this memory. */
  let lastRead = 'seeprom';

  function resolve(
    args: Pick<DebugProtocol.ReadMemoryArguments, 'memoryReference' | 'offset'>,
  ): MemoryAddress {
    const { machine, memoryEvents } = session;
    const given = text(args.memoryReference, 'memoryReference');
    const [reference, base] = ADDRESS.test(given) ? [lastRead, Number(given)] : [given, 0];
    const name = memoryNamed(reference, machine);
    const address = base + wholeNumber(args.offset ?? 0, 'offset');
    const memory = memoryIn(machine, name);
    memoryEvents.follow(reference, machine);
    return { name, memory, address };
  }

  return {
    [KEEP_IMAGE]: (args) => session.keptImages.keep(args, session.machine),

    readMemory(args) {
      const { name, memory, address } = resolve(args);
      const count = wholeNumber(args.count, 'count', 0);
      lastRead = name.reference;
      if (address < 0)
        return { address: String(address), unreadableBytes: Math.min(count, -address) };
      const bytes = memory.read(address, Math.max(0, Math.min(count, memory.size - address)));
      return {
        address: hex(address),
        data: Buffer.from(bytes).toString('base64'),
        unreadableBytes: count - bytes.length || undefined,
      };
    },

    writeMemory(args) {
      const { name, memory, address } = resolve(args);
      const given = decoded(text(args.data, 'data'));
      const bytes = given.subarray(0, address < 0 ? 0 : Math.max(0, memory.size - address));
      if (bytes.length < given.length && !args.allowPartial) {
        throw new RequestError(
          `Cannot write ${counted(given.length, 'byte')} at ${address < 0 ? address : hex(address)}: the ${name.title} has the addresses 0 to ${hex(memory.size - 1)}.`,
        );
      }
      if (bytes.length > 0) session.edit((edited) => store(edited, name, address, bytes));
      return { offset: args.offset ?? 0, bytesWritten: bytes.length };
    },
  };
}

/** Node would skip what is not base64, and the wrong bytes would be written. */
function decoded(data: string): Uint8Array {
  if (!/^[\w+/\s-]*={0,2}\s*$/.test(data)) throw new RequestError('"data" must be base64.');
  return new Uint8Array(Buffer.from(data, 'base64'));
}
