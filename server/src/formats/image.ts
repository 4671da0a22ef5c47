// Chip images: raw binary, Intel HEX and Motorola S-record.
import { counted, hex } from '../hardware/notation';
import { ERASED } from '../hardware/seeprom';
import { FormatError } from './formatError';
import { encodeIntelHex, INTEL_HEX } from './intelHex';
import { dataRecords, type RecordFormat } from './records';
import { encodeSRecords, S_RECORD } from './sRecord';
import { decodeText, numberedLines } from './text';

const SAMPLE_BYTES = 4096;
/** A control character, other than white space and the Ctrl-Z that ends a DOS file. */
const BINARY = /[^\P{Cc}\s\cZ]/u;

/** An image of exactly `size` bytes. The format is told by content, and gaps are erased. */
export function parseImage(bytes: Uint8Array, size: number): Uint8Array {
  const image = new Uint8Array(size).fill(ERASED);
  const format = recordFormatOf(bytes);
  if (format) {
    fillFromRecords(image, decodeText(bytes), format);
  } else if (bytes.length <= size) {
    image.set(bytes);
  } else {
    throw new FormatError(
      `The image has ${counted(bytes.length, 'byte')}, but the device holds only ${size}.`,
    );
  }
  return image;
}

/** Any line near the top may tell, so that a damaged first line does not make the file raw. */
function recordFormatOf(bytes: Uint8Array): RecordFormat | undefined {
  const sample = decodeText(bytes.subarray(0, SAMPLE_BYTES));
  if (BINARY.test(sample)) return undefined;
  const lines = Array.from(numberedLines(sample), ([line]) => line.trim());
  return [INTEL_HEX, S_RECORD].find(({ shape }) => lines.some((line) => shape.test(line)));
}

function fillFromRecords(image: Uint8Array, text: string, format: RecordFormat): void {
  const setOnLine = new Uint32Array(image.length);
  for (const { address, data, line } of dataRecords(text, format)) {
    for (const [i, byte] of data.entries()) {
      const at = address + i;
      if (at >= image.length) {
        throw new FormatError(
          `This record has data at ${hex(at)}, but the device holds only ${image.length} bytes, up to ${hex(image.length - 1)}.`,
          line,
        );
      }
      if (setOnLine[at] !== 0 && image[at] !== byte) {
        throw new FormatError(
          `This record and line ${setOnLine[at]!} give different bytes for ${hex(at)}.`,
          line,
        );
      }
      image[at] = byte;
      setOnLine[at] = line;
    }
  }
}

/** The format is told by the extension of the file's name. An unknown one means raw. */
export function encodeImage(bytes: Uint8Array, fileName: string): Uint8Array {
  const encoder = new TextEncoder();
  if (/\.(hex|ihex|ihx)$/i.test(fileName)) return encoder.encode(encodeIntelHex(bytes));
  if (/\.(srec|s19|s28|s37|mot)$/i.test(fileName)) return encoder.encode(encodeSRecords(bytes));
  return bytes;
}
