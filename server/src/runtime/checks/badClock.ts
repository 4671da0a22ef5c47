// `bad-clock`: a transaction starts with a divider or a receive delay that the controller does not take.
import { hex } from '../../hardware/notation';
import { CLOCK, LEAST_DIVIDER, Offset, receiveDelayCycles } from '../../hardware/registers';
import { fieldOf, withField, type Word } from '../../hardware/word';
import { rewriteClock } from '../explain/fixes';
import type { Host } from '../host';
import { lastWrite, lastWrites } from './lastWrites';

export function checkClock(host: Host, engine: number): boolean {
  const { system } = host;
  if (!system.target.timed) return true;
  const clock = system.controller(engine).peek(Offset.clock);
  const divider = fieldOf(clock, CLOCK.divider);
  const delay = fieldOf(clock, CLOCK.receiveDelay);
  const isDelayRight = receiveDelayCycles(delay) !== undefined;
  if (divider >= LEAST_DIVIDER && isDelayRight) return true;

  const usual = system.target.atStart.clock;
  const sentences: string[] = [];
  let corrected: Word = clock;
  if (divider < LEAST_DIVIDER) {
    const usualDivider = fieldOf(usual, CLOCK.divider);
    sentences.push(
      `The divider (bits 0-11 of \`clock\`) is ${divider}, but the controller needs at least ${LEAST_DIVIDER}. ` +
        `Raise it: the power-on value is ${hex(usualDivider, 3)}.`,
    );
    corrected = withField(corrected, CLOCK.divider, usualDivider);
  }
  if (!isDelayRight) {
    const usualDelay = fieldOf(usual, CLOCK.receiveDelay);
    const problem =
      delay === 0 ? '0, which turns receiving off' : `${hex(delay, 2)}, which has several bits set`;
    sentences.push(
      `The receive delay (bits 12-19 of \`clock\`) is ${problem}. Set exactly one bit, ` +
        `0x80 >> the cycles of delay: the power-on value is ${hex(usualDelay, 2)}.`,
    );
    corrected = withField(corrected, CLOCK.receiveDelay, usualDelay);
  }
  host.report('bad-clock', sentences.join(' '), {
    engine,
    related: lastWrites(host, engine, [Offset.clock]),
    fixes: rewriteClock(lastWrite(host, engine, Offset.clock), corrected),
  });
  return false;
}
