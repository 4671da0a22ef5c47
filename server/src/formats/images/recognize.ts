// Tells an image file's format by its content. Where the file could be two things, it says so.
import { SEEPROM_BYTES } from '../../hardware/seeprom';
import { IMAGE_FORMATS, type ImageFormat, type ImageWarning } from '../../protocol/imageFormat';
import { archiveKindOf, startsWithBytes } from '../archives';
import { FormatError } from '../formatError';
import { decodeText, numberedLines } from '../text';
import { readDump } from './dump';
import { sortDumpLines, withoutColours, type DumpText } from './dumpLines';
import { INTEL_HEX } from './intelHex';
import { readRecords } from './records';
import { S_RECORD } from './sRecord';
import { bytesOfTextImage, type TextImage } from './textImage';
import { readTiText, TI_TEXT_ADDRESS } from './tiText';

/** A file whose bytes are the chip's. */
export interface RawImage {
  readonly format: 'raw';
  /** What else it seems to be, with its article. */
  readonly resembles?: string;
  readonly warnings: readonly ImageWarning[];
}

const SAMPLE_BYTES = 4096;
/** A control character, other than white space and the Ctrl-Z that ends a DOS file. */
const CONTROL = /[^\P{Cc}\s\cZ]/u;
export const RAW_EXTENSION = /\.(bin|img|raw|rom)$/i;
/** A first row with fewer hex digits than this could as well be a word or a number. */
const CONVINCING_DIGITS = 16;

function raw(resembles?: string, advice = '', other?: ImageFormat): RawImage {
  if (!resembles) return { format: 'raw', warnings: [] };
  const message =
    `This looks like ${resembles}, but its bytes were loaded as they are. ${advice}`.trim();
  return {
    format: 'raw',
    resembles,
    warnings: [{ message, formats: other ? ['raw', other] : ['raw'] }],
  };
}

/** Reads a file as the user says it is. Throws a `FormatError` if it is not. */
export function readAs(file: Uint8Array, format: ImageFormat, size: number): TextImage | RawImage {
  if (format === 'raw') return raw();
  const text = decodeText(file);
  if (format === 'ihex') return readRecords(text, INTEL_HEX);
  if (format === 'srec') return readRecords(text, S_RECORD);
  if (format === 'titxt') return readTiText(text);
  const dump = sortDumpLines(text);
  if (!dump)
    throw new FormatError(`No line of this file fits its format, ${IMAGE_FORMATS[format]}.`);
  return readDump(dump, format, size);
}

export function recognize(file: Uint8Array, fileName: string, size: number): TextImage | RawImage {
  if (file.length === 0) {
    return {
      format: 'raw',
      warnings: [{ message: 'The file is empty, so the whole image is erased.', formats: ['raw'] }],
    };
  }
  if (startsWithBytes(file, '\x7fELF')) {
    return raw('an ELF file', 'To load the program in it, convert it with `objcopy -O binary`.');
  }
  const archive = archiveKindOf(file);
  if (archive) return raw(archive, 'To load what is in it, unpack it first.');
  const sample = file.subarray(0, SAMPLE_BYTES);
  if (!isText(sample)) return raw();

  // A saved chip is raw whatever it holds, even the text of a dump that was once loaded by mistake.
  const isWholeChip = file.length === SEEPROM_BYTES;
  const format = recordFormatOf(decodeText(sample));
  if (format) {
    const records = readAs(file, format, size) as TextImage;
    return isWholeChip && !isValid(records, size)
      ? raw(IMAGE_FORMATS[format], '', format)
      : records;
  }
  if (!isText(file)) {
    const start = sortDumpLines(decodeText(sample));
    return start && isConvincing(start) ? raw('a hex dump with binary data in it') : raw();
  }
  const dump = sortDumpLines(decodeText(file));
  if (
    !dump ||
    (dump.strayLines.length > dump.rows.length && !(dump.hasAddresses && isConvincing(dump)))
  ) {
    return raw('text', 'It is not Intel HEX, S-records, TI-TXT or a hex dump.');
  }
  if (!dump.hasAddresses && (isWholeChip || (RAW_EXTENSION.test(fileName) && !dump.command))) {
    return raw(
      'plain hex',
      `That is because ${isWholeChip ? 'it has the size of a whole chip' : 'its name says that it is binary'}.`,
      'plain',
    );
  }
  return doubtfulDump(dump, size, isWholeChip);
}

/** A few hex digits are a dump only if they read as one, and even then the user is told. */
function doubtfulDump(dump: DumpText, size: number, isWholeChip: boolean): TextImage | RawImage {
  const isSure = isConvincing(dump);
  try {
    const image = readDump(dump, undefined, size);
    if (dump.hasAddresses || dump.command || (isSure && dump.rows.length > 1)) return image;
    const warning: ImageWarning = {
      message:
        'This was read as plain hex, two digits for each byte, but it could also be text that is meant as it is.',
      formats: ['plain', 'raw'],
    };
    return { ...image, warnings: [warning, ...image.warnings] };
  } catch (error) {
    if (
      !(error instanceof FormatError) ||
      (isSure && !isWholeChip && (dump.hasAddresses || dump.rows.length > 1))
    )
      throw error;
    return raw(
      'text',
      `It is not a hex dump, because of line ${error.line ?? 1}: ${error.message}`,
    );
  }
}

function isConvincing({ rows, command, hasAddresses }: DumpText): boolean {
  const { label, body } = rows[0]!;
  if (command || (hasAddresses && /^\s*0{6}/.test(label))) return true;
  const digits = /^[\da-fx\s,]*/i.exec(body)![0].replace(/0x|[\s,]/gi, '');
  return digits.length >= CONVINCING_DIGITS;
}

/** Text may have stray bytes from another code page, but never a run of erased ones. */
function isText(bytes: Uint8Array): boolean {
  for (let at = -1; (at = bytes.indexOf(0xff, at + 1)) >= 0;) {
    if (bytes[at + 1] === 0xff) return false;
  }
  const text = withoutColours(decodeText(bytes));
  const foreign = text.length - text.replace(/[^\s -~]+/g, '').length;
  return !CONTROL.test(text) && foreign <= text.length / 4;
}

/** Any line near the top may tell, so that a damaged first line does not make the file raw. */
function recordFormatOf(sample: string): ImageFormat | undefined {
  const lines = Array.from(numberedLines(sample), ([line]) => line.trim());
  const records = [INTEL_HEX, S_RECORD].find(({ shape }) => lines.some((line) => shape.test(line)));
  if (records) return records.format;
  const filled = lines.filter((line) => line !== '');
  const isTiText = filled.some(
    (line, i) => TI_TEXT_ADDRESS.test(line) && /^[\da-f]{2}\b/i.test(filled[i + 1] ?? ''),
  );
  return isTiText ? 'titxt' : undefined;
}

function isValid(image: TextImage, size: number): boolean {
  try {
    bytesOfTextImage(image, size);
    return true;
  } catch (error) {
    if (error instanceof FormatError) return false;
    throw error;
  }
}
