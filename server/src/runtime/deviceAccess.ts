// `peek`, `poke` and `reply`: an engine's device, reached with no bus traffic.
import { counted, hex } from '../hardware/notation';
import { DiagnosticError } from '../language/diagnostic';
import { LIMITS, mebibytes } from '../language/limits';
import type { Device } from '../simulator/devices/device';
import type { Host } from './host';

/** A write copies a part of the memory, however few its bytes. */
const COST_OF_POKE = 50;

export function chooseDevice(host: Host, engine: number, select: number): void {
  if (!host.system.controller(engine).bus.deviceOn(select)) {
    throw new DiagnosticError(
      'wrong-arguments',
      `Engine ${engine} has no device on select ${select}. Add one with \`.device\`.`,
    );
  }
  host.state.engines[engine]!.select = select;
}

export function peek(host: Host, engine: number, address: number, length: number): Uint8Array {
  const { memories } = deviceHolding(host, engine, 'peek', address, length);
  return memories.array!.read(address, length);
}

export function poke(host: Host, engine: number, address: number, bytes: Uint8Array): void {
  const { memories, port } = deviceHolding(host, engine, 'poke', address, bytes.length);
  memories.array = memories.array!.with(address, bytes);
  port.touched('array', 'write', address, bytes.length);
  host.charge(COST_OF_POKE);
}

/** Gives how many bytes now wait in the device's queue. */
export function reply(host: Host, engine: number, bytes: Uint8Array): number {
  const device = deviceFor(host, engine, (candidate) => candidate.queue !== undefined);
  const addStub = `Put one there: \`.device stub, engine = ${engine}\`.`;
  if (!device?.queue) {
    const problem = device
      ? `\`reply\` is for a stub, but engine ${engine} has a ${device.kind.title}.`
      : `Engine ${engine} has no device for \`reply\`.`;
    throw new DiagnosticError('wrong-arguments', `${problem} ${addStub}`);
  }
  const queued = device.queue(bytes);
  if (queued <= LIMITS.byteString) return queued;
  const message = `A stub's queue holds at most ${mebibytes(LIMITS.byteString)}.`;
  throw new DiagnosticError('out-of-range', message);
}

/** The chosen device, or else the first that suits, or else any that can be named in an error. */
function deviceFor(
  { system, state }: Host,
  engine: number,
  suits: (device: Device) => boolean,
): Device | undefined {
  const { bus } = system.controller(engine);
  const { select } = state.engines[engine]!;
  return select ? bus.deviceOn(select) : (bus.devices.find(suits) ?? bus.devices[0]);
}

function deviceHolding(
  host: Host,
  engine: number,
  verb: string,
  address: number,
  length: number,
): Device {
  const device = deviceFor(host, engine, ({ memories }) => 'array' in memories);
  if (!device) {
    const cure =
      host.audience === 'program'
        ? 'Choose another with `engine`, or add a `.device`.'
        : 'Name another engine, or add a `.device` to the board file.';
    throw new DiagnosticError(
      'wrong-arguments',
      `Engine ${engine} has no device for \`${verb}\`. ${cure}`,
    );
  }
  const { kind, memories } = device;
  if (!memories.array) {
    const cure = device.queue ? ' Use `reply` and `mosi()`.' : '';
    throw new DiagnosticError(
      'wrong-arguments',
      `A ${kind.title} has no memory to \`${verb}\`.${cure}`,
    );
  }
  if (memories.array.contains(address, length)) return device;
  throw new DiagnosticError(
    'out-of-range',
    `A \`${verb}\` of ${counted(length, 'byte')} at ${hex(address)} passes the ${kind.title}'s last address, ${hex(memories.array.size - 1)}.`,
  );
}
