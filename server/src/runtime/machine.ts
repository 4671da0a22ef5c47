// One run of a program: the host and the sequencers, taking turns a step at a time.
import { Offset } from '../hardware/registers';
import { sameWord } from '../hardware/word';
import type { Assembly } from '../language/sequences/assembly';
import { DiagnosticError } from '../language/diagnostic';
import type { Place } from '../language/textFile';
import type { Program } from '../language/program';
import { System } from '../simulator/system';
import type { Controller } from '../simulator/spi/controller';
import { OPCODES_PER_ACCESS } from '../simulator/spi/sequencer';
import { endlessSequence, tooManySteps } from './explain/endless';
import { Interpreter } from './drivers/program/interpreter';
import type { Launch } from './launch';
import { judgeSend } from './drivers/program/mismatch';
import { combineObservers, type Observer } from './observer';
import { Reporter } from './reporter';
import type { CallFrame, MachineState } from './state';

/** `action`: the host is in the middle of a statement. */
export type NextStep = 'statement' | 'action' | 'opcode' | 'nothing';

/** What a sequence that was written as a number is called. */
export const RAW_NAME = 'seq';

const NONE = -1;

export class Machine {
  readonly program: Program;
  readonly system: System;
  readonly interpreter: Interpreter;
  readonly reporter = new Reporter(this);
  observer: Observer = {};
  /** The engine whose opcode is next, or is running. */
  private moving = NONE;

  /** It works on `state` in place. To keep a moment, copy that; to return to it, make a new machine. */
  constructor(
    readonly launch: Launch,
    observer: Observer = {},
    readonly state: MachineState = launch.initialState(),
  ) {
    const { unitClockMHz, fsiUnitClockMHz } = launch.options;
    this.program = launch.program;
    this.system = new System(this.program.target, state.system, {
      unitClockMHz: { pib: unitClockMHz, fsi: fsiUnitClockMHz },
      notify: (code, message) => {
        this.observer.noticed?.(code, message);
        this.reporter.report(code, message);
      },
    });
    this.interpreter = new Interpreter(this);
    this.observe(observer);
    this.findMoving();
  }

  /** Replaces the observer. */
  observe(observer: Observer): void {
    // One shape for all observers keeps the calls to them fast.
    this.observer = this.system.listener = combineObservers(observer);
    this.observer.attached?.(this);
  }

  get next(): NextStep {
    if (this.state.outcome) return 'nothing';
    if (this.moving !== NONE) return 'opcode';
    return this.interpreter.isBetweenStatements ? 'statement' : 'action';
  }

  get movingEngine(): number | undefined {
    return this.moving === NONE ? undefined : this.moving;
  }

  /** Steps until the run ends, or has taken `steps` more. Returns whether it has ended. */
  run(steps = Infinity): boolean {
    const { state } = this;
    const until = state.steps + steps;
    while (!state.outcome && state.steps < until) this.step();
    return state.outcome !== undefined;
  }

  /** One opcode; or host code up to and including one access, or up to the next statement. */
  step(): void {
    const { state } = this;
    if (state.outcome) return;
    if (++state.steps > this.launch.maxSteps) {
      this.reporter.report('step-limit', tooManySteps(this.launch.maxSteps));
    } else if (this.moving !== NONE) {
      this.stepSequencer(this.moving);
    } else {
      try {
        if (this.interpreter.advance()) this.findMoving();
      } catch (error) {
        if (!(error instanceof DiagnosticError)) throw error;
        this.reporter.report(error.code, error.message, error.details);
      }
    }
  }

  /** Call it after changing the board from outside, which may have set a sequencer running. */
  findMoving(): void {
    const { controllers } = this.system;
    let engine = controllers.length - 1;
    while (engine >= 0 && !controllers[engine]!.state.running) engine--;
    this.moving = engine;
  }

  /** The sequence that the engine holds, unless a raw write has replaced what `load` put there. */
  loadedOn(engine: number): Assembly | undefined {
    const { loaded } = this.state.interpreter.engines[engine]!;
    const seq = this.system.controller(engine).peek(Offset.seq);
    const own = loaded?.configuration?.seq;
    return own && sameWord(own, seq) ? loaded : undefined;
  }

  /** `read_block[3]`, or `seq[3]` for a sequence that was written raw. */
  slotName(engine: number, index: number): string {
    return `${this.loadedOn(engine)?.name ?? RAW_NAME}[${index}]`;
  }

  /** The statement that a call stands on. For the innermost, that may be one yet to start. */
  statementOf(call: CallFrame): Place {
    const isAhead = call === this.interpreter.call && this.next === 'statement';
    return call.code.instructions[isAhead ? call.next : call.at]!.statement;
  }

  private stepSequencer(engine: number): void {
    const controller = this.system.controller(engine);
    if (++this.state.opcodesSinceAccess > OPCODES_PER_ACCESS) {
      this.reporter.report('step-limit', endlessSequence(this, engine));
      return;
    }
    if (this.observer.opcodeTried) {
      const step = { engine, index: controller.state.index, byte: controller.sequencer.opcode };
      controller.sequencer.step();
      this.observer.opcodeTried(step);
    } else {
      controller.sequencer.step();
    }
    this.afterOpcode(engine, controller);
  }

  private afterOpcode(engine: number, { state }: Controller): void {
    const notes = this.state.interpreter.engines[engine]!;
    notes.held = state.stall !== undefined;
    if (state.running) return;
    notes.started = true;
    if (notes.sent > 0) judgeSend(this, engine, 'halted');
    this.findMoving();
  }
}
