// Notices when a step touches what a data breakpoint watches.
import { hex, hexWord } from '../../hardware/notation';
import { registerNameAt } from '../../hardware/registers';
import { fieldOf } from '../../hardware/word';
import type { Observer, RunView } from '../../runtime/observer';
import type { MemoryTouch } from '../../simulator/events';
import type { Breakpoint } from './breakpoint';
import type { AccessType, MemorySite, RegisterSite, BreakpointSite, VariableSite } from './site';
import type { Scope } from '../../language/parse/syntax';
import { deviceWith } from '../memory';

const DONE = { read: 'read', write: 'written' } as const;

export class DataWatcher implements Observer {
  /** Each of these slows the run, so it is defined only if a breakpoint needs it. */
  readonly memoryTouched: Observer['memoryTouched'];
  readonly registerTouched: Observer['registerTouched'];
  readonly assigned: Observer['assigned'];
  /** The breakpoints that were hit since the last `take`, each with a description of the hit. */
  private readonly touched = new Map<Breakpoint, string>();
  private readonly memories: [Breakpoint, MemorySite][];
  private readonly registers: [Breakpoint, RegisterSite][];
  private readonly variables: [Breakpoint, VariableSite][];
  private values: string[] = [];
  private run!: RunView;

  constructor(breakpoints: readonly Breakpoint[]) {
    const on = <S extends BreakpointSite>(kind: S['kind']): [Breakpoint, S][] =>
      breakpoints.flatMap((one) =>
        one.binding?.site.kind === kind ? [[one, one.binding.site as S]] : [],
      );
    this.memories = on('memory');
    this.registers = on('register');
    this.variables = on('variable');
    if (this.memories.length > 0) this.memoryTouched = this.noteMemory;
    if (this.registers.length > 0) this.registerTouched = this.noteRegister;
    if (this.variables.length > 0) this.assigned = this.noteVariable;
  }

  get isWatching(): boolean {
    return this.memories.length + this.registers.length + this.variables.length > 0;
  }

  /** Also called after an edit or a jump in time, whose changes must not count as hits. */
  attached(run: RunView): void {
    this.run = run;
    this.touched.clear();
    this.values = this.registers.map(([, site]) => this.valueAt(site));
  }

  take(): Map<Breakpoint, string> | undefined {
    if (this.registers.length > 0) this.noteChanges();
    if (this.touched.size === 0) return undefined;
    const taken = new Map(this.touched);
    this.touched.clear();
    return taken;
  }

  private noteMemory(touch: MemoryTouch): void {
    const { space, access, address, length } = touch;
    for (const [breakpoint, site] of this.memories) {
      const { memory, offset, count } = site;
      const overlaps = address < offset + count && offset < address + length;
      if (!overlaps || memory.engine !== touch.engine || memory.space !== space) continue;
      if (deviceWith(this.run.system, memory)?.port.select !== touch.select) continue;
      if (!wants(site.access, access) || this.touched.has(breakpoint)) continue;
      const first = hex(Math.max(address, offset), 6);
      this.touched.set(breakpoint, `${memory.title} ${first} ${DONE[access]}`);
    }
  }

  private noteRegister(engine: number, offset: number, access: 'read' | 'write'): void {
    for (const [breakpoint, site] of this.registers) {
      if (site.field || site.engine !== engine || site.offset !== offset) continue;
      if (!wants(site.access, access)) continue;
      this.touched.set(breakpoint, `${registerNameAt(offset)} ${DONE[access]}`);
    }
  }

  /** The controller itself changes `rdr` and `status`. */
  private noteChanges(): void {
    for (const [position, [breakpoint, site]] of this.registers.entries()) {
      const value = this.valueAt(site);
      if (value !== this.values[position] && wants(site.access, 'write')) {
        const name = site.field?.name ?? registerNameAt(site.offset);
        this.touched.set(breakpoint, `${name} set to ${value}`);
      }
      this.values[position] = value;
    }
  }

  private noteVariable(scope: Scope, slot: number): void {
    for (const [breakpoint, site] of this.variables) {
      if (site.scope === scope && site.slot === slot)
        this.touched.set(breakpoint, `${site.name} set`);
    }
  }

  private valueAt({ engine, offset, field }: RegisterSite): string {
    const word = this.run.system.controller(engine).peek(offset);
    return field ? hex(fieldOf(word, field)) : hexWord(word);
  }
}

function wants(watched: AccessType, access: 'read' | 'write'): boolean {
  return watched === access || watched === 'readWrite';
}
