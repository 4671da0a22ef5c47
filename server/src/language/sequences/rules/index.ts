import { hex } from '../../../hardware/notation';
import type { Flow } from '../flow';
import { badSelect } from './badSelect';
import { branchOutOfRange } from './branchOutOfRange';
import { counterReuse } from './counterReuse';
import { eccLength } from './eccLength';
import { emptyShift } from './emptyShift';
import { matchWithoutReceive } from './matchWithoutReceive';
import { missingDeselect } from './missingDeselect';
import { n2BeforeN1 } from './n2BeforeN1';
import { pacedMatch } from './pacedMatch';
import { partialByte } from './partialByte';
import { qemuDiffers } from './qemuDiffers';
import type { Rule, Violation } from './rule';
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
  pacedMatch,
  counterReuse,
  eccLength,
  emptyShift,
  partialByte,
  unknownOpcode,
  qemuDiffers,
  unreachable,
];

/** Its `registerMessage` starts with the opcode's index and byte, since it has no source line. */
export interface RuleFinding extends Violation {
  readonly rule: Rule;
}

/** Gives at most one finding for each rule and opcode. */
export function applyRules(flow: Flow): RuleFinding[] {
  const findings: RuleFinding[] = [];
  for (const rule of RULES) {
    const found = new Set<number>();
    for (const { index, message, registerMessage } of rule.check(flow)) {
      if (found.has(index)) continue;
      found.add(index);
      const opcode = `Opcode ${index} of seq (${hex(flow.bytes[index] ?? 0, 2)})`;
      findings.push({ rule, index, message, registerMessage: `${opcode}: ${registerMessage}` });
    }
  }
  return findings;
}
