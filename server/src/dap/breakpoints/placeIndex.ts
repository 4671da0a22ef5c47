// The breakpoints that stand before a statement or an opcode, found fast enough for every step.
import { Offset } from '../../hardware/registers';
import { sameWord } from '../../hardware/word';
import type { Place } from '../../language/textFile';
import { RAW_NAME, type Machine } from '../../runtime/machine';
import type { Breakpoint } from './breakpoint';
import type { Site } from './site';

export class PlaceIndex {
  /** By the offset of a statement. Files are told apart only on a match. */
  private readonly onLines = new Map<number, Breakpoint[]>();
  private readonly others: Breakpoint[] = [];
  /** The kinds of step that any of them stands before. */
  private readonly before = { statement: false, opcode: false, action: false, nothing: false };

  constructor(breakpoints: readonly Breakpoint[]) {
    for (const breakpoint of breakpoints) {
      const site = breakpoint.binding?.site;
      if (site?.kind === 'routine' || site?.kind === 'opcode') this.others.push(breakpoint);
      if (site?.kind === 'routine') this.before.statement = true;
      if (site?.kind === 'opcode') this.before.opcode = true;
      if (site?.kind !== 'line') continue;
      this.before[site.isOpcode ? 'opcode' : 'statement'] = true;
      const { start } = site.place;
      this.onLines.set(start, [...(this.onLines.get(start) ?? []), breakpoint]);
    }
  }

  /** Those on what the machine does next. Undefined if there are none. */
  ahead(machine: Machine): Breakpoint[] | undefined {
    const { next, movingEngine: engine } = machine;
    if (!this.before[next]) return undefined;
    // An opcode that was held is tried again, but that is the same pass.
    if (engine !== undefined && machine.state.interpreter.engines[engine]!.held) return undefined;
    const place = placeAhead(machine);
    const onLine = place && this.onLines.get(place.start);
    let found = onLine?.filter(({ binding }) => isAhead(binding!.site, machine, place));
    for (const breakpoint of this.others) {
      if (isAhead(breakpoint.binding!.site, machine, place)) (found ??= []).push(breakpoint);
    }
    return found;
  }
}

function placeAhead(machine: Machine): Place | undefined {
  const { movingEngine: engine, interpreter: host, system: board } = machine;
  if (engine === undefined) return host.call.code.instructions[host.call.next]!.statement;
  return machine.loadedOn(engine)?.placeOf(board.controller(engine).state.index);
}

function isAhead(site: Site, machine: Machine, place: Place | undefined): boolean {
  const { movingEngine: engine, interpreter: host, system: board } = machine;
  if (site.kind === 'line') return site.place.file === place?.file;
  if (site.kind === 'routine') {
    const { code, at, next } = host.call;
    return engine === undefined && code.scope === site.scope && at === 0 && next === 0;
  }
  if (site.kind !== 'opcode' || engine === undefined) return false;
  const controller = board.controller(engine);
  if (controller.state.index !== site.index) return false;
  const seq = controller.peek(Offset.seq);
  const name = machine.loadedOn(engine)?.name ?? RAW_NAME;
  return (site.name ?? name) === name && (!site.seq || sameWord(site.seq, seq));
}
