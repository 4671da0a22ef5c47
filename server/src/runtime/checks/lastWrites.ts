// Remembers who wrote each register last, since that is often where a finding has its cause.
import { CLOCK_SPEED_BITS, Offset, registerNameAt } from '../../hardware/registers';
import type { Word } from '../../hardware/word';
import type { Related } from '../../language/diagnostic';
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
  // In a program, `load` sets the rest up, and a finding points at the sequence's own lines.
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
    relatedTo(lastWrite(run, engine, offset), `\`${registerNameAt(offset)}\` is written here.`),
  );
}

export function relatedTo(origin: Origin | undefined, message: string): Related[] {
  return origin ? [{ place: userStatementOf(origin), message }] : [];
}
