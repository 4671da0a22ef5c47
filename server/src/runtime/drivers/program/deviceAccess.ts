// `peek`, `poke` and `reply`: the current engine's device, reached with no bus traffic.
import { counted, hex } from '../../../hardware/notation';
import { DiagnosticError } from '../../../language/diagnostic';
import { LIMITS, mebibytes } from '../../../language/limits';
import type { Device } from '../../../simulator/devices';
import type { Memory } from '../../../simulator/memory';
import type { Interpreter } from './interpreter';

/** A write copies a part of the memory, however few its bytes. */
const STEPS_PER_POKE = 50;

export function peek(host: Interpreter, address: number, length: number): Uint8Array {
  return memoryOf(host, 'peek', address, length).read(address, length);
}

export function poke(host: Interpreter, address: number, bytes: Uint8Array): void {
  const memory = memoryOf(host, 'poke', address, bytes.length);
  deviceOf(host, 'poke').memories.array = memory.with(address, bytes);
  const { engine } = host.state;
  const { length } = bytes;
  host.machine.observer.memoryTouched?.({
    engine,
    space: 'array',
    access: 'write',
    address,
    length,
  });
  host.charge(STEPS_PER_POKE);
  host.chargeFor(bytes);
}

export function reply(host: Interpreter, bytes: Uint8Array): void {
  const device = deviceOf(host, 'reply');
  if (device.kind !== 'stub') {
    throw new DiagnosticError(
      'wrong-arguments',
      `\`reply\` is for a stub, but engine ${host.state.engine} has a ${device.title}. ${addStub(host)}`,
    );
  }
  if (device.queued.length + bytes.length > LIMITS.byteString) {
    throw new DiagnosticError(
      'out-of-range',
      `A stub's queue holds at most ${mebibytes(LIMITS.byteString)}.`,
    );
  }
  device.queue(bytes);
  host.chargeFor(device.queued);
}

function deviceOf(host: Interpreter, word: string): Device {
  const device = host.controller.bus.firstDevice;
  if (device) return device;
  const cure =
    word === 'reply' ? addStub(host) : 'Choose another with `engine`, or add a `.device`.';
  throw new DiagnosticError(
    'wrong-arguments',
    `Engine ${host.state.engine} has no device for \`${word}\`. ${cure}`,
  );
}

function addStub({ state }: Interpreter): string {
  return `Put one there: \`.device stub, engine = ${state.engine}\`.`;
}

function memoryOf(host: Interpreter, word: string, address: number, length: number): Memory {
  const { title, memories } = deviceOf(host, word);
  if (!memories.array) {
    throw new DiagnosticError(
      'wrong-arguments',
      `A stub has no memory to \`${word}\`. Use \`reply\` and \`mosi()\`.`,
    );
  }
  if (memories.array.contains(address, length)) return memories.array;
  throw new DiagnosticError(
    'out-of-range',
    `A \`${word}\` of ${counted(length, 'byte')} at ${hex(address)} passes the ${title}'s last address, ${hex(memories.array.size - 1)}.`,
  );
}
