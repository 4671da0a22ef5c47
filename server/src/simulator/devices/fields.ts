// Splits a frame into its command, its address and its data, for the labels on the waveform.
import { counted, hex, hexBytes } from '../../hardware/notation';
import { headerLength, seepromCommand } from '../../hardware/seeprom';
import { TPM_HEADER_BYTES, TPM_READY, tpmRequest } from '../../hardware/tpm';
import { addressAfterCommand, type FrameBytes, type FrameField } from './device';

export function seepromFields(frame: FrameBytes): FrameField[] {
  const { length, mosi } = frame;
  const command = seepromCommand(mosi[0]!, addressAfterCommand(mosi));
  const name: FrameField = { role: 'command', bytes: 1, text: command?.name ?? 'unknown' };
  if (!command) return [name];
  const header = headerLength(command);
  return [
    name,
    addressField(frame, header),
    dataField(command.needs ? 'data-out' : 'data-in', length - header),
  ].filter(({ bytes }) => bytes > 0);
}

export function tpmFields(frame: FrameBytes): FrameField[] {
  const { length, mosi, miso } = frame;
  const { reads, length: asked } = tpmRequest(mosi[0]!);
  const ready = miso.indexOf(TPM_READY, TPM_HEADER_BYTES);
  const dataStart = ready < 0 ? length : ready + 1;
  const waits = dataStart - TPM_HEADER_BYTES;
  const fields: FrameField[] = [
    { role: 'command', bytes: 1, text: `${reads ? 'read' : 'write'} ${asked}` },
    addressField(frame, TPM_HEADER_BYTES),
    { role: 'wait', bytes: waits, text: ready < 0 ? 'not ready' : 'until ready' },
    dataField(reads ? 'data-in' : 'data-out', length - dataStart),
  ];
  return fields.filter(({ bytes }) => bytes > 0);
}

/** The address is the rest of a header of this many bytes, after the command. */
function addressField({ length, mosi }: FrameBytes, header: number): FrameField {
  const text =
    length < header ? `${hexBytes(mosi.subarray(1))} …` : hex(addressAfterCommand(mosi), 6);
  return { role: 'address', bytes: Math.min(length, header) - 1, text };
}

function dataField(role: 'data-out' | 'data-in', bytes: number): FrameField {
  return { role, bytes, text: counted(bytes, 'byte') };
}
