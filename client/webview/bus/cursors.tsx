// The timeline's two cursors, and the line that says what they measure.
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { Button } from '../common/controls';
import { exactTime } from './axis';

export type CursorName = 'A' | 'B';

export const CURSOR_NAMES: readonly CursorName[] = ['A', 'B'];

export interface Cursors {
  times: Partial<Record<CursorName, number>>;
  /** The one that was placed last. The keys move it, and "Go back to here" goes to it. */
  active: CursorName | undefined;
  place: (name: CursorName, ns: number) => void;
  clear: () => void;
}

export function useCursors(): Cursors {
  const [state, setState] = useState<Pick<Cursors, 'times' | 'active'>>({
    times: {},
    active: undefined,
  });
  return {
    ...state,
    place: (name, ns) =>
      setState(({ times }) => ({ times: { ...times, [name]: ns }, active: name })),
    clear: () => setState({ times: {}, active: undefined }),
  };
}

interface Props {
  cursors: Cursors;
  /** Absent unless the run is paused. */
  onGoBack: (() => void) | undefined;
}

export function Measurement({ cursors: { times, active, clear }, onGoBack }: Props): VNode {
  const { A, B } = times;
  const target = active ? `cursor ${active}` : 'just before the chosen row';
  return (
    <div class="bar measurement">
      {CURSOR_NAMES.map((name) => {
        const ns = times[name];
        return (
          ns !== undefined && (
            <span>
              <b>{name}</b> {exactTime(ns)}
            </span>
          )
        );
      })}
      <span aria-live="polite">
        {A !== undefined && B !== undefined ? (
          <b>Δ {exactTime(Math.abs(B - A))}</b>
        ) : (
          <span class="quiet">
            {A === undefined ? 'Click the waveform to measure.' : 'Shift+click places B.'}
          </span>
        )}
      </span>
      <span class="group far">
        {active && <Button label="Remove the cursors (Escape)" icon="close" onClick={clear} />}
        <Button
          label={`Go back to here: ${onGoBack ? `${target} (G)` : 'only while the run is paused'}`}
          icon="debug-step-back"
          text="Go back to here"
          disabled={!onGoBack}
          onClick={() => onGoBack?.()}
        />
      </span>
    </div>
  );
}
