// qtest reaches a register through memory, as the processor does.
import { registerAt, scomAddress, XSCOM_BASE } from '../../hardware/board';
import { WORD_BYTES } from '../../hardware/word';

export function qtestAddress(engine: number, offset: number): number {
  return XSCOM_BASE + WORD_BYTES * scomAddress(engine, offset);
}

export function registerAtQtestAddress(address: number): ReturnType<typeof registerAt> {
  const scom = (address - XSCOM_BASE) / WORD_BYTES;
  return Number.isInteger(scom) ? registerAt(scom) : undefined;
}
