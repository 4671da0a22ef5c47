// Chip-ops: the requests that the Self Boot Engine takes, and its responses, as 32-bit words.
import { hex } from './notation';

/** The class is the upper byte. */
export const ChipOpCode = {
  getScom: 0xa201,
  putScom: 0xa202,
  modifyScom: 0xa203,
  putScomUnderMask: 0xa204,
  getSram: 0xa403,
  putSram: 0xa404,
} as const;

export const ModifyOperation = { or: 1, and: 2, xor: 3 } as const;

/** The length and the command word. */
export const REQUEST_HEADER_WORDS = 2;

/** The primary status is the upper half, the secondary the lower. */
export const SbeStatus = {
  ok: 0x0000_0000,
  unknownClass: 0x0000_0001,
  unknownCommand: 0x0000_0002,
  invalidData: 0x0002_0000,
  unalignedAddress: 0x0002_0003,
  earlyEot: 0x0002_000e,
  lateEot: 0x0002_000f,
  unalignedLength: 0x0002_0019,
  invalidAddress: 0x0003_0003,
  denied: 0x0005_0023,
  pibError: 0x00fe_0011,
  putSramFailed: 0x00fe_002f,
  getSramFailed: 0x00fe_0030,
} as const;

const STATUS_MEANINGS: Readonly<Record<number, string>> = {
  [SbeStatus.ok]: 'ok',
  [SbeStatus.unknownClass]: 'unknown command class',
  [SbeStatus.unknownCommand]: 'unknown command',
  [SbeStatus.invalidData]: 'invalid data',
  [SbeStatus.unalignedAddress]: 'invalid data: the SRAM address is not a multiple of 8',
  [SbeStatus.unalignedLength]: 'invalid data: the byte count is not a multiple of 8',
  [SbeStatus.earlyEot]: 'invalid data: the request ended early',
  [SbeStatus.lateEot]: 'invalid data: the request is too long',
  [SbeStatus.invalidAddress]: 'user error: invalid SCOM address',
  [SbeStatus.denied]: 'denied by security: SCOM blocked by the filter',
  [SbeStatus.pibError]: 'execution failed: PIB error',
  [SbeStatus.putSramFailed]: 'execution failed: put SRAM',
  [SbeStatus.getSramFailed]: 'execution failed: get SRAM',
};

/** `0x00050023 (denied by security: SCOM blocked by the filter)` */
export function describeSbeStatus(status: number): string {
  return `${hex(status, 8)} (${STATUS_MEANINGS[status] ?? 'unknown'})`;
}

const RESPONSE_MAGIC = 0xc0de_0000;
const FFDC_MAGIC = 0xffdc_0000;
/** The magic word, the status, and the last word, which counts the words back to the magic. */
const TRAILER_WORDS = 3;
/** The magic word, the command and the return code. */
const FFDC_HEADER_WORDS = 3;

export interface ChipOpResult {
  readonly status: number;
  readonly data?: readonly number[];
  /** If given, the response has a failure data (FFDC) package with this return code. */
  readonly returnCode?: number;
}

export function encodeRequest(code: number, parameters: readonly number[]): number[] {
  return [REQUEST_HEADER_WORDS + parameters.length, code, ...parameters];
}

export function encodeReply(code: number, result: ChipOpResult): number[] {
  const { status, data = [], returnCode } = result;
  const ffdc = returnCode === undefined ? [] : [FFDC_MAGIC + FFDC_HEADER_WORDS, code, returnCode];
  return [...data, RESPONSE_MAGIC + code, status, ...ffdc, TRAILER_WORDS + ffdc.length];
}

/** What each word of `encodeReply` is. */
export function explainReply({ status, data = [], returnCode }: ChipOpResult): string[] {
  return [
    ...data.map(() => 'data'),
    'end of the data, and the command answered',
    `status ${describeSbeStatus(status)}`,
    ...(returnCode === undefined ? [] : ['FFDC length', 'FFDC command', 'FFDC return code']),
    'distance back to the end of the data',
  ];
}

/** A response is read from its end. Undefined if it is malformed, or answers another command. */
export function decodeReply(code: number, words: readonly number[]): ChipOpResult | undefined {
  const distance = words.at(-1) ?? 0;
  const start = words.length - distance;
  if (distance < TRAILER_WORDS || words[start] !== RESPONSE_MAGIC + code) return undefined;
  const ffdc = words.slice(start + 2, -1);
  return { status: words[start + 1]!, data: words.slice(0, start), returnCode: ffdc[2] };
}

const CHIP_OP_WORD_BYTES = 4;

/** The words that carry these bytes, of which there must be a multiple of four. */
export function chipOpWordsOf(bytes: Uint8Array): number[] {
  const view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const length = bytes.length / CHIP_OP_WORD_BYTES;
  return Array.from({ length }, (_, index) => view.getUint32(index * CHIP_OP_WORD_BYTES));
}

export function bytesOfChipOpWords(words: readonly number[]): Uint8Array {
  const view = new DataView(new ArrayBuffer(words.length * CHIP_OP_WORD_BYTES));
  for (const [index, word] of words.entries()) view.setUint32(index * CHIP_OP_WORD_BYTES, word);
  return new Uint8Array(view.buffer);
}
