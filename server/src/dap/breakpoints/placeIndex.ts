// The breakpoints that stand before a statement or an opcode, found fast enough for every step.
import { Offset } from '../../hardware/registers';
import { sameWord } from '../../hardware/word';
import type { Place } from '../../language/textFile';
import { pathKey } from '../../node/paths';
import { RAW_NAME } from '../../runtime/host';
import type { Machine } from '../../runtime/machine';
import type { Origin } from '../../runtime/origin';
import type { Controller } from '../../simulator/spi/controller';
import type { Breakpoint } from './breakpoint';
import type { OutsideLineSite, BreakpointSite } from './site';
import { startsWork } from './stalling';

const OTHER_KINDS: readonly BreakpointSite['kind'][] = [
  'routine',
  'opcode',
  'outside-line',
  'outside-function',
];

export class PlaceIndex {
  /** Line breakpoints by their statement's offset. The file is compared only if the offset matches. */
  private readonly onLines = new Map<number, Breakpoint[]>();
  private readonly others: Breakpoint[] = [];
  /** Whether any breakpoint is on a statement, and whether any is on an opcode. */
  private readonly before = { statement: false, opcode: false };

  constructor(breakpoints: readonly Breakpoint[]) {
    for (const breakpoint of breakpoints) {
      const site = breakpoint.binding?.site;
      if (site && OTHER_KINDS.includes(site.kind)) {
        this.others.push(breakpoint);
        this.before[site.kind === 'opcode' ? 'opcode' : 'statement'] = true;
      }
      if (site?.kind !== 'line') continue;
      this.before[site.isOpcode ? 'opcode' : 'statement'] = true;
      const { start } = site.place;
      this.onLines.set(start, [...(this.onLines.get(start) ?? []), breakpoint]);
    }
  }

  get hasOpcodes(): boolean {
    return this.before.opcode;
  }

  /** The breakpoints on the next statement or opcode, if there are any. */
  ahead(machine: Machine): Breakpoint[] | undefined {
    const { next } = machine;
    const { statement, opcode } = this.before;
    if (!(next === 'opcode' ? opcode : next === 'statement' && statement)) return undefined;
    const place = placeAhead(machine);
    const onLine = place && this.onLines.get(place.start);
    return onLine || this.others.length > 0 ? this.among(onLine, machine, place) : undefined;
  }

  private among(
    onLine: Breakpoint[] | undefined,
    machine: Machine,
    place: Place | undefined,
  ): Breakpoint[] | undefined {
    const engine = machine.dueEngine;
    let found = onLine?.filter(({ binding }) => isAhead(binding!.site, machine, place));
    for (const breakpoint of this.others) {
      if (isAhead(breakpoint.binding!.site, machine, place)) (found ??= []).push(breakpoint);
    }
    if (engine === undefined) return found;
    return found?.filter((breakpoint) =>
      stopsAtThisTry(breakpoint, machine.system.controller(engine)),
    );
  }
}

/**
 * A breakpoint is met once in each pass, however often the opcode stalls. A plain one stops at the
 * first try. A condition or a log message waits for the try that moves the data, so as to see that.
 */
function stopsAtThisTry({ options }: Breakpoint, controller: Controller): boolean {
  const looksAtData = options.logMessage || options.condition?.trim();
  return looksAtData ? startsWork(controller) : !controller.state.retrying;
}

function placeAhead(machine: Machine): Place | undefined {
  const { dueEngine: engine, interpreter, system } = machine;
  if (engine === undefined) {
    const { code, next } = interpreter.call;
    return machine.state.turn === 'program' ? code.instructions[next]!.statement : undefined;
  }
  return machine.loadedOn(engine)?.placeOf(system.controller(engine).state.index);
}

function isAhead(site: BreakpointSite, machine: Machine, place: Place | undefined): boolean {
  const { dueEngine: engine, interpreter, system } = machine;
  if (site.kind === 'line') return site.place.file === place?.file;
  if (site.kind === 'outside-line') return engine === undefined && reachesLine(machine, site);
  if (site.kind === 'outside-function') return engine === undefined && enters(machine, site.name);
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

/** The next access is the first of a call of this function. A C++ name may be without its scope. */
function enters({ host: { driver } }: Machine, wanted: string): boolean {
  const callOf = (origin: Origin): Place[] | undefined => {
    const frames = origin();
    const depth = frames.findIndex(({ name }) => name === wanted || name.endsWith(`::${wanted}`));
    return depth < 0 ? undefined : frames.slice(depth + 1).map(({ place }) => place);
  };
  const next = callOf(driver.upcoming);
  const latest = next && callOf(driver.origin);
  return next !== undefined && (!latest || next.some((place, depth) => place !== latest[depth]));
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
