import { counted } from '../../hardware/notation';
import { FormatError } from '../formatError';
import { bigEndian, recordText, type RecordFormat, type RecordLine } from './records';
import type { DataRecord, LineEdit, PlacedBytes } from './textImage';

export const S_RECORD: RecordFormat = {
  format: 'srec',
  recordName: 'an S-record, which is `S`, a type and then only hex digits',
  shape: /^(S\d)([\da-f]{8,})$/i,
  uncounted: 1,
  sum: 0xff,
  interpret,
  additions,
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
      const rewritten = (other: Uint8Array): string[] => [
        record(mark, [...bytes.subarray(0, addressBytes), ...other]),
      ];
      yield { address, data: bytes.subarray(addressBytes), line, rewritten };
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

/** They go after the last data record, and a count that follows it grows to match. */
function additions(records: readonly RecordLine[], pieces: readonly PlacedBytes[]): LineEdit[] {
  const last = records.findLastIndex(({ mark }) => TYPES[mark]?.[0] === 'data');
  const text = pieces.map(({ address, data }) => dataRecord(address, data));
  const edits: LineEdit[] = [{ line: records[last]!.line + 1, count: 0, text }];
  const next = records[last + 1];
  if (next && TYPES[next.mark]?.[0] === 'count') {
    const count = bigEndian(next.bytes) + pieces.length;
    const content = [count >> 16, count >> 8, count].slice(-next.bytes.length);
    edits.push({ line: next.line, count: 1, text: [record(next.mark, content)] });
  }
  return edits;
}

const BYTES_PER_RECORD = 32;

export function encodeSRecords(bytes: Uint8Array): string {
  const lines = [record('S0', [0, 0])];
  for (let at = 0; at < bytes.length; at += BYTES_PER_RECORD) {
    lines.push(dataRecord(at, bytes.subarray(at, at + BYTES_PER_RECORD)));
  }
  lines.push(record('S8', [0, 0, 0]));
  return `${lines.join('\n')}\n`;
}

/** With a 24-bit address, which every device fits. */
function dataRecord(address: number, data: Uint8Array): string {
  return record('S2', [address >> 16, address >> 8, address, ...data]);
}

function record(mark: string, content: readonly number[]): string {
  return recordText(S_RECORD, mark, content);
}
