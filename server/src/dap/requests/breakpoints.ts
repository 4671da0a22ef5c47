import type { DebugProtocol } from '@vscode/debugprotocol';
import { ADDRESS } from '../../language/semantics/constraints';
import type { Watch } from '../../protocol/panelsSeeprom';
import { watchNamed } from '../../protocol/panelsWatches';
import type { BreakpointRequest } from '../breakpoints';
import type { BreakpointReason } from '../breakpoints/breakpoint';
import {
  accessTypesOf,
  dataIdOf,
  dataLocator,
  describeWatched,
  siteOf,
  type WatchedData,
} from '../breakpoints/dataIds';
import { generatedLineLocator, lineLocator } from '../breakpoints/lines';
import { functionLocator, instructionLocator } from '../breakpoints/named';
import type { Locator } from '../breakpoints/site';
import { evaluate } from '../evaluation';
import { memoryNamed } from '../memory';
import { absolutePath, pathKey } from '../../node/paths';
import { isUserError, list, RequestError, text, wholeNumber } from '../requestError';
import type { Session } from '../session';
import { itemNamed } from '../variables/scopes';
import type { BreakpointHandlers } from './handlers';

export function breakpointRequests(session: Session): BreakpointHandlers {
  const { breakpoints, client, listings, sources } = session;

  function set<Request extends BreakpointRequest['request']>(
    group: string,
    reason: BreakpointReason,
    requests: Request[] | undefined,
    locator: (request: Request) => Locator,
    ownReason?: (request: Request) => BreakpointReason | undefined,
  ): DebugProtocol.SetBreakpointsResponse['body'] {
    const wanted = list(requests, 'breakpoints').map((request) => ({
      request,
      locator: locator(request),
      reason: ownReason?.(request),
    }));
    const states = breakpoints.set(group, reason, wanted, session.run?.history.machine);
    session.run?.finder.listen();
    return { breakpoints: states };
  }

  return {
    setBreakpoints({ source, breakpoints, lines }) {
      const requests: DebugProtocol.SourceBreakpoint[] | undefined =
        breakpoints ?? lines?.map((line) => ({ line }));
      const lineOf = ({ line }: { line: number }): number =>
        wholeNumber(line, 'line') - client.firstLine;
      const reference = source?.sourceReference;
      if (reference) {
        return set(`source ${reference}`, 'breakpoint', requests, (request) =>
          generatedLineLocator(listings, reference, lineOf(request)),
        );
      }
      const path = absolutePath(text(source?.path, 'source.path'));
      const during = session.run && session.machine.program;
      const seen = { during, text: during && sources.onScreen(path) };
      return set(`file ${pathKey(path)}`, 'breakpoint', requests, (request) =>
        lineLocator(sources, path, lineOf(request), seen),
      );
    },

    setFunctionBreakpoints: (args) =>
      set(
        'functions',
        'function breakpoint',
        args.breakpoints,
        ({ name }) => {
          const watch = watchNamed(text(name, 'name'));
          return watch ? watchLocator(watch) : functionLocator(name);
        },
        ({ name }) => watchNamed(name) && 'data breakpoint',
      ),

    setInstructionBreakpoints: (args) =>
      set('instructions', 'instruction breakpoint', args.breakpoints, (request) =>
        instructionLocator(listings, Number(request.instructionReference) + (request.offset ?? 0)),
      ),

    setDataBreakpoints: (args) =>
      set('data', 'data breakpoint', args.breakpoints, ({ dataId, accessType }) =>
        dataLocator(dataId, accessType),
      ),

    setExceptionBreakpoints(args) {
      const filters = list(args.filters, 'filters');
      const known = (['error', 'warning'] as const).filter((name) => filters.includes(name));
      breakpoints.severities = new Set(known);
      return {
        breakpoints: filters.map((name) => ({ verified: known.some((one) => one === name) })),
      };
    },

    dataBreakpointInfo(args) {
      try {
        const watched = watchedFor(session, args);
        siteOf(watched, 'write', session.machine);
        const [description, accessTypes] = [describeWatched(watched), accessTypesOf(watched)];
        return { dataId: dataIdOf(watched), description, accessTypes, canPersist: true };
      } catch (error) {
        if (!isUserError(error)) throw error;
        return { dataId: null, description: error.message };
      }
    },
  };
}

function watchedFor(
  session: Session,
  args: DebugProtocol.DataBreakpointInfoArguments,
): WatchedData {
  const { variablesReference, frameId, asAddress, bytes = 1 } = args;
  const name = text(args.name, 'name').trim();
  const item = variablesReference
    ? session.references.child(variablesReference, name)
    : asAddress
      ? undefined
      : itemNamed(name, session.contextOf(frameId));
  if (item?.watched) return item.watched;
  if (item)
    throw new RequestError('Only a variable, a register, a field or memory can be watched.');
  // `0x100`, an expression, or `seeprom:3 + 0x100`.
  const [, memory = 'seeprom', address] = /^((?:seeprom|security|tpm)(?::\d)?)\s*(?:\+(.*))?$/.exec(
    name,
  ) ?? [name, undefined, name];
  const offset = ADDRESS.check(evaluate(address ?? '0', session.contextOf(frameId)));
  const { reference } = memoryNamed(memory, session.machine);
  return { kind: 'memory', reference, offset, count: bytes };
}

function watchLocator({ memoryReference, offset, count, access }: Watch): Locator {
  return dataLocator(
    dataIdOf({ kind: 'memory', reference: memoryReference, offset, count }),
    access,
  );
}
