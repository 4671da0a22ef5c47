// What instructions work on: the value stack, the calls, and the way to the registers.
import { Offset } from '../../../hardware/registers';
import type { Word } from '../../../hardware/word';
import { DiagnosticError } from '../../../language/diagnostic';
import { LIMITS, mebibytes } from '../../../language/limits';
import type { Value } from '../../../language/semantics/values';
import type { Controller } from '../../../simulator/spi/controller';
import { isIdleState } from '../../../simulator/spi/controllerState';
import { HostLink } from '../../../simulator/routes';
import type { CompiledRoutine } from '../../code';
import { leftUndone } from '../../explain/unfinished';
import type { Machine } from '../../machine';
import { judgeSend } from './mismatch';
import type { HostAccess, Wait } from '../../observer';
import {
  callOf,
  type CallFrame,
  type EngineNotes,
  type InterpreterState,
  type MachineState,
} from '../../state';

/** Heavy work counts as more steps, so that the step limit is a limit on time too. */
const INSTRUCTIONS_PER_STEP = 4;
const BYTES_PER_STEP = 64;
const STEPS_PER_LINE = 50;
const LARGE_BYTES = 1 << 14;

export class Interpreter {
  readonly state: InterpreterState;
  /** The innermost. */
  call: CallFrame;
  private readonly run: MachineState;
  private readonly link: HostLink;
  private accessed = false;

  constructor(readonly machine: Machine) {
    const { system: board, program, state, launch } = machine;
    this.run = state;
    this.state = state.interpreter;
    this.call = state.interpreter.calls.at(-1)!;
    this.link = new HostLink(board, program.via, state.routes, launch.options);
  }

  get isBetweenStatements(): boolean {
    return this.call.code.instructions[this.call.next]!.starts;
  }

  get controller(): Controller {
    return this.machine.system.controller(this.state.engine);
  }

  get notes(): EngineNotes {
    return this.state.engines[this.state.engine]!;
  }

  /** Takes one step. Returns whether that made an access. */
  advance(): boolean {
    const { run } = this;
    let instruction = this.call.code.instructions[this.call.next]!;
    if (instruction.starts) this.machine.observer.statementStarts?.(instruction.statement);
    let count = 0;
    this.accessed = false;
    do {
      this.call.at = this.call.next++;
      instruction.run(this);
      count++;
      if (this.accessed || run.outcome) break;
      instruction = this.call.code.instructions[this.call.next]!;
    } while (!instruction.starts);
    run.steps += Math.floor(count / INSTRUCTIONS_PER_STEP);
    return this.accessed;
  }

  push(value: Value): void {
    this.state.stack.push(value);
  }

  /** Pushes a value that took work to make. */
  pushNew(value: Value): void {
    this.push(value);
    if (typeof value !== 'bigint' && value.length >= BYTES_PER_STEP) this.weigh(value);
  }

  pop(): Value {
    return this.state.stack.pop()!;
  }

  /** In the order that they were pushed. */
  popMany(count: number): Value[] {
    const values = new Array<Value>(count);
    for (let i = count - 1; i >= 0; i--) values[i] = this.pop();
    return values;
  }

  assign(slot: number, value: Value): void {
    this.call.locals[slot] = value;
    this.machine.observer.assigned?.(slot);
  }

  enter(code: CompiledRoutine, args: readonly (Value | undefined)[]): void {
    if (this.state.calls.length === LIMITS.callDepth) {
      const message = `Calls nest more than ${LIMITS.callDepth} deep. Does \`${code.name}\` call itself without end?`;
      throw new DiagnosticError('step-limit', message);
    }
    this.call = callOf(code, args);
    this.state.calls.push(this.call);
  }

  /** The caller's next instruction takes the result from the stack, or drops it. */
  leave(result: Value | undefined): void {
    const { calls, stack } = this.state;
    if (calls.length === 1) {
      this.finish();
      return;
    }
    calls.pop();
    this.call = calls[calls.length - 1]!;
    stack.push(result ?? NO_VALUE);
  }

  read(offset: number, wait?: Wait): Word {
    const { engine } = this.state;
    const startNs = this.run.system.timeNs;
    const frames = this.run.routes.fsiFrames;
    const value = this.link.read(engine, offset);
    this.count(frames);
    this.machine.observer.accessed?.({
      space: 'register',
      direction: 'read',
      engine,
      address: offset,
      value,
      startNs,
      wait,
    });
    return value;
  }

  write(offset: number, value: Word): void {
    const { engine } = this.state;
    const { notes } = this;
    if (offset === Offset.tdr) {
      if (notes.sent > 0) judgeSend(this.machine, engine, 'replaced');
      if (isIdleState(this.controller.state.sequencer)) notes.held = false;
    }
    const startNs = this.run.system.timeNs;
    const frames = this.run.routes.fsiFrames;
    this.link.write(engine, offset, value);
    this.count(frames);
    this.machine.observer.accessed?.({
      space: 'register',
      direction: 'write',
      engine,
      address: offset,
      value,
      startNs,
    });
  }

  getCfam(address: number): number {
    return this.reachCfam('read', address, () => this.link.getCfam(address));
  }

  putCfam(address: number, word: number): void {
    this.reachCfam('write', address, () => {
      this.link.putCfam(address, word);
      return word;
    });
  }

  /** Counts work as that many more steps. */
  charge(steps: number): void {
    this.run.steps += steps;
  }

  chargeFor({ length }: Uint8Array): void {
    this.charge(Math.floor(length / BYTES_PER_STEP));
  }

  print(line: string): void {
    this.run.charactersPrinted += line.length + 1;
    this.charge(STEPS_PER_LINE);
    if (this.run.charactersPrinted > LIMITS.outputCharacters) {
      const message = `The run has printed ${mebibytes(LIMITS.outputCharacters)}, and is stopped here. Is this loop endless?`;
      throw new DiagnosticError('step-limit', message);
    }
    this.machine.observer.printed?.(line);
  }

  private reachCfam(
    direction: HostAccess['direction'],
    address: number,
    access: () => number,
  ): number {
    const startNs = this.run.system.timeNs;
    const frames = this.run.routes.fsiFrames;
    const word = access();
    const { engine } = this.state;
    const value = { hi: 0, lo: word | 0 };
    this.count(frames);
    this.machine.observer.accessed?.({ space: 'cfam', direction, engine, address, value, startNs });
    return word;
  }

  private count(framesBefore: number): void {
    const { run } = this;
    run.accesses++;
    run.opcodesSinceAccess = 0;
    run.steps += run.routes.fsiFrames - framesBefore;
    this.accessed = true;
  }

  private weigh(bytes: Uint8Array): void {
    this.chargeFor(bytes);
    if (bytes.length < LARGE_BYTES) return;
    const { calls, stack } = this.state;
    const held = new Set([...stack, ...calls.flatMap(({ locals }) => locals)]);
    let total = 0;
    for (const value of held) if (value instanceof Uint8Array) total += value.length;
    this.charge(held.size + calls.length);
    if (total <= LIMITS.bytesHeld) return;
    const message = `The program holds more than ${mebibytes(LIMITS.bytesHeld)} of bytes in its variables.`;
    throw new DiagnosticError('out-of-range', message);
  }

  private finish(): void {
    const undone = leftUndone(this.machine);
    if (undone) this.machine.reporter.report('unfinished', undone);
    this.run.outcome = 'finished';
  }
}

/** What a routine that returns nothing leaves on the stack. It is told by identity. */
export const NO_VALUE: Value = new Uint8Array();
