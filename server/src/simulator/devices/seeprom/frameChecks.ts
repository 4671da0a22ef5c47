// Frames that a SEEPROM does not read as their sender meant: too short, too long, or out of range.
import { counted, hex } from '../../../hardware/notation';
import {
  ADDRESS_BYTES,
  PARTITION_COUNT,
  partitionNumber,
  SECURITY_BYTES,
  SEEPROM_BYTES,
  type CommandName,
  type SeepromCommand,
} from '../../../hardware/seeprom';
import type { DevicePort } from '../device';

export function reportIncomplete(
  port: DevicePort,
  { name, addressed, needs }: SeepromCommand,
  frameLength: number,
): void {
  const parts = [addressed && `a ${ADDRESS_BYTES}-byte address`, needs && 'data'].filter(Boolean);
  port.notify(
    'incomplete-command',
    `${name} ignored: the frame ended after ${counted(frameLength, 'byte')}, ` +
      `but the command needs ${parts.join(' and ')} before the chip is deselected.`,
  );
}

/** For a command of one byte, which the chip carries out whatever follows it. */
export function reportExtraBytes(port: DevicePort, { name }: SeepromCommand, extra: number): void {
  if (extra === 0) return;
  port.notify(
    'extra-bytes',
    `The SEEPROM ignores the ${counted(extra, 'byte')} after ${name} in this frame, since a frame ` +
      `holds one command. Deselect the chip after ${name}, and send the next command in a new frame.`,
    'split-frame',
  );
}

const ARRAY = { title: 'array', size: SEEPROM_BYTES };
const SECURITY_REGISTER = { title: 'security register', size: SECURITY_BYTES };

const MEMORY_OF: Partial<Record<CommandName, typeof ARRAY>> = {
  READ: ARRAY,
  WRITE: ARRAY,
  RDEX: SECURITY_REGISTER,
  WREX: SECURITY_REGISTER,
};

/** The chip ignores the address bits that it has no use for. */
export function reportAddressWrap(
  port: DevicePort,
  command: SeepromCommand,
  address: number,
): void {
  const text = describeMemoryWrap(command, address) ?? describeNumberWrap(command, address);
  if (text) port.notify('address-wraps', text);
}

function describeMemoryWrap({ name }: SeepromCommand, address: number): string | undefined {
  const memory = MEMORY_OF[name];
  if (!memory || address < memory.size) return undefined;
  const { title, size } = memory;
  const hint =
    memory === ARRAY ? ' With ECC, an address on the chip is 9/8 of the logical one.' : '';
  return (
    `${name} at ${hex(address)} is past the end of the ${title}. The SEEPROM ignores the upper address ` +
    `bits, and uses ${hex(address % size)} instead. Keep the address below ${hex(size)}.${hint}`
  );
}

function describeNumberWrap({ name }: SeepromCommand, address: number): string | undefined {
  const asked = address >>> 16;
  if ((name !== 'RMPR' && name !== 'WMPR') || asked < PARTITION_COUNT) return undefined;
  return (
    `${name} names partition register ${asked}, but the last is ${PARTITION_COUNT - 1}, so the ` +
    `SEEPROM uses register ${partitionNumber(address)} instead. The first address byte is the number.`
  );
}
