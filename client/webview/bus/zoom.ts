import { useMemo, useState } from 'preact/hooks';
import type { BusFrame } from '../../../server/src/protocol/panelsBus';
import type { KeyMap } from '../common/keys';
import { around, panned, timelineOf, zoomed, type TimeSpan, type Timeline } from './timeline';

const PAN_STEP = 0.2;

export interface Zoom {
  timeline: Timeline;
  view: TimeSpan;
  scale: (factor: number, pivot?: number) => void;
  pan: (share: number) => void;
  fit: () => void;
  keys: KeyMap;
}

/** It starts on `focus`, or else on the whole frame, and starts again when either changes. */
export function useZoom(frame: BusFrame, focus: TimeSpan | undefined): Zoom {
  const timeline = useMemo(() => timelineOf(frame), [frame]);
  const home = useMemo(() => around(focus ?? timeline), [timeline, focus?.startNs]);
  const [moved, setMoved] = useState({ home, view: home });
  const viewOf = (state: typeof moved): TimeSpan => (state.home === home ? state.view : home);
  const change = (next: (view: TimeSpan) => TimeSpan): void =>
    setMoved((state) => ({ home, view: next(viewOf(state)) }));

  const scale = (factor: number, pivot = 0.5): void =>
    change((view) => zoomed(view, timeline, factor, pivot));
  const pan = (share: number): void => change((view) => panned(view, timeline, share));
  const fit = (): void => change(() => around(timeline));
  const keys: KeyMap = {
    '+': () => scale(0.5),
    '=': () => scale(0.5),
    '-': () => scale(2),
    '0': fit,
    ArrowLeft: () => pan(-PAN_STEP),
    ArrowRight: () => pan(PAN_STEP),
    Home: () => pan(-Infinity),
    End: () => pan(Infinity),
  };
  return { timeline, view: viewOf(moved), scale, pan, fit, keys };
}
