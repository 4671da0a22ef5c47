// The driver that runs a program: a stack machine over the instructions that compile/ makes.
import { ENGINE_COUNT } from '../../../hardware/board';
import { Offset } from '../../../hardware/registers';
import { ZERO, type Word } from '../../../hardware/word';
import { DiagnosticError } from '../../../language/diagnostic';
import { LIMITS, mebibytes } from '../../../language/limits';
import type { SourceFile } from '../../../language/parse/sourceFile';
import type { Scope } from '../../../language/parse/syntax';
import type { RoutineDefinition } from '../../../language/semantics/names';
import type { Value } from '../../../language/semantics/values';
import type { Assembly } from '../../../language/sequences/assembly';
import type { Place, Span } from '../../../language/textFile';
import type { Controller } from '../../../simulator/spi/controller';
import type { Driver, DriverStep } from '../../driver';
import type { Host, ReportDetails } from '../../host';
import type { NativeCall } from '../../libraries/native';
import type { Wait } from '../../observer';
import type { Origin, OriginFrame } from '../../origin';
import { partOf } from '../../state';
import { checkSend, type SendNotes } from './mismatch';

/** Heavy work costs more than one step, so that the step limit is a limit on time too. */
const OPERATIONS_PER_STEP = 4;
const BYTES_PER_STEP = 64;
const LARGE_BYTES = 1 << 14;

/** What a routine that returns nothing leaves on the stack. It is recognised by its identity. */
export const NO_VALUE: Value = new Uint8Array();

/** It makes at most one access. As an `OriginFrame`, its `place` is where a mistake in it is shown. */
export interface Instruction extends OriginFrame {
  readonly run: (interpreter: Interpreter) => void;
  readonly statement: Place;
  /** It is the statement's first, where a debugger may stop. */
  readonly starts: boolean;
}

/**
 * Where an instruction finds a value: it is a constant, or in a local's slot, or is computed from
 * other operands. With none of these it is on the stack. All have one shape, which V8 reads fast.
 */
export interface Operand {
  readonly constant: Value | undefined;
  readonly slot: number | undefined;
  readonly compute: ((interpreter: Interpreter) => Value) | undefined;
  /** Where a mistake in `compute` is shown. */
  readonly span: Span | undefined;
}

export const ON_STACK: Operand = {
  constant: undefined,
  slot: undefined,
  compute: undefined,
  span: undefined,
};

/** A routine, a test, or the automatic host. It is immutable, so snapshots share it. */
export class CompiledRoutine {
  constructor(
    readonly name: string,
    readonly file: SourceFile,
    readonly scope: Scope,
    readonly instructions: readonly Instruction[],
    /** The named locals come first, each at its `slot`. The rest count loops. */
    readonly slotCount: number,
  ) {}
}

export interface CallFrame {
  readonly code: CompiledRoutine;
  /** The instruction that ran last, or is running. */
  at: number;
  next: number;
  /** The next instruction is the last one again, so it starts no new statement. */
  repeats: boolean;
  /** The native routine that it is calling. It cannot be copied, so no snapshot is taken meanwhile. */
  native: NativeCall | undefined;
  readonly locals: (Value | undefined)[];
}

export function callOf(
  code: CompiledRoutine,
  args: readonly (Value | undefined)[] = [],
): CallFrame {
  const locals = new Array<Value | undefined>(code.slotCount);
  for (let slot = 0; slot < code.slotCount; slot++) locals[slot] = args[slot];
  return { code, at: 0, next: 0, repeats: false, native: undefined, locals };
}

interface TransferNotes extends SendNotes {
  /** Whether the sequencer has run since the last `load`. */
  started: boolean;
}

export interface InterpreterState {
  /** The outermost first. They stay when the run ends, to show where it did. */
  readonly calls: CallFrame[];
  readonly stack: Value[];
  /** The `load` in progress. */
  loading: Assembly | undefined;
  /** The register that the `load` or `reset` in progress has read, in order to change a part of it. */
  lastRead: Word;
  /** The `send` in progress, and how much of it is in TDR. */
  sending: Uint8Array;
  sentSoFar: number;
  /** The `send` in progress, if it is of one word that was never a byte string. */
  sendingWord: Word;
  /** The `recv` in progress: its length, and the bytes that it has read. */
  wanted: number;
  readonly received: number[];
  readonly engines: TransferNotes[];
}

function initialInterpreterState(entry: CompiledRoutine): InterpreterState {
  const notes = (): TransferNotes => ({ started: false, sent: 0, sender: undefined });
  return {
    calls: [callOf(entry)],
    stack: [],
    loading: undefined,
    lastRead: ZERO,
    sending: new Uint8Array(),
    sentSoFar: 0,
    sendingWord: ZERO,
    wanted: 0,
    received: [],
    engines: Array.from({ length: ENGINE_COUNT }, notes),
  };
}

/** The program's code. A routine is compiled at its first call. */
export interface CodeSource {
  readonly entry: CompiledRoutine;
  codeOf(routine: RoutineDefinition): CompiledRoutine;
}

export class Interpreter implements Driver {
  readonly state: InterpreterState;
  /** The innermost. */
  call: CallFrame;
  private endsStep = false;
  /** The instructions and the computed operands of this step. */
  private operations = 0;
  /** A loop asks for the same origin on each pass, and a call's callers never change. */
  private latest: { call: CallFrame; at: number; origin: Origin } | undefined;

  constructor(
    readonly host: Host,
    readonly code: CodeSource,
  ) {
    const initial = (): InterpreterState => initialInterpreterState(code.entry);
    this.state = partOf(host.state, { key: 'interpreter', initial });
    this.call = this.state.calls.at(-1)!;
  }

  get next(): DriverStep {
    const { code, next, repeats } = this.call;
    return code.instructions[next]?.starts && !repeats ? 'statement' : 'action';
  }

  get origin(): Origin {
    const { call, latest } = this;
    if (latest?.call === call && latest.at === call.at) return latest.origin;
    const frames = this.state.calls.map(({ code, at }) => code.instructions[at]!).reverse();
    this.latest = { call, at: call.at, origin: () => frames };
    return this.latest.origin;
  }

  get upcoming(): Origin {
    const frames = [this.call.code.instructions[this.call.next]!, ...this.origin().slice(1)];
    return () => frames;
  }

  get controller(): Controller {
    return this.host.system.controller(this.host.state.engine);
  }

  get notes(): TransferNotes {
    return this.state.engines[this.host.state.engine]!;
  }

  /** Runs up to and including one access, or up to the next statement. */
  step(): void {
    const { state } = this.host;
    const { accesses } = state;
    let { call } = this;
    let instruction = call.code.instructions[call.next]!;
    this.operations = 0;
    this.endsStep = call.repeats = false;
    do {
      call.at = call.next++;
      instruction.run(this);
      this.operations++;
      if (this.endsStep || state.accesses !== accesses || state.outcome) break;
      ({ call } = this);
      instruction = call.code.instructions[call.next]!;
    } while (!instruction.starts);
    const { operations } = this;
    if (operations >= OPERATIONS_PER_STEP)
      state.cost += Math.floor(operations / OPERATIONS_PER_STEP);
  }

  /** Ends this step, and runs the current instruction again in the next. */
  repeat(): void {
    this.call.next = this.call.at;
    this.endsStep = this.call.repeats = true;
  }

  /** The engine's sequencer has finished, or waits for the host. */
  sequencerStopped(engine: number): void {
    const notes = this.state.engines[engine]!;
    notes.started = true;
    if (notes.sent > 0) checkSend(this.host, engine, notes, 'halted');
  }

  push(value: Value): void {
    this.state.stack.push(value);
  }

  /** Pushes a value that took work to make. */
  pushNew(value: Value): void {
    this.push(value);
    if (typeof value !== 'bigint' && value.length >= BYTES_PER_STEP) this.accountFor(value);
  }

  pop(): Value {
    return this.state.stack.pop()!;
  }

  take(operand: Operand): Value {
    const { constant, slot, compute } = operand;
    if (constant !== undefined) return constant;
    if (slot !== undefined) return this.call.locals[slot]!;
    if (compute === undefined) return this.pop();
    this.operations++;
    try {
      return compute(this);
    } catch (error) {
      throw this.placed(error, operand.span!);
    }
  }

  /** Those on the stack come last, since a computed one may have its own inputs above them. */
  takeAll(operands: readonly Operand[]): Value[] {
    const values = new Array<Value>(operands.length);
    for (let i = 0; i < values.length; i++) {
      if (operands[i] !== ON_STACK) values[i] = this.take(operands[i]!);
    }
    for (let i = values.length - 1; i >= 0; i--) values[i] ??= this.pop();
    this.operations += values.length;
    return values;
  }

  assign(slot: number, value: Value): void {
    this.call.locals[slot] = value;
    this.host.observer.assigned?.(this.call.code.scope, slot);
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
      this.endsStep = true;
      this.host.finish();
      return;
    }
    calls.pop();
    this.call = calls[calls.length - 1]!;
    stack.push(result ?? NO_VALUE);
  }

  /** Reads a register of the current engine. */
  read(offset: number, wait?: Wait): Word {
    return this.host.read(this.host.state.engine, offset, wait);
  }

  write(offset: number, value: Word): void {
    const { host, notes } = this;
    const { engine } = host.state;
    if (offset === Offset.tdr && notes.sent > 0) checkSend(host, engine, notes, 'replaced');
    host.write(engine, offset, value);
  }

  /** Counts the work of handling this many bytes. */
  chargeFor(length: number): void {
    this.host.charge(Math.floor(length / BYTES_PER_STEP));
  }

  /** Makes an error stand at a part of the instruction, unless it has a narrower place already. */
  private placed(error: unknown, span: Span): unknown {
    if (!(error instanceof DiagnosticError) || (error.details && 'by' in error.details))
      return error;
    const [innermost, ...callers] = this.origin();
    const frames = [{ ...innermost!, place: this.call.code.file.place(span) }, ...callers];
    const details: ReportDetails = { ...error.details, by: () => frames };
    return new DiagnosticError(error.code, error.message, details);
  }

  private accountFor({ length }: Uint8Array): void {
    this.chargeFor(length);
    if (length < LARGE_BYTES) return;
    const { calls, stack } = this.state;
    const held = new Set([...stack, ...calls.flatMap(({ locals }) => locals)]);
    let total = 0;
    for (const value of held) if (value instanceof Uint8Array) total += value.length;
    this.host.charge(held.size + calls.length);
    if (total <= LIMITS.bytesHeld) return;
    const message = `The program holds more than ${mebibytes(LIMITS.bytesHeld)} of bytes in its variables.`;
    throw new DiagnosticError('out-of-range', message);
  }
}
