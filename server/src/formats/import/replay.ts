// A log does not say how much of a word was data, or what a poll was for. Replaying it does.
import { CLOCK, ECC_MODES, Offset } from '../../hardware/registers';
import {
  SEEPROM_COMMANDS,
  seepromCommand,
  WRITE_CYCLE_NS,
  type SeepromCommand,
} from '../../hardware/seeprom';
import type { Target } from '../../hardware/targets';
import { byteOf, sameWord, withField, type Word } from '../../hardware/word';
import { impliedEcc } from '../../language/sequences/disassembler';
import { System, initialSystemState } from '../../simulator/system';
import { isIdleState } from '../../simulator/spi/controllerState';
import { Seeprom } from '../../simulator/devices/seeprom/chip';
import type { Notice, NoticeCode } from '../../simulator/notices';
import type { LogEntry, LoggedRead, LoggedWrite } from '../logs/log';
import {
  SETUP_OFFSETS,
  type ReplayedAccess,
  type Delay,
  type RegisterSetup,
  type Step,
} from './steps';
import type { DeviceSetup } from '../../simulator/devices';
import { scomAddress } from '../../hardware/board';

export interface Replay {
  readonly steps: readonly Step[];

  /** The last step set off a loop that does not end, so the rest of the log was left. */
  readonly endless: boolean;
}

export interface ReplayOptions {
  readonly target: Target;
  /** If not, the log may begin anywhere, so what it shows of the past is taken over. */
  readonly fromPowerOn: boolean;
  readonly devices?: readonly DeviceSetup[];
}

export function replay(entries: readonly LogEntry[], options: ReplayOptions): Replay {
  const replayer = new Replayer(entries, options);
  const endless = !entries.every((entry, index) => replayer.take(entry, index));
  return { steps: replayer.steps, endless };
}

/** Below 0 if `a` suits the log better: it gets further, agrees more on `status`, or objects less. */
export function compareReplays(a: Replay, b: Replay): number {
  const more = (counts: (access: ReplayedAccess) => boolean): number => {
    const count = ({ steps }: Replay): number =>
      steps.filter((step) => step.kind !== 'delay' && counts(step)).length;
    return count(a) - count(b);
  };
  return (
    Number(a.endless) - Number(b.endless) ||
    more(
      ({ offset, logged, value }) => offset === Offset.status && !sameWord(logged ?? value, value),
    ) ||
    more(({ notices }) => notices.length > 0)
  );
}

const NO_NOTICES: readonly NoticeCode[] = [];

/** Its accesses take no time, so a device that is ready here is ready in the program too. */
class Replayer {
  readonly steps: Step[] = [];

  private readonly board: System;
  private notices = NO_NOTICES;
  /** `shown`: the registers whose value the log has given. `inTdr`: the latest TDR write. */
  private readonly engines: { shown: Set<number>; inTdr?: ReplayedAccess; setup?: RegisterSetup }[];

  constructor(
    private readonly entries: readonly LogEntry[],
    private readonly options: ReplayOptions,
  ) {
    const noticed = ({ code }: Notice): void => {
      if (code === 'step-limit') return;
      if (!this.notices.includes(code)) this.notices = [...this.notices, code];
    };
    const { target, devices } = options;
    this.board = new System(target, initialSystemState({ target, devices }), {
      listener: { noticed },
    });
    this.engines = this.board.controllers.map(() => ({ shown: new Set() }));
  }

  /** Returns whether the sequencer has come to a stand. */
  take(entry: LogEntry, index: number): boolean {
    if (entry.kind === 'delay') {
      this.wait(entry);
      return true;
    }
    const { engine, offset } = entry;
    const { shown } = this.engines[engine]!;
    const controller = this.board.controller(engine);
    if (entry.value && !shown.has(offset)) {
      shown.add(offset);
      if (entry.kind === 'read' && !this.options.fromPowerOn) this.takeOver(entry);
    }
    const starts =
      entry.kind === 'write' && offset === Offset.tdr && isIdleState(controller.state.sequencer);
    this.access(entry, starts ? this.prepareStart(entry, index) : undefined);
    return !controller.state.running;
  }

  private wait(delay: Delay): void {
    this.board.pass(delay.ns);
    this.steps.push(delay);
  }

  /** A register that is read before it is written was set before the log began. */
  private takeOver({ engine, offset, value }: LoggedRead): void {
    if (!value || !SETUP_OFFSETS.includes(offset)) return;
    if (sameWord(value, this.board.controller(engine).peek(offset))) return;
    this.access({ kind: 'write', engine, offset, value });
  }

  private prepareStart({ engine, value }: LoggedWrite, index: number): SeepromCommand | undefined {
    const { bus } = this.board.controller(engine);
    const device = bus.devices[0];
    if (!(device instanceof Seeprom) || bus.state.selected !== 0) return undefined;
    const command = seepromCommand(byteOf(value, 0), value.hi);
    const polls = command === SEEPROM_COMMANDS.RDSR || command === SEEPROM_COMMANDS.WRBP;
    if (device.busyNs > 0 && (!polls || this.findsReady(index))) {
      this.wait({ kind: 'delay', ns: WRITE_CYCLE_NS, assumed: true });
    }
    return command;
  }

  /** Whether the log's answer to the poll at `index` has the busy bit clear. */
  private findsReady(index: number): boolean {
    for (let i = index + 1; i < this.entries.length; i++) {
      const entry = this.entries[i]!;
      if (entry.kind === 'delay') continue;
      if (entry.offset === Offset.tdr) break;
      if (entry.offset === Offset.rdr) return entry.value !== undefined && !(entry.value.lo & 1);
    }
    return false;
  }

  private access(entry: LoggedRead | LoggedWrite, command?: SeepromCommand): void {
    const { kind, engine, offset } = entry;
    const controller = this.board.controller(engine);
    const { state } = controller;
    const previous = controller.peek(offset);
    const status = controller.peek(Offset.status);
    const bytes = state.rdrBytesDelivered;
    const paces = state.stall === 'needs-pace';
    const [value, logged] = kind === 'read' ? [previous, entry.value] : [masked(entry, previous)];

    this.notices = NO_NOTICES;
    if (kind === 'read') this.board.read(scomAddress(engine, offset));
    else this.board.write(scomAddress(engine, offset), value);
    this.board.settle();

    const seen = this.engines[engine]!;
    if (!seen.setup || (kind === 'write' && SETUP_OFFSETS.includes(offset))) {
      seen.setup = this.setupOf(engine);
    }
    const { notices } = this;
    const { setup } = seen;
    const step = {
      kind,
      engine,
      offset,
      value,
      logged,
      previous,
      status,
      setup,
      notices,
      bytes,
      paces,
      command,
    };
    this.steps.push(step);
    if (kind === 'write' && offset === Offset.tdr) seen.inTdr = step;
    if (seen.inTdr) seen.inTdr.bytes = state.tdrBytesTaken;
  }

  /** Until the log shows `clock`, the ECC mode is taken to be the one that suits the sequence. */
  private setupOf(engine: number): RegisterSetup {
    const { registers, sequencer } = this.board.controller(engine).state;
    const at = (offset: number): Word => registers[offset]!;
    const [seq, counter] = [at(Offset.seq), at(Offset.counter)];
    const isKnown = this.options.fromPowerOn || this.engines[engine]!.shown.has(Offset.clock);
    if (!isKnown && isIdleState(sequencer)) {
      const mode = ECC_MODES.indexOf(impliedEcc(seq, counter));
      registers[Offset.clock] = withField(at(Offset.clock), CLOCK.eccMode, mode);
    }
    return { seq, counter, mm: at(Offset.mm), clock: at(Offset.clock) };
  }
}

function masked({ value, mask }: LoggedWrite, old: Word): Word {
  if (!mask) return value;
  const merge = (half: 'hi' | 'lo'): number =>
    (value[half] & mask[half]) | (old[half] & ~mask[half]);
  return { hi: merge('hi'), lo: merge('lo') };
}
