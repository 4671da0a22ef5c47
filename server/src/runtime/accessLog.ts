// The latest accesses that went over FSI or I2C, each with the frames and chip-op words that carried it.
import type { Place } from '../language/textFile';
import type { RouteDetail } from '../simulator/events';
import type { HostAccess, Observer, RunView } from './observer';
import { userStatementOf } from './origin';

export const ACCESSES_KEPT = 2000;

export interface LoggedAccess {
  /** Absent at the start and the end of a command to the OCC, where `details` holds only that. */
  readonly access: HostAccess | undefined;
  readonly details: readonly RouteDetail[];
  /** The user's statement that made it. */
  readonly statement: Place;
}

export class AccessLog implements Observer {
  /** All that it has seen, kept or not. It is also the mark to `rewind` to. */
  count = 0;
  private run!: RunView;
  private oldest = 0;
  private details: RouteDetail[] = [];
  private readonly ring: LoggedAccess[] = [];

  /** The oldest first. */
  get latest(): LoggedAccess[] {
    return Array.from(
      { length: this.count - this.oldest },
      (_, i) => this.ring[(this.oldest + i) % ACCESSES_KEPT]!,
    );
  }

  rewind(count: number): void {
    this.count = count;
    this.oldest = Math.min(this.oldest, count);
  }

  attached(run: RunView): void {
    this.run = run;
  }

  routeDetail(detail: RouteDetail): void {
    if (detail.layer === 'occ') this.add(undefined, [detail]);
    else this.details.push(detail);
  }

  accessed(access: HostAccess): void {
    const { details } = this;
    if (details.length === 0) return;
    this.details = [];
    this.add(access, details);
  }

  private add(access: HostAccess | undefined, details: RouteDetail[]): void {
    const statement = userStatementOf(this.run.origin);
    this.ring[this.count++ % ACCESSES_KEPT] = { access, details, statement };
    this.oldest = Math.max(this.oldest, this.count - ACCESSES_KEPT);
  }
}
