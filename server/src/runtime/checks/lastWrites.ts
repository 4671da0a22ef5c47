// Remembers who wrote each register last, since that is often where a finding has its cause.
import { CLOCK_SPEED_BITS, Offset, registerNameAt } from '../../hardware/registers';
import type { Word } from '../../hardware/word';
import type { Related } from '../../language/diagnostic';
import type { Place } from '../../language/textFile';
import { isIdleState } from '../../simulator/spi/controllerState';
import type { Observer, RunView } from '../observer';
import { userStatementOf, type Origin } from '../origin';
import { partOf, type StatePart } from '../state';

/** By engine and then by offset. For `tdr` it is the write that started the latest transaction. */
const LAST_WRITES: StatePart<(Origin | undefined)[][]> = { key: 'lastWrites', initial: () => [] };

export function noteLastWrites(run: RunView): Observer {
  const origins = partOf(run.state, LAST_WRITES);
  return {
    registerWritten(engine, offset, value) {
      if (isNotable(run, engine, offset, value)) (origins[engine] ??= [])[offset] = run.origin;
    },
  };
}

function isNotable(
  { system, audience }: RunView,
  engine: number,
  offset: number,
  value: Word,
): boolean {
  const controller = system.controller(engine);
  if (offset === Offset.tdr) return isIdleState(controller.state.sequencer);
  if (audience === 'registers' || offset === Offset.config) return true;
  // In a program, only a change of the clock's speed is worth noting. `load` writes the other
  // registers, and a finding about those points at the sequence's own lines.
  return (
    offset === Offset.clock && ((controller.peek(offset).hi ^ value.hi) & CLOCK_SPEED_BITS) !== 0
  );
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
