// A run that can go back in time: to a snapshot, and from there forward again.
import { NO_ENGINE } from '../simulator/system';
import { AccessLog } from './accessLog';
import { BusLog, type BusLogMark } from './busLog';
import { COST_OF_REPORT } from './host';
import type { Launch } from './launch';
import { Machine } from './machine';
import { combineObservers, type Observer } from './observer';
import { copyState, type RunState } from './state';

/** All of the past stays in reach: the further back, the fewer snapshots and the longer the replay. */
export const SNAPSHOTS_KEPT = 64;
/** There are fewer still if the byte strings in their variables come to more than this. */
const BYTES_KEPT = 64 << 20;
const FEWEST_SNAPSHOTS = 4;
const SMALL_STRING = 1024;
const STEPS_PER_SNAPSHOT = 24_000;
/** Where `latestStarts` keeps the opcodes. Calls count from 1. */
const OPCODES = 0;

/** A change from outside. Each replay makes it again, so it must do the same each time. */
export type StateEdit = (machine: Machine) => void;

interface Snapshot {
  /** After the edits of its moment. */
  readonly state: RunState;
  readonly strings: readonly Uint8Array[];
  readonly editsMade: number;
  readonly latestStarts: readonly number[];
  readonly busLog: BusLogMark;
  readonly accessLog: number;
}

export class History {
  /** Going back replaces it. */
  machine: Machine;
  readonly busLog = new BusLog();
  readonly accessLog = new AccessLog();
  /** The moment that the latest step began at. */
  private departure = 0;
  /** The engine and the index of the latest step, if that was an opcode. */
  private engine = NO_ENGINE;
  private index = 0;
  /** The furthest moment that the run has reached. Any step before it is a replay. */
  private furthest = 0;
  private observer: Observer = {};
  private snapshots: Snapshot[] = [];
  private readonly edits: { readonly moment: number; readonly edit: StateEdit }[] = [];
  private editsMade = 0;
  /** By call depth, the moment at which the latest statement began. */
  private latestStarts = [0];
  private nextEditAt = Infinity;
  /** Snapshots are spaced by work, since that is what a replay has to repeat. */
  private nextSnapshotCost = 0;

  constructor(
    private readonly launch: Launch,
    private readonly stepsPerSnapshot = STEPS_PER_SNAPSHOT,
  ) {
    this.machine = new Machine(launch, this.observers);
    this.takeSnapshot();
  }

  get now(): number {
    return this.machine.state.position;
  }

  /** The opcode that the latest step tried, if it was one. */
  get latestSlot(): { engine: number; index: number } | undefined {
    const { engine, index } = this;
    return engine === NO_ENGINE ? undefined : { engine, index };
  }

  get snapshotCount(): number {
    return this.snapshots.length;
  }

  /** Whether the step in progress has been taken before, so that its output has been shown. */
  get isReplaying(): boolean {
    return this.departure < this.furthest;
  }

  /**
   * The moment for Step Back: the start of the statement in progress, or else of the previous one,
   * without entering the routines that it called. In the sequencer, it is the previous opcode.
   */
  get previousStart(): number {
    const { next, interpreter } = this.machine;
    const first = next === 'opcode' ? OPCODES : OPCODES + 1;
    return Math.max(0, ...this.latestStarts.slice(first, interpreter.state.calls.length + 1));
  }

  /** Replaces the observer. It hears replays too, but not edits. */
  observe(observer: Observer): void {
    this.observer = observer;
    this.machine.observe(this.observers);
  }

  step(): void {
    const { machine } = this;
    const { state, next } = machine;
    if (next === 'statement')
      this.latestStarts[machine.interpreter.state.calls.length] = state.position;
    this.take(next === 'opcode' ? machine.system.dueEngine : NO_ENGINE);
  }

  /** Steps on towards the next statement. It may stop short, and does so after a finding. */
  finishStatement(): void {
    const { state, system, host } = this.machine;
    // No finding costs less than this, so the step that reports one is the last.
    const lastCost = state.cost + COST_OF_REPORT;
    while (state.cost < lastCost && state.outcome === undefined) {
      const engine = system.dueEngine;
      if (engine === NO_ENGINE && host.driver.next !== 'action') return;
      this.take(engine);
    }
  }

  /** Goes to the latest snapshot that is not after `moment`. Stepping from there reaches it. */
  rewindTowards(moment: number): void {
    this.furthest = Math.max(this.furthest, this.now);
    this.snapshots = this.snapshots.filter(({ state }) => state.position <= moment);
    const snapshot = this.snapshots.at(-1)!;
    this.busLog.rewind(snapshot.busLog);
    this.accessLog.rewind(snapshot.accessLog);
    this.editsMade = snapshot.editsMade;
    this.latestStarts = [...snapshot.latestStarts];
    this.machine = new Machine(this.launch, this.observers, copyState(snapshot.state));
    this.schedule();
  }

  /** Starts a new future: later edits are forgotten, and the steps that follow are no replay. */
  edit(edit: StateEdit): void {
    const { now } = this;
    this.apply(edit);
    this.edits.length = this.editsMade;
    this.editsMade = this.edits.push({ moment: now, edit });
    this.furthest = now;
    this.snapshots = this.snapshots.filter(({ state }) => state.position < now);
    this.takeSnapshot();
  }

  /** `engine` is the one whose opcode is next, or `NO_ENGINE`. */
  private take(engine: number): void {
    const { machine } = this;
    const { state, system } = machine;
    this.departure = state.position;
    this.engine = engine;
    if (engine !== NO_ENGINE) {
      this.latestStarts[OPCODES] = state.position;
      this.index = system.controller(engine).state.index;
    }
    machine.step();
    if (state.position >= this.nextEditAt || state.cost >= this.nextSnapshotCost) this.catchUp();
  }

  private get observers(): Observer {
    return combineObservers(this.busLog, this.accessLog, this.observer);
  }

  private apply(edit: StateEdit): void {
    const { machine } = this;
    machine.observe(combineObservers(this.busLog, this.accessLog));
    try {
      edit(machine);
    } finally {
      machine.system.reschedule();
      machine.observe(this.observers);
    }
  }

  private catchUp(): void {
    while (this.edits[this.editsMade]?.moment === this.now) {
      this.apply(this.edits[this.editsMade++]!.edit);
    }
    this.takeSnapshot();
  }

  private takeSnapshot(): void {
    const { state, interpreter } = this.machine;
    const { stack, calls } = interpreter.state;
    this.nextEditAt = this.edits[this.editsMade]?.moment ?? Infinity;
    // A native routine in progress cannot be copied, so the snapshot waits for its end.
    if (interpreter.call.native) return;
    const values = [stack, ...calls.map(({ locals }) => locals)].flat();
    this.snapshots.push({
      state: copyState(state),
      strings: values
        .filter((value) => value instanceof Uint8Array)
        .filter(({ length }) => length > SMALL_STRING),
      editsMade: this.editsMade,
      latestStarts: [...this.latestStarts],
      busLog: this.busLog.mark(),
      accessLog: this.accessLog.count,
    });
    while (this.holdsTooMuch()) this.thinOut();
    this.schedule();
  }

  private schedule(): void {
    this.nextEditAt = this.edits[this.editsMade]?.moment ?? Infinity;
    this.nextSnapshotCost = this.machine.state.cost + this.stepsPerSnapshot;
  }

  private holdsTooMuch(): boolean {
    const { snapshots } = this;
    let bytes = 0;
    for (const { length } of new Set(snapshots.flatMap(({ strings }) => strings))) bytes += length;
    return snapshots.length > (bytes > BYTES_KEPT ? FEWEST_SNAPSHOTS : SNAPSHOTS_KEPT);
  }

  /** Drops the snapshot that leaves the smallest gap for its age. The first and the last stay. */
  private thinOut(): void {
    const moments = this.snapshots.map(({ state }) => state.position);
    const gaps = moments
      .slice(1, -1)
      .map((moment, before) => (moments[before + 2]! - moments[before]!) / (this.now - moment));
    this.snapshots.splice(1 + gaps.indexOf(Math.min(...gaps)), 1);
  }
}
