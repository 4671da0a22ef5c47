import type { Flow } from '../flow';
import { badSelect } from './badSelect';
import { branchOutOfRange } from './branchOutOfRange';
import { counterReuse } from './counterReuse';
import { eccLength } from './eccLength';
import { emptyShift } from './emptyShift';
import { matchWithoutReceive } from './matchWithoutReceive';
import { missingDeselect } from './missingDeselect';
import { n2BeforeN1 } from './n2BeforeN1';
import { partialByte } from './partialByte';
import { qemuDiffers } from './qemuDiffers';
import type { Finding, Rule } from './rule';
import { secureLoop } from './secureLoop';
import { secureReceive } from './secureReceive';
import { shiftTooLong } from './shiftTooLong';
import { shiftWithoutSelect } from './shiftWithoutSelect';
import { unknownOpcode } from './unknownOpcode';
import { unpacedReceive } from './unpacedReceive';
import { unreachable } from './unreachable';

const RULES: readonly Rule[] = [
  badSelect,
  branchOutOfRange,
  shiftWithoutSelect,
  n2BeforeN1,
  shiftTooLong,
  matchWithoutReceive,
  secureLoop,
  missingDeselect,
  secureReceive,
  unpacedReceive,
  counterReuse,
  eccLength,
  emptyShift,
  partialByte,
  unknownOpcode,
  qemuDiffers,
  unreachable,
];

export interface RuleFinding extends Finding {
  readonly rule: Rule;
}

/** At most one for each rule and opcode. */
export function applyRules(flow: Flow): RuleFinding[] {
  const findings: RuleFinding[] = [];
  for (const rule of RULES) {
    const found = new Set<number>();
    for (const finding of rule.check(flow)) {
      if (!found.has(finding.index)) findings.push({ ...finding, rule });
      found.add(finding.index);
    }
  }
  return findings;
}
