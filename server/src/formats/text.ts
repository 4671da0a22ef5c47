// Text files, in the encodings that people save them in.

export type Encoding = 'utf-8' | 'utf-16le' | 'utf-16be';

const BYTE_ORDER_MARKS: readonly (readonly [Encoding, readonly number[]])[] = [
  ['utf-8', [0xef, 0xbb, 0xbf]],
  ['utf-16le', [0xff, 0xfe]],
  ['utf-16be', [0xfe, 0xff]],
];

const SAMPLE_BYTES = 4096;

export function encodingOf(bytes: Uint8Array): Encoding {
  const marked = BYTE_ORDER_MARKS.find(([, mark]) => mark.every((byte, i) => bytes[i] === byte));
  if (marked) return marked[0];
  // UTF-8 text has no zero bytes. In UTF-16, each ASCII character has one, always on the same side.
  const sample = bytes.subarray(0, SAMPLE_BYTES);
  let lean = 0;
  for (let i = -1; (i = sample.indexOf(0, i + 1)) >= 0;) lean += i % 2 === 1 ? 1 : -1;
  if (Math.abs(lean) <= sample.length / 16) return 'utf-8';
  return lean > 0 ? 'utf-16le' : 'utf-16be';
}

const LEADING_MARKS = /^\uFEFF*/;

/** Drops a byte-order mark and keeps line ends. A byte that is not UTF-8 becomes U+FFFD. */
export function decodeText(bytes: Uint8Array): string {
  return new TextDecoder(encodingOf(bytes)).decode(bytes).replace(LEADING_MARKS, '');
}

/** Each line without its end, which may be LF, CRLF or CR, and its 1-based number. */
export function* numberedLines(text: string): Generator<[line: string, number: number]> {
  let start = 0;
  let number = 1;
  for (const end of text.matchAll(/\r\n?|\n/g)) {
    yield [text.slice(start, end.index), number++];
    start = end.index + end[0].length;
  }
  if (start < text.length) yield [text.slice(start), number];
}

export interface EditableText {
  readonly text: string;
  /** In the file's own encoding, with its byte-order mark. The unchanged text gives the same bytes. */
  encode(text: string): Uint8Array;
}

export function editableText(bytes: Uint8Array): EditableText {
  const encoding = encodingOf(bytes);
  const whole = encoding === 'utf-8' ? editableUtf8(bytes) : editableUtf16(bytes, encoding);
  const text = whole.text.replace(LEADING_MARKS, '');
  const marks = whole.text.slice(0, whole.text.length - text.length);
  return { text, encode: (edited) => whole.encode(marks + edited) };
}

function editableUtf16(bytes: Uint8Array, encoding: Encoding): EditableText {
  const littleEndian = encoding === 'utf-16le';
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const units = Array.from({ length: bytes.length >> 1 }, (_, i) =>
    String.fromCharCode(view.getUint16(2 * i, littleEndian)),
  );
  const oddByte = bytes.subarray(2 * units.length);
  return {
    text: units.join(''),
    encode(text): Uint8Array {
      const encoded = new Uint8Array(2 * text.length + oddByte.length);
      const out = new DataView(encoded.buffer);
      for (let i = 0; i < text.length; i++) out.setUint16(2 * i, text.charCodeAt(i), littleEndian);
      encoded.set(oddByte, 2 * text.length);
      return encoded;
    },
  };
}

/** A byte that is not UTF-8 stands in the text as this plus the byte: a lone surrogate. */
const STRAY_BYTE = 0xdc00;
const STRAY_BYTES = /([\uDC80-\uDCFF])/u;

function editableUtf8(bytes: Uint8Array): EditableText {
  const decoder = new TextDecoder('utf-8', { ignoreBOM: true });
  const encoder = new TextEncoder();
  let text = '';
  for (let at = 0; at < bytes.length;) {
    const first = bytes[at]!;
    const length = first < 0xc0 ? 1 : Math.clz32(~first << 24);
    const character =
      first < 0x80 ? String.fromCharCode(first) : decoder.decode(bytes.subarray(at, at + length));
    const isWhole = first < 0x80 || sameBytes(encoder.encode(character), bytes, at, length);
    text += isWhole ? character : String.fromCharCode(STRAY_BYTE + first);
    at += isWhole ? length : 1;
  }
  return {
    text,
    encode: (edited) =>
      Uint8Array.from(
        edited
          .split(STRAY_BYTES)
          .flatMap((piece, i) =>
            i % 2 === 1 ? [piece.charCodeAt(0) - STRAY_BYTE] : [...encoder.encode(piece)],
          ),
      ),
  };
}

function sameBytes(these: Uint8Array, bytes: Uint8Array, at: number, length: number): boolean {
  return these.length === length && these.every((byte, i) => byte === bytes[at + i]);
}
