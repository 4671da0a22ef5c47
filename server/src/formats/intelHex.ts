// The library only writes: its reader takes no blank lines, and its errors name no line.
import MemoryMap from 'nrf-intel-hex';
import { hex } from '../hardware/notation';
import { FormatError } from './formatError';
import { bigEndian, type DataRecord, type RecordFormat, type RecordLine } from './records';

const Type = { data: 0, end: 1, segment: 2, startSegment: 3, linear: 4, startLinear: 5 } as const;

export const INTEL_HEX: RecordFormat = {
  recordName: 'an Intel HEX record, which is `:` and then only hex digits',
  shape: /^(:)([\da-f]{10,})$/i,
  uncounted: 5,
  sum: 0,
  interpret,
};

function* interpret(records: Iterable<RecordLine>): Generator<DataRecord> {
  let base = 0;
  let ended = false;
  let lastLine = 0;
  for (const { bytes, line } of records) {
    if (ended) throw new FormatError('This record comes after the end-of-file record.', line);
    const type = bytes[2]!;
    const data = bytes.subarray(3);
    if (type === Type.data) {
      yield { address: base + bigEndian(bytes.subarray(0, 2)), data, line };
    } else if (type === Type.segment || type === Type.linear) {
      if (data.length !== 2) throw new FormatError('An address record must hold 2 bytes.', line);
      base = bigEndian(data) * (type === Type.segment ? 0x10 : 0x10000);
    } else if (type === Type.end) {
      ended = true;
    } else if (type !== Type.startSegment && type !== Type.startLinear) {
      throw new FormatError(`Intel HEX has no record type ${hex(type, 2)}.`, line);
    }
    lastLine = line;
  }
  if (ended) return;
  throw new FormatError(
    'The file stops with no end-of-file record (`:00000001FF`), so it may be cut short.',
    lastLine,
  );
}

export function encodeIntelHex(bytes: Uint8Array): string {
  return `${new MemoryMap([[0, bytes]]).asHexString()}\n`;
}
