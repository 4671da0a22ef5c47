// Which addresses a SEEPROM refuses to write, and why.
import {
  blockProtection,
  partitionsOf,
  PROTECTED_FROM,
  SEEPROM_BYTES,
  StatusBit,
} from '../../../hardware/seeprom';
import type { SeepromState } from './state';

export interface ProtectedRange {
  readonly first: number;
  readonly last: number;
  /** `BP = 1`, `partition 3` */
  readonly by: string;
}

/** Whether the pin guards the chip's settings: the status, the partitions and the lock. */
export function isPinProtecting(state: SeepromState): boolean {
  return state.wpPin && (state.status & StatusBit.WPEN) !== 0;
}

export function protectedRanges(state: SeepromState): ProtectedRange[] {
  if (!(state.status & StatusBit.WPM)) {
    const bp = blockProtection(state.status);
    if (bp === 0) return [];
    return [{ first: PROTECTED_FROM[bp]!, last: SEEPROM_BYTES - 1, by: `BP = ${bp}` }];
  }
  return partitionsOf(state.partitionRegisters).flatMap(({ number, first, last, behaviour }) => {
    if (behaviour === 'open') return [];
    if (behaviour !== 'protected while WP') return [{ first, last, by: `partition ${number}` }];
    // Unlike the settings, such a partition follows the pin whatever WPEN is.
    return state.wpPin ? [{ first, last, by: `partition ${number} with the WP pin` }] : [];
  });
}

/** Why the security register's user page refuses writes, if it does. */
export function userPageProtection({ status, userPageLocked }: SeepromState): string | undefined {
  if (userPageLocked) return 'LOCK has locked the user page for good';
  const byBlocks = !(status & StatusBit.WPM) && blockProtection(status) === 3;
  return byBlocks ? 'BP = 3 protects the security register too' : undefined;
}
