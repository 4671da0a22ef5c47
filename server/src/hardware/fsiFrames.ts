// FSI commands and responses, to and from their bits. Bits are logical: the wire inverts them.
import { crc4, FSI_ADDRESS_BITS, FSI_WORD_BYTES } from './fsi';
import { hex, hexDigits } from './notation';

/** Up to 65 bits, in three parts so that each fits a 32-bit integer. */
export interface FsiFrame {
  /** From the start bit, which is its highest 1, up to the data. */
  readonly head: number;
  readonly data: number;
  readonly dataBytes: number;
  readonly crc: number;
}

export interface FsiAccess {
  readonly kind: 'ABS' | 'REL' | 'SAME';
  readonly id: number;
  /** ABS: the byte address. Else the distance from the word of the last good access. */
  readonly address: number;
  /** 1, 2 or 4 bytes. */
  readonly size: number;
  /** What to write. A read has none. */
  readonly data: number | undefined;
}

export type FsiCommand = FsiAccess | { readonly kind: keyof typeof CONTROLS; readonly id: number };

/** By the value of the tag. */
const TAGS = ['ACK', 'BUSY', 'ERRA', 'ERRC'] as const;

export interface FsiResponse {
  readonly tag: (typeof TAGS)[number];
  readonly id: number;
  readonly data: number;
  /** The bytes of data. Only the ACK of a read has any. */
  readonly size: number;
}

const START_AND_ID_BITS = 3;
const CRC_BITS = 4;

const ABS = { kind: 'ABS', code: 0b100, codeBits: 3, addressBits: FSI_ADDRESS_BITS } as const;
const REL = { kind: 'REL', code: 0b101, codeBits: 3, addressBits: 9 } as const;
const SAME = { kind: 'SAME', code: 0b11, codeBits: 2, addressBits: 2 } as const;
const FORMS = { ABS, REL, SAME };

const CONTROLS = {
  'D-POLL': { kind: 'D-POLL', code: 0b010, codeBits: 3 },
  'E-POLL': { kind: 'E-POLL', code: 0b011, codeBits: 3 },
  TERM: { kind: 'TERM', code: 0b111111, codeBits: 6 },
} as const;

const ALL_FORMS = Object.values(FORMS);
const ALL_CONTROLS = Object.values(CONTROLS);

/** The shortest form that reaches this far from the word of the last good access. */
export function formFor(distance: number): FsiAccess['kind'] {
  if (distance >= 0 && distance < FSI_WORD_BYTES) return 'SAME';
  const reach = 1 << (REL.addressBits - 1);
  return distance >= -reach && distance < reach ? 'REL' : 'ABS';
}

export function isAccess(command: FsiCommand): command is FsiAccess {
  return 'address' in command;
}

export function encodeCommand(command: FsiCommand): FsiFrame {
  if (!isAccess(command)) {
    const { code, codeBits } = CONTROLS[command.kind];
    return withCrc(append(startBitAndId(command.id), code, codeBits), 0, 0);
  }
  const { kind, id, address, size, data } = command;
  const { code, codeBits, addressBits } = FORMS[kind];
  let head = append(startBitAndId(id), code, codeBits);
  head = append(head, data === undefined ? 1 : 0, 1);
  // The last bit says "more than a byte". The address is then even, so its low bit can say "a word".
  head = append(head, size === FSI_WORD_BYTES ? address | 1 : address, addressBits);
  head = append(head, size > 1 ? 1 : 0, 1);
  return data === undefined ? withCrc(head, 0, 0) : withCrc(head, data, size);
}

/** It does not look at the CRC. */
export function decodeCommand({ head, data }: FsiFrame): FsiCommand | undefined {
  const bodyBits = bitLength(head) - START_AND_ID_BITS;
  const id = low(head >>> bodyBits, 2);
  const body = low(head, bodyBits);
  for (const { kind, code, codeBits } of ALL_CONTROLS) {
    if (bodyBits === codeBits && body === code) return { kind, id };
  }
  for (const { kind, code, codeBits, addressBits } of ALL_FORMS) {
    if (bodyBits !== codeBits + addressBits + 2 || body >>> (addressBits + 2) !== code) continue;
    const reads = low(body >>> (addressBits + 1), 1) === 1;
    const field = low(body >>> 1, addressBits);
    const size = low(body, 1) === 0 ? 1 : low(field, 1) === 0 ? 2 : FSI_WORD_BYTES;
    const aligned = field & -size;
    const address = kind === 'REL' ? signed(aligned, addressBits) : aligned;
    return { kind, id, address, size, data: reads ? undefined : data };
  }
  return undefined;
}

export function encodeResponse({ tag, id, data, size }: FsiResponse): FsiFrame {
  return withCrc(append(startBitAndId(id), TAGS.indexOf(tag), 2), data, size);
}

/** It does not look at the CRC. */
export function decodeResponse({ head, data, dataBytes }: FsiFrame): FsiResponse {
  return { tag: TAGS[low(head, 2)]!, id: low(head >>> 2, 2), data, size: dataBytes };
}

export function hasGoodCrc({ head, data, dataBytes, crc }: FsiFrame): boolean {
  return crc4(data, dataBytes, crc4(head)) === crc;
}

export function frameBits({ head, dataBytes }: FsiFrame): number {
  return bitLength(head) + 8 * dataBytes + CRC_BITS;
}

/** `22A/10`: the bits in hex, and how many there are. */
export function frameText(frame: FsiFrame): string {
  const data = frame.dataBytes > 0 ? hexDigits(frame.data, 2 * frame.dataBytes) : '';
  return `${hexDigits(frame.head)}${data}${hexDigits(frame.crc)}/${frameBits(frame)}`;
}

/** `ACK`, `ACK 0xC0022D15`, `BUSY` */
export function responseText({ tag, data, size }: FsiResponse): string {
  return size > 0 ? `${tag} ${hex(data, 2 * size)}` : tag;
}

function withCrc(head: number, data: number, dataBytes: number): FsiFrame {
  return { head, data, dataBytes, crc: crc4(data, dataBytes, crc4(head)) };
}

function startBitAndId(id: number): number {
  return append(1, id, 2);
}

function append(head: number, value: number, bits: number): number {
  return (head << bits) | low(value, bits);
}

function low(value: number, bits: number): number {
  return value & ((1 << bits) - 1);
}

function signed(value: number, bits: number): number {
  return (value << (32 - bits)) >> (32 - bits);
}

function bitLength(value: number): number {
  return 32 - Math.clz32(value);
}
