// Reads vital product data (VPD), whose format is described in vpdFormat.ts.
import { asciiText, isPrintable } from './ascii';
import { rangeHolds, type ByteRange, type ImageProblem } from './imageLayout';
import { counted, hex } from './notation';
import {
  END_TAG,
  lengthBytesOf,
  PT_ENTRY,
  PT_ENTRY_BYTES,
  RECORD_FRAME_BYTES,
  RECORD_NAME_BYTES,
  RECORD_NAME_OFFSET,
  START_TAG,
  VHDR_OFFSET,
} from './vpdFormat';

/** Its range is that of the whole keyword, which ends with the data. */
export interface VpdKeyword extends ByteRange {
  readonly name: string;
  readonly data: Uint8Array;
}

export interface VpdRecord extends ByteRange {
  readonly name: string;
  /** As many as could be read. */
  readonly keywords: readonly VpdKeyword[];
  /** The record's own ECC, which is unrelated to the controller's and is not verified. */
  readonly eccBlock?: ByteRange;
}

export interface Vpd extends ByteRange {
  /** VHDR and VTOC come first. */
  readonly records: readonly VpdRecord[];
  readonly problems: readonly ImageProblem[];
}

export interface VpdOptions {
  /** The chip's address of the first byte, which is added to every address in the result. */
  readonly address?: number;
  /** The BMC reads only VTOC's first PT keyword. Hostboot reads them all. */
  readonly firstTableOnly?: boolean;
}

/** From offset 11 on, all VPD starts like this. `?` stands for a byte that varies. */
const SIGNATURE = '\x84??RT\x04VHDRVD\x02??PT\x0eVTOC';

/** Whether VPD starts here. Half of the signature is enough, so that damage does not hide it. */
export function looksLikeVpd(bytes: Uint8Array): boolean {
  const present = bytes.subarray(VHDR_OFFSET, VHDR_OFFSET + SIGNATURE.length);
  const fixed = [...present].flatMap((byte, i) =>
    SIGNATURE[i] === '?' ? [] : [byte === SIGNATURE.charCodeAt(i)],
  );
  const matches = fixed.filter(Boolean).length;
  return matches >= Math.max(4, fixed.length / 2);
}

/** Reads all that can be read, and never throws. The VPD is valid if `problems` is empty. */
export function decodeVpd(bytes: Uint8Array, options: VpdOptions = {}): Vpd {
  return new VpdReader(bytes, options).read();
}

export function vpdKeyword(vpd: Vpd, record: string, keyword: string): Uint8Array | undefined {
  const keywords = vpd.records.find(({ name }) => name === record)?.keywords;
  return keywords?.find(({ name }) => name === keyword)?.data;
}

class VpdReader {
  private readonly base: number;
  private readonly records: VpdRecord[] = [];
  private readonly problems: ImageProblem[] = [];

  constructor(
    private readonly bytes: Uint8Array,
    private readonly options: VpdOptions,
  ) {
    this.base = options.address ?? 0;
  }

  read(): Vpd {
    const { records, problems } = this;
    const header = this.readRecord('VHDR', VHDR_OFFSET);
    if (header) {
      records.push({ ...header, eccBlock: this.range(0, VHDR_OFFSET) });
      const [entry] = this.entriesOf(header);
      const contents = entry === undefined ? undefined : this.readListed(entry, 'VTOC');
      for (const listed of contents ? this.entriesOf(contents) : []) this.readListed(listed);
    }
    const ends = records.map(({ end, eccBlock }) => Math.max(end, eccBlock?.end ?? 0));
    const end = ends.reduce((a, b) => Math.max(a, b), this.base);
    return { start: this.base, end, records, problems };
  }

  /** The offsets of the entries in a record's PT keywords. */
  private entriesOf(record: VpdRecord): number[] {
    const tables = record.keywords.filter(({ name }) => name === 'PT');
    if (tables.length === 0 || (record.name === 'VHDR' && tables[0]!.data.length === 0)) {
      this.report(
        record.start - this.base,
        `The VPD record ${record.name} lists no records: it needs the keyword PT.`,
      );
    }
    return tables.slice(0, this.options.firstTableOnly ? 1 : undefined).flatMap((table) => {
      const { length } = table.data;
      const start = table.end - this.base - length;
      if (length % PT_ENTRY_BYTES !== 0) {
        this.report(
          start - 1,
          `The keyword PT of ${record.name} has ${counted(length, 'byte')}, but each of its entries takes ${PT_ENTRY_BYTES}.`,
        );
      }
      return Array.from(
        { length: Math.floor(length / PT_ENTRY_BYTES) },
        (_, i) => start + i * PT_ENTRY_BYTES,
      );
    });
  }

  private readListed(entry: number, required?: string): VpdRecord | undefined {
    const listedName = this.text(entry, RECORD_NAME_BYTES);
    const name = required ?? listedName;
    const offset = this.uint16(entry + PT_ENTRY.offset);
    if (listedName !== name)
      this.report(entry, `VHDR must list ${name}, but it lists "${listedName}".`);
    const duplicate = this.records.find((record) => record.name === name);
    if (duplicate) return this.report(entry, `The VPD lists the record ${name} twice.`);
    const enclosing = this.records.find((record) => rangeHolds(record, this.base + offset));
    if (enclosing && this.text(offset + RECORD_NAME_OFFSET, RECORD_NAME_BYTES) !== name) {
      return this.report(
        entry + PT_ENTRY.offset,
        `The VPD's table puts the record ${name} at ${hex(this.base + offset)}, which is inside ${enclosing.name}.`,
      );
    }

    const found = this.readRecord(name, offset);
    if (!found) return undefined;
    const isWhole = offset + this.uint16(offset + 1) + RECORD_FRAME_BYTES <= this.bytes.length;
    const listedLength = this.uint16(entry + PT_ENTRY.length);
    if (isWhole && listedLength !== found.end - found.start) {
      this.report(
        entry + PT_ENTRY.length,
        `The VPD's table gives the record ${name} ${counted(listedLength, 'byte')}, but the record itself says ${found.end - found.start}.`,
      );
    }
    const record = { ...found, eccBlock: isWhole ? this.eccBlockOf(name, entry) : undefined };
    this.records.push(record);
    return record;
  }

  private eccBlockOf(name: string, entry: number): ByteRange | undefined {
    const offset = this.uint16(entry + PT_ENTRY.eccOffset);
    const length = this.uint16(entry + PT_ENTRY.eccLength);
    if (offset === 0 || length === 0) {
      return this.report(
        entry + PT_ENTRY.eccOffset,
        `The VPD record ${name} has no ECC block: its offset or its length is 0.`,
      );
    }
    if (offset + length <= this.bytes.length) return this.range(offset, length);
    return this.report(
      entry + PT_ENTRY.eccOffset,
      `The ECC block of the VPD record ${name}, at ${hex(this.base + offset)}, runs past the end of the data.`,
    );
  }

  private readRecord(name: string, offset: number): VpdRecord | undefined {
    const { bytes } = this;
    if (offset + RECORD_NAME_OFFSET + RECORD_NAME_BYTES > bytes.length) {
      return this.report(
        offset,
        `The VPD record ${name} should start here, but the data ends at ${hex(this.base + bytes.length)}.`,
      );
    }
    const storedName = this.text(offset + RECORD_NAME_OFFSET, RECORD_NAME_BYTES);
    if (bytes[offset] !== START_TAG) {
      this.report(
        offset,
        `The VPD record ${name} should start here with the tag ${hex(START_TAG)}, but the byte is ${hex(bytes[offset]!, 2)}.`,
      );
      if (storedName !== name) return undefined;
    }
    if (storedName !== name) {
      this.report(
        offset + RECORD_NAME_OFFSET,
        `This VPD record should be named ${name}, but its name reads "${storedName}".`,
      );
    }
    const endTagAt = offset + RECORD_FRAME_BYTES - 1 + this.uint16(offset + 1);
    if (endTagAt >= bytes.length) {
      this.report(
        bytes.length,
        `The data ends inside the VPD record ${name}, which should run up to ${hex(this.base + endTagAt)}.`,
      );
    } else if (bytes[endTagAt] !== END_TAG) {
      this.report(
        endTagAt,
        `The VPD record ${name} should end here with the tag ${hex(END_TAG)}, but the byte is ${hex(bytes[endTagAt]!, 2)}.`,
      );
    }
    const keywords = this.readKeywords(name, offset + RECORD_FRAME_BYTES - 1, endTagAt);
    return { name, ...this.range(offset, Math.min(endTagAt + 1, bytes.length) - offset), keywords };
  }

  private readKeywords(record: string, start: number, end: number): VpdKeyword[] {
    const { bytes } = this;
    const keywords: VpdKeyword[] = [];
    for (let at = start; keywords.at(-1)?.name !== 'PF';) {
      const name = this.text(at, 2);
      const dataAt = at + 2 + lengthBytesOf(name);
      const dataEnd =
        dataAt + (lengthBytesOf(name) === 2 ? this.uint16(at + 2) : (bytes[at + 2] ?? 0));
      // A record that is cut short has been reported already.
      if (end >= bytes.length && dataEnd > bytes.length) break;
      let fault: string | undefined;
      if (at >= end) fault = `The VPD record ${record} ends without its last keyword, PF.`;
      else if (!bytes.subarray(at, at + 2).every(isPrintable))
        fault = `A keyword of the VPD record ${record} should start here, but its name reads "${name}".`;
      else if (dataEnd > end)
        fault = `The keyword ${name} runs past the end of the VPD record ${record}.`;
      if (fault) {
        this.report(at, fault);
        break;
      }
      if (at === start && (name !== 'RT' || dataEnd - dataAt !== RECORD_NAME_BYTES)) {
        this.report(
          at,
          `The VPD record ${record} must start with the keyword RT, of ${RECORD_NAME_BYTES} bytes.`,
        );
      }
      keywords.push({
        name,
        ...this.range(at, dataEnd - at),
        data: bytes.subarray(dataAt, dataEnd),
      });
      at = dataEnd;
    }
    return keywords;
  }

  private uint16(offset: number): number {
    return (this.bytes[offset] ?? 0) | ((this.bytes[offset + 1] ?? 0) << 8);
  }

  private text(offset: number, length: number): string {
    return asciiText(this.bytes.subarray(offset, offset + length));
  }

  private range(offset: number, length: number): ByteRange {
    return { start: this.base + offset, end: this.base + offset + length };
  }

  private report(offset: number, message: string): undefined {
    this.problems.push({ address: this.base + offset, message });
  }
}
