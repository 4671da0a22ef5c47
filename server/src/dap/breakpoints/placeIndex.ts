// The breakpoints that stand before a statement or an opcode, found fast enough for every step.
import { Offset } from '../../hardware/registers';
import { sameWord } from '../../hardware/word';
import type { Place } from '../../language/textFile';
import { RAW_NAME } from '../../runtime/host';
import type { Machine, NextStep } from '../../runtime/machine';
import type { Breakpoint } from './breakpoint';
import type { OutsideLineSite, Site } from './site';
import type { Origin } from '../../runtime/origin';
import { pathKey } from '../../node/paths';

export class PlaceIndex {
  /** By the offset of a statement. Files are told apart only on a match. */
  private readonly onLines = new Map<number, Breakpoint[]>();
  private readonly others: Breakpoint[] = [];
  /** The kinds of step that any of them stands before. */
  private readonly before: Partial<Record<NextStep, boolean>> = {};

  constructor(breakpoints: readonly Breakpoint[]) {
    for (const breakpoint of breakpoints) {
      const site = breakpoint.binding?.site;
      if (site?.kind === 'routine' || site?.kind === 'opcode' || site?.kind === 'outside-line') {
        this.others.push(breakpoint);
        this.before[site.kind === 'opcode' ? 'opcode' : 'statement'] = true;
      }
      if (site?.kind !== 'line') continue;
      this.before[site.isOpcode ? 'opcode' : 'statement'] = true;
      const { start } = site.place;
      this.onLines.set(start, [...(this.onLines.get(start) ?? []), breakpoint]);
    }
  }

  /** Those on what the machine does next. Undefined if there are none. */
  ahead(machine: Machine): Breakpoint[] | undefined {
    const { next, dueEngine: engine } = machine;
    if (!this.before[next]) return undefined;
    // An opcode that has stalled is tried again, but that is the same pass.
    if (engine !== undefined && machine.system.controller(engine).state.retrying) return undefined;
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
  const { dueEngine: engine, interpreter, system } = machine;
  if (engine === undefined) {
    const { code, next } = interpreter.call;
    return machine.state.turn === 'program' ? code.instructions[next]!.statement : undefined;
  }
  return machine.loadedOn(engine)?.placeOf(system.controller(engine).state.index);
}

function isAhead(site: Site, machine: Machine, place: Place | undefined): boolean {
  const { dueEngine: engine, interpreter, system } = machine;
  if (site.kind === 'line') return site.place.file === place?.file;
  if (site.kind === 'outside-line') return engine === undefined && reachesLine(machine, site);
  if (site.kind === 'routine') {
    const { code, at, next } = interpreter.call;
    return engine === undefined && code.scope === site.scope && at === 0 && next === 0;
  }
  if (site.kind !== 'opcode' || engine === undefined) return false;
  const controller = system.controller(engine);
  if (controller.state.index !== site.index) return false;
  const seq = controller.peek(Offset.seq);
  const name = machine.loadedOn(engine)?.name ?? RAW_NAME;
  return (site.name ?? name) === name && (!site.seq || sameWord(site.seq, seq));
}

/** The next access is made on this line, or is the first of a call that is made there. */
function reachesLine({ host: { driver } }: Machine, site: OutsideLineSite): boolean {
  const depthIn = (origin: Origin): number =>
    origin().findIndex(
      ({ place: { file, start } }) =>
        file.lineNumberAt(start) === site.line && pathKey(file.path) === site.file,
    );
  const depth = depthIn(driver.upcoming);
  return depth === 0 || (depth > 0 && depthIn(driver.origin) < 0);
}
