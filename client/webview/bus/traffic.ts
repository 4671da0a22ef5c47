// The webview's copy of what a run did on its buses.
import { useRef, useState } from 'preact/hooks';
import type { RunStatus } from '../../../server/src/protocol/panels';
import type { BusFrame, RouteStep, BusOrigin } from '../../../server/src/protocol/panelsBus';
import { EMPTY_LOG, updatedLog, type Log } from '../../../server/src/protocol/panelsLog';
import type { RunUpdates } from '../../src/panels/messages';
import { useHostMessages } from '../common/host';

export interface Traffic {
  runId: number;
  runName: string;
  status: RunStatus;
  isTimed: boolean;
  origins: BusOrigin[];
  frames: Log<BusFrame>;
  accesses: Log<RouteStep>;
}

const NO_TRAFFIC: Omit<Traffic, 'runId' | 'runName' | 'status'> = {
  isTimed: true,
  origins: [],
  frames: EMPTY_LOG,
  accesses: EMPTY_LOG,
};

/** Undefined until the host has answered. */
export function useTraffic(): Traffic | 'none' | undefined {
  const [traffic, setTraffic] = useState<Traffic | 'none'>();
  // Unpacking takes time, and updates must apply in the order in which they came.
  const latest = useRef(Promise.resolve<Traffic | undefined>(undefined));
  useHostMessages((message) => {
    if (message.type === 'noRun') setTraffic('none');
    if (message.type !== 'update') return;
    const next = (latest.current = latest.current.then((earlier) => updated(earlier, message)));
    void next.then((result) => next === latest.current && setTraffic(result));
  });
  return traffic;
}

async function updated(
  earlier: Traffic | undefined,
  { runId, runName, updates }: RunUpdates,
): Promise<Traffic | undefined> {
  let traffic = earlier;
  for (const { fresh, status, bus } of updates) {
    const { isTimed, origins, frames, accesses } = fresh || !traffic ? NO_TRAFFIC : traffic;
    traffic = {
      ...{ runId, runName, status },
      isTimed: bus?.isTimed ?? isTimed,
      origins: bus?.origins.length ? [...origins, ...bus.origins] : origins,
      frames: bus?.frames ? await updatedLog(frames, bus.frames) : frames,
      accesses: bus?.accesses ? await updatedLog(accesses, bus.accesses) : accesses,
    };
  }
  return traffic;
}
