import { counted, hexDigits } from '../hardware/notation';
import { FormatError } from './formatError';
import {
  bigEndian,
  checksum,
  type DataRecord,
  type RecordFormat,
  type RecordLine,
} from './records';

export const S_RECORD: RecordFormat = {
  recordName: 'an S-record, which is `S`, a type and then only hex digits',
  shape: /^(S\d)([\da-f]{8,})$/i,
  uncounted: 1,
  sum: 0xff,
  interpret,
};

/** What each type is for, and the bytes in its address. */
const TYPES: Readonly<Record<string, readonly ['header' | 'data' | 'count' | 'end', number]>> = {
  S0: ['header', 2],
  S1: ['data', 2],
  S2: ['data', 3],
  S3: ['data', 4],
  S5: ['count', 2],
  S6: ['count', 3],
  S7: ['end', 4],
  S8: ['end', 3],
  S9: ['end', 2],
};

/** Needs no end record: common tools leave it out where there is no start address. */
function* interpret(records: Iterable<RecordLine>): Generator<DataRecord> {
  let count = 0;
  for (const { mark, bytes, line } of records) {
    const [kind, addressBytes] = TYPES[mark] ?? [];
    if (!addressBytes) throw new FormatError(`There is no record type ${mark}.`, line);
    if (bytes.length < addressBytes) {
      throw new FormatError(`An ${mark} record needs an address of ${addressBytes} bytes.`, line);
    }
    const address = bigEndian(bytes.subarray(0, addressBytes));
    if (kind === 'data') {
      count++;
      yield { address, data: bytes.subarray(addressBytes), line };
    } else if (kind === 'count' && address !== count % 0x100 ** addressBytes) {
      throw new FormatError(
        `This record counts ${counted(address, 'data record')}, but the file has ${count} above it.`,
        line,
      );
    } else if (kind === 'end') {
      count = 0;
    }
  }
}

const BYTES_PER_RECORD = 32;

/** With 24-bit addresses, which every device fits. */
export function encodeSRecords(bytes: Uint8Array): string {
  const lines = [record('S0', [0, 0])];
  for (let at = 0; at < bytes.length; at += BYTES_PER_RECORD) {
    lines.push(record('S2', [at >> 16, at >> 8, at, ...bytes.subarray(at, at + BYTES_PER_RECORD)]));
  }
  lines.push(record('S8', [0, 0, 0]));
  return lines.join('');
}

function record(mark: string, content: readonly number[]): string {
  const bytes = Uint8Array.from([content.length + 1, ...content]);
  const digits = [...bytes, checksum(bytes, S_RECORD)].map((byte) => hexDigits(byte, 2));
  return `${mark}${digits.join('')}\n`;
}
