// What a frame meant to a SEEPROM, in a few words.
import { counted, hex, hexBytes } from '../../../hardware/notation';
import {
  describeSeepromStatus,
  headerLength,
  JEDEC_ID,
  partitionNumber,
  seepromCommand,
} from '../../../hardware/seeprom';
import { addressAfterCommand, type FrameBytes } from '../device';

/** `WRITE 0x000100, 40 bytes`, or `RDSR: busy, WEL`. */
export function summarizeSeepromFrame({ length, mosi, miso }: FrameBytes): string {
  const address = addressAfterCommand(mosi);
  const command = seepromCommand(mosi[0]!, address);
  if (!command) return `unknown command ${hex(mosi[0]!, 2)}`;
  const { name } = command;
  const header = headerLength(command);
  if (length < header) return `${name}, with no whole address`;
  const [sent, answer] = [mosi.subarray(header), miso.subarray(header)];
  if (['READ', 'WRITE', 'RDEX', 'WREX'].includes(name)) {
    return `${name} ${hex(address, 6)}, ${counted(length - header, 'byte')}`;
  }
  if (answer.length === 0) return name;
  switch (name) {
    case 'RDSR': {
      // The chip repeats its two status bytes for as long as it is clocked. The last pair is the latest.
      const last = Math.max(0, (answer.length & ~1) - 2);
      return `RDSR: ${describeSeepromStatus((answer[last]! << 8) | (answer[last + 1] ?? 0))}`;
    }
    case 'WRBP':
      return `WRBP: ${answer.at(-1) ? 'busy' : 'ready'}`;
    case 'CHLK':
      return `CHLK: ${answer[0]! & 1 ? 'locked' : 'not locked'}`;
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
