// The checker's errors and warnings for a sequence that is only register values.
import { COUNTER, ECC_MODES, SLOT_COUNT, type Field } from '../hardware/registers';
import { DEFAULT_TARGET, type Target } from '../hardware/targets';
import { withField, ZERO, type Word } from '../hardware/word';
import { SEVERITIES } from '../language/codes';
import type { Configuration } from '../language/sequences/assembly';
import type { RawSequence } from '../language/sequences/disassembler';
import { walkSequence } from '../language/sequences/flow';
import { applyRules, type RuleFinding } from '../language/sequences/rules';

export function findingsIn(configuration: Configuration, target: Target): RuleFinding[] {
  return applyRules(walkSequence(configuration, target, SLOT_COUNT)).filter(({ rule }) =>
    ['error', 'warning'].includes(SEVERITIES[rule.code]),
  );
}

function counterWith(bits: number, ...flags: Field[]): Word {
  const lengths = withField(withField(ZERO, COUNTER.n1Bits, bits), COUNTER.n2Bits, bits);
  return flags.reduce((counter, flag) => withField(counter, flag, 1), lengths);
}

const { n1Force, n1Tx, n1Rx, n2Reload, n2Force, n2Tx, n2Rx } = COUNTER;

/** Between them they cure each fault that a counter can: no length, no receive, no pacing. */
const LIKELY_COUNTERS: readonly Word[] = [
  ZERO,
  counterWith(64, n1Tx, n2Reload, n2Force, n2Tx, n2Rx),
  counterWith(64, n1Force, n1Tx, n1Rx, n2Rx),
];

/** The findings that hold for any value of `counter` or `ecc`, where one of those is not given. */
export function certainFindings({ seq, counter, mm, ecc }: RawSequence): RuleFinding[] {
  const [first = [], ...others] = (counter ? [counter] : LIKELY_COUNTERS).flatMap((counter) =>
    (ecc ? [ecc] : [...new Set(ECC_MODES)]).map((ecc) =>
      findingsIn({ seq, counter, mm, ecc }, DEFAULT_TARGET),
    ),
  );
  return first.filter(({ rule, index }) =>
    others.every((found) => found.some((other) => other.rule === rule && other.index === index)),
  );
}
