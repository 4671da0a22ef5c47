import type { Word } from '../hardware/word';

/** The host's way to the registers. A route spends the time that an access takes. */
export interface Route {
  read(engine: number, offset: number): Word;
  write(engine: number, offset: number, value: Word): void;
}

/** Unwinds an access that cannot be done. `HostLink` turns it into a `route-error`. */
export class RouteError extends Error {}
