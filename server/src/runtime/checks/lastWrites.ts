// Remembers who wrote each register last, since that is often where a finding has its cause.
import { CLOCK_SPEED_BITS, Offset, registerNameAt } from '../../hardware/registers';
import type { Word } from '../../hardware/word';
import type { Related } from '../../language/diagnostic';
import type { Place } from '../../language/textFile';
import type { RunView } from '../observer';
import { userStatementOf, type Origin } from '../origin';
import { partOf, type StatePart } from '../state';

/** By engine and then by offset. For `tdr` it is the write that started the latest transaction. */
const LAST_WRITES: StatePart<(Origin | undefined)[][]> = { key: 'lastWrites', initial: () => [] };

export class WriteRecorder {
  private readonly origins: (Origin | undefined)[][];

  constructor(private readonly run: RunView) {
    this.origins = partOf(run.state, LAST_WRITES);
  }

  /** Call it before the write takes effect. */
  record(engine: number, offset: number, value: Word): void {
    if (!this.isNotable(engine, offset, value)) return;
    (this.origins[engine] ??= [])[offset] = this.run.origin;
  }

  private isNotable(engine: number, offset: number, value: Word): boolean {
    const { audience, system } = this.run;
    if (offset === Offset.tdr || offset === Offset.config || audience === 'registers') return true;
    // In a program, `load` sets the rest up, and a finding points at the sequence's own lines.
    if (offset !== Offset.clock) return false;
    return ((system.controller(engine).peek(offset).hi ^ value.hi) & CLOCK_SPEED_BITS) !== 0;
  }
}

export function lastWrite({ state }: RunView, engine: number, offset: number): Origin | undefined {
  return partOf(state, LAST_WRITES)[engine]?.[offset];
}

/** The latest writes of these registers, to show beside a finding. */
export function lastWrites(run: RunView, engine: number, offsets: readonly number[]): Related[] {
  return offsets.flatMap((offset) =>
    relatedTo(
      run,
      lastWrite(run, engine, offset),
      `\`${registerNameAt(offset)}\` is written here.`,
    ),
  );
}

/** A C driver reaches every register through one helper, so the note stands at the helper's caller. */
export function relatedTo(run: RunView, origin: Origin | undefined, message: string): Related[] {
  if (!origin) return [];
  if (run.audience === 'program') return [{ place: userStatementOf(origin), message }];
  const helpers = helperPlaces(run);
  const caller = origin().find(({ place }) => !helpers.has(place));
  return [{ place: caller?.place ?? userStatementOf(origin), message }];
}

/** The innermost places that the writes of different registers have in common. */
function helperPlaces({ state }: RunView): Set<Place> {
  const helpers = new Set<Place>();
  for (const writes of partOf(state, LAST_WRITES)) {
    const stacks = writes?.flatMap((origin) => (origin ? [origin()] : [])) ?? [];
    for (const [i, stack] of stacks.entries()) {
      for (const other of stacks.slice(i + 1)) {
        const shared = stack.findIndex(({ place }, depth) => place !== other[depth]?.place);
        for (const { place } of stack.slice(0, Math.max(shared, 0))) helpers.add(place);
      }
    }
  }
  return helpers;
}
