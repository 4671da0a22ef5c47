// Builds vital product data (VPD), whose format is described in vpdFormat.ts.
import { asciiBytes } from './ascii';
import {
  END_TAG,
  ENTRIES_PER_TABLE,
  lengthBytesOf,
  PT_ENTRY_BYTES,
  RECORD_FRAME_BYTES,
  RECORD_NAME_BYTES,
  SMALLEST_RECORD_BYTES,
  START_TAG,
  VHDR_OFFSET,
} from './vpdFormat';

/** Keywords by record, without RT and PF. A string is ASCII. */
export type VpdValues = Readonly<Record<string, Readonly<Record<string, string | Uint8Array>>>>;

type KeywordValue = readonly [name: string, data: ArrayLike<number>];

/** Valid VPD with these records, and ECC blocks of zeros. Throws a `RangeError` if they do not fit. */
export function buildVpd(values: VpdValues): Uint8Array {
  const records = Object.entries(values).map(([name, keywords]) => ({
    name,
    bytes: recordBytes(
      name,
      Object.entries(keywords).map(([keyword, data]) => [
        keyword,
        typeof data === 'string' ? asciiBytes(data) : data,
      ]),
    ),
  }));
  const contentsWith = (entries: readonly number[][]): number[] => {
    const tables = Array.from(
      { length: Math.ceil(entries.length / ENTRIES_PER_TABLE) || 1 },
      (_, i) => entries.slice(i * ENTRIES_PER_TABLE, (i + 1) * ENTRIES_PER_TABLE).flat(),
    );
    return recordBytes(
      'VTOC',
      tables.map((table) => ['PT', table]),
    );
  };

  // VTOC's length does not depend on what its entries say, so a blank one gives the layout.
  const blankContents = contentsWith(records.map(() => Array<number>(PT_ENTRY_BYTES).fill(0)));
  const listed = [{ name: 'VTOC', bytes: blankContents }, ...records];
  let offset = VHDR_OFFSET + SMALLEST_RECORD_BYTES;
  let eccOffset = listed.reduce((end, { bytes }) => end + bytes.length, offset);
  const [contentsEntry, ...entries] = listed.map(({ name, bytes: { length } }) => {
    const type = name === 'VTOC' || name === 'VINI' ? 0xd5 : 0xff;
    const numbers = [type, offset, length, eccOffset, length / 4];
    offset += length;
    eccOffset += length / 4;
    return [...asciiBytes(name), ...numbers.flatMap((number) => littleEndian(number, 2))];
  });

  const header = recordBytes('VHDR', [
    ['VD', asciiBytes('01')],
    ['PT', contentsEntry!],
  ]);
  const vpd = new Uint8Array(eccOffset);
  vpd.set(
    [header, contentsWith(entries), ...records.map(({ bytes }) => bytes)].flat(),
    VHDR_OFFSET,
  );
  return vpd;
}

function recordBytes(name: string, keywords: readonly KeywordValue[]): number[] {
  if (name.length !== RECORD_NAME_BYTES)
    throw new RangeError(`A VPD record's name has 4 characters, unlike "${name}".`);
  const body = [['RT', asciiBytes(name)] as const, ...keywords].flatMap(keywordBytes);
  const unpadded = RECORD_FRAME_BYTES + body.length + keywordBytes(['PF', []]).length;
  const length = Math.max(SMALLEST_RECORD_BYTES, Math.ceil(unpadded / 4) * 4);
  const padding = keywordBytes(['PF', new Uint8Array(length - unpadded)]);
  return [START_TAG, ...littleEndian(length - RECORD_FRAME_BYTES, 2), ...body, ...padding, END_TAG];
}

function keywordBytes([name, data]: KeywordValue): number[] {
  if (name.length !== 2)
    throw new RangeError(`A VPD keyword's name has 2 characters, unlike "${name}".`);
  return [
    ...asciiBytes(name),
    ...littleEndian(data.length, lengthBytesOf(name)),
    ...Array.from(data),
  ];
}

function littleEndian(value: number, size: number): number[] {
  if (value >= 0x100 ** size)
    throw new RangeError(`VPD has no room for a length or an offset of ${value}.`);
  return [value & 0xff, value >> 8].slice(0, size);
}
