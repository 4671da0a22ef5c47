// The launch attributes that debug something other than a program, such as a log or a C driver.
import type { Files } from '../../language/files';
import type { Overrides } from '../../language/semantics/setup';
import type { RunOptions } from '../../runtime/launch';
import type { Machine } from '../../runtime/machine';
import type { Client } from '../client';
import type { Output } from '../output';

export interface OutsideRun {
  /** With its `driver`. */
  readonly options: RunOptions;
  /** The launch configuration's own overrides come before these. */
  readonly overrides?: Overrides;
  /** Throws a `RequestError` if the user may not change the machine's state at this moment. */
  checkEdit?(machine: Machine): void;
  /** Called once, when the session ends or restarts. */
  dispose?(): void;
}

export interface OutsideContext {
  readonly files: Files;
  readonly output: Output;
  readonly client: Client;
}

export interface OutsideLauncher {
  /** It stands in the launch configuration in place of `program`. */
  readonly attribute: string;
  /** `given` is the whole configuration, unchecked. Throws a `RequestError` if it is wrong. */
  start(given: Record<string, unknown>, context: OutsideContext): OutsideRun;
}
