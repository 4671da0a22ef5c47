// The rows of the waveform: each engine's frames and write cycles, and then one engine in detail.
import type { ComponentChildren, VNode } from 'preact';
import { duration } from '../../../server/src/hardware/notation';
import type { BusOrigin } from '../../../server/src/protocol/panelsBus';
import { post } from '../common/host';
import { classes } from '../common/layout';
import type { Axis, Box } from './axis';
import {
  fieldsOf,
  type PlacedFrame,
  type PlacedShift,
  type RunLayout,
  type Track,
} from './runLayout';
import { lengthOf } from './timeSpan';
import { TRACE_HEIGHT, tracesOf, type SignalName, type Traces } from './traces';

export const CHARACTER_WIDTH = 6.8;
const BOX_HEIGHT = 18;
const BOX_LANE = BOX_HEIGHT + 3;
const TRACE_LANE = TRACE_HEIGHT + 7;
/** A box that is narrower than this many pixels is drawn solid, so that it can be seen. */
const NARROW_BOX = 5;

const SHORT_ROLES = {
  command: 'cmd',
  address: 'addr',
  wait: 'wait',
  'data-out': 'data',
  'data-in': 'data',
};

export interface Lane {
  name: string;
  /** The lanes of detail show this lane's engine. */
  isCurrent?: boolean;
  height: number;
  content: ComponentChildren;
}

export interface TimelineContent {
  layout: RunLayout;
  origins: BusOrigin[];
  /** The frame, and perhaps the shift, that is chosen in the list. */
  placed: PlacedFrame;
  shift: PlacedShift | undefined;
  onChoose: (frame: PlacedFrame) => void;
}

export function lanesOf(content: TimelineContent, axis: Axis): Lane[] {
  const { tracks } = content.layout;
  const traces = tracesOf(
    tracks.find(({ engine }) => engine === content.placed.frame.engine)!.frames,
    axis,
  );
  return [
    ...tracks.flatMap((track) => [
      frameLane(track, content, axis),
      ...writeCycleLanes(track, axis),
    ]),
    fieldLane(traces, axis),
    opcodeLane(traces, content),
    ...(['cs', 'sck', 'mosi', 'miso'] as const).map((name) => signalLane(name, traces)),
  ];
}

function frameLane(
  { engine, frames }: Track,
  { placed, onChoose }: TimelineContent,
  axis: Axis,
): Lane {
  const content = axis.visible(frames).map((cluster) => {
    const { first, last } = cluster;
    const { summary, problems } = first.frame;
    const box = axis.box(cluster);
    const chosen = first.number <= placed.number && placed.number <= last.number;
    const narrow = box.right - box.left < NARROW_BOX;
    return (
      <g
        class={classes({
          frame: true,
          link: true,
          narrow,
          refused: problems,
          chosen: chosen && engine === placed.frame.engine,
        })}
        onClick={() => onChoose(first)}
      >
        <title>{first === last ? summary : `${summary}, and more`}</title>
        {labelled(box, summary, summary.split(/[ :,]/)[0]!)}
      </g>
    );
  });
  return {
    name: `engine ${engine}`,
    isCurrent: engine === placed.frame.engine,
    height: BOX_LANE,
    content,
  };
}

function writeCycleLanes({ writeCycles }: Track, axis: Axis): Lane[] {
  if (writeCycles.length === 0) return [];
  const content = axis.visible(writeCycles).map((cluster) => {
    const length = duration(lengthOf(cluster.first));
    return (
      <g class="write-cycle">
        <title>{`The device is busy with a write for ${length}.`}</title>
        {labelled(axis.box(cluster), `write cycle, ${length}`, length)}
      </g>
    );
  });
  return [{ name: 'busy', height: BOX_LANE, content }];
}

function fieldLane({ frames }: Traces, axis: Axis): Lane {
  const content = frames.flatMap(fieldsOf).map((field) => {
    const box = axis.box(field);
    const full = `${field.role.replace('-', ' ')}: ${field.text}`;
    return (
      box.right > box.left && (
        <g class={`field ${field.role}`}>
          <title>{full}</title>
          {labelled(box, full, field.text, SHORT_ROLES[field.role])}
        </g>
      )
    );
  });
  return { name: 'meaning', height: BOX_LANE, content };
}

function opcodeLane({ shifts }: Traces, { origins, shift: chosen }: TimelineContent): Lane {
  const content = shifts.map(({ shift, ...box }) => {
    const { text, slot, source } = origins[shift.origin]!;
    return (
      <g
        class={classes({ opcode: true, link: source, chosen: shift === chosen })}
        onClick={() => source && post({ type: 'openSource', source })}
      >
        <title>{`${slot}: ${text}`}</title>
        {labelled(box, text)}
      </g>
    );
  });
  return { name: 'opcode', height: BOX_LANE + 3, content };
}

function signalLane(name: SignalName, { signals, bytes }: Traces): Lane {
  const isData = name === 'mosi' || name === 'miso';
  const content = (
    <g class={`signal ${name}`}>
      <path d={signals[name].path} />
      {signals[name].blurs.map(({ left, right }) => (
        <rect class="blur" x={left} width={right - left} height={TRACE_HEIGHT} />
      ))}
      {isData && (
        <g class="values" transform={`translate(0 ${TRACE_HEIGHT + 3})`}>
          {bytes.map((byte) => labelled(byte, byte[name]))}
        </g>
      )}
    </g>
  );
  return { name: name.toUpperCase(), height: TRACE_LANE + (isData ? BOX_HEIGHT + 1 : 0), content };
}

/** A box, with the first of the labels that fits into it. */
function labelled({ left, right }: Box, ...labels: string[]): VNode {
  const width = Math.max(1.5, right - left - 1);
  const label = labels.find(({ length }) => length * CHARACTER_WIDTH < width);
  return (
    <>
      <rect x={left + 0.5} width={width} height={BOX_HEIGHT} rx={Math.min(3, width / 4)} />
      {label && (
        <text x={(left + right) / 2} y={BOX_HEIGHT - 5}>
          {label}
        </text>
      )}
    </>
  );
}
