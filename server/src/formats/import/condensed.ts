// A driver's log as a person would write it: the same transactions, without the bookkeeping.
import { opcodesOf, Operation, operationOf } from '../../hardware/opcodes';
import { CLOCK, Offset, STATUS } from '../../hardware/registers';
import { fieldOf, sameWord, withField } from '../../hardware/word';
import { SETUP_OFFSETS } from '../../runtime/drivers/log/state';
import { showsIdle } from '../../simulator/spi/controllerState';
import type { LoggedSequence } from './sequenceTable';
import { isReplayedAccess, type ReplayedAccess, type Step } from './steps';
import { Writer } from './writer';

export function writeCondensed(steps: readonly Step[], writer: Writer): void {
  /** By engine: what the program has loaded, unless a raw write has changed it. */
  const loaded = new Map<number, LoggedSequence>();
  /** By engine: the last write of a setup that no transaction has used yet. */
  const unused = new Map<number, ReplayedAccess>();
  /** The engines whose transaction has a `bne_rdr` loop that the program has yet to wait for. */
  const polling = new Set<number>();
  const polls: ReplayedAccess[] = [];
  const takePolls = (): ReplayedAccess[] => polls.splice(0);

  function load(step: ReplayedAccess): void {
    const sequence = writer.sequenceAt(step, usesMm(step));
    if (sequence !== loaded.get(step.engine)) writer.load(step, sequence, takePolls());
    loaded.set(step.engine, sequence);
    unused.delete(step.engine);
    if (lastLoopAt(step) >= 0) polling.add(step.engine);
    else polling.delete(step.engine);
  }

  /** `recv` alone would take one of the loop's bytes for data, where the driver does not. */
  function waitForLoop(read: ReplayedAccess): void {
    const { engine, status } = read;
    const isPast = showsIdle(status) || fieldOf(status, STATUS.index) > lastLoopAt(read);
    if (isPast && polling.delete(engine)) writer.waitForIndex(read, takePolls());
  }

  for (const [index, step] of steps.entries()) {
    if (step.kind === 'delay') {
      // A pause between two polls is a part of the polling.
      const isPolling =
        polls.length > 0 && isReplayedAccess(steps[index + 1], 'read', Offset.status);
      if (!isPolling && !step.assumed) writer.wait(takePolls());
      writer.delay(step);
      continue;
    }
    if (step.kind === 'error') {
      writer.fail(step, takePolls());
      continue;
    }
    if (step.kind === 'cfam') {
      writer.wait(takePolls());
      writer.putCfam(step);
      continue;
    }
    const { kind, engine, offset } = step;
    if (polls[0] && polls[0].engine !== engine) writer.wait(takePolls());
    if (kind === 'read' && SETUP_OFFSETS.includes(offset)) continue;
    if (kind === 'read' && offset === Offset.status) {
      polls.push(step);
    } else if (kind === 'write' && isLeftToLoad(step)) {
      if (offset === Offset.seq || unused.has(engine)) unused.set(engine, step);
    } else {
      const starts = kind === 'write' && offset === Offset.tdr && showsIdle(step.status);
      if (starts) load(step);
      else if (SETUP_OFFSETS.includes(offset)) loaded.delete(engine);
      if (Writer.isTransfer(step)) {
        if (kind === 'read') waitForLoop(step);
        writer.transfer(step, takePolls());
      } else {
        writer.wait(takePolls());
        writer.raw(step);
      }
    }
  }
  writer.wait(takePolls());
  for (const step of unused.values()) {
    // Firmware ends by putting back the power-on sequence, also under an ECC mode that it does not fit.
    if (!loaded.has(step.engine) || !writer.sequenceAt(step, usesMm(step)).error) load(step);
  }
}

function isLeftToLoad({ offset, value, previous, status, races }: ReplayedAccess): boolean {
  if (races || !SETUP_OFFSETS.includes(offset) || !showsIdle(status)) return false;
  const { eccMode } = CLOCK;
  return (
    offset !== Offset.clock ||
    sameWord(withField(value, eccMode, 0), withField(previous, eccMode, 0))
  );
}

function usesMm(step: ReplayedAccess): boolean {
  return step.setup.mm.hi !== 0 || lastLoopAt(step) >= 0;
}

/** The index of the sequence's last `bne_rdr`, or -1. */
function lastLoopAt({ setup }: ReplayedAccess): number {
  return opcodesOf(setup.seq).findLastIndex((byte) => operationOf(byte) === Operation.bneRdr);
}
