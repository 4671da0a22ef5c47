// The rows of the two lists. A row makes its children only when it is unfolded.
import type {
  BusFrame,
  RouteStep,
  Origin,
  SourceLine,
} from '../../../server/src/protocol/panelsBus';
import { hexDigits, IDLE_MISO, IDLE_MOSI } from '../../../server/src/protocol/panelsFacts';
import type { Log } from '../../../server/src/protocol/panelsLog';
import { digitsOf, spacedBytes, timelineOf, type TimedShift } from './timeline';

export interface Row {
  /** It stays the same while the run goes on. A child's starts with its parent's and a slash. */
  key: string;
  timeNs: number;
  tag: string;
  text: string;
  detail?: string;
  problem?: string;
  /** How many equal frames it stands for. */
  repeats?: number;
  source?: SourceLine;
  /** What the waveform shows. */
  frame?: BusFrame;
  shift?: TimedShift;
  children?: () => Row[];
}

export interface FrameFilter {
  text: string;
  problemsOnly: boolean;
}

/** Equal frames that follow each other on the bus, as polls do, fold into one row. */
export function frameRows(log: Log<BusFrame>, origins: Origin[], filter: FrameFilter): Row[] {
  const { first, entries } = log;
  const wanted = matcher(filter.text);
  const rows: Row[] = [];
  for (let start = 0, end = 1; start < entries.length; start = end++) {
    const frame = entries[start]!;
    while (end < entries.length && isRepeat(frame, entries[end]!)) end++;
    const row = frameRow(frame, String(first + start), origins);
    if (!wanted(row) || (filter.problemsOnly && !row.problem)) continue;
    if (end - start > 1) {
      const repeats = entries.slice(start, end);
      row.repeats = repeats.length;
      row.children = (): Row[] =>
        repeats.map((each, i) => frameRow(each, `${row.key}/${i}`, origins));
    }
    rows.push(row);
  }
  return rows;
}

export function accessRows({ first, entries }: Log<RouteStep>, filter: string): Row[] {
  return entries.map((step, i) => stepRow(step, String(first + i))).filter(matcher(filter));
}

function matcher(filter: string): (row: Row) => boolean {
  const wanted = filter.trim().toLowerCase();
  if (wanted === '') return () => true;
  return ({ tag, text, detail = '', problem = '' }) =>
    `${tag} ${text} ${detail} ${problem}`.toLowerCase().includes(wanted);
}

function isRepeat(a: BusFrame, b: BusFrame): boolean {
  const sameBytes = a.mosi === b.mosi && a.miso === b.miso;
  const sameFate = a.open === b.open && a.problems?.[0]?.code === b.problems?.[0]?.code;
  return a.engine === b.engine && a.summary === b.summary && sameBytes && sameFate;
}

function frameRow(frame: BusFrame, key: string, origins: Origin[]): Row {
  const shiftRows = (): Row[] =>
    timelineOf(frame).shifts.map((shift, i) => shiftRow(frame, shift, `${key}/s${i}`, origins));
  return {
    key,
    frame,
    timeNs: frame.startNs,
    tag: `engine ${frame.engine}`,
    text: frame.summary,
    detail: frame.open && 'still selected',
    problem: frame.problems?.map(({ message }) => message).join(' '),
    source: origins[frame.origin]?.source,
    children: frame.shifts.length > 0 ? shiftRows : undefined,
  };
}

function shiftRow(frame: BusFrame, shift: TimedShift, key: string, origins: Origin[]): Row {
  const { text, source } = origins[shift.origin]!;
  const sides = [
    { name: 'out', digits: digitsOf(frame.mosi, shift), idle: IDLE_MOSI },
    { name: 'in', digits: digitsOf(frame.miso, shift), idle: IDLE_MISO },
  ];
  // A line that only idles would push the other out of sight.
  const busy = sides.filter(
    ({ digits, idle }) => digits !== hexDigits(idle, 2).repeat(shift.bytes),
  );
  const detail = (busy.length > 0 ? busy : sides)
    .map(({ name, digits }) => `${name} ${spacedBytes(digits)}`)
    .join(', ');
  const timeNs = frame.startNs + shift.startNs;
  return { key, timeNs, tag: '', text, detail, source, frame, shift };
}

function stepRow({ parts, ...step }: RouteStep, key: string): Row {
  const children = parts && ((): Row[] => parts.map((part, i) => stepRow(part, `${key}/${i}`)));
  return { ...step, key, children };
}
