// The call stack: the host's calls, and the sequencer on top of the statement that set it running.
import { Offset } from '../hardware/registers';
import type { Machine } from '../runtime/machine';
import type { CallFrame } from '../runtime/state';
import { RequestError } from './requestError';

export interface OpcodePosition {
  readonly engine: number;
  readonly index: number;
}

export interface StackFrame {
  /** Its depth, from 1. */
  readonly id: number;
  /** In the sequencer's frame, the call below it. */
  readonly call: CallFrame;
  /** In the sequencer's frame only. */
  readonly slot?: OpcodePosition;
}

/** The opcode that is next, if one is. */
function nextSlot(machine: Machine): OpcodePosition | undefined {
  const engine = machine.movingEngine;
  if (engine === undefined || machine.state.outcome) return undefined;
  return { engine, index: machine.system.controller(engine).state.index };
}

/** It differs whenever the sequencer's frame does. */
export function slotShown(machine: Machine): string {
  const slot = nextSlot(machine);
  const seq = slot && machine.system.controller(slot.engine).peek(Offset.seq);
  return JSON.stringify([slot, seq]);
}

export function topFrame(machine: Machine, slot = nextSlot(machine)): StackFrame {
  const depth = machine.state.interpreter.calls.length;
  return { id: slot ? depth + 1 : depth, call: machine.interpreter.call, slot };
}

/** The innermost first. `failedSlot` is the opcode that has ended the run, if one has. */
export function framesOf(machine: Machine, failedSlot?: OpcodePosition): StackFrame[] {
  const top = topFrame(machine, failedSlot);
  const calls = machine.state.interpreter.calls
    .map((call, depth) => ({ id: depth + 1, call }))
    .reverse();
  return top.slot ? [top, ...calls] : calls;
}

/** With no id, the innermost. */
export function frameAmong(frames: readonly StackFrame[], id: number | undefined): StackFrame {
  const frame = id === undefined ? frames[0] : frames.find((candidate) => candidate.id === id);
  if (frame) return frame;
  throw new RequestError(`There is no stack frame ${id} now.`);
}

export function engineOf(machine: Machine, { slot }: StackFrame): number {
  return slot?.engine ?? machine.state.interpreter.engine;
}
