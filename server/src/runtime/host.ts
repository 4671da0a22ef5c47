// What every driver works through: accesses, time, output and findings.
import { FsiDriver, RouteError } from '../bmc/fsiDriver';
import { createRoute, type Route } from '../bmc/routes';
import type { RouteName } from '../hardware/board';
import { Offset } from '../hardware/registers';
import { ALL_ONES, sameWord, ZERO, type Word } from '../hardware/word';
import type { DiagnosticCode, Severity } from '../language/codes';
import { DiagnosticError, isError, type Details } from '../language/diagnostic';
import { LIMITS, mebibytes } from '../language/limits';
import type { Assembly } from '../language/sequences/assembly';
import { decodeScom, type BusError } from '../simulator/addressMap';
import type { Notice } from '../simulator/notices';
import type { FetchError } from '../simulator/spi/mappedRead';
import { NO_ENGINE, type System } from '../simulator/system';
import type { Driver } from './driver';
import type { ExpectedFindings } from './expectedFindings';
import { detailsOfNotice } from './explain/noticeDetails';
import { explainNotice, explainRepeat } from './explain/notices';
import type { Audience, HostAccess, Observer, RunView, Wait } from './observer';
import type { Origin } from './origin';
import { placeFinding } from './reporter';
import type { RunState } from './state';

/** What a sequence that was written as a number is called. */
export const RAW_NAME = 'seq';

/** Making a message is slow, and an endless loop may make one on every pass. */
export const COST_OF_REPORT = 100;
const COST_OF_LINE = 50;
/** After the driver's end, a shift in progress gets this long to finish. It may be an endless loop. */
const WIND_DOWN_NS = 1_000_000;

export interface HostOptions {
  readonly via: RouteName;
  readonly fsiOverheadNs?: number;
  /** These are never reported for an outside driver, which has no `; allow` comments. */
  readonly allow?: readonly DiagnosticCode[];
}

export interface ReportDetails extends Details {
  /** In place of the code's usual one. */
  readonly severity?: Severity;
  /** The access to blame, if it is not the current one. */
  readonly by?: Origin;
  /** The engine that it is about, if that is not the current one. */
  readonly engine?: number;
}

export class Host implements RunView {
  /** The machine sets these three. */
  driver!: Driver;
  observer: Observer = {};
  steppingEngine = NO_ENGINE;
  /** Set for a test that says which findings it expects. */
  expected: ExpectedFindings | undefined;
  /** For the BMC's software, within `perform`. */
  readonly fsi: FsiDriver;
  private readonly route: Route;
  private startNs = 0;
  private framesAtStart = 0;

  constructor(
    readonly system: System,
    readonly state: RunState,
    readonly options: HostOptions,
  ) {
    this.fsi = new FsiDriver(system, options.fsiOverheadNs);
    this.route = createRoute(options.via, system, this.fsi);
  }

  get audience(): Audience {
    return this.state.turn === 'program' ? 'program' : 'registers';
  }

  get origin(): Origin {
    if (this.steppingEngine === NO_ENGINE) return this.driver.origin;
    return this.state.engines[this.steppingEngine]!.startedBy ?? this.driver.origin;
  }

  loadedOn(engine: number): Assembly | undefined {
    const { loaded } = this.state.engines[engine]!;
    const own = loaded?.configuration?.seq;
    const seq = this.system.controller(engine).peek(Offset.seq);
    return own && sameWord(own, seq) ? loaded : undefined;
  }

  slotName(engine: number, index: number): string {
    return `${this.loadedOn(engine)?.name ?? RAW_NAME}[${index}]`;
  }

  /** Reads a register by the run's route. If that fails, it is reported and gives all ones. */
  read(engine: number, offset: number, wait?: Wait): Word {
    let value = ALL_ONES;
    this.beginAccess();
    try {
      value = this.route.read(engine, offset);
    } catch (error) {
      this.routeFailed(error);
    }
    this.endAccess('register', 'read', engine, offset, value, wait);
    if (wait) this.observer.waited?.(engine, wait);
    return value;
  }

  write(engine: number, offset: number, value: Word): void {
    this.beginAccess();
    try {
      this.route.write(engine, offset, value);
    } catch (error) {
      this.routeFailed(error);
    }
    this.endAccess('register', 'write', engine, offset, value);
  }

  /** Writes `value` to a SCOM address if there is one, and else reads. */
  scom(address: number, value?: Word): Word | BusError {
    const { system, state } = this;
    const location = decodeScom(address);
    const register = location?.kind === 'register' ? location : undefined;
    // While the processor is off, it is the route that reports why no access gets through.
    const isDirect = this.options.via === 'scom' && state.system.processor.power !== 'off';
    if (register?.side === 'pib' && !isDirect) {
      if (value) this.write(register.engine, register.offset, value);
      return value ?? this.read(register.engine, register.offset);
    }
    this.beginAccess();
    const result = value ? system.write(address, value) : system.read(address);
    const shown = value ?? (typeof result === 'string' ? ALL_ONES : result);
    const direction = value ? 'write' : 'read';
    if (register) this.endAccess('register', direction, register.engine, register.offset, shown);
    else this.endAccess('scom', direction, state.engine, address, shown);
    return result;
  }

  /** The unsigned word at a byte address. Throws a `RouteError` if FSI gives up. */
  getCfam(address: number): number {
    let word = ALL_ONES.lo;
    this.beginAccess();
    try {
      return (word = this.fsi.read(address));
    } finally {
      this.endAccess('cfam', 'read', this.state.engine, address, { hi: 0, lo: word | 0 });
    }
  }

  /** Throws a `RouteError` if FSI gives up. */
  putCfam(address: number, word: number): void {
    this.beginAccess();
    try {
      this.fsi.write(address, word);
    } finally {
      this.endAccess('cfam', 'write', this.state.engine, address, { hi: 0, lo: word | 0 });
    }
  }

  /** One mapped read of 8 bytes, with its whole transaction. */
  fetch(address: number, master: number): Word | FetchError {
    this.beginAccess();
    const result = this.system.fetch(address, master);
    const shown = typeof result === 'string' ? ALL_ONES : result;
    this.endAccess('mapped', 'read', this.state.engine, address, shown);
    return result;
  }

  /** Counts all the traffic of `work` as one access, which the trace and the bus view call `text`. */
  perform<T>(text: string, work: () => T): T {
    this.beginAccess();
    try {
      return work();
    } finally {
      this.endAccess('message', 'write', this.state.engine, 0, ZERO, undefined, text);
    }
  }

  /** Counts an access that the BMC or the boot ROM makes by its own way. `make` gives its value. */
  record(
    space: HostAccess['space'],
    direction: HostAccess['direction'],
    engine: number,
    address: number,
    make: () => Word,
  ): Word {
    this.beginAccess();
    const value = make();
    this.endAccess(space, direction, engine, address, value);
    return value;
  }

  delay(ns: number): void {
    this.system.pass(ns);
    this.observer.delayed?.(ns);
  }

  print(line: string): void {
    this.state.charactersPrinted += line.length + 1;
    this.charge(COST_OF_LINE);
    if (this.state.charactersPrinted > LIMITS.outputCharacters) {
      const message = `The run has printed ${mebibytes(LIMITS.outputCharacters)}, and is stopped here. Is this loop endless?`;
      throw new DiagnosticError('step-limit', message);
    }
    this.observer.printed?.(line);
  }

  /** Counts work as that many more steps towards the step limit. */
  charge(steps: number): void {
    this.state.cost += steps;
  }

  /** An error ends a program. An outside driver goes on, and sees what the chip would show. */
  report(code: DiagnosticCode, message: string, details: ReportDetails = {}): void {
    const { state } = this;
    const isOutside = state.turn === 'outside';
    if (state.outcome || (isOutside && this.options.allow?.includes(code))) return;
    if (this.driver.excuses?.(code)) return;
    const { by = this.origin, engine = this.currentEngine, ...more } = details;
    const frames = by();
    this.charge(COST_OF_REPORT + frames.length);
    const found = placeFinding(this, { ...more, code, message, engine, frames });
    if (this.expected?.meet(code, found) || !found) return;
    state.hasErrors ||= isError(found);
    if (isError(found) && !isOutside) state.outcome = 'failed';
    this.observer.reported?.(found);
  }

  /** Words a notice of the simulator, and reports it. */
  notice(notice: Notice): void {
    const message = (this.fsi.isRepeating && explainRepeat(notice)) || explainNotice(notice, this);
    const { code, engine = this.currentEngine } = notice;
    this.observer.noticed?.(code, message, engine);
    this.report(code, message, { ...detailsOfNotice(notice, this, engine), engine });
  }

  /** Turns a `RouteError` into a finding, and throws any other error on. */
  routeFailed(error: unknown): void {
    if (!(error instanceof RouteError)) throw error;
    this.system.notify({ code: 'route-error', text: error.message });
  }

  /** The driver has made its last access. Shifts in progress end, and then so does the run. */
  finish(): void {
    this.state.endsByNs = this.system.timeNs + WIND_DOWN_NS;
  }

  /** Ends the run at once, as failed. */
  abort(): void {
    this.state.outcome ??= 'failed';
  }

  private get currentEngine(): number {
    return this.steppingEngine === NO_ENGINE ? this.state.engine : this.steppingEngine;
  }

  private beginAccess(): void {
    const { timeNs, fsi } = this.state.system;
    this.startNs = timeNs;
    this.framesAtStart = fsi.fsiFrames;
  }

  private endAccess(
    space: HostAccess['space'],
    direction: HostAccess['direction'],
    engine: number,
    address: number,
    value: Word,
    wait?: Wait,
    text?: string,
  ): void {
    const { state, startNs } = this;
    state.accesses++;
    state.cost += state.system.fsi.fsiFrames - this.framesAtStart;
    this.observer.accessed?.({ space, direction, engine, address, value, startNs, wait, text });
  }
}
