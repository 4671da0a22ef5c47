// All that a driver has done. Going back in time replays this, since the process cannot go back.
import type { Origin, OriginFrame } from '../../origin';
import { CallLog } from './callLog';
import type { CallSite } from './protocol';

/** Finds the source lines of one process. */
export interface ProcessSources {
  /** Says that the frames of this site may be asked for later. */
  expect(site: CallSite): void;
  framesOf(site: CallSite): readonly OriginFrame[];
}

/** `killed` also covers a driver that has broken the protocol, or has been stopped. */
export type DriverEnd = 'succeeded' | 'failed' | 'killed';

export const UNKNOWN_SITE: CallSite = { file: '', line: 0, functionName: '', returnAddresses: [] };

export class Recording {
  readonly calls = new CallLog();
  end: DriverEnd | undefined;
  /** By site. The sites of each process follow those of the one before. */
  private readonly origins: Origin[] = [];

  /** `sources` tells where the driver stands before its first call, which is site 0. */
  constructor(sources: ProcessSources) {
    this.addSite(UNKNOWN_SITE, sources);
  }

  get siteCount(): number {
    return this.origins.length;
  }

  addSite(site: CallSite, sources: ProcessSources): void {
    let frames: readonly OriginFrame[] | undefined;
    sources.expect(site);
    this.origins.push(() => (frames ??= sources.framesOf(site)));
  }

  originOf(site: number): Origin {
    return this.origins[site]!;
  }
}
