// `race`: code that works only if the sequencer is fast enough. It is judged by what the driver has
// seen of `status`, and not by what the sequencer has done, so both timings give the same findings.
import { duration } from '../../hardware/notation';
import { CLOCK, Offset, registerNameAt, ShifterState } from '../../hardware/registers';
import { fieldOf, sameWord, withField, type Word } from '../../hardware/word';
import type { Controller } from '../../simulator/spi/controller';
import { insertAbove } from '../explain/fixes';
import { STATUS_SHOWS } from '../explain/stall';
import type { Host } from '../host';
import type { Origin } from '../origin';
import { partOf } from '../state';
import { relatedTo } from './lastWrites';
import { PollingLoop } from './pollingLoop';

interface RaceNotes {
  /** The number of the access that set the sequencer going, or `NONE` once the driver has checked on it. */
  access: number;
  /** That access, for an outside driver. */
  startedBy: Origin | undefined;
  /** The time that its shifts have taken, and the time that the driver has let pass on purpose. */
  shiftNs: number;
  delayNs: number;
}

/** What is done too early, and what to wait for: as a program says it, and as `status` shows it. */
interface Hazard {
  readonly action: string;
  readonly condition: string;
  readonly poll: string;
}

const NONE = -1;
/** The times are sums of fractions. */
const ROUNDING_NS = 0.001;

/** Watches one engine. */
export class RaceCheck {
  private readonly controller: Controller;
  private readonly notes: RaceNotes;
  private readonly loop: PollingLoop;

  constructor(
    private readonly host: Host,
    private readonly engine: number,
  ) {
    this.controller = host.system.controller(engine);
    this.loop = new PollingLoop(host, engine);
    this.notes = partOf<RaceNotes>(host.state, {
      key: `race ${engine}`,
      initial: () => ({ access: NONE, startedBy: undefined, shiftNs: 0, delayNs: 0 }),
    });
  }

  read(offset: number, value: Word): void {
    if (offset === Offset.status) {
      this.notes.access = NONE;
      this.loop.statusRead(value);
    } else if (offset === Offset.rdr) {
      if (!this.loop.checkRdr()) this.check(offset);
      if (this.controller.state.shifter === ShifterState.wait) this.noteStart();
    }
  }

  written(offset: number, value: Word, startsTransaction: boolean): void {
    // Where shifts take no time, the host cannot be too early. Nothing is noted, so reads find nothing.
    if (!this.host.system.target.timed) return;
    if (offset === Offset.tdr) {
      this.check(offset);
      this.noteStart();
      this.loop.tdrWritten(startsTransaction);
    } else if (offset === Offset.clock && this.isResetStep(value)) {
      this.notes.access = NONE;
      this.loop.forget();
    } else if (this.notes.access !== NONE && this.changesSetup(offset, value)) {
      this.check(offset);
    }
  }

  shifted(ns: number): void {
    this.notes.shiftNs += ns;
  }

  delayed(ns: number): void {
    this.notes.delayNs += ns;
  }

  private noteStart(): void {
    const { host, notes } = this;
    if (!host.system.target.timed) return;
    notes.access = host.state.accesses;
    notes.startedBy = host.audience === 'program' ? undefined : host.origin;
    notes.shiftNs = notes.delayNs = 0;
  }

  private isResetStep(value: Word): boolean {
    const step = fieldOf(value, CLOCK.resetControl);
    return step !== 0 && step !== fieldOf(this.controller.peek(Offset.clock), CLOCK.resetControl);
  }

  private changesSetup(offset: number, value: Word): boolean {
    const old = this.controller.peek(offset);
    if (offset === Offset.clock) {
      return !sameWord(withField(old, CLOCK.resetControl, fieldOf(value, CLOCK.resetControl)), value);
    }
    const isSetup = offset === Offset.seq || offset === Offset.counter || offset === Offset.mm;
    return isSetup && !sameWord(old, value);
  }

  private check(offset: number): void {
    const { access, shiftNs, delayNs } = this.notes;
    // An FSI retry makes one access reach the register twice, which is not the driver's doing.
    if (access === NONE || access === this.host.state.accesses) return;
    if (this.controller.state.running || delayNs < shiftNs - ROUNDING_NS) this.report(offset);
  }

  private report(offset: number): void {
    const { host, engine, notes } = this;
    // One wait cures this access and those that follow it.
    notes.access = NONE;
    const { action, condition, poll } = hazardOf(offset);
    const tooShort =
      notes.delayNs > 0 && !this.controller.state.running
        ? ` The shift takes ${duration(notes.shiftNs)}, and the delay only ${duration(notes.delayNs)}.`
        : '';
    const cure =
      host.audience === 'program'
        ? `Add \`wait ${condition}\` first.`
        : `Poll \`status\` until ${poll} first.`;
    const message =
      `${action} while a shift may still be on the wire, since \`status\` has not been read after starting it. ` +
      `This works only if the sequencer is fast enough.${tooShort} ${cure}`;
    host.report('race', message, {
      engine,
      related: relatedTo(host, notes.startedBy, 'This access sets the shift going.'),
      fixes: insertAbove(host.origin, `Add \`wait ${condition}\``, [`wait ${condition}`]),
    });
  }
}

function hazardOf(offset: number): Hazard {
  if (offset === Offset.rdr) {
    return { action: 'RDR is read', condition: 'rdr_full', poll: STATUS_SHOWS.rdrFull };
  }
  if (offset === Offset.tdr) {
    return { action: 'TDR is written', condition: 'tdr_empty', poll: STATUS_SHOWS.tdrEmpty };
  }
  const action = `\`${registerNameAt(offset)}\` is changed`;
  return { action, condition: 'idle', poll: STATUS_SHOWS.idle };
}
