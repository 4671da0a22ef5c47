// One run: a driver and the sequencers, taking turns a step at a time.
import { Offset } from '../hardware/registers';
import { DiagnosticError } from '../language/diagnostic';
import type { Program } from '../language/program';
import type { Assembly } from '../language/sequences/assembly';
import { NO_ENGINE, System } from '../simulator/system';
import { CHECKS } from './checks';
import type { Driver, DriverStep } from './driver';
import { Interpreter } from './drivers/program/interpreter';
import { ExpectedFindings } from './expectedFindings';
import { tooManySteps } from './explain/endless';
import { Host } from './host';
import type { Launch } from './launch';
import { bmcStateOf } from './libraries/bmcPort';
import { combineObservers, type Observer } from './observer';
import type { RunState } from './state';

export type NextStep = DriverStep | 'opcode' | 'nothing';

export class Machine {
  readonly program: Program;
  readonly system: System;
  readonly host: Host;
  /** It runs the program, and what the user types into a debugger whatever the driver is. */
  readonly interpreter: Interpreter;
  /** A log or a process, which takes over when the program's `main` has ended. */
  readonly outsideDriver: Driver | undefined;
  /** What listens to every run: the driver, and the checks. */
  private readonly ownObserver: Observer;

  /** It works on `state` in place. To keep a moment, copy that; to return to it, make a new machine. */
  constructor(
    readonly launch: Launch,
    observer: Observer = {},
    readonly state: RunState = launch.initialState(),
  ) {
    const { program, options } = launch;
    this.program = program;
    this.system = new System(program.target, state.system, {
      timing: program.timing ?? options.defaultTiming,
      unitClockMHz: { pib: options.unitClockMHz, fsi: options.fsiUnitClockMHz },
    });
    const host = (this.host = new Host(this.system, state, { ...options, via: program.via }));
    const { scope, file } = launch.entry;
    if (scope.kind === 'test' && scope.expects.length > 0) {
      host.expected = new ExpectedFindings(scope, file, state, (found) =>
        host.observer.reported?.(found),
      );
    }
    bmcStateOf(host);
    this.interpreter = new Interpreter(host, launch);
    this.outsideDriver = options.driver?.(host);
    this.setTurn(state.turn);
    this.ownObserver = combineObservers(
      this.accessTracker(),
      this.outsideDriver?.observer,
      ...CHECKS.map((check) => check(host)),
    );
    this.observe(observer);
  }

  /** Replaces the observer. */
  observe(observer: Observer): void {
    const { host } = this;
    host.observer = combineObservers(this.ownObserver, observer);
    this.system.listener = { ...host.observer, noticed: (notice) => host.notice(notice) };
    host.observer.attached?.(host);
  }

  get next(): NextStep {
    if (this.state.outcome) return 'nothing';
    if (this.system.dueEngine !== NO_ENGINE) return 'opcode';
    return this.state.endsByNs === undefined ? this.host.driver.next : 'action';
  }

  /** The engine whose opcode is next, if one is. */
  get dueEngine(): number | undefined {
    const engine = this.system.dueEngine;
    return engine === NO_ENGINE ? undefined : engine;
  }

  loadedOn(engine: number): Assembly | undefined {
    return this.host.loadedOn(engine);
  }

  slotName(engine: number, index: number): string {
    return this.host.slotName(engine, index);
  }

  /**
   * Steps until the run ends, its driver waits, or it has done that much more work. Returns whether
   * it has ended.
   */
  run(cost = Infinity): boolean {
    const { state } = this;
    const until = state.cost + cost;
    const lastCost = Math.min(until, this.launch.maxSteps);
    while (state.cost < until && this.step()) this.runAhead(lastCost);
    return state.outcome !== undefined;
  }

  /** One opcode, or one step of the driver. Returns false if there is none to take. */
  step(): boolean {
    const { state, host } = this;
    if (state.outcome) return false;
    const engine = this.system.dueEngine;
    if (state.turn === 'outside' && this.next === 'waiting') return false;
    state.position++;
    if (++state.cost > this.launch.maxSteps) {
      host.report('step-limit', tooManySteps(this.launch.maxSteps));
      host.abort();
    } else if (engine !== NO_ENGINE) {
      this.stepSequencer(engine);
    } else {
      if (state.endsByNs === undefined) this.stepDriver();
      if (state.endsByNs !== undefined) this.windDown(state.endsByNs);
    }
    return true;
  }

  setTurn(turn: RunState['turn']): void {
    this.state.turn = turn;
    this.host.driver = (turn === 'outside' && this.outsideDriver) || this.interpreter;
  }

  private stepSequencer(engine: number): void {
    const { host, system } = this;
    host.steppingEngine = engine;
    if (!system.step()) this.interpreter.sequencerStopped(engine);
    host.steppingEngine = NO_ENGINE;
  }

  /** A faster `step`, for opcodes, and for the steps of a program whose statements nobody watches. */
  private runAhead(lastCost: number): void {
    const { state, system, host, interpreter } = this;
    const runsProgram =
      host.driver === interpreter && !host.observer.statementStarts && state.endsByNs === undefined;
    try {
      while (state.cost < lastCost && state.outcome === undefined) {
        const engine = system.dueEngine;
        if (engine === NO_ENGINE && !runsProgram) return;
        state.position++;
        state.cost++;
        if (engine !== NO_ENGINE) {
          this.stepSequencer(engine);
        } else {
          interpreter.step();
          if (state.endsByNs !== undefined) return this.windDown(state.endsByNs);
        }
      }
    } catch (error) {
      this.driverFailed(error);
    }
  }

  private stepDriver(): void {
    const { host } = this;
    const { driver, observer } = host;
    if (observer.statementStarts && driver.next === 'statement') {
      const [innermost] = driver.upcoming();
      observer.statementStarts(innermost!.statement ?? innermost!.place);
    }
    try {
      driver.step();
    } catch (error) {
      this.driverFailed(error);
    }
  }

  private driverFailed(error: unknown): void {
    const { host } = this;
    if (error instanceof DiagnosticError) host.report(error.code, error.message, error.details);
    else host.routeFailed(error);
  }

  /** Lets the shifts in progress end. Then the outside driver takes over, or the run ends. */
  private windDown(endsByNs: number): void {
    const { state, system } = this;
    if (state.outcome || system.dueEngine !== NO_ENGINE) return;
    if (system.nextEventNs <= endsByNs) {
      system.pass(system.nextEventNs - system.timeNs);
    } else if (state.turn === 'program' && this.outsideDriver) {
      state.endsByNs = undefined;
      this.setTurn('outside');
    } else {
      this.host.observer.finishing?.();
      this.host.expected?.finish();
      state.outcome ??= state.hasErrors ? 'failed' : 'finished';
    }
  }

  /** Notes which engine an outside driver works on, and which access has set a sequencer going. */
  private accessTracker(): Observer {
    const { state, system, host, outsideDriver } = this;
    if (!outsideDriver && !system.overlaps) return {};
    return {
      registerTouched: (engine, offset) => {
        if (state.turn === 'outside') state.engine = engine;
        const movesData = offset === Offset.tdr || offset === Offset.rdr;
        if (system.overlaps && movesData && !system.controller(engine).state.running) {
          state.engines[engine]!.startedBy = host.driver.origin;
        }
      },
    };
  }
}
