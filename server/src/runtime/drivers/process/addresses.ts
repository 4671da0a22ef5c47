// A driver's accesses that reach no register, in words for a C programmer.
import { ENGINE_STRIDE, XSCOM_BASE } from '../../../hardware/board';
import {
  BRIDGE_REGISTER,
  BRIDGE_WRITE,
  BRIDGES,
  type BridgeName,
} from '../../../hardware/fsiBridge';
import { CFAM_SLOT_BYTES, cfamEngineAt } from '../../../hardware/fsiCfam';
import { hex } from '../../../hardware/notation';
import { Offset } from '../../../hardware/registers';
import { valueOf, type Word } from '../../../hardware/word';
import { decodeScom } from '../../../simulator/addressMap';

/** The controller answers at these SCOM addresses, but has no register there. */
export function isBetweenEngines(address: number): boolean {
  const location = decodeScom(address);
  return location?.kind === 'register' && location.offset > Offset.status;
}

export function explainBadAddress(address: Word, writes: boolean): string {
  const value = valueOf(address);
  const xscom = (value - BigInt(XSCOM_BASE)) / 8n;
  const cure = decodeScom(Number(xscom))
    ? `That is its XSCOM address in memory: give the SCOM address, ${hex(xscom)}.`
    : `A controller's registers are at ${registersOf('FSI2PIB')}.`;
  return `The ${writes ? 'write to' : 'read of'} SCOM address ${hex(value)} fails, since no register there takes it. ${cure}`;
}

/** Gives nothing unless this CFAM write tells a bridge to access an address that it does not have. */
export function explainBadBridgeCommand(cfamAddress: number, word: number): string | undefined {
  const bridge = cfamEngineAt(cfamAddress);
  if (bridge !== 'FSI2PIB' && bridge !== 'FSI2SPI') return undefined;
  if (cfamAddress % CFAM_SLOT_BYTES !== BRIDGE_REGISTER.command) return undefined;
  const address = word & ~BRIDGE_WRITE;
  if (decodeScom(address)?.side === BRIDGES[bridge].side && !isBetweenEngines(address))
    return undefined;
  const action = word & BRIDGE_WRITE ? 'write to' : 'read';
  return `This tells the ${bridge} bridge to ${action} ${hex(address)}, where it has no register. It reaches those at ${registersOf(bridge)}.`;
}

function registersOf(bridge: BridgeName): string {
  const { base, engines } = BRIDGES[bridge];
  return `${hex(base)} + ${hex(ENGINE_STRIDE)} * engine + offset, for engines 0 to ${engines - 1} and offsets 0 to ${Offset.status}`;
}
