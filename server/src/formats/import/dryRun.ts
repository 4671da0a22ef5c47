// A log does not say how much of a word was data, or what a poll was for. A dry run finds that
// out. Unlike a replay, it learns nothing from the log: it uses the board that the program will get.
import {
  ALL_PORTS_TO_FSI,
  DEFAULT_SELECT,
  registerAt,
  ROOT_CTRL8,
  scomAddress,
  type RouteName,
} from '../../hardware/board';
import { CLOCK, ECC_MODES, Offset } from '../../hardware/registers';
import {
  SEEPROM_COMMANDS,
  seepromCommand,
  WRITE_CYCLE_NS,
  type SeepromCommand,
} from '../../hardware/seeprom';
import type { Target } from '../../hardware/targets';
import { byteOf, sameWord, withField, type Word } from '../../hardware/word';
import { isAllowable, SEVERITIES, type DiagnosticCode } from '../../language/codes';
import { impliedEcc } from '../../language/sequences/disassembler';
import {
  maskedWord,
  muxChangeOf,
  offsetOf,
  type AccessEntry,
  type RegisterLog,
} from '../../runtime/drivers/log/registerLog';
import { SETUP_OFFSETS } from '../../runtime/drivers/log/state';
import type { LogSurvey } from '../../runtime/drivers/log/survey';
import { loadImage, seepromOn } from '../../runtime/launch';
import { Seeprom } from '../../simulator/devices/seeprom/chip';
import type { Notice } from '../../simulator/notices';
import { isIdleState } from '../../simulator/spi/controllerState';
import { System } from '../../simulator/system';
import type { Evidence } from './evidence';
import type { Delay, RegisterSetup, ReplayedAccess, Step } from './steps';

export interface DryRun {
  readonly target: Target;
  readonly steps: readonly Step[];
  /** How many registers did not hold what the log reads from them. */
  readonly differences: number;
  /** For a log with no answers to go by: how often the simulator objected to an access. */
  readonly notices: number;
  /** The last step set off a loop that does not end, so the rest of the log was skipped. */
  readonly endless: boolean;
}

export interface DryRunOptions {
  readonly log: RegisterLog;
  readonly survey: LogSurvey;
  readonly evidence: Evidence;
  readonly via: RouteName;
  /** The program makes every access, and no other. So it cannot set up what the log found. */
  readonly exact: boolean;
  /** The log is the output of `spiseq export`. */
  readonly isExport: boolean;
  readonly image?: Uint8Array;
}

export function dryRunLog(target: Target, options: DryRunOptions): DryRun {
  const runner = new DryRunner(target, options);
  let endless = false;
  for (let index = 0; index < options.log.entries.length && !endless; index++) {
    endless = !runner.take(index);
  }
  const { steps, differences, notices } = runner;
  return { target, steps, differences, notices: options.survey.isScript ? notices : 0, endless };
}

/** Below 0 if `a` suits the log better: it gets further, differs from it less, or objects less. */
export function compareDryRuns(a: DryRun, b: DryRun): number {
  return (
    Number(a.endless) - Number(b.endless) || a.differences - b.differences || a.notices - b.notices
  );
}

interface EngineProgress {
  hasStarted: boolean;
  /** The log has written `clock`, or has read it. */
  knowsClock: boolean;
  /** The latest TDR write. */
  inTdr?: ReplayedAccess;
  setup?: RegisterSetup;
}

const NONE: readonly DiagnosticCode[] = [];

class DryRunner {
  readonly steps: Step[] = [];
  differences = 0;
  notices = 0;
  /** For the access in progress. */
  private allowed = NONE;
  private readonly board: System;
  private readonly engines: EngineProgress[];
  /** The mux as the program will have it. The dry run itself always goes by the processor's side. */
  private portMux: number;

  constructor(
    target: Target,
    private readonly options: DryRunOptions,
  ) {
    const { image, evidence, survey, exact, via } = options;
    const noticed = ({ code }: Notice): void => {
      this.notices++;
      if (this.isNoMistake(code) && !this.allowed.includes(code))
        this.allowed = [...this.allowed, code];
    };
    this.board = new System(target, undefined, { listener: { noticed } });
    if (image) loadImage(this.board, image, evidence);
    for (const { engine, address, bytes } of evidence.codewords) {
      const { memories } = seepromOn(this.board, { imageEngine: engine });
      memories.array = memories.array!.with(address, bytes);
    }
    this.portMux = via === 'fsi2spi' ? ALL_PORTS_TO_FSI : 0;
    this.engines = survey.engines.map(({ initial }) => ({
      hasStarted: exact,
      knowsClock: exact || initial[Offset.clock] !== undefined,
    }));
  }

  /** Returns false if the entry has set off a sequence that never ends. */
  take(index: number): boolean {
    const { log, evidence, exact } = this.options;
    const entry = log.entries.at(index);
    let hasStopped = true;
    if (entry.kind === 'delay') {
      this.wait(entry);
    } else if ('address' in entry && (exact || !evidence.skipped.has(index))) {
      const engine = registerAt(entry.address)?.engine;
      if (engine === undefined) this.switchMux(entry);
      else hasStopped = this.takeAccess(entry, engine, index);
    }
    const finding = evidence.shownErrors.get(index);
    if (finding) this.steps.push({ kind: 'error', line: entry.line, finding });
    return hasStopped;
  }

  private takeAccess(entry: AccessEntry, engine: number, index: number): boolean {
    const progress = this.engines[engine]!;
    const { state } = this.board.controller(engine);
    const offset = offsetOf(entry);
    if (!progress.hasStarted) this.takeOverSetup(entry, engine);
    progress.hasStarted = true;
    progress.knowsClock ||= entry.kind === 'write' && offset === Offset.clock;
    const starts = entry.kind === 'write' && offset === Offset.tdr && isIdleState(state.sequencer);
    const command = starts ? this.prepareStart(entry.value!, engine, index) : undefined;
    this.access(entry, engine, offset, command, this.options.evidence.racing.has(index));
    return !state.running;
  }

  /** Whether this is an error that the program would meet, but that the log is not to blame for. */
  private isNoMistake(code: DiagnosticCode): boolean {
    const { isExport, evidence } = this.options;
    if (SEVERITIES[code] !== 'error' || !isAllowable(code)) return false;
    // Only a run that passes is exported, so its program had allowed this.
    if (isExport) return true;
    // The program's chip lacks the check bytes of words that the log does not show.
    return (
      code === 'ecc-uncorrectable' && !(this.board.target.correctsEcc && evidence.showsBadWord)
    );
  }

  private wait({ ns, assumed }: Omit<Delay, 'kind'>): void {
    this.board.pass(ns);
    this.steps.push({ kind: 'delay', ns, assumed });
  }

  private switchMux(entry: AccessEntry): void {
    const change = muxChangeOf(entry, this.portMux);
    if (!change || change.portMux === this.portMux) return;
    this.portMux = change.portMux;
    this.steps.push({ kind: 'cfam', address: ROOT_CTRL8.value, word: change.portMux });
  }

  /** A register that is read before it is written was set before the log began. */
  private takeOverSetup(first: AccessEntry, engine: number): void {
    for (const offset of SETUP_OFFSETS) {
      const value = this.options.survey.engines[engine]!.initial[offset];
      if (!value || sameWord(value, this.board.controller(engine).peek(offset))) continue;
      this.differences++;
      this.access({ ...first, kind: 'write', value, mask: undefined }, engine, offset);
    }
  }

  /** The program waits out a write cycle where the log shows it as over, and nowhere else. */
  private prepareStart(word: Word, engine: number, index: number): SeepromCommand | undefined {
    const { bus } = this.board.controller(engine);
    const device = bus.deviceOn(DEFAULT_SELECT);
    if (!(device instanceof Seeprom) || bus.state.selected !== 0) return undefined;
    const command = seepromCommand(byteOf(word, 0), word.hi);
    const polls = command === SEEPROM_COMMANDS.RDSR || command === SEEPROM_COMMANDS.WRBP;
    const isOver = (): boolean =>
      polls ? this.findsReady(engine, index) : !this.options.evidence.tooEarly.has(index);
    if (device.busyNs > 0 && isOver()) this.wait({ ns: WRITE_CYCLE_NS, assumed: true });
    return command;
  }

  /** Whether the log's answer to the poll at `index` has the busy bit clear. */
  private findsReady(engine: number, index: number): boolean {
    const { entries } = this.options.log;
    for (let at = index; (at = entries.nextOn(engine, at + 1)) < entries.length;) {
      const access = entries.at(at) as AccessEntry;
      const { value } = access;
      if (offsetOf(access) === Offset.tdr && value?.hi !== 0) break;
      if (offsetOf(access) === Offset.rdr) return value !== undefined && !(value.lo & 1);
    }
    return false;
  }

  private access(
    entry: AccessEntry,
    engine: number,
    offset: number,
    command?: SeepromCommand,
    races = false,
  ): void {
    const { kind } = entry;
    const { board } = this;
    const controller = board.controller(engine);
    const { state } = controller;
    const previous = controller.peek(offset);
    const status = controller.peek(Offset.status);
    const bytes = state.rdrBytesDelivered;
    const paces = state.stall === 'needs-pace';
    const [value, logged] =
      kind === 'read' ? [previous, entry.value] : [maskedWord(entry, previous)];

    if (logged && offset !== Offset.rdr && !sameWord(logged, value)) this.differences++;

    this.allowed = NONE;
    const address = scomAddress(engine, offset);
    if (kind === 'read') board.read(address);
    else board.write(address, value);
    board.settle();

    const progress = this.engines[engine]!;
    if (!progress.setup || (kind === 'write' && SETUP_OFFSETS.includes(offset))) {
      progress.setup = this.setupOf(engine);
    }
    const { setup } = progress;
    const { allowed } = this;
    const step = {
      allowed,
      kind,
      engine,
      offset,
      value,
      logged,
      previous,
      status,
      setup,
      bytes,
      paces,
      races,
      command,
    };
    this.steps.push(step);
    if (kind === 'write' && offset === Offset.tdr) progress.inTdr = step;
    if (progress.inTdr) progress.inTdr.bytes = state.tdrBytesTaken;
  }

  /** Until the log shows `clock`, the ECC mode is taken to be the one that suits the sequence. */
  private setupOf(engine: number): RegisterSetup {
    const { registers, sequencer } = this.board.controller(engine).state;
    const at = (offset: number): Word => registers[offset]!;
    const [seq, counter] = [at(Offset.seq), at(Offset.counter)];
    if (!this.engines[engine]!.knowsClock && isIdleState(sequencer)) {
      const mode = ECC_MODES.indexOf(impliedEcc(seq, counter));
      registers[Offset.clock] = withField(at(Offset.clock), CLOCK.eccMode, mode);
    }
    return { seq, counter, mm: at(Offset.mm), clock: at(Offset.clock) };
  }
}
