// qtest reaches a register through memory, as the processor does.
import { ENGINE_COUNT, ENGINE_STRIDE, scomAddress, XSCOM_BASE } from '../../hardware/board';
import { WORD_BYTES } from '../../hardware/word';

export function qtestAddress(engine: number, offset: number): number {
  return XSCOM_BASE + WORD_BYTES * scomAddress(engine, offset);
}

export const FIRST_QTEST_ADDRESS = qtestAddress(0, 0);
export const LAST_QTEST_ADDRESS = qtestAddress(ENGINE_COUNT - 1, ENGINE_STRIDE - 1);

/** The SCOM address of the register that is at this address in memory, if there is one. */
export function scomAtQtestAddress(address: number): number | undefined {
  if (address < FIRST_QTEST_ADDRESS || address > LAST_QTEST_ADDRESS) return undefined;
  const distance = (address - XSCOM_BASE) | 0;
  return distance % WORD_BYTES === 0 ? distance / WORD_BYTES : undefined;
}
