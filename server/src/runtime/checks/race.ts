// `race`: code that works only if the sequencer is fast enough. It is judged by what the driver has
// seen of `status`, and not by what the sequencer has done, so both timings give the same findings.
import { duration } from '../../hardware/notation';
import { CLOCK, Offset, registerNameAt, ShifterState } from '../../hardware/registers';
import { fieldOf, sameWord, withField, type Word } from '../../hardware/word';
import type { Controller } from '../../simulator/spi/controller';
import { isIdleState } from '../../simulator/spi/controllerState';
import { insertAbove } from '../explain/fixes';
import { STATUS_SHOWS } from '../explain/stall';
import type { Host } from '../host';
import type { Observer } from '../observer';
import type { Origin } from '../origin';
import { partOf, type StatePart } from '../state';
import { relatedTo } from './lastWrites';
import { PollingLoop, type LoopNotes } from './pollingLoop';

interface RaceNotes extends LoopNotes {
  /** The number of the access that set the sequencer going, or `NONE` once the driver has checked on it. */
  access: number;
  /** That access, for an outside driver. */
  startedBy: Origin | undefined;
  /** The time that its shifts have taken, and the time that the driver has let pass on purpose. */
  shiftNs: number;
  delayNs: number;
}

const NONE = -1;
/** The times are sums of floating-point numbers, so they are compared with this tolerance. */
const ROUNDING_NS = 0.001;

export function race(host: Host): Observer {
  if (!host.system.target.timed) return {};
  const part: StatePart<RaceNotes[]> = {
    key: 'race',
    initial: () => host.system.controllers.map(initialNotes),
  };
  const allNotes = partOf(host.state, part);
  const loops = allNotes.map((notes, engine) => new PollingLoop(host, engine, notes));
  return {
    registerTouched(engine, offset, access, value) {
      if (access === 'write') return;
      const notes = allNotes[engine]!;
      if (offset === Offset.status) {
        notes.access = NONE;
        loops[engine]!.statusRead(value);
      } else if (offset === Offset.rdr) {
        if (!loops[engine]!.checkRdr()) checkShift(host, engine, notes, offset);
        const { shifter } = host.system.controller(engine).state;
        if (shifter === ShifterState.wait) noteStart(host, notes);
      }
    },
    registerWritten(engine, offset, value) {
      const notes = allNotes[engine]!;
      const controller = host.system.controller(engine);
      if (offset === Offset.tdr) {
        checkShift(host, engine, notes, offset);
        noteStart(host, notes);
        loops[engine]!.tdrWritten(isIdleState(controller.state.sequencer));
      } else if (offset === Offset.clock && isResetStep(controller, value)) {
        notes.access = NONE;
        loops[engine]!.forget();
      } else if (notes.access !== NONE && changesSetup(controller, offset, value)) {
        checkShift(host, engine, notes, offset);
      }
    },
    waited(engine, wait) {
      loops[engine]!.waited(wait);
    },
    shifted({ engine, length, bitNs }) {
      allNotes[engine]!.shiftNs += 8 * length * bitNs;
    },
    delayed(ns) {
      for (const notes of allNotes) notes.delayNs += ns;
    },
  };
}

function initialNotes(): RaceNotes {
  return {
    access: NONE,
    startedBy: undefined,
    shiftNs: 0,
    delayNs: 0,
    ...PollingLoop.initialNotes(),
  };
}

function noteStart(host: Host, notes: RaceNotes): void {
  notes.access = host.state.accesses;
  notes.startedBy = host.audience === 'program' ? undefined : host.origin;
  notes.shiftNs = notes.delayNs = 0;
}

function isResetStep(controller: Controller, value: Word): boolean {
  const step = fieldOf(value, CLOCK.resetControl);
  return step !== 0 && step !== fieldOf(controller.peek(Offset.clock), CLOCK.resetControl);
}

function changesSetup(controller: Controller, offset: number, value: Word): boolean {
  const old = controller.peek(offset);
  if (offset === Offset.clock) {
    return !sameWord(
      withField(old, CLOCK.resetControl, 0),
      withField(value, CLOCK.resetControl, 0),
    );
  }
  const isSetup = offset === Offset.seq || offset === Offset.counter || offset === Offset.mm;
  return isSetup && !sameWord(old, value);
}

function checkShift(host: Host, engine: number, notes: RaceNotes, offset: number): void {
  const { access, shiftNs, delayNs, startedBy } = notes;
  // An FSI retry makes one access reach the register twice, which is not the driver's doing.
  if (access === NONE || access === host.state.accesses) return;
  const { running } = host.system.controller(engine).state;
  if (!running && delayNs >= shiftNs - ROUNDING_NS) return;
  // One wait cures this access and those that follow it.
  notes.access = NONE;

  const { action, condition, poll } = hazardOf(offset);
  const tooShort =
    delayNs > 0 && !running
      ? ` The shift takes ${duration(shiftNs)}, and only ${duration(delayNs)} have passed.`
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
    related: relatedTo(host, startedBy, 'This access sets the shift going.'),
    fixes: insertAbove(host.origin, `Add \`wait ${condition}\``, [`wait ${condition}`]),
  });
}

function hazardOf(offset: number): { action: string; condition: string; poll: string } {
  if (offset === Offset.rdr) {
    return { action: 'RDR is read', condition: 'rdr_full', poll: STATUS_SHOWS.rdrFull };
  }
  if (offset === Offset.tdr) {
    return {
      action: 'TDR is written',
      condition: 'tdr_empty',
      poll: STATUS_SHOWS.tdrEmpty,
    };
  }
  const action = `\`${registerNameAt(offset)}\` is changed`;
  return { action, condition: 'idle', poll: STATUS_SHOWS.idle };
}
