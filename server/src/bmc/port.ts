import type { BootFailure } from '../hardware/boot';
import type { System } from '../simulator/system';
import type { FsiDriver } from './fsiDriver';

/** One try at booting that has failed. */
export interface FailedBoot extends BootFailure {
  /** It counts from 1. */
  readonly attempt: number;
}

/** What the BMC's software works on. */
export interface BmcPort {
  readonly system: System;
  readonly fsi: FsiDriver;
  /** A real BMC learns only that the time is up. This tells the user why. */
  bootFailed(failure: FailedBoot): void;
}
