import type { BootFailure } from '../hardware/boot';
import type { BootBus } from '../simulator/processor/bootRom';
import type { System } from '../simulator/system';
import type { FsiDriver } from './fsiDriver';
import type { Route } from './routes';

/** One attempt at booting that has failed. */
export interface FailedBoot extends BootFailure {
  /** It counts from 1. */
  readonly attempt: number;
}

/** What the BMC's software works through. Its owner records each access, for the trace. */
export interface BmcPort {
  readonly system: System;
  /** For use within `perform`. */
  readonly fsi: FsiDriver;
  readonly fsi2spi: Route;
  readonly bootBus: BootBus;
  getCfam(address: number): number;
  putCfam(address: number, word: number): void;
  /** Counts all the traffic of `work` as one access, which the trace calls `text`. */
  perform<T>(text: string, work: () => T): T;
  delay(ns: number): void;
  /** A real BMC learns only that the time is up. This tells the user why. */
  bootFailed(failure: FailedBoot): void;
}
