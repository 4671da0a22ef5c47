import type { VNode } from 'preact';
import { useRef } from 'preact/hooks';
import type { BusFrame, Origin } from '../../../server/src/protocol/panelsBus';
import { post } from '../common/host';
import { dispatchKey } from '../common/keys';
import { classes, useSize } from '../common/layout';
import { byteAtTime } from './timeline';
import { TRACE_HEIGHT, tracesOf, type Box, type SignalName, type Traces } from './traces';
import type { Zoom } from './zoom';

/** The top of each lane. */
const LANE = { opcode: 22, cs: 48, sck: 72, mosi: 96, miso: 140 };
const LANE_NAMES = { opcode: 'opcode', cs: 'CS', sck: 'SCK', mosi: 'MOSI', miso: 'MISO' };
const HEIGHT = 182;
const BOX_HEIGHT = 18;
const CHARACTER_WIDTH = 6.8;
const WHEEL_PIXELS_PER_DOUBLING = 200;

interface Props {
  frame: BusFrame;
  origins: Origin[];
  zoom: Zoom;
  /** The first byte of the shift that is chosen in the list. */
  chosenByte: number | undefined;
}

export function Waveform({ frame, origins, zoom, chosenByte }: Props): VNode {
  const plot = useRef<HTMLDivElement>(null);
  const { width } = useSize(plot);
  const traces = tracesOf(frame, zoom.timeline, zoom.view, Math.max(width, 1));

  const onWheel = (event: WheelEvent): void => {
    event.preventDefault();
    const { deltaX, deltaY, clientX } = event;
    const pivot = (clientX - plot.current!.getBoundingClientRect().left) / width;
    if (Math.abs(deltaX) > Math.abs(deltaY)) zoom.pan(deltaX / width);
    else zoom.scale(2 ** (deltaY / WHEEL_PIXELS_PER_DOUBLING), pivot);
  };

  return (
    <div class="waveform">
      <div class="lane-names quiet" aria-hidden="true">
        {Object.entries(LANE).map(([lane, top]) => (
          <span style={{ top: `${top}px` }}>{LANE_NAMES[lane as keyof typeof LANE]}</span>
        ))}
      </div>
      <div
        ref={plot}
        class="plot mono"
        role="img"
        tabIndex={0}
        aria-label={`Waveform of ${frame.summary}. Plus and minus zoom, and the arrow keys move.`}
        onWheel={onWheel}
        onPointerMove={({ buttons, movementX }) => buttons === 1 && zoom.pan(-movementX / width)}
        onKeyDown={(event) => dispatchKey(event, zoom.keys)}
      >
        <svg width={width} height={HEIGHT}>
          {traces.ticks.map(({ x, label }) => (
            <g class="tick">
              <line x1={x} x2={x} y1={4} y2={HEIGHT} />
              {x + label.length * CHARACTER_WIDTH < width && (
                <text x={x + 3} y={13}>
                  {label}
                </text>
              )}
            </g>
          ))}
          {traces.shifts.map(({ shift, ...box }) => {
            const { text, slot, source } = origins[shift.origin]!;
            return (
              <g
                class={classes({
                  opcode: true,
                  link: source,
                  chosen: shift.firstByte === chosenByte,
                })}
                transform={`translate(0 ${LANE.opcode})`}
                onClick={() => source && post({ type: 'openSource', source })}
              >
                <title>{`${slot}: ${text}`}</title>
                {labelled(box, text)}
              </g>
            );
          })}
          {(['cs', 'sck', 'mosi', 'miso'] as const).map((name) => signal(name, frame, traces))}
        </svg>
      </div>
    </div>
  );
}

function signal(name: SignalName, frame: BusFrame, traces: Traces): VNode {
  return (
    <g class={`signal ${name}`} transform={`translate(0 ${LANE[name]})`}>
      <path d={traces.signals[name].path} />
      {traces.signals[name].blurs.map(({ left, right }) => (
        <rect class="blur" x={left} width={right - left} height={TRACE_HEIGHT} />
      ))}
      {(name === 'mosi' || name === 'miso') && (
        <g class="values" transform={`translate(0 ${TRACE_HEIGHT + 4})`}>
          {traces.bytes.map((box) => labelled(box, byteAtTime(frame[name], box.index)))}
        </g>
      )}
    </g>
  );
}

/** A box, with its label if that fits. */
function labelled({ left, right }: Box, label: string): VNode {
  const width = Math.max(0, right - left - 1);
  return (
    <>
      <rect x={left + 0.5} width={width} height={BOX_HEIGHT} rx={3} />
      {width > label.length * CHARACTER_WIDTH && (
        <text x={(left + right) / 2} y={BOX_HEIGHT - 5}>
          {label}
        </text>
      )}
    </>
  );
}
