// Takes a log's entries one by one. The model follows the log, and never corrects it.
import { ENGINE_COUNT, registerAt } from '../../../hardware/board';
import { Offset } from '../../../hardware/registers';
import { SEEPROM_BYTES, WRITE_CYCLE_NS } from '../../../hardware/seeprom';
import { sameWord } from '../../../hardware/word';
import { RegisterAccesses } from './accesses';
import { LoggedAnswers } from './answers';
import type { ReplayContext } from './context';
import { muxChangeOf, type AccessEntry } from './registerLog';
import { SETUP_OFFSETS } from './state';
import { StatusReads } from './statusReads';

/** Lines of one log may be slightly out of order. A larger step back is midnight, or a new boot. */
const NEW_CLOCK_NS = 1e9;

/** A sequence may poll a SEEPROM for a whole write cycle. */
const LONGEST_CATCH_UP_NS = 2 * WRITE_CYCLE_NS;

export class LogPlayer {
  /** It must hear of the system's events before anything else does. */
  readonly answers: LoggedAnswers;
  private readonly statusReads: StatusReads;
  private readonly accesses: RegisterAccesses;

  constructor(private readonly context: ReplayContext) {
    this.answers = new LoggedAnswers(context);
    this.statusReads = new StatusReads(context);
    this.accesses = new RegisterAccesses(context, this.answers, this.statusReads);
  }

  get hasEntry(): boolean {
    return this.context.state.at + 1 < this.context.log.entries.length;
  }

  /** Gives the model what was there before the log began, as far as that is known. */
  start(imageEngine: number | undefined): void {
    const { survey, system } = this.context;
    for (const [engine, { initial }] of survey.engines.entries()) {
      const { registers } = system.controller(engine).state;
      for (const offset of [...SETUP_OFFSETS, Offset.config])
        registers[offset] = initial[offset] ?? registers[offset]!;
    }
    if (imageEngine !== undefined)
      this.answers.seeproms[imageEngine]?.markKnown('array', 0, SEEPROM_BYTES);
  }

  /** For a sequence that never ends on the model. Each later access would run it for as long again. */
  giveUp(engine: number): void {
    const { state, system } = this.context;
    system.controller(engine).state.running = false;
    Object.assign(state.engines[engine]!, { following: 'busy', hasGap: true });
  }

  /** There must be an entry. */
  takeNext(): void {
    const { log, state, survey, host, report } = this.context;
    const entry = log.entries.at(state.at + 1);
    if ('address' in entry) this.passTimeTo(entry);
    state.at++;
    switch (entry.kind) {
      case 'delay':
        // Stamps include the time that a `sleep` took.
        if (log.timing.kind !== 'stamps') host.delay(entry.ns);
        break;
      case 'failed':
        report('access-failed', entry.message);
        break;
      case 'unreadable':
        report('log-unreadable', entry.message);
        for (let engine = 0; engine < ENGINE_COUNT; engine++) this.accesses.lose(engine);
        break;
      default: {
        const engine = registerAt(entry.address)?.engine;
        if (engine === undefined) return this.takePortMux(entry);
        this.accesses.take(entry);
        if (survey.engines[engine]!.last === state.at) this.statusReads.conclude(engine);
      }
    }
  }

  private passTimeTo(access: AccessEntry): void {
    const { log, state, system, host } = this.context;
    const { timeNs } = access;
    if (timeNs !== undefined && log.timing.kind === 'stamps') {
      const step = timeNs - (state.latestStampNs ?? timeNs);
      const gap = step < -NEW_CLOCK_NS ? NEW_CLOCK_NS : Math.max(0, step);
      state.latestStampNs = timeNs;
      state.timeNs += gap;
      if (gap > 0) host.delay(gap);
    }
    if (system.overlaps) this.catchUp(access);
  }

  /** With `overlap` timing, the model's shifts go on until it has come as far as the log shows. */
  private catchUp({ address, value }: AccessEntry): void {
    const { log, system } = this.context;
    const { engine, offset } = registerAt(address) ?? {};
    const isBehind = (): boolean =>
      offset === Offset.status && value
        ? !sameWord(value, system.controller(engine!).peek(offset))
        : log.timing.kind === 'none';
    const untilNs = system.timeNs + LONGEST_CATCH_UP_NS;
    for (system.settle(); system.nextEventNs <= untilNs && isBehind(); system.settle()) {
      system.pass(system.nextEventNs - system.timeNs);
    }
  }

  /** Others switch the mux too, so a read of it is never a difference. */
  private takePortMux(access: AccessEntry): void {
    const { state, system } = this.context;
    const { processor } = system.state;
    const change = muxChangeOf(access, processor.portMux);
    if (!change) return;
    processor.portMux = change.portMux;
    state.knownPorts |= change.shownBits;
  }
}
