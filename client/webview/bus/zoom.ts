// The part of the run that the timeline shows.
import { useState } from 'preact/hooks';
import { centredOn, panned, withMargins, zoomed, type TimeSpan } from './timeSpan';

export interface Zoom {
  view: TimeSpan;
  /** What the view is tied to. It follows that as the run goes on, until the user moves it. */
  subject: 'choice' | 'run' | undefined;
  show: (subject: 'choice' | 'run') => void;
  scale: (factor: number, pivot?: number) => void;
  pan: (share: number) => void;
  centre: (ns: number) => void;
}

/** A view that the user has moved holds only for as long as the choice that it started from. */
type ZoomState = 'choice' | 'run' | { choiceKey: string; view: TimeSpan };

export function useZoom(run: TimeSpan, choice: TimeSpan, choiceKey: string): Zoom {
  const [state, setState] = useState<ZoomState>('choice');
  const current = (at: ZoomState): ZoomState =>
    typeof at === 'string' || at.choiceKey === choiceKey ? at : 'choice';
  const viewOf = (at: ZoomState): TimeSpan =>
    typeof at === 'string' ? withMargins(at === 'run' ? run : choice) : at.view;
  const move = (next: (view: TimeSpan) => TimeSpan): void =>
    setState((old) => ({ choiceKey, view: next(viewOf(current(old))) }));
  const now = current(state);
  if (now !== state) setState(now);
  return {
    view: viewOf(now),
    subject: typeof now === 'string' ? now : undefined,
    show: setState,
    scale: (factor, pivot = 0.5) => move((view) => zoomed(view, run, factor, pivot)),
    pan: (share) => move((view) => panned(view, run, share)),
    centre: (ns) => move((view) => centredOn(view, run, ns)),
  };
}
