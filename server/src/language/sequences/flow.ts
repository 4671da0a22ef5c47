// Walks every path through a sequence. Eight slots and a small state make that cheap and exact.
import { operandOf, Operation, operationOf } from '../../hardware/opcodes';
import { COUNTER, SLOT_COUNT } from '../../hardware/registers';
import { isPaced, segmentOf, shiftOf, type Shift } from '../../hardware/shift';
import type { Target } from '../../hardware/targets';
import { byteOf, fieldOf } from '../../hardware/word';
import type { Configuration } from './assembly';

/** `left` means that the loop has ended. Its counter then stays full. */
export type LoopCounter = 'zero' | 'counting' | 'full' | 'left';

/** What is true on one path, just before the opcode at `index`. */
export interface Path {
  readonly index: number;
  /** The opcode that led here, if any. */
  readonly from?: number;
  readonly selected: boolean;
  readonly n1SinceSelect: boolean;
  /** The latest shift: an N1 that joins with the next opcode, one that does not, or an N2. */
  readonly lastShift?: 'joining' | 'lone' | 'n2';
  /** How many bytes a `joining` N1 has received. They enter RDR together with the N2's. */
  readonly held: number;
  /** A joined pair has run, and nothing has stalled since. */
  readonly afterPair: boolean;
  readonly tdrFull: boolean;
  /** The index of the opcode whose data is in RDR, unless `bne_rdr` has taken that data. */
  readonly inRdr?: number;
  /** The first two opcodes that left a word for the host to read. */
  readonly forHost: readonly number[];
  readonly loops: readonly [LoopCounter, LoopCounter];
}

export interface Visit {
  readonly path: Path;
  readonly index: number;
  readonly byte: number;
  readonly shift?: Shift;
  /** The bytes that this opcode delivers to RDR, a check byte included. */
  readonly delivers: number;
}

export interface Flow extends Configuration {
  readonly target: Target;
  /** The opcodes that were written. What follows them is `stop`. */
  readonly bytes: readonly number[];
  /** Each way that each opcode can be reached. */
  readonly visits: readonly Visit[];
  /** Each way to finish: `index` is that of the `stop`, or 8. */
  readonly finishes: readonly Path[];
}

// The host starts a sequence by writing TDR.
const START: Path = {
  index: 0,
  selected: false,
  n1SinceSelect: false,
  held: 0,
  afterPair: false,
  tdrFull: true,
  forHost: [],
  loops: ['zero', 'zero'],
};

export function walkSequence(configuration: Configuration, target: Target, length: number): Flow {
  const { seq, counter, ecc } = configuration;
  const visits: Visit[] = [];
  const finishes: Path[] = [];
  const seen = new Set<string>();
  const waiting = [START];
  for (const path of waiting) {
    const { index } = path;
    const byte = index < SLOT_COUNT ? byteOf(seq, index) : 0;
    const shift = segmentOf(byte) && shiftOf(byte, counter, ecc);
    const joins = segmentOf(byte) === 'n1' && isN2At(index + 1, configuration);
    const delivers = shift && !joins ? path.held + (shift.receives ? shift.bytes : 0) : 0;
    const visit = { path, index, byte, shift, delivers };
    if (index < SLOT_COUNT) visits.push(visit);
    if (operationOf(byte) === Operation.stop) finishes.push(leaveForHost(path));
    for (const change of successors(visit, joins, configuration)) {
      const next = { ...path, index: index + 1, from: index, ...change };
      const key = keyOf(next);
      if (!seen.has(key)) waiting.push(next);
      seen.add(key);
    }
  }
  const bytes = Array.from({ length }, (_, index) => byteOf(seq, index));
  return { ...configuration, target, bytes, visits, finishes };
}

/** Which of the two loop counters an opcode uses, if any. */
export function loopOf(byte: number): 0 | 1 | undefined {
  const operation = operationOf(byte);
  if (operation === Operation.bneInc1) return 0;
  return operation === Operation.bneInc2 ? 1 : undefined;
}

export function compareValue({ counter }: Configuration, loop: 0 | 1): number {
  return fieldOf(counter, loop === 0 ? COUNTER.compare1 : COUNTER.compare2);
}

/** The index of the first `bne_rdr` that a path reaches, if any does. */
export function firstMatch({ visits }: Flow): number | undefined {
  return visits.find(({ byte }) => operationOf(byte) === Operation.bneRdr)?.index;
}

/** Whether a shift has to wait for the host on this path. */
export function stalls({ path, byte, shift }: Visit, { counter }: Configuration): boolean {
  if (!shift) return false;
  const rdrInTheWay = shift.receives && path.inRdr !== undefined;
  if (segmentOf(byte) === 'n1') return shift.transmits ? !path.tdrFull : rdrInTheWay;
  return rdrInTheWay || (isPaced(counter) && path.lastShift !== 'n2');
}

/** After a mistake the walk goes on as if it were corrected, so that one mistake gives one finding. */
function successors(visit: Visit, joins: boolean, configuration: Configuration): Partial<Path>[] {
  const { path, byte } = visit;
  const operand = operandOf(byte);
  const loop = loopOf(byte);
  const jump = (change: Partial<Path>): Partial<Path>[] =>
    operand < SLOT_COUNT ? [{ ...change, index: operand }] : [];

  if (visit.shift) return [afterShift(visit, visit.shift, joins, configuration)];
  if (loop !== undefined) {
    return loopCounterAfter(path.loops[loop], compareValue(configuration, loop)).flatMap(
      (state) => {
        const change: Partial<Path> = {
          loops: loop === 0 ? [state, path.loops[1]] : [path.loops[0], state],
        };
        return state === 'left' ? [change] : jump(change);
      },
    );
  }
  switch (operationOf(byte)) {
    case Operation.stop:
      return [];
    case Operation.select:
      if (operand === 0) return [{ selected: false }];
      return [{ selected: true, n1SinceSelect: false, lastShift: undefined }];
    case Operation.bneRdr: {
      const canMiss = !configuration.mm || (configuration.mm.lo & 0xffff) !== 0xffff;
      return [{ inRdr: undefined }, ...(canMiss ? jump({ inRdr: undefined }) : [])];
    }
    default:
      return [{}];
  }
}

function afterShift(
  visit: Visit,
  shift: Shift,
  joins: boolean,
  configuration: Configuration,
): Partial<Path> {
  const { path, index, byte, delivers } = visit;
  const isN1 = segmentOf(byte) === 'n1';
  const paced = !isN1 && path.lastShift !== 'n2' && isPaced(configuration.counter);
  const endsPair = !isN1 && path.lastShift === 'joining';
  return {
    selected: true,
    n1SinceSelect: true,
    lastShift: isN1 ? (joins ? 'joining' : 'lone') : 'n2',
    held: joins && shift.receives ? shift.bytes : 0,
    afterPair: endsPair || (!isN1 && path.afterPair && !stalls(visit, configuration)),
    tdrFull: !shift.transmits && (path.tdrFull || paced),
    ...(delivers > 0 && { forHost: leaveForHost(path).forHost, inRdr: index }),
  };
}

function loopCounterAfter(state: LoopCounter, compare: number): LoopCounter[] {
  if (compare === 0 || state === 'full' || state === 'left') return ['left'];
  if (state === 'zero') return [compare === 1 ? 'full' : 'counting'];
  return compare === 2 ? ['full'] : ['counting', 'full'];
}

function leaveForHost(path: Path): Path {
  if (path.inRdr === undefined || path.forHost.length === 2) return path;
  return { ...path, forHost: [...path.forHost, path.inRdr] };
}

function isN2At(index: number, { seq }: Configuration): boolean {
  return index < SLOT_COUNT && segmentOf(byteOf(seq, index)) === 'n2';
}

function keyOf(path: Path): string {
  const flags = `${+path.selected}${+path.n1SinceSelect}${+path.afterPair}${+path.tdrFull}`;
  const data = `${path.held} ${path.inRdr} ${path.forHost.join()} ${path.loops.join()}`;
  return `${path.index} ${path.from} ${flags} ${path.lastShift} ${data}`;
}
