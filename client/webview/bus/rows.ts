// The rows of the two lists. A row makes its children only when it is unfolded.
import type {
  BusFrame,
  RouteStep,
  BusOrigin,
  SourceLine,
} from '../../../server/src/protocol/panelsBus';
import { IDLE_MISO, IDLE_MOSI } from '../../../server/src/hardware/board';
import { hexDigits } from '../../../server/src/hardware/notation';
import type { Log } from '../../../server/src/protocol/panelsLog';
import { spacedBytes } from '../common/text';
import { shiftsOf, type PlacedFrame, type PlacedShift } from './runLayout';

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
  /** What the timeline shows. */
  placed?: PlacedFrame;
  shift?: PlacedShift;
  children?: () => Row[];
}

export interface FrameFilter {
  text: string;
  problemsOnly: boolean;
}

/** Equal frames that follow each other on the bus, as polls do, fold into one row. */
export function frameRows(frames: PlacedFrame[], origins: BusOrigin[], filter: FrameFilter): Row[] {
  const wanted = matcher(filter.text);
  const rows: Row[] = [];
  for (let start = 0, end = 1; start < frames.length; start = end++) {
    const placed = frames[start]!;
    while (end < frames.length && isRepeat(placed.frame, frames[end]!.frame)) end++;
    const row = frameRow(placed, String(placed.number), origins);
    if (!wanted(row) || (filter.problemsOnly && !row.problem)) continue;
    if (end - start > 1) {
      const repeats = frames.slice(start, end);
      row.repeats = repeats.length;
      row.children = (): Row[] =>
        repeats.map((each, i) => frameRow(each, `${row.key}/${i}`, origins));
    }
    rows.push(row);
  }
  return rows;
}

/** The key of a frame's row, unless the filter hides it. */
export function keyOfFrame(roots: Row[], number: number): string | undefined {
  const root = roots.findLast(({ placed }) => placed && placed.number <= number);
  if (!root?.placed) return undefined;
  const repeat = number - root.placed.number;
  if (repeat === 0) return root.key;
  return repeat < (root.repeats ?? 1) ? `${root.key}/${repeat}` : undefined;
}

/** The accesses of a command to the OCC are its children, and its row also says how it ended. */
export function accessRows({ first, entries }: Log<RouteStep>, filter: string): Row[] {
  const steps: [step: RouteStep, key: string][] = [];
  let command: (RouteStep & { parts: RouteStep[] }) | undefined;
  for (const [index, step] of entries.entries()) {
    const key = String(first + index);
    if (step.command === 'starts') {
      steps.push([(command = { ...step, detail: 'in progress', parts: [] }), key]);
    } else if (!command) {
      steps.push([step, key]);
    } else if (step.command === 'ends') {
      command.detail = step.text;
      command = undefined;
    } else {
      command.parts.push(step);
    }
  }
  const wanted = matcher(filter);
  return steps
    .filter(([step]) => wanted(step) || (step.command && step.parts?.some(wanted)))
    .map(([step, key]) => stepRow(step, key));
}

function matcher(filter: string): (row: Omit<Row, 'key'>) => boolean {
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

function frameRow(placed: PlacedFrame, key: string, origins: BusOrigin[]): Row {
  const { frame } = placed;
  const shiftRows = (): Row[] =>
    shiftsOf(placed).map((shift, i) => shiftRow(placed, shift, `${key}/s${i}`, origins));
  return {
    key,
    placed,
    timeNs: placed.startNs,
    tag: `engine ${frame.engine}`,
    text: frame.summary,
    detail: frame.open && 'still selected',
    problem: frame.problems?.map(({ message }) => message).join(' '),
    source: origins[frame.origin]?.source,
    children: frame.shifts.length > 0 ? shiftRows : undefined,
  };
}

function shiftRow(placed: PlacedFrame, shift: PlacedShift, key: string, origins: BusOrigin[]): Row {
  const { text, source } = origins[shift.origin]!;
  const digitsOf = (line: 'mosi' | 'miso'): string =>
    placed.frame[line].slice(2 * shift.firstByte, 2 * (shift.firstByte + shift.bytes));
  const sides = [
    { name: 'out', digits: digitsOf('mosi'), idle: IDLE_MOSI },
    { name: 'in', digits: digitsOf('miso'), idle: IDLE_MISO },
  ];
  // A line that only idles would push the other out of sight.
  const busy = sides.filter(
    ({ digits, idle }) => digits !== hexDigits(idle, 2).repeat(shift.bytes),
  );
  const detail = (busy.length > 0 ? busy : sides)
    .map(({ name, digits }) => `${name} ${spacedBytes(digits)}`)
    .join(', ');
  return { key, timeNs: shift.startNs, tag: '', text, detail, source, placed, shift };
}

function stepRow({ parts = [], ...step }: RouteStep, key: string): Row {
  const children = (): Row[] => parts.map((part, i) => stepRow(part, `${key}/${i}`));
  return { ...step, key, children: parts.length > 0 ? children : undefined };
}
