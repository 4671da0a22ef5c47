// Writes a log with every access kept. A statement such as `load` replaces several accesses only if
// it would make exactly those.
import { CLOCK, ECC_MODES, Offset, RESET_STEPS } from '../../hardware/registers';
import { eccModeOf } from '../../hardware/shift';
import { sameWord, withField, ZERO, type Word } from '../../hardware/word';
import { offsetOf, type LogEntry } from '../../runtime/drivers/log/registerLog';
import { showsIdle } from '../../simulator/spi/controllerState';
import { isReplayedAccess, type ReplayedAccess, type Step } from './steps';
import { Writer } from './writer';

/** Writes a statement for the accesses at the start, and returns their number, or does nothing. */
type Idiom = (ahead: readonly ReplayedAccess[], writer: Writer) => number | undefined;

const LONGEST_IDIOM = 6;

export function writeExactly(steps: readonly Step[], writer: Writer): void {
  for (let at = 0; at < steps.length;) {
    const step = steps[at]!;
    if (!('engine' in step)) {
      if (step.kind === 'delay') writer.delay(step);
      else if (step.kind === 'cfam') writer.putCfam(step);
      else writer.fail(step, []);
      at++;
      continue;
    }
    const ahead = accessesFrom(steps, at, step.engine);
    at +=
      load(ahead, writer) ??
      reset(ahead, writer) ??
      transfer(ahead, writer) ??
      single(step, writer);
  }
}

function accessesFrom(steps: readonly Step[], at: number, engine: number): ReplayedAccess[] {
  const accesses: ReplayedAccess[] = [];
  for (const step of steps.slice(at, at + LONGEST_IDIOM)) {
    if (!('engine' in step) || step.engine !== engine) break;
    accesses.push(step);
  }
  return accesses;
}

const load: Idiom = (ahead, writer) => {
  const [status, clock, third] = ahead;
  if (!isReplayedAccess(status, 'read', Offset.status) || !showsIdle(status.value))
    return undefined;
  if (!isReplayedAccess(clock, 'read', Offset.clock)) return undefined;
  const start = isReplayedAccess(third, 'write', Offset.clock) && switchesEcc(third) ? 3 : 2;
  const [seq, counter, mm] = ahead.slice(start);
  if (
    !isReplayedAccess(seq, 'write', Offset.seq) ||
    !isReplayedAccess(counter, 'write', Offset.counter)
  )
    return undefined;
  const setsMm = isReplayedAccess(mm, 'write', Offset.mm);
  const last = setsMm ? mm : counter;
  const sequence = writer.sequenceAt(last, setsMm);
  if (sequence.error) return undefined;
  writer.load(last, sequence, [status]);
  return ahead.indexOf(last) + 1;
};

function switchesEcc({ previous, value }: ReplayedAccess): boolean {
  const mode = eccModeOf(value);
  const switched = withField(previous, CLOCK.eccMode, ECC_MODES.indexOf(mode));
  return mode !== eccModeOf(previous) && sameWord(value, switched);
}

const reset: Idiom = ([clock, ...rest], writer) => {
  if (!isReplayedAccess(clock, 'read', Offset.clock)) return undefined;
  const writes: [number, Word][] = [...RESET_STEPS, 0].map((code) => [
    Offset.clock,
    withField(clock.value, CLOCK.resetControl, code),
  ]);
  writes.push([Offset.status, ZERO]);
  const fits = writes.every(
    ([offset, value], i) =>
      isReplayedAccess(rest[i], 'write', offset) && sameWord(rest[i].value, value),
  );
  if (!fits) return undefined;
  writer.reset(clock.engine);
  return 1 + writes.length;
};

const transfer: Idiom = ([status, data], writer) => {
  if (!isReplayedAccess(status, 'read', Offset.status) || !data || !Writer.isTransfer(data))
    return undefined;
  writer.transfer(data, [status]);
  return 2;
};

function single(step: ReplayedAccess, writer: Writer): number {
  if (step.kind === 'read' && step.offset === Offset.status) writer.wait([step]);
  else writer.raw(step);
  return 1;
}

/** An export has the accesses of a `load`, whose order is no driver's, or ends in a delay of 0. */
export function looksExported(entries: Iterable<LogEntry>): boolean {
  const { status, clock, seq, counter } = Offset;
  const loads = `read ${status},read ${clock},(write ${clock},)?write ${seq},write ${counter}\\b`;
  const shape = Array.from(
    entries,
    (entry) => `${entry.kind} ${'address' in entry ? offsetOf(entry) : 'ns' in entry && entry.ns}`,
  );
  return shape.at(-1) === 'delay 0' || new RegExp(loads).test(shape.join());
}
