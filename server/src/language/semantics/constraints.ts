// The types and ranges that host statements and functions require of their values.
import { ENGINE_COUNT, ENGINE_STRIDE } from '../../hardware/board';
import { NS_PER_UNIT } from '../../hardware/notation';
import { registerNamed, SLOT_COUNT, type Register } from '../../hardware/registers';
import { LIMITS } from '../limits';
import type { Action, DelayStatement, Expression } from '../parse/syntax';
import { between, bytes, integer, type Constraint } from './values';

const UINT32 = 0xffff_ffff;

export const CONDITION = integer('A condition');
export const REPEAT_COUNT = integer('The count');
export const ENGINE = between('The engine', 0, ENGINE_COUNT - 1);
export const OPCODE_INDEX = between('An opcode index', 0, SLOT_COUNT - 1);
export const REGISTER_OFFSET = between('A register offset', 0, ENGINE_STRIDE - 1);
export const REGISTER_VALUE = integer("A register's value");
export const ADDRESS = between('The address', 0, UINT32);
export const LENGTH = between('The length', 0, LIMITS.byteString);
export const CFAM_ADDRESS = between('An FSI address', 0, 0x7f_ffff);
export const CFAM_VALUE = between('An FSI word', 0, UINT32);
export const POKED = bytes('What `poke` stores');
export const REPLY = bytes('A reply');
export const PATH = bytes('A path');

/** What each value of a statement must be. `send` and `print` take any number, of either type. */
export const ACTION_CONSTRAINTS: Readonly<
  Record<Exclude<Action['kind'], 'send' | 'print'>, readonly Constraint<unknown>[]>
> = {
  pace: [],
  reset: [],
  engine: [ENGINE],
  write: [REGISTER_OFFSET, REGISTER_VALUE],
  poke: [ADDRESS, POKED],
  reply: [REPLY],
  putcfam: [CFAM_ADDRESS, CFAM_VALUE],
};

export function delayAmount({ unit }: DelayStatement): Constraint<number> {
  const most = LIMITS.delayNs / NS_PER_UNIT[unit.text];
  return between(`A delay in ${unit.text}`, 0, most, ' That is one day.');
}

/** In `write` and `read`, a register's name comes before any name of the user's. */
export function registerIn(expression: Expression | undefined): Register | undefined {
  return expression?.kind === 'name' ? registerNamed(expression.name.text) : undefined;
}
