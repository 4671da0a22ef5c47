// What a data breakpoint watches, as an id that an editor can keep from one session to the next.
import { ENGINE_COUNT } from '../../hardware/board';
import { counted, hex } from '../../hardware/notation';
import { REGISTERS } from '../../hardware/registers';
import type { Machine } from '../../runtime/machine';
import { codeOf } from '../../runtime/drivers/program/compile/statements';
import { memoryIn, memoryNamed } from '../memory';
import { RequestError, wholeNumber } from '../requestError';
import type { AccessType, Locator, BreakpointSite } from './site';

export type WatchedData =
  | { kind: 'memory'; reference: string; offset: number; count: number }
  | { kind: 'register'; engine: number; register: string; field?: string }
  /** `owner` is the name of its stack frame. */
  | { kind: 'variable'; owner: string; name: string };

export function describeWatched(watched: WatchedData): string {
  switch (watched.kind) {
    case 'memory':
      return `${counted(watched.count, 'byte')} at ${hex(watched.offset, 6)} of ${watched.reference}`;
    case 'register':
      return `${watched.field ? `${watched.field} in ` : ''}${watched.register} of engine ${watched.engine}`;
    case 'variable':
      return `${watched.name} in ${watched.owner}`;
  }
}

/** Reads can be watched on memory and on whole registers, since the host never reads one field. */
export function accessTypesOf(watched: WatchedData): AccessType[] {
  const isRead = watched.kind === 'memory' || (watched.kind === 'register' && !watched.field);
  return isRead ? ['read', 'write', 'readWrite'] : ['write'];
}

export function dataIdOf(watched: WatchedData): string {
  return JSON.stringify(watched);
}

export function dataLocator(dataId: string, access: AccessType = 'write'): Locator {
  return (machine) => ({ site: siteOf(watchedOf(dataId), access, machine) });
}

function watchedOf(dataId: string): Partial<WatchedData> {
  try {
    return (JSON.parse(dataId) ?? {}) as WatchedData;
  } catch {
    return {};
  }
}

export function siteOf(
  watched: Partial<WatchedData>,
  access: AccessType,
  machine: Machine | undefined,
): BreakpointSite {
  if (watched.kind === 'memory') {
    const memory = memoryNamed(String(watched.reference), machine);
    const [offset, count] = [
      wholeNumber(watched.offset, 'offset', 0),
      wholeNumber(watched.count, 'count', 1),
    ];
    const size = machine ? memoryIn(machine, memory).size : Infinity;
    if (offset + count <= size) return { kind: 'memory', memory, offset, count, access };
    throw new RequestError(`The ${memory.title}'s last address is ${hex(size - 1)}.`);
  }
  if (watched.kind === 'register') {
    const { engine = NaN } = watched;
    const register = REGISTERS.find(({ name }) => name === watched.register);
    const field = register?.fields.find(({ name }) => name === watched.field);
    if (register && engine >= 0 && engine < ENGINE_COUNT) {
      return { kind: 'register', engine, offset: register.offset, field, access };
    }
  }
  if (watched.kind === 'variable')
    return variableSite(watched.owner, String(watched.name), machine);
  throw new RequestError('This data breakpoint was not made by this debugger.');
}

function variableSite(
  owner: string | undefined,
  name: string,
  machine: Machine | undefined,
): BreakpointSite {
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
