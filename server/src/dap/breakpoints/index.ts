// All the breakpoints of a session. They outlive a restart.
import type { DebugProtocol } from '@vscode/debugprotocol';
import type { Severity } from '../../language/codes';
import type { Machine } from '../../runtime/machine';
import type { Client } from '../client';
import { Breakpoint, type BreakpointReason, type BreakpointOptions } from './breakpoint';
import { DataWatcher } from './dataWatcher';
import { PlaceIndex } from './placeIndex';
import type { Locator } from './site';

export interface BreakpointRequest {
  /** As the client sent it. */
  readonly request: BreakpointOptions & object;
  readonly locator: Locator;
  /** If it is not that of its group. */
  readonly reason?: BreakpointReason;
}

export class Breakpoints {
  places = new PlaceIndex([]);
  data = new DataWatcher([]);
  /** The diagnostics that stop the run. */
  severities: ReadonlySet<Severity> = new Set(['error']);
  private readonly groups = new Map<string, Breakpoint[]>();
  private lastId = 0;

  constructor(private readonly client: Client) {}

  /** Replaces a group, such as one file's. One that stays as it was keeps its hit count. */
  set(
    group: string,
    groupReason: BreakpointReason,
    wanted: readonly BreakpointRequest[],
    machine: Machine | undefined,
  ): DebugProtocol.Breakpoint[] {
    const old = this.groups.get(group) ?? [];
    const breakpoints = wanted.map(({ request, locator, reason = groupReason }) => {
      const same = old.findIndex(
        ({ options }) => JSON.stringify(options) === JSON.stringify(request),
      );
      const [kept] = same < 0 ? [] : old.splice(same, 1);
      const breakpoint = kept ?? new Breakpoint(++this.lastId, reason, request, locator);
      breakpoint.locator = locator;
      breakpoint.bind(machine);
      return breakpoint;
    });
    this.groups.set(group, breakpoints);
    this.index();
    return breakpoints.map(({ state }) => state);
  }

  /** Binds them to a new run, and tells the client of each whose line or state has changed. */
  bindAll(machine: Machine): void {
    for (const breakpoint of this.all) {
      const before = JSON.stringify(breakpoint.state);
      breakpoint.forgetHits();
      breakpoint.bind(machine);
      const { state } = breakpoint;
      if (JSON.stringify(state) === before) continue;
      this.client.afterResponse(() =>
        this.client.send('breakpoint', { reason: 'changed', breakpoint: state }),
      );
    }
    this.index();
  }

  get all(): Breakpoint[] {
    return [...this.groups.values()].flat();
  }

  private index(): void {
    this.places = new PlaceIndex(this.all);
    this.data = new DataWatcher(this.all);
  }
}
