// What a frame meant to its device, in a few words.
import type { DeviceKind } from '../hardware/board';
import { counted, hex, hexBytes } from '../hardware/notation';
import {
  ADDRESS_BYTES,
  describeSeepromStatus,
  JEDEC_ID,
  partitionNumber,
  seepromCommand,
} from '../hardware/seeprom';
import { TPM_HEADER_BYTES, TPM_READY, tpmRequest } from '../hardware/tpm';

/** `mosi` and `miso` may be only the start of a long frame. */
export interface FrameBytes {
  readonly device: DeviceKind | undefined;
  readonly length: number;
  readonly mosi: Uint8Array;
  readonly miso: Uint8Array;
}

/** `WRITE 0x000100, 40 bytes`, or `RDSR: busy, WEL`. */
export function summarizeFrame(frame: FrameBytes): string {
  if (frame.length === 0) return 'no bytes';
  if (frame.device === 'seeprom') return seepromSummary(frame);
  if (frame.device === 'tpm') return tpmSummary(frame);
  return `${counted(frame.length, 'byte')} to ${frame.device ? 'the stub' : 'no device'}`;
}

function addressIn(mosi: Uint8Array): number {
  return mosi.subarray(1, 1 + ADDRESS_BYTES).reduce((address, byte) => (address << 8) | byte, 0);
}

function seepromSummary({ length, mosi, miso }: FrameBytes): string {
  const address = addressIn(mosi);
  const command = seepromCommand(mosi[0]!, address);
  if (!command) return `unknown command ${hex(mosi[0]!, 2)}`;
  const { name, addressed } = command;
  const header = addressed ? 1 + ADDRESS_BYTES : 1;
  if (length < header) return `${name}, with no whole address`;
  const [sent, answer] = [mosi.subarray(header), miso.subarray(header)];
  if (['READ', 'WRITE', 'RDEX', 'WREX'].includes(name)) {
    return `${name} ${hex(address, 6)}, ${counted(length - header, 'byte')}`;
  }
  if (answer.length === 0) return name;
  switch (name) {
    case 'RDSR': {
      // The two status bytes come again and again. The last pair is the news.
      const last = Math.max(0, (answer.length & ~1) - 2);
      return `RDSR: ${describeSeepromStatus((answer[last]! << 8) | (answer[last + 1] ?? 0))}`;
    }
    case 'WRBP':
      return `WRBP: ${answer.at(-1) ? 'busy' : 'ready'}`;
    case 'CHLK':
      return `CHLK: ${answer[0] ? 'locked' : 'not locked'}`;
    case 'SPID':
      return `SPID: ${hexBytes(answer.subarray(0, JEDEC_ID.length))}`;
    case 'RMPR':
      return `RMPR ${partitionNumber(address)}: ${hex(answer[0]!, 2)}`;
    case 'WMPR':
      return `WMPR ${partitionNumber(address)}, ${hex(sent[0]!, 2)}`;
    default:
      return command.needs ? `${name} ${hexBytes(sent.subarray(0, 2))}` : name;
  }
}

function tpmSummary({ length, mosi, miso }: FrameBytes): string {
  const request = tpmRequest(mosi[0]!);
  const verb = request.reads ? 'TPM read' : 'TPM write';
  if (length < TPM_HEADER_BYTES) return `${verb}, with no whole address`;
  const waits = miso.indexOf(TPM_READY, TPM_HEADER_BYTES) - TPM_HEADER_BYTES;
  const waited = waits > 0 ? `, after ${counted(waits, 'wait')}` : '';
  return `${verb} ${hex(addressIn(mosi), 6)}, ${counted(request.length, 'byte')}${waited}`;
}
