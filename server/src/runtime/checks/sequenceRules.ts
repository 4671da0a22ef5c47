// Checks a sequence that was written to `seq` as a number, by the rules for a `sequence` block.
import { Offset, SLOT_COUNT } from '../../hardware/registers';
import { eccModeOf } from '../../hardware/shift';
import { sameWord } from '../../hardware/word';
import { SEVERITIES, type DiagnosticCode } from '../../language/codes';
import type { Configuration } from '../../language/sequences/assembly';
import { ruleResultOf } from '../../language/sequences/checker';
import type { Host } from '../host';
import { lastWrites } from './lastWrites';

/** The registers whose values a rule's finding depends on, if those are more than `seq`. */
const DEPENDS_ON: Partial<Record<DiagnosticCode, readonly number[]>> = {
  'ecc-length': [Offset.counter, Offset.clock],
  'shift-too-long': [Offset.counter, Offset.clock],
  'match-without-receive': [Offset.counter],
  'unpaced-receive': [Offset.counter],
  'paced-match': [Offset.counter],
  'secure-receive': [Offset.counter],
  'counter-reuse': [Offset.counter],
  'empty-shift': [Offset.counter],
  'partial-byte': [Offset.counter],
};

/** The sequencer halts on these, which is reported when it gets there. */
const SEQUENCER_REFUSES: readonly DiagnosticCode[] = [
  'bad-select',
  'out-of-range',
  'shift-without-select',
  'n2-before-n1',
  'secure-loop',
];

export function checkSequence(host: Host, engine: number): boolean {
  const controller = host.system.controller(engine);
  const seq = controller.peek(Offset.seq);
  const counter = controller.peek(Offset.counter);
  const ecc = eccModeOf(controller.peek(Offset.clock));
  const loaded = host.loadedOn(engine)?.configuration;
  // The static checker has reported on this one, at its own lines.
  if (loaded && sameWord(loaded.counter, counter) && loaded.ecc === ecc) return true;

  const configuration: Configuration = { seq, counter, mm: controller.peek(Offset.mm), ecc };
  const { findings } = ruleResultOf(configuration, host.system.target, SLOT_COUNT);
  const isProgram = host.audience === 'program';
  // A test may write a bad sequence on purpose, to see the chip refuse it.
  if (isProgram && findings.some(({ rule }) => SEQUENCER_REFUSES.includes(rule.code))) return false;
  const serious = findings.filter(({ rule }) =>
    ['error', 'warning'].includes(SEVERITIES[rule.code]),
  );
  for (const { rule, registerMessage } of serious) {
    const related = lastWrites(host, engine, [Offset.seq, ...(DEPENDS_ON[rule.code] ?? [])]);
    // The chip would run this sequence, so a program gets only a warning, and goes on.
    host.report(rule.code, registerMessage, {
      related,
      engine,
      severity: isProgram ? 'warning' : SEVERITIES[rule.code],
    });
  }
  return serious.length === 0;
}
