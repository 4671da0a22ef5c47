// The call stack: the driver's calls, and the sequencer on top of the statement that set it running.
import { Offset } from '../hardware/registers';
import type { Machine } from '../runtime/machine';
import type { Place } from '../language/textFile';
import type { CallFrame } from '../runtime/drivers/program/interpreter';
import type { OriginFrame } from '../runtime/origin';
import { RequestError } from './requestError';

export interface OpcodePosition {
  readonly engine: number;
  readonly index: number;
}

export interface StackFrame {
  /** Its depth, from 1. */
  readonly id: number;
  /** The sequencer's frame takes these three from the call below it. */
  readonly name: string;
  readonly statement: Place;
  readonly call: CallFrame;
  /** The frame is of a log or a C driver. `call` is then the board's set-up, which has ended. */
  readonly isOutside: boolean;
  /** In the sequencer's frame only. */
  readonly slot?: OpcodePosition;
}

/** The opcode that is next, if one is. */
function nextSlot(machine: Machine): OpcodePosition | undefined {
  const engine = machine.dueEngine;
  if (engine === undefined || machine.state.outcome) return undefined;
  return { engine, index: machine.system.controller(engine).state.index };
}

/** A text that changes whenever the sequencer's frame has to be redrawn. */
export function sequencerFrameKey(machine: Machine): string {
  const slot = nextSlot(machine);
  const seq = slot && machine.system.controller(slot.engine).peek(Offset.seq);
  return JSON.stringify([slot, seq]);
}

/** The driver's calls, the innermost first. That one may stand on a statement yet to start. */
export function driverFrames({ host: { driver }, next }: Machine): readonly OriginFrame[] {
  return next === 'statement' ? driver.upcoming() : driver.origin();
}

export function topFrame(machine: Machine): StackFrame {
  return framesOf(machine)[0]!;
}

/** The innermost first. `slot` is the opcode that is next, or the one that has failed. */
export function framesOf(machine: Machine, slot = nextSlot(machine)): StackFrame[] {
  const { calls } = machine.interpreter.state;
  const isOutside = machine.state.turn === 'outside';
  // An outside driver goes on while a sequence runs, so it may have left the line that started it.
  const starter = isOutside && slot ? machine.state.engines[slot.engine]!.startedBy : undefined;
  const frames = (starter?.() ?? driverFrames(machine)).map(
    ({ name, place, statement = place }, inward, all) => {
      const id = all.length - inward;
      return { id, name, statement, isOutside, call: calls[isOutside ? 0 : id - 1]! };
    },
  );
  return slot ? [{ ...frames[0]!, id: frames.length + 1, slot }, ...frames] : frames;
}

/** Without an id, it gives the innermost frame. */
export function frameAmong(frames: readonly StackFrame[], id: number | undefined): StackFrame {
  const frame = id === undefined ? frames[0] : frames.find((candidate) => candidate.id === id);
  if (frame) return frame;
  throw new RequestError(`There is no stack frame ${id} now.`);
}

export function engineOf(machine: Machine, { slot }: StackFrame): number {
  return slot?.engine ?? machine.state.engine;
}
