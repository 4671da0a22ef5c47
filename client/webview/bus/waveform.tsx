// The zoomable part of the timeline: its axis, its lanes and its cursors, by mouse and by keyboard.
import type { VNode } from 'preact';
import { useRef } from 'preact/hooks';
import { dispatchKey, type KeyMap } from '../common/keys';
import { clamp, classes, useSize } from '../common/layout';
import { Axis } from './axis';
import { CURSOR_NAMES, type CursorName, type Cursors } from './cursors';
import { nextEdge, snapped } from './edges';
import { CHARACTER_WIDTH, lanesOf, type TimelineContent } from './lanes';
import type { Zoom } from './zoom';

const AXIS_HEIGHT = 20;
const FLAG_WIDTH = 16;
const WHEEL_PIXELS_PER_DOUBLING = 200;
const PAN_STEP = 0.2;
/** A press that moves further than this many pixels is a drag, and not a click. */
const CLICK_SLACK = 3;

interface Props {
  content: TimelineContent;
  zoom: Zoom;
  cursors: Cursors;
  onGoBack: (() => void) | undefined;
}

/** A press of the mouse button. It moves a cursor if it began on one, and otherwise the view. */
interface Drag {
  x: number;
  cursor: CursorName | undefined;
  hasMoved: boolean;
}

export function Waveform({ content, zoom, cursors, onGoBack }: Props): VNode {
  const { layout, placed, shift } = content;
  const plot = useRef<HTMLDivElement>(null);
  const drag = useRef<Drag | undefined>(undefined);
  const axis = new Axis(zoom.view, useSize(plot).width);
  let height = AXIS_HEIGHT;
  const lanes = lanesOf(content, axis).map((lane) => ({
    ...lane,
    top: (height += lane.height) - lane.height,
  }));

  /** Whether a tick's label fits here, clear of the right edge and of the cursors' flags. */
  const isFree = (left: number, right: number): boolean =>
    right < axis.width &&
    Object.values(cursors.times).every(
      (ns) => axis.x(ns) + FLAG_WIDTH / 2 < left || axis.x(ns) - FLAG_WIDTH / 2 > right,
    );

  const xOf = ({ clientX }: MouseEvent): number =>
    clientX - plot.current!.getBoundingClientRect().left;
  const placeAt = (name: CursorName, event: MouseEvent): void => {
    const ns = clamp(axis.timeAt(xOf(event)), layout.startNs, layout.endNs);
    cursors.place(name, snapped(layout, ns, axis.nsPerPixel));
  };
  const onWheel = (event: WheelEvent): void => {
    event.preventDefault();
    const { deltaX, deltaY } = event;
    if (Math.abs(deltaX) > Math.abs(deltaY)) zoom.pan(deltaX / axis.width);
    else zoom.scale(2 ** (deltaY / WHEEL_PIXELS_PER_DOUBLING), xOf(event) / axis.width);
  };
  const onPointerDown = (event: PointerEvent): void => {
    const cursor = CURSOR_NAMES.find((name) =>
      (event.target as Element).closest(`.cursor.${name}`),
    );
    drag.current = event.button === 0 ? { x: xOf(event), cursor, hasMoved: false } : undefined;
  };
  const onPointerMove = (event: PointerEvent): void => {
    const { current } = drag;
    if (!current || event.buttons !== 1) return;
    if (!current.hasMoved && Math.abs(xOf(event) - current.x) <= CLICK_SLACK) return;
    plot.current!.setPointerCapture(event.pointerId);
    if (current.cursor) placeAt(current.cursor, event);
    else zoom.pan((current.x - xOf(event)) / axis.width);
    drag.current = { ...current, x: xOf(event), hasMoved: true };
  };
  const onClick = (event: MouseEvent): void => {
    if (drag.current?.hasMoved || (event.target as Element).closest('.link')) return;
    placeAt(drag.current?.cursor ?? (event.shiftKey ? 'B' : 'A'), event);
  };

  const stepCursor = (direction: number): void => {
    const name = cursors.active ?? 'A';
    const from = cursors.times[name] ?? (shift ?? placed).startNs;
    const ns = nextEdge(layout, from, direction, axis.nsPerPixel);
    cursors.place(name, ns);
    if (ns < zoom.view.startNs || ns > zoom.view.endNs) zoom.centre(ns);
  };
  const keys: KeyMap = {
    '+': () => zoom.scale(0.5),
    '=': () => zoom.scale(0.5),
    '-': () => zoom.scale(2),
    '0': () => zoom.show('choice'),
    w: () => zoom.show('run'),
    ArrowLeft: () => zoom.pan(-PAN_STEP),
    ArrowRight: () => zoom.pan(PAN_STEP),
    Home: () => zoom.pan(-Infinity),
    End: () => zoom.pan(Infinity),
    a: () => cursors.place('A', (shift ?? placed).startNs),
    b: () => cursors.place('B', (shift ?? placed).endNs),
    'Shift+ArrowLeft': () => stepCursor(-1),
    'Shift+ArrowRight': () => stepCursor(1),
    Escape: cursors.clear,
    g: () => onGoBack?.(),
  };

  return (
    <div class="waveform">
      <div class="lane-names quiet" aria-hidden="true">
        {lanes.map(({ name, top, isCurrent }) => (
          <span class={classes({ current: isCurrent })} style={{ top: `${top}px` }}>
            {name}
          </span>
        ))}
      </div>
      <div
        ref={plot}
        class="plot mono"
        role="application"
        tabIndex={0}
        aria-label={`Waveform of ${placed.frame.summary}. Plus and minus zoom, the arrow keys move, and W shows the whole run. A and B place cursors, Shift with an arrow key moves one, and G goes back to it.`}
        {...{ onWheel, onPointerDown, onPointerMove, onClick }}
        onKeyDown={(event) => dispatchKey(event, keys)}
      >
        <svg width={axis.width} height={height}>
          {axis.ticks.map(({ x, label }) => (
            <g class="tick">
              <line x1={x} x2={x} y1={4} y2={height} />
              {isFree(x, x + label.length * CHARACTER_WIDTH) && (
                <text x={x + 3} y={13}>
                  {label}
                </text>
              )}
            </g>
          ))}
          {lanes.map((lane) => (
            <g transform={`translate(0 ${lane.top})`}>{lane.content}</g>
          ))}
          {cursorMarks(cursors, axis, height)}
        </svg>
      </div>
    </div>
  );
}

function cursorMarks({ times, active }: Cursors, axis: Axis, height: number): VNode {
  const { A, B } = times;
  const between =
    A !== undefined &&
    B !== undefined &&
    axis.box({ startNs: Math.min(A, B), endNs: Math.max(A, B) });
  return (
    <g>
      {between && (
        <rect
          class="measured"
          x={between.left}
          width={between.right - between.left}
          y={AXIS_HEIGHT}
          height={height}
        />
      )}
      {CURSOR_NAMES.map((name) => {
        const x = axis.x(times[name] ?? NaN);
        return (
          x >= 0 &&
          x <= axis.width && (
            <g
              class={classes({ cursor: true, [name]: true, active: name === active })}
              transform={`translate(${x} 0)`}
            >
              <line class="grip" y2={height} />
              <line y1={16} y2={height} />
              <rect x={-FLAG_WIDTH / 2} y={1} width={FLAG_WIDTH} height={15} rx={3} />
              <text y={13}>{name}</text>
            </g>
          )
        );
      })}
    </g>
  );
}
