// What a data breakpoint watches, as an id that an editor can keep from one session to the next.
import { ENGINE_COUNT } from '../../hardware/board';
import { counted, hex } from '../../hardware/notation';
import { REGISTERS } from '../../hardware/registers';
import type { Machine } from '../../runtime/machine';
import { codeOf } from '../../runtime/drivers/program/compile/statements';
import { memoryIn, memoryNamed } from '../memory';
import { RequestError, wholeNumber } from '../requestError';
import type { AccessType, Locator, Site } from './site';

export type WatchedData =
  | { kind: 'memory'; reference: string; offset: number; count: number }
  | { kind: 'register'; engine: number; register: string; field?: string }
  /** `owner` is the name of its stack frame. */
  | { kind: 'variable'; owner: string; name: string };

export function describeDatum(datum: WatchedData): string {
  switch (datum.kind) {
    case 'memory':
      return `${counted(datum.count, 'byte')} at ${hex(datum.offset, 6)} of ${datum.reference}`;
    case 'register':
      return `${datum.field ? `${datum.field} in ` : ''}${datum.register} of engine ${datum.engine}`;
    case 'variable':
      return `${datum.name} in ${datum.owner}`;
  }
}

/** Only the host reads, and it reads whole registers. */
export function accessTypesOf(datum: WatchedData): AccessType[] {
  const isRead = datum.kind === 'memory' || (datum.kind === 'register' && !datum.field);
  return isRead ? ['read', 'write', 'readWrite'] : ['write'];
}

export function dataIdOf(datum: WatchedData): string {
  return JSON.stringify(datum);
}

export function dataLocator(dataId: string, access: AccessType = 'write'): Locator {
  return (machine) => ({ site: siteOf(datumOf(dataId), access, machine) });
}

function datumOf(dataId: string): Partial<WatchedData> {
  try {
    return (JSON.parse(dataId) ?? {}) as WatchedData;
  } catch {
    return {};
  }
}

export function siteOf(
  datum: Partial<WatchedData>,
  access: AccessType,
  machine: Machine | undefined,
): Site {
  if (datum.kind === 'memory') {
    const memory = memoryNamed(String(datum.reference), machine);
    const [offset, count] = [
      wholeNumber(datum.offset, 'offset', 0),
      wholeNumber(datum.count, 'count', 1),
    ];
    const size = machine ? memoryIn(machine, memory).size : Infinity;
    if (offset + count <= size) return { kind: 'memory', memory, offset, count, access };
    throw new RequestError(`The ${memory.title}'s last address is ${hex(size - 1)}.`);
  }
  if (datum.kind === 'register') {
    const { engine = NaN } = datum;
    const register = REGISTERS.find(({ name }) => name === datum.register);
    const field = register?.fields.find(({ name }) => name === datum.field);
    if (register && engine >= 0 && engine < ENGINE_COUNT) {
      return { kind: 'register', engine, offset: register.offset, field, access };
    }
  }
  if (datum.kind === 'variable') return variableSite(datum.owner, String(datum.name), machine);
  throw new RequestError('This data breakpoint was not made by this debugger.');
}

function variableSite(owner: string | undefined, name: string, machine: Machine | undefined): Site {
  if (!machine) throw new RequestError('The program has not started yet.');
  const { program, launch } = machine;
  const routine = program.names.global(owner ?? '', program.file);
  const code =
    routine?.kind === 'routine' ? codeOf(program, routine.file, routine.node) : launch.entry;
  const local = code.name === owner ? program.names.locals.get(code.scope)?.get(name) : undefined;
  if (!local || local.kind === 'label')
    throw new RequestError(`This run has no \`${name}\` in ${owner}.`);
  return { kind: 'variable', scope: code.scope, slot: local.slot, name };
}
