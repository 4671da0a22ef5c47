// The call stack: the host's calls, and the sequencer on top of the statement that set it running.
import { Offset } from '../hardware/registers';
import type { Machine } from '../runtime/machine';
import type { Call } from '../runtime/state';
import { Refusal } from './refusal';

export interface Slot {
  readonly engine: number;
  readonly index: number;
}

export interface Frame {
  /** Its depth, from 1. */
  readonly id: number;
  /** In the sequencer's frame, the call below it. */
  readonly call: Call;
  /** In the sequencer's frame only. */
  readonly slot?: Slot;
}

/** The opcode that is next, if one is. */
function nextSlot(machine: Machine): Slot | undefined {
  const engine = machine.movingEngine;
  if (engine === undefined || machine.state.outcome) return undefined;
  return { engine, index: machine.board.controller(engine).state.index };
}

/** It differs whenever the sequencer's frame does. */
export function slotShown(machine: Machine): string {
  const slot = nextSlot(machine);
  const seq = slot && machine.board.controller(slot.engine).peek(Offset.seq);
  return JSON.stringify([slot, seq]);
}

export function topFrame(machine: Machine, slot = nextSlot(machine)): Frame {
  const depth = machine.state.host.calls.length;
  return { id: slot ? depth + 1 : depth, call: machine.host.call, slot };
}

/** The innermost first. `failedSlot` is the opcode that has ended the run, if one has. */
export function framesOf(machine: Machine, failedSlot?: Slot): Frame[] {
  const top = topFrame(machine, failedSlot);
  const calls = machine.state.host.calls.map((call, depth) => ({ id: depth + 1, call })).reverse();
  return top.slot ? [top, ...calls] : calls;
}

/** With no id, the innermost. */
export function frameAmong(frames: readonly Frame[], id: number | undefined): Frame {
  const frame = id === undefined ? frames[0] : frames.find((candidate) => candidate.id === id);
  if (frame) return frame;
  throw new Refusal(`There is no stack frame ${id} now.`);
}

export function engineOf(machine: Machine, { slot }: Frame): number {
  return slot?.engine ?? machine.state.host.engine;
}
