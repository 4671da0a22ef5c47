import type { Word } from '../../hardware/word';

/**
 * The host's way to the registers. A route spends the time that an access takes, and tells the
 * board's `notify` of a `route-error` where one fails; a failed read gives all ones.
 */
export interface Route {
  read(engine: number, offset: number): Word;
  write(engine: number, offset: number, value: Word): void;
}
