// Intel HEX. `nrf-intel-hex` is used only to write it, since that package's reader takes no blank
// lines, and its errors name no line.
import MemoryMap from 'nrf-intel-hex';
import { hex } from '../../hardware/notation';
import { FormatError } from '../formatError';
import { bigEndian, recordText, type RecordFormat, type RecordLine } from './records';
import type { DataRecord, LineEdit, PlacedBytes } from './textImage';

const Type = { data: 0, end: 1, segment: 2, startSegment: 3, linear: 4, startLinear: 5 } as const;

export const INTEL_HEX: RecordFormat = {
  format: 'ihex',
  recordName: 'an Intel HEX record, which is `:` and then only hex digits',
  shape: /^(:)([\da-f]{10,})$/i,
  uncounted: 5,
  sum: 0,
  interpret,
  additions,
};

function* interpret(records: Iterable<RecordLine>): Generator<DataRecord> {
  let base = 0;
  let segment: number | undefined;
  let ended = false;
  let lastLine = 0;
  for (const { bytes, line } of records) {
    if (ended) throw new FormatError('This record comes after the end-of-file record.', line);
    const type = bytes[2]!;
    const data = bytes.subarray(3);
    if (type === Type.data) {
      const rewritten = (other: Uint8Array): string[] => [
        recordText(INTEL_HEX, ':', [...bytes.subarray(0, 3), ...other]),
      ];
      yield { address: base + bigEndian(bytes.subarray(0, 2)), data, line, segment, rewritten };
    } else if (type === Type.segment || type === Type.linear) {
      if (data.length !== 2) throw new FormatError('An address record must hold 2 bytes.', line);
      base = bigEndian(data) * (type === Type.segment ? 0x10 : 0x10000);
      // The format's specification wraps offsets within a segment, but not under a linear address.
      segment = type === Type.segment ? base : undefined;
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

/** They go just before the end-of-file record, where a new base address disturbs nothing. */
function additions(records: readonly RecordLine[], pieces: readonly PlacedBytes[]): LineEdit[] {
  const contents = pieces.flatMap(({ address, data }) => [
    [0, 0, Type.linear, address >> 24, address >> 16],
    [address >> 8, address, Type.data, ...data],
  ]);
  // Some readers add the segment to the linear address, so it is cleared first.
  if (records.some(({ bytes }) => bytes[2] === Type.segment))
    contents.unshift([0, 0, Type.segment, 0, 0]);
  const text = contents.map((content) => recordText(INTEL_HEX, ':', content));
  return [{ line: records.at(-1)!.line, count: 0, text }];
}

export function encodeIntelHex(bytes: Uint8Array): string {
  return `${new MemoryMap([[0, bytes]]).asHexString()}\n`;
}
